/** Makes the default point from whichever debt columns a file has. */
import { USUAL_BASIS, type DebtBasis } from '../debt-basis.js';
import { debtMarks } from './debt-marks.js';
import { fieldOf } from './fields.js';
import type { AvailableRoles } from './layout/purposes.js';
import type { Role } from './layout/vendors.js';
import { DEFAULT_LONG_WEIGHT, type PanelOptions } from './options.js';
import type { Records } from './records/records.js';

/**
 * The columns that make a default point. `first` counts in full. Long-term debt is the column `long`, or else `total`
 * less `first`.
 */
export interface DebtFormula {
  first: Role;
  long?: Role;
  total?: Role;
  other?: Role;
  /** The sum of `first` and `long`. If the file has it, a blank in either can be worked out. */
  whole?: Role;
}

/** In order of preference. */
const FORMULAS: DebtFormula[] = [
  { first: 'debt' },
  { first: 'short_debt', long: 'long_debt', whole: 'total_debt' },
  { first: 'current_liabilities', long: 'noncurrent_liabilities', whole: 'total_liabilities' },
  { first: 'current_liabilities', long: 'long_debt' },
  { first: 'short_debt', long: 'noncurrent_liabilities' },
  { first: 'short_debt', total: 'total_debt' },
  { first: 'current_liabilities', total: 'total_liabilities' },
  { first: 'total_debt' },
  { first: 'total_liabilities' },
  { first: 'short_debt' },
  { first: 'current_liabilities' },
];

const DEBT_ROLES = new Set<Role>([...FORMULAS.flatMap(rolesOf), 'other_debt']);

export function isDebtRole(role: Role): boolean {
  return DEBT_ROLES.has(role);
}

/** Whether the role is a part of the debt, or another figure of the financial statements. */
export function isStatementRole(role: Role): boolean {
  return isDebtRole(role) || fieldOf(role)?.join === 'statement';
}

export function rolesOf({ first, long, total, other }: DebtFormula): Role[] {
  return [first, long, total, other].filter((role) => role !== undefined);
}

/** Chooses the most preferred formula among those that use most of the columns that the user named or weighted. */
export function chooseFormula(
  available: Pick<AvailableRoles, 'has' | 'isNamed'>,
  options: PanelOptions,
): DebtFormula | undefined {
  const isWeighted = options.longWeight !== undefined || Boolean(options.otherWeight);
  const merit = (formula: DebtFormula): number =>
    2 * rolesOf(formula).filter(available.isNamed).length + Number(isWeighted && rolesOf(formula).length > 1);
  const [best] = FORMULAS.filter((formula) => rolesOf(formula).every(available.has)).sort(
    (a, b) => merit(b) - merit(a),
  );
  if (!best) return undefined;
  const addsOther =
    options.otherWeight && available.has('other_debt') && !/^(?:debt$|total)/.test(best.total ?? best.first);
  return { ...best, other: addsOther ? 'other_debt' : undefined };
}

/** NaN for a part that is not known. `whole` is the sum of short and long debt. */
export type DebtParts = Record<'short' | 'long' | 'other' | 'whole', number>;

/** One statement's default point, with the parts that it is made of. */
export interface Debt extends DebtParts {
  value: number;
  /** See debt-marks.ts. */
  marks: number;
  /** All liabilities count as short-term, because the firm reports only their total, as banks do. */
  isAllDue: boolean;
}

/** Returns one row's number in the given slot. */
type CellReader = (slot: number) => number;

export interface DefaultPoint {
  /** The slots of the three arguments of `combine`. An unused argument repeats the first slot. */
  slots: number[];
  /** The first column is the default point as it stands. */
  isPlain: boolean;
  basis: DebtBasis;
  /** Weights and sums the parts. The result is NaN if a part that counts is blank. */
  combine(first: number, second: number, other: number): number;
  isBalanceSheet(row: CellReader): boolean;
  /**
   * The parts that the row itself gives. A blank is worked out from the total, or is zero if its vendor omits zeros.
   */
  partsOf(row: CellReader): DebtParts;
  /** Fills each unknown part from `before`, or else with zero. Returns undefined if the row has no part at all. */
  debtOf(row: CellReader, before?: Debt): Debt | undefined;
  /** Writes the formula for the notes. `nameOf` gives the name of each role's column. */
  describe(nameOf: (role: Role) => string): string;
}

function orElse(value: number, otherwise: number): number {
  return Number.isNaN(value) ? otherwise : value;
}

/** The basis follows the first column. With a long weight of 1, it becomes total debt or total liabilities. */
function basisOf({ first, long, total }: DebtFormula, values: Records['values'], longWeight: number): DebtBasis {
  const basis = values[first]?.basis ?? USUAL_BASIS;
  if (first === 'debt' && basis === 'borrowings') return 'total-debt';
  if (longWeight < 1 || !(long ?? total)) return basis;
  if (basis === 'borrowings') return 'total-debt';
  const isOfLiabilities =
    first === 'current_liabilities' &&
    long !== 'long_debt' &&
    !(long && (values[long]?.isBorrowing || values[long]?.isFromFacts));
  return isOfLiabilities ? 'total-liabilities' : basis;
}

export function defaultPoint(formula: DebtFormula, values: Records['values'], options: PanelOptions): DefaultPoint {
  const { longWeight = DEFAULT_LONG_WEIGHT, otherWeight = 0 } = options;
  const { first, long, total, other } = formula;
  const second = long ?? total;
  // Borrowings that stand in for liabilities do not add up to total liabilities, so that total is not used.
  const whole =
    total ?? (long && (values[first]?.isBorrowing || values[long]?.isBorrowing) ? undefined : formula.whole);
  const slotOf = (role: Role | undefined): number => (role && values[role]?.slot) ?? -1;
  const cell = (row: CellReader, role: Role | undefined): number => (slotOf(role) < 0 ? NaN : row(slotOf(role)));
  const blankOf = (role: Role | undefined): number => (!role || values[role]?.isZeroIfBlank ? 0 : NaN);
  const shows = (row: CellReader, ...roles: (Role | undefined)[]): boolean =>
    roles.some((role) => !Number.isNaN(cell(row, role)));
  const isBalanceSheet = (row: CellReader): boolean =>
    shows(row, first, second, other, whole, 'total_assets', 'total_liabilities');

  /** A negative part is returned alone, so that the other parts cannot hide the error. */
  function weigh(short: number, longPart: number, otherPart: number): number {
    const counted = longWeight > 0 ? longPart : 0;
    const least = Math.min(short, counted, otherPart);
    return least < 0 ? least : short + longWeight * counted + otherWeight * otherPart;
  }

  function partsOf(row: CellReader): DebtParts {
    const sum = cell(row, whole);
    const leftBy = (part: number): number => (total || sum >= part ? sum - part : NaN);
    const given = cell(row, long);
    const short = orElse(cell(row, first), orElse(leftBy(given), isBalanceSheet(row) ? blankOf(first) : NaN));
    const rest = (role: Role | undefined): number => (Number.isNaN(short) ? NaN : blankOf(role));
    return {
      short,
      long: orElse(given, orElse(leftBy(short), rest(second))),
      other: orElse(cell(row, other), rest(other)),
      whole: sum,
    };
  }

  function debtOf(row: CellReader, before?: Debt): Debt | undefined {
    const parts = partsOf(row);
    if (Object.values(parts).every(Number.isNaN)) return undefined;
    const { whole: sum } = parts;
    const isTotalAlone = Number.isNaN(parts.short) && Number.isNaN(parts.long) && !Number.isNaN(sum);
    // Banks do not divide their liabilities by term, and most of them are due at once.
    const isAllDue =
      isTotalAlone && first === 'current_liabilities' && (values[first]?.isFromFacts || (before?.isAllDue ?? true));
    const guess = isAllDue ? sum : (before?.short ?? 0);
    const short = orElse(parts.short, isTotalAlone ? Math.min(guess, sum) : guess);
    const longPart = orElse(parts.long, isTotalAlone ? sum - short : (before?.long ?? 0));
    const otherPart = orElse(parts.other, before?.other ?? 0);
    const isIncomplete = sum !== 0 && Number.isNaN(weigh(parts.short, parts.long, other ? parts.other : 0));
    const value = weigh(short, longPart, otherPart);
    const marks = debtMarks(isIncomplete, isAllDue && !options.debtBasis ? 'total-liabilities' : undefined);
    return { short, long: longPart, other: otherPart, whole: sum, value, marks, isAllDue };
  }

  return {
    slots: [first, second ?? first, other ?? first].map(slotOf),
    isPlain: !second && !other && !values[first]?.isZeroIfBlank,
    basis: basisOf(formula, values, longWeight),
    combine: (short, next, third) => weigh(short, second ? next - (total ? short : 0) : 0, other ? third : 0),
    isBalanceSheet,
    partsOf,
    debtOf,
    describe(nameOf) {
      const terms = [nameOf(first)];
      if (long) terms.push(`${longWeight} x ${nameOf(long)}`);
      if (total) terms.push(`${longWeight} x (${nameOf(total)} - ${nameOf(first)})`);
      if (other) terms.push(`${otherWeight} x ${nameOf(other)}`);
      const isShortAlone = !second && (first === 'short_debt' || first === 'current_liabilities');
      return `${terms.join(' + ')}${isShortAlone ? ' alone, as there is no long debt' : ''}`;
    },
  };
}
