import { checkNumber, closedInterval, wrongValue } from '../../checks.js';
import { choice, DATE, number, refuseText, TEXT, type Kind } from '../../core/options/kinds.js';
import type { OptionsOf, OptionTable, SettledOptions } from '../../core/options/table.js';
import { FILE_OPTIONS } from '../../io/options.js';
import { columnsOption, ROWS } from '../../panel/reader-options.js';
import { BOOK_OPTIONS, SCORES } from '../portfolio/options.js';
import { DEFAULT_PD_COLUMN } from '../portfolio/score-pds.js';
import { DEFAULT_CCF, LOAN_COLUMNS, type LoanRole } from './read-loans.js';
import { HIGH_RISK } from './loan-table.js';

const FRACTION = closedInterval(0, 1);
const SHARE = number(FRACTION);

/** A shock's name is kept as it is spelt. */
const WEIGHTS: Kind<Readonly<Record<string, number>>> = {
  placeholder: 'shock=share',
  parse(text, earlier = {}) {
    const pairs = Object.entries(earlier);
    for (const pair of text.split(/(?<==\s*[\d.]+\s*%?\s*),/)) {
      const [, name, share] =
        /^\s*(.+?)\s*=\s*([\d.]+\s*%?)\s*$/.exec(pair) ?? refuseText('Write shock=share, as in base=60%,crash=40%.');
      if (pairs.some(([other]) => other === name)) refuseText('Name each shock once.');
      pairs.push([name, number({ ...FRACTION, description: 'shares from 0% to 100%' }).parse(share)]);
    }
    return Object.fromEntries(pairs);
  },
  check(name, value) {
    if (typeof value !== 'object' || value === null || Array.isArray(value))
      throw wrongValue(name, "an object with each shock's weight", value);
    for (const [shock, weight] of Object.entries(value)) checkNumber(`${name}.${shock}`, weight, FRACTION);
  },
  schema: { type: 'object', additionalProperties: { type: 'number' } },
};

/** A bare 0.3 is refused. It far more often means 0.3% than 30%, which would turn off the test for a rise in PD. */
const LOW_RISK: Kind<number> = {
  ...SHARE,
  placeholder: 'pd',
  parse(text) {
    const pd = SHARE.parse(text);
    return pd < HIGH_RISK || text.includes('%') ? pd : refuseText(`Write ${text}% if that is per cent.`);
  },
};

export const PROVISION_OPTIONS = {
  /** These are score files, or the rows of `scorePanel` or `stressPanel`. */
  scores: {
    heading: 'Expected loss',
    kind: SCORES,
    help: `Take each firm's PDs from this output of firmvalue score or stress, run with --horizon 1,2,3,4,5. You may
      repeat this option.`,
    isRequired: true,
  },
  pd: {
    kind: TEXT,
    placeholder: 'column',
    help: `Take the PDs from this column of the scores. The default is ${DEFAULT_PD_COLUMN}.`,
  },
  /** The keys are the shocks of `stress`. The weights must add up to 1. */
  weights: {
    kind: WEIGHTS,
    help: `Weight the shocks, which are the scenarios of firmvalue stress, as in base=60%,crash=40%. The weights must
      add up to 100%. The default is base=100%, the case without a shock.`,
  },
  /** This is the reporting date, as YYYY-MM-DD. */
  asOf: {
    kind: DATE,
    help: 'Use this reporting date (YYYY-MM-DD), and no later score. The default is the last date of the scores.',
  },
  lgd: BOOK_OPTIONS.lgd,
  ccf: {
    kind: SHARE,
    placeholder: 'share',
    help: `Use this credit conversion factor, the share of an undrawn amount that is drawn before a default, where the
      book gives none. The default is ${100 * DEFAULT_CCF}%.`,
  },
  standard: {
    heading: 'Stages',
    kind: choice(['ifrs9', 'cecl'], { 'ifrs-9': 'ifrs9' }),
    help: `Follow ifrs9, which provides for 12 months' loss in stage 1 and lifetime loss in the others, or cecl, which
      provides for lifetime loss in every stage.`,
    default: 'ifrs9',
  },
  /** This is a history of scores. */
  origination: {
    kind: SCORES,
    help: `Look up the PD on each loan's origination_date in these earlier scores, unless the book gives an
      origination_pd. You may repeat this option.`,
  },
  factor: {
    kind: number(closedInterval(1, 1e6)),
    help: 'Move a loan to stage 2 if its one-year PD is at least this many times (1 or more) its PD at origination.',
    default: 3,
  },
  lowRisk: {
    kind: LOW_RISK,
    help: "Do not apply --factor while a loan's one-year PD is at or below this level, such as 0.3%.",
    default: 0.003,
  },
  /** This is an earlier run's file, or its `loans`. */
  previous: {
    kind: ROWS,
    help: `Explain the change in the allowance since this earlier output of firmvalue provision, which must have a row
      for each loan.`,
  },
  columns: { ...columnsOption(Object.keys(LOAN_COLUMNS) as LoanRole[]), heading: 'Input' },
  ...FILE_OPTIONS,
} satisfies OptionTable;

export type ProvisionOptions = OptionsOf<typeof PROVISION_OPTIONS>;
export type ProvisionSettings = SettledOptions<typeof PROVISION_OPTIONS>;
