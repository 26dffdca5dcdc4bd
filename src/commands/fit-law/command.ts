import { defineCommand, libraryFunction } from '../definition.js';
import { tabulate } from '../records.js';
import { FIT_LAW_OPTIONS, fitColumn } from './fit-law.js';
import { methodRecords, view } from './view.js';

const command = defineCommand({
  help: `This command reads one column of returns or prices, and fits the stable law, which is the heavy-tailed
    alpha-stable distribution. It writes a row for each method, with the tail index (alpha), skew (beta), scale,
    location and measures of fit.`,
  input: { usage: '<file>', help: 'This file is any table, or a bare column of numbers. Give - for standard input.' },
  options: FIT_LAW_OPTIONS,
  example: 'firmvalue fit-law examples/simulated-panel.csv --firm SIM01 --prices --method all',
  run: fitColumn,
  tables: ({ fits }) => [tabulate(methodRecords(fits))],
  view,
  page: async (result) => (await import('./page.js')).lawContent(result),
});
export default command;

/** Fits the stable law to a column of returns or prices, by each method. */
export const fitLaw = libraryFunction(command);
