import type { CheckedQuotes } from '../../core/curves/arguments.js';
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { looseName } from '../../panel/join/keys.js';
import { RATE_UNITS } from '../../panel/options.js';
import { checkHasRows, checkNamedColumns } from '../../panel/table-roles.js';
import { shiftPoint } from '../../io/cells/numbers.js';
import type { Table } from '../../io/table.js';
import type { Context } from '../definition.js';
import type { CalibrateOptions } from './command.js';
import { readQuotes, type Quote } from './quotes.js';

/** One rating's or issuer's spreads, in order of maturity. */
export type NamedCurve = CheckedQuotes & { name: string };

/**
 * The unit that a file's median and largest spreads imply. A median between these ranges could be in either of two
 * units.
 */
const SIZES = [
  { unit: RATE_UNITS.decimal, name: 'decimals', from: 0, to: 0.1, largest: 1 },
  { unit: RATE_UNITS.percent, name: 'per cent', from: 0.2, to: 10, largest: 50 },
  { unit: RATE_UNITS.bp, name: 'basis points', from: 20, to: Infinity, largest: Infinity },
];

/** The unit of the cells that state none, as a power of ten. */
function inferUnit(table: Table, quotes: readonly Quote[], context: Context): number {
  const sizes = quotes
    .filter(({ value, unit }) => unit === undefined && value > 0 && value < Infinity)
    .map(({ value }) => value)
    .sort((a, b) => a - b);
  if (sizes.length === 0) return 0;
  const median = sizes[sizes.length >> 1];
  const found = SIZES.find(
    ({ from, to, largest }) => median >= from && median < to && sizes[sizes.length - 1] < largest,
  );
  if (!found) {
    throw new InputError(
      `The spreads of ${table.name} run from ${sizes[0]} to ${sizes.at(-1)}, which leaves their unit in doubt. Add ${option('spreadUnit', 'decimal')}, percent or bp.`,
      'missing-option',
      'spreadUnit',
    );
  }
  context.note(
    `Spreads are read as ${found.name}, as their median is ${median}. ${option('spreadUnit')} overrides that.`,
  );
  return found.unit;
}

/**
 * Merges curves whose names differ only in spelling, such as `acme` and `ACME`. Two that quote the same maturity stay
 * apart, as the ratings `Aa` and `AA` would.
 */
function groupByCurve(all: readonly Quote[]): Map<string, Quote[]> {
  const groups = new Map<string, Quote[]>(all.map(({ curve }) => [curve, []]));
  for (const quote of all) if (!Number.isNaN(quote.value)) groups.get(quote.curve)?.push(quote);
  const firsts = new Map<string, Quote[]>();
  for (const [name, quotes] of groups) {
    const first = firsts.get(looseName(name));
    if (!first) firsts.set(looseName(name), quotes);
    else if (!quotes.some(({ maturity }) => first.some((other) => other.maturity === maturity))) {
      first.push(...quotes);
      groups.delete(name);
    }
  }
  return groups;
}

/**
 * Sorts a curve's quotes and drops exact repeats. Two different spreads at one maturity are refused, as they suggest
 * two curves.
 */
function inOrderOfMaturity(table: Table, quotes: readonly Quote[]): Quote[] {
  return quotes
    .toSorted((a, b) => a.maturity - b.maturity)
    .filter(({ curve, maturity, value, row }, at, sorted) => {
      if (maturity !== sorted[at - 1]?.maturity) return true;
      if (value === sorted[at - 1].value) return false;
      const cure = `Remove one, or name the columns that tell curves apart with ${option('columns.curve', 'NAME')}.`;
      throw table.error(row, `${curve} has a second spread at maturity ${maturity}. ${cure}`);
    });
}

/** Every curve of a file, in the file's order, with spreads as decimals. */
export async function readCurves(table: Table, options: CalibrateOptions, context: Context): Promise<NamedCurve[]> {
  checkHasRows(table);
  checkNamedColumns(options, [table]);
  const quotes = await readQuotes(table, options);
  if (quotes.every(({ value }) => Number.isNaN(value))) {
    throw new InputError(
      `${table.name} has no spreads. Give columns maturity and spread, or a column for each rating.`,
      'no-data',
    );
  }
  const inferred = inferUnit(table, quotes, context);
  return Array.from(groupByCurve(quotes), ([name, group]) => {
    const points = inOrderOfMaturity(table, group);
    return {
      name,
      maturities: points.map(({ maturity }) => maturity),
      spreads: points.map(({ value, unit = inferred }) => shiftPoint(value, unit)),
    };
  });
}
