/**
 * Reads and checks the rows of an update. This needs none of the market's rows, so it does not wait for earlier
 * updates.
 */
import { checkChoice, checkNumber, FINITE, isIterable, isList, NOT_NEGATIVE, POSITIVE } from '../../checks.js';
import { wrongValue, type Domain } from '../../checks.js';
import { groupBy } from '../../core/stats/samples.js';
import { MILLISECONDS_PER_DAY, parseIsoDate } from '../../dates.js';
import { DEBT_BASES, type DebtBasis } from '../../debt-basis.js';
import { InputError } from '../../errors.js';
import { shiftPoint } from '../../io/cells/numbers.js';
import { cleanText } from '../../io/cells/text.js';
import { textOf } from '../../io/formats/values.js';
import { headerKey } from '../../io/header-key.js';
import { option } from '../../option-names.js';
import { debtMarks } from '../../panel/debt-marks.js';
import { FIELDS, type FieldName, type NamedField } from '../../panel/fields.js';
import { isValueRole, recognise } from '../../panel/layout/headers.js';
import { moneyExponent, RATE_UNITS } from '../../panel/options.js';
import type { PanelFacts, RowFault } from '../../panel/panel.js';
import { remembered } from '../../remember.js';
import { quote } from '../../wording.js';
import { YIELD } from '../options.js';
import type { ScoringOptions } from '../scoring.js';
import { isInShard, type Shard } from '../shard.js';

/** One row of an update. The date is YYYY-MM-DD, or a `Date` at midnight in UTC. The row may also have kept columns. */
interface MarketFields extends Partial<Record<FieldName, number | null>> {
  firm: string | number;
  date: string | Date;
  debtBasis?: DebtBasis;
}

/** The first form admits an interface, which never fits an index signature. */
export type MarketRow = MarketFields | (MarketFields & Record<string, unknown>);

export type MarketUpdate = Iterable<MarketRow> | { columns: Readonly<Record<string, unknown>> };

export interface UpdateRow {
  firm: string;
  day: number;
  /** Its position in the update, for messages. */
  at: number;
  fields: Partial<Record<FieldName, number>>;
  debtMarks?: number;
  /** By the position of each kept column. */
  kept?: (number | string | undefined)[];
  /** Why a joined file gives the row no debt. */
  faults?: RowFault[];
  /**
   * Whether the row is left out. If it has no faults, the reason is that it comes before the firm's first statement.
   */
  isOmitted?: boolean;
}

/** Each firm's rows by date. Rows with the same date keep their order, so that the last one wins. */
export type Update = Map<string, UpdateRow[]>;

const DOMAINS: Partial<Record<FieldName, Domain>> = {
  equity: POSITIVE,
  debt: NOT_NEGATIVE,
  rate: { accepts: (x) => Math.abs(x) < 1, description: 'a decimal between -1 and 1, such as 0.035 for 3.5%' },
  maturity: POSITIVE,
  equityVol: POSITIVE,
  dividendYield: YIELD,
};
/** These change the columns or the windows of every score, so a market cannot gain them later. */
const FROM_THE_START: readonly FieldName[] = ['maturity', 'equityVol', 'dividendYield'];

type Setter = (row: UpdateRow, value: unknown) => void;

const dayOfText = remembered(parseIsoDate);

function newRow(firm: unknown, date: unknown, at: number): UpdateRow {
  const name = typeof firm === 'string' ? cleanText(firm) : Number.isFinite(firm) ? String(firm) : '';
  if (name === '') throw wrongValue(`rows[${at}].firm`, 'the name of a firm', firm);
  const day =
    typeof date === 'string' ? dayOfText(date) : date instanceof Date && date.getTime() / MILLISECONDS_PER_DAY;
  if (typeof day === 'number' && Number.isInteger(day)) return { firm: name, day, at, fields: {} };
  throw wrongValue(`rows[${at}].date`, 'a date as YYYY-MM-DD, or a Date at midnight in UTC', date);
}

function fieldSetter(key: string, { name, unit }: NamedField, facts: PanelFacts, options: ScoringOptions): Setter {
  const { equityUnit, debtUnit, rateUnit } = options;
  if (FROM_THE_START.includes(name) && !facts.fields.includes(name)) {
    const message = `An update has ${key}, but the market's source had no such column. Open the market with one.`;
    throw new InputError(message, 'missing-column');
  }
  if ((name === 'debt' || name === 'rate') && typeof options[name] === 'number') {
    options.onNote?.(`${option(name)} holds for every row, so the ${key} of an update is not used.`);
    return () => {};
  }
  const moneyUnit = unit === 'money' ? moneyExponent(name === 'equity' ? equityUnit : debtUnit) : undefined;
  const shift = moneyUnit ?? (name === 'rate' && rateUnit ? RATE_UNITS[rateUnit] : 0);
  const domain = DOMAINS[name] ?? FINITE;
  return (row, value) => {
    const number = typeof value === 'number' ? shiftPoint(value, shift) : NaN;
    if (!domain.accepts(number)) throw wrongValue(`rows[${row.at}].${key}`, domain.description, value);
    row.fields[name] = number;
  };
}

/** What to do with the value that a row has under this key. */
function findSetters(key: string, facts: PanelFacts, options: ScoringOptions): Setter[] {
  if (key === 'firm' || key === 'date') return [];
  const setters: Setter[] = [];
  facts.kept.forEach(({ name, type }, at) => {
    if (headerKey(name) !== headerKey(key)) return;
    setters.push((row, value) => {
      row.kept ??= [];
      row.kept[at] = type === 'text' ? textOf(value) : checkNumber(`rows[${row.at}].${key}`, value, FINITE);
    });
  });
  const field = FIELDS.find(({ name, role }) => key === name || key === role);
  if (field) setters.push(fieldSetter(key, field, facts, options));
  if (headerKey(key) === 'debtbasis' && !options.debtBasis) {
    setters.push((row, value) => {
      if (value) row.debtMarks = debtMarks(false, checkChoice(`rows[${row.at}].${key}`, value, DEBT_BASES));
    });
  }
  if (setters.length > 0) return setters;
  const role = recognise(key)?.role;
  if (role && isValueRole(role)) {
    const cure = `Give the market capitalisation as equity and the default point as debt. The fields are ${FIELDS.map(({ name }) => name).join(', ')}.`;
    throw new InputError(`An update cannot take ${quote(key)}. ${cure}`, 'unknown-option', key);
  }
  options.onNote?.(`The field ${quote(key)} of an update is not used.`);
  return [];
}

/** As in a source, a lone value stands for every row, and NaN for an empty cell. Each row overwrites the one before. */
function* rowsOfColumns(update: unknown): Generator<Record<string, unknown>> {
  const { columns } = Object(update) as { columns?: Record<string, unknown> };
  const lists = Object.values(columns ?? {}).filter(isList);
  if (!columns || lists.length === 0 || lists.some(({ length }) => length !== lists[0].length))
    throw wrongValue('rows', 'a list of objects, or { columns } with arrays of one length', update);
  const entries = Object.entries(columns);
  const row = { ...columns };
  for (let at = 0; at < lists[0].length; at++) {
    for (const [key, column] of entries) {
      const cell = isList(column) ? column[at] : column;
      row[key] = Number.isNaN(cell) && key !== 'equity' ? undefined : cell;
    }
    yield row;
  }
}

export function updateReader(
  facts: PanelFacts,
  options: ScoringOptions,
  shard?: Shard,
): (given: MarketUpdate) => Update {
  const settersOf = remembered((key: string) => findSetters(key, facts, options));
  function readRow(given: Record<string, unknown>, at: number): UpdateRow {
    if (typeof given !== 'object' || given === null) throw wrongValue(`rows[${at}]`, 'an object', given);
    const row = newRow(given.firm, given.date, at);
    for (const key in given) {
      const value = given[key];
      // A null equity is refused. Carrying the last price forward would look like a price that had not moved.
      for (const set of settersOf(key))
        if (value !== undefined && (value !== null || key === 'equity')) set(row, value);
    }
    if (Object.keys(row.fields).length > 0 || row.kept || row.debtMarks) return row;
    const cure = 'Give it an equity, or check the names of its fields.';
    throw new InputError(`rows[${at}] has no value for the market. ${cure}`, 'invalid-value');
  }
  return (given) => {
    const rows = Array.from(isIterable(given) ? (given as Iterable<never>) : rowsOfColumns(given), readRow);
    const update = groupBy(shard ? rows.filter(({ firm }) => isInShard(firm, shard)) : rows, ({ firm }) => firm);
    for (const own of update.values()) if (own.length > 1) own.sort((a, b) => a.day - b.day);
    return update;
  };
}
