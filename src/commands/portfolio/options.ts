/** The options of `portfolioLoss`, and those that `bookLoss` and the command add for reading a book. */
import { closedInterval, wholeNumber } from '../../checks.js';
import { callback, DATE, list, number, SIGNAL, TEXT, type Kind } from '../../core/options/kinds.js';
import type { OptionsOf, OptionTable, SettledOptions } from '../../core/options/table.js';
import { COLUMN_ROLES, PANEL_OPTIONS } from '../../panel/options.js';
import { columnsOption, ROWS } from '../../panel/reader-options.js';
import { THREADS } from '../../workers/threads.js';
import { SOURCE } from '../../io/options.js';
import type { RowSource } from '../../io/row-source.js';
import { DEFAULT_PD_FLOOR } from './basel.js';
import { OBLIGOR_COLUMNS, type ObligorRole } from './book-columns.js';
import { DEFAULT_LGD } from './book.js';
import { DEFAULT_PD_COLUMN } from './score-pds.js';

export const LOSS_OPTIONS = {
  levels: {
    heading: 'Simulation',
    kind: list(number(closedInterval(0.5, 0.999999))),
    placeholder: 'levels',
    help: 'Give the value at risk and expected shortfall at these confidence levels, each from 0.5 to 0.999999.',
    default: [0.99, 0.999],
  },
  /** The count is rounded up to whole blocks of 256. Each scenario takes 32 bytes of memory. */
  scenarios: {
    kind: number(wholeNumber(1, 2 ** 25)),
    help: "Simulate this many years, up to 33554432. Four times as many halve the simulation's error.",
    default: 262_144,
  },
  seed: {
    kind: number(wholeNumber(0)),
    help: 'Seed the random numbers with this whole number. The same seed gives the same result.',
    default: 1,
  },
  /** This chooses Student's t copula. Without it the copula is Gaussian. */
  degreesOfFreedom: {
    kind: number(closedInterval(1, 1e6)),
    help: `Use Student's t copula with this many degrees of freedom (1 or more), which makes joint defaults more
      likely. The default is the Gaussian copula.`,
  },
  /** This is the lowest PD that Basel's capital uses. */
  pdFloor: {
    kind: number(closedInterval(0.0001, 0.5)),
    placeholder: 'pd',
    help: `Raise any lower PD to this floor (0.01% to 50%), in Basel's capital only. The default is
      ${100 * DEFAULT_PD_FLOOR}%.`,
  },
  /** By default a large job uses every core. The results do not depend on the number of threads. */
  threads: THREADS,
  /** This stops the work, and throws the signal's reason. */
  signal: { kind: SIGNAL, absentFrom: ['command', 'service'] },
  /** This is called with the share of the work that is done. */
  onProgress: { kind: callback<number>(), absentFrom: ['command', 'service'] },
} satisfies OptionTable;

export type LossOptions = OptionsOf<typeof LOSS_OPTIONS>;
export type LossSettings = SettledOptions<typeof LOSS_OPTIONS>;

export const SCORES: Kind<RowSource> = {
  ...ROWS,
  parse: (text, earlier) => (earlier === undefined ? text : [earlier as string, text].flat()),
};

/** The roles that only a book's columns have. A panel has a maturity too. */
export const BOOK_ROLES = (Object.keys(OBLIGOR_COLUMNS) as ObligorRole[]).filter((role) => role !== 'maturity');

export const BOOK_OPTIONS = {
  /** These are score files, or the rows of `scorePanel` or `stressPanel`. */
  scores: {
    heading: 'Values that the book does not give',
    kind: SCORES,
    help: `Take each firm's latest one-year PD from this output of firmvalue score or stress, where the book gives
      none. You may repeat this option.`,
  },
  pd: {
    kind: TEXT,
    placeholder: 'column',
    help: `Take the PD from this column. By default the simulation uses ${DEFAULT_PD_COLUMN}, and Basel's capital uses
      the long-run pd_through_cycle.`,
  },
  shock: {
    kind: TEXT,
    help: `Take the PDs under this shock, which is a named scenario of firmvalue stress. The default is base, the case
      without a shock.`,
  },
  lgd: {
    kind: number(closedInterval(0, 1)),
    placeholder: 'share',
    help: `Use this loss given default (0% to 100%) where the book gives none. The default is ${100 * DEFAULT_LGD}%.`,
  },
  panel: {
    kind: SOURCE,
    help: `Estimate the loadings, which are each firm's correlations with the market and with its sector, from this
      panel: a table of market capitalisation and debt by firm and date. Options such as --debt and --rate apply to
      it. By default the loadings come from Basel's formula.`,
  },
  /** No score and no row of the panel after this date (YYYY-MM-DD) is used. */
  asOf: {
    kind: DATE,
    help: 'Use no score and no row of the panel after this date (YYYY-MM-DD). By default the latest are used.',
  },
  ...LOSS_OPTIONS,
  ...PANEL_OPTIONS,
  debt: { ...PANEL_OPTIONS.debt, heading: 'Input' },
  threads: LOSS_OPTIONS.threads,
  columns: columnsOption([...COLUMN_ROLES, ...BOOK_ROLES]),
} satisfies OptionTable;

export type BookOptions = OptionsOf<typeof BOOK_OPTIONS>;

/** Returns the message that refuses a request's book, if the book has too many rows. */
export function oversizeBook({ length }: readonly object[], maxFirms: number): string | undefined {
  return length > maxFirms ? `The book has ${length} rows, and the limit is ${maxFirms}. Raise maxFirms.` : undefined;
}
