/** Joins the rows of a book into one obligor for each firm. */
import { spellingKey } from '../../panel/join/keys.js';
import { currencyIn, trailingUnit } from '../../panel/layout/units.js';
import { groupBy, isPresent, sum } from '../../core/stats/samples.js';
import { InputError } from '../../errors.js';
import { wordsOf } from '../../io/header-key.js';
import { count, listSome, quote } from '../../wording.js';
import { DEFAULT_MATURITY, effectiveMaturity } from './basel.js';
import { noteLongMaturities } from './book-checks.js';
import type { ObligorRole } from './book-columns.js';
import type { Book } from './book.js';
import type { BookObligor } from './types.js';

const OPTIONAL = ['pd', 'pd_through_cycle', 'market_loading', 'sector_loading', 'maturity', 'sales'] as const;

type Columns = Record<Exclude<ObligorRole, 'sector'>, Float64Array> & { sector: string[] };

function weightedMean(values: readonly number[], weights: readonly number[]): number {
  const total = sum(weights);
  if (total === 0 || values.every((value) => value === values[0])) return values[0];
  return Math.min(
    sum(values.map((value, at) => value * weights[at])) / total,
    values.reduce((a, b) => Math.max(a, b)),
  );
}

/** A PD or loading that none of the rows gives is NaN, and so are the figures that need it. */
function obligorOf(book: Book, rows: number[], columns: Columns): BookObligor {
  function agreed<Role extends ObligorRole>(role: Role): Columns[Role][number] | undefined {
    const cells = columns[role];
    const [first, ...rest] = rows.filter((row) => cells[row] !== '' && !Number.isNaN(cells[row]));
    const other = rest.find((row) => cells[row] !== cells[first]);
    if (other === undefined) return cells[first];
    const [own, earlier] = [other, first].map((row) => JSON.stringify(cells[row]));
    const cure = 'The rows of a firm are one obligor, so make them agree.';
    throw book.error(other, `${role} is ${own}, but ${earlier} in ${book.table.where(first)}. ${cure}`);
  }
  const [exposures, lgds, maturities] = [columns.exposure, columns.lgd, columns.maturity].map((cells) =>
    rows.map((row) => cells[row]),
  );
  const losses = exposures.map((exposure, at) => exposure * lgds[at]);
  return {
    firm: book.firms[rows[0]],
    sector: agreed('sector') ?? '',
    exposure: sum(exposures),
    lgd: weightedMean(lgds, exposures),
    pd: agreed('pd') ?? NaN,
    pdThroughCycle: agreed('pd_through_cycle'),
    // Capital is linear in the bounded maturity, so the firm's capital is the sum of its loans'.
    maturity: weightedMean(maturities.map(effectiveMaturity), losses),
    largeFinancial: agreed('large_financial') === 1,
    sales: agreed('sales'),
    marketLoading: agreed('market_loading') ?? NaN,
    sectorLoading: agreed('sector_loading') ?? NaN,
    expectedLoss: NaN,
    capital: NaN,
    loadings: 'given',
    flags: [],
  };
}

/**
 * Basel's size bounds are in millions of euros, so a header that names a currency must name euros and state their
 * scale.
 */
function checkSalesInEuros(book: Book<ObligorRole>): void {
  const header = book.header('sales') ?? '';
  const currency = currencyIn(header) ?? /[$€£¥]/.exec(header)?.[0];
  if (currency === undefined || (/EUR|€/.test(currency) && trailingUnit(wordsOf(header)) !== undefined)) return;
  const cure = "Basel's bounds are in euros, so give millions of euros under the header sales.";
  throw new InputError(`${book.table.name} has ${quote(header)}. ${cure}`, 'ambiguous-unit');
}

/** The obligors, by their first rows. Rows whose firms have the same name in the scores are one obligor. */
export async function readBorrowers(book: Book<ObligorRole>, lgd?: number): Promise<Map<number, BookObligor>> {
  const { firms, notes, respell } = book;
  const columns = { ...(await book.basics(lgd)), large_financial: await book.numbers('large_financial') } as Columns;
  checkSalesInEuros(book);
  for (const role of OPTIONAL) columns[role] = await book.numbers(role);
  book.noteUnused();
  notes.push(...noteLongMaturities(columns.maturity));
  if (!columns.maturity.some(isPresent)) columns.maturity.fill(DEFAULT_MATURITY);
  book.fill(columns.maturity, DEFAULT_MATURITY, `A maturity of ${DEFAULT_MATURITY} years`);
  const groups = groupBy(firms.keys(), (row) => respell(firms[row]));
  const obligors = new Map(Array.from(groups.values(), (rows) => [rows[0], obligorOf(book, rows, columns)]));
  const unplaced = [...obligors.values()].filter(({ sector }) => sector === '').map(({ firm }) => firm);
  if (unplaced.length > 0 && book.header('sector') !== undefined)
    notes.push(`There is no sector for ${count(unplaced.length, 'firm')}: ${listSome(unplaced)}.`);
  // Names that are spelt alike may be two securities, so they get a note and are not merged.
  const names = Array.from(obligors.values(), ({ firm }) => firm);
  const alike = [...groupBy(names, spellingKey).values()].filter((group) => group.length > 1).flat();
  const cure = 'Spell each firm one way.';
  if (alike.length > 0)
    notes.push(`These are taken for different firms, which default separately: ${listSome(alike, 10)}. ${cure}`);
  return obligors;
}
