import { choice, DATE, number, oneOrMore, SWITCH, TEXT } from '../../core/options/kinds.js';
import type { OptionsOf, OptionTable } from '../../core/options/table.js';
import { TABLE_OPTIONS } from '../../panel/reader-options.js';
import { checkHasRows } from '../../panel/table-roles.js';
import { DEFAULT_SEED, LAW_METHODS, REPLICATES } from '../../core/stable-law/fit.js';
import { fitStableGarch, fitStableLaw, type StableGarchFit, type StableLawFit } from '../../core/stable-law/index.js';
import { SEED } from '../../core/stable-law/sample.js';
import { readRows, type RowSource } from '../../io/row-source.js';
import { alternatives } from '../../wording.js';
import { defineCommand, libraryFunction, type Context } from '../definition.js';
import { readSample, type ReturnSample } from './read-sample.js';
import { methodsTable, view } from './view.js';

const FIT_LAW_OPTIONS = {
  method: {
    kind: oneOrMore(choice([...LAW_METHODS, 'all'])),
    help: `Estimate by these methods, separated by commas: ${alternatives([...LAW_METHODS, 'all'])}. The default is
      mle (maximum likelihood).`,
  },
  prices: { kind: SWITCH, help: 'Treat the column as prices, and fit their log returns. By default it holds returns.' },
  garch: {
    kind: SWITCH,
    help: `Fit an ARMA(1,1)-GARCH(1,1) model first, and fit the stable law to its innovations. This needs at least 100
      values.`,
  },
  column: {
    kind: TEXT,
    help: `Fit this column. The default is one named like return (or like close, with --prices), or else the only
      column of numbers.`,
  },
  firm: { kind: TEXT, help: "Use only this firm's rows, in a table of several firms." },
  from: { kind: DATE, help: 'Use only the rows on or after this date (YYYY-MM-DD).' },
  to: { kind: DATE, help: 'Use only the rows on or before this date (YYYY-MM-DD).' },
  dateColumn: {
    kind: TEXT,
    help: `Order the rows by this column of dates, or give none to keep the file's order. The default is a column
      named like date.`,
  },
  bootstrap: {
    kind: number(REPLICATES),
    placeholder: 'samples',
    help: `Add p-values for the Kolmogorov-Smirnov and Anderson-Darling tests, by simulating and refitting this many
      samples.`,
  },
  seed: {
    kind: number(SEED),
    placeholder: 'number',
    help: `Seed the random numbers of --bootstrap and of the method indirect with this whole number. The default is
      ${DEFAULT_SEED}.`,
  },
  ...TABLE_OPTIONS,
} satisfies OptionTable;

export type FitLawOptions = OptionsOf<typeof FIT_LAW_OPTIONS>;

export interface MethodResult {
  law: StableLawFit;
  /** With the option `garch`. `law` is then that of its `innovations`, not of the sample. */
  garch?: StableGarchFit;
}

export interface LawResult {
  sample: ReturnSample;
  fits: MethodResult[];
  /** The number of bootstrap samples behind the p-values. */
  bootstrap?: number;
  /** Cautions about the fits. */
  notes: string[];
}

function cautions(fits: readonly MethodResult[]): string[] {
  const notes = fits.flatMap(({ law }) => law.message ?? []);
  if (fits.some(({ law }) => law.method === 'density-matching')) {
    notes.push('density-matching is biased: its alpha is about 0.2 too low at 1.7. Use it only for comparison.');
  }
  if (fits.some(({ garch }) => garch && garch.lyapunov >= 0)) {
    notes.push('The fitted GARCH process is not stationary: lyapunov is not negative.');
  }
  return [...new Set(notes)];
}

async function fitColumn(source: RowSource, options: FitLawOptions, context: Context): Promise<LawResult> {
  const table = await readRows(source, 'the sample', options);
  checkHasRows(table);
  const sample = await readSample(table, options);
  const methods = [options.method ?? 'mle'].flat().flatMap((method) => (method === 'all' ? LAW_METHODS : method));
  const fits = [...new Set(methods)].map((method): MethodResult => {
    const settings = { method, bootstrap: options.bootstrap, seed: options.seed };
    if (!options.garch) return { law: fitStableLaw(sample.values, settings) };
    const garch = fitStableGarch(sample.values, settings);
    return { law: garch.law, garch };
  });
  const notes = cautions(fits);
  context.note([...sample.notes, ...notes]);
  return { sample, fits, bootstrap: options.bootstrap, notes };
}

const command = defineCommand({
  help: `This command reads one column of returns or prices, and fits the stable law, which is the heavy-tailed
    alpha-stable distribution. It writes a row for each method, with the tail index (alpha), skew (beta), scale,
    location and measures of fit.`,
  input: { usage: '<file>', help: 'This file is any table, or a bare column of numbers. Give - for standard input.' },
  options: FIT_LAW_OPTIONS,
  example: 'firmvalue fit-law examples/simulated-panel.csv --firm SIM01 --prices --method all',
  run: fitColumn,
  tables: ({ fits }) => [methodsTable(fits)],
  view,
  page: async (result) => (await import('./page.js')).lawContent(result),
});
export default command;

/** Fits the stable law to a column of returns or prices, by each method. */
export const fitLaw = libraryFunction(command);
