import { SWITCH } from '../../core/options/kinds.js';
import { defineCommand, libraryFunction } from '../definition.js';
import { tabulate } from '../records.js';
import { CALIBRATE_OPTIONS, fitCurves } from './calibrate.js';
import { view, wholeTable } from './view.js';

const command = defineCommand({
  help: `This command reads credit spread curves, and fits each chosen model to each curve by least squares. It writes
    a row for each curve, model and maturity, with the quoted and fitted spreads, the risk-neutral probability of
    default and the model's parameters.`,
  input: {
    usage: '<file>',
    help: `This file has the columns rating (or issuer), maturity and spread, or a column of spreads for each rating
      or each maturity. Give - for standard input.`,
  },
  options: CALIBRATE_OPTIONS,
  flags: {
    summary: { kind: SWITCH, help: 'Write one row for each curve and model, instead of one for each maturity.' },
    strict: { kind: SWITCH, help: "Exit with code 1 if any fit's status is not ok." },
  },
  example: 'firmvalue calibrate examples/made-up-spreads.csv --model merton,stable --rate 3%',
  run: fitCurves,
  tables: (fits, { summary }) => [tabulate(wholeTable(fits, summary))],
  view,
  failsStrict: (fits) => fits.some(({ status }) => status !== 'ok'),
  page: async (fits) => (await import('./page.js')).spreadsContent(fits),
  returns: (fits) => ({ fits }),
});
export default command;

/** A curve that cannot be fitted gets a status. Throws an InputError if none could be tried. */
export const calibrate = libraryFunction(command);
