/** The PDs of each firm in a table of scores. */
import { countUpTo, formatDate, lastDay, parseIsoDate } from '../../dates.js';
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { spellingsOf } from '../../panel/join/keys.js';
import { linkFirms, namedColumn, type FirmLink, type RoleOptions } from '../../panel/table-roles.js';
import { BASE_SHOCK } from '../../score/base-shock.js';
import { hasFlag, isDefaulted } from '../../score/files/flags.js';
import { openScores, readScoreKeys, type ScoreKeys } from '../../score/files/read-scores.js';
import { groupBy, groupRows, isPresent } from '../../core/stats/samples.js';
import type { RowSource } from '../../io/row-source.js';
import type { Table } from '../../io/table.js';
import { listSome, quote } from '../../wording.js';
import { checkNoFirmLeftOut } from './book-checks.js';
import { faultOf, SHARE } from './book-columns.js';
import { withBorrowers } from './book.js';

export const DEFAULT_PD_COLUMN = 'pd_forecast';
/** A PD this many days older than the latest of any firm is stale. */
export const STALE_DAYS = 31;

/** A firm's scores of one date. A firm in default has a PD of 1, whatever else its rows hold. */
export interface FirmPds {
  /** In years, rising. */
  horizons: number[];
  pds: number[];
  /** The row of the first horizon. */
  row: number;
  isStale: boolean;
  isDefaulted: boolean;
}

/** Firms are spelt as in the book. */
export interface ScorePds {
  table: Table;
  link: FirmLink;
  /** Such as `pd_forecast of scores.csv, as of 2025-12-31`. */
  description: string;
  shocks: string[];
  /** The last date of any firm, up to `asOf`. NaN without dates. */
  latestDay: number;
  /** Gives a firm's PDs, or says why it has none. An unknown shock is a fault of the option `optionName`. */
  latest(shock: string, optionName: string, onlyHorizon?: number): (firm: string) => FirmPds | string;
  /** Gives each firm's one-year PDs without a shock, by rising date. */
  history(): (firm: string) => { days: number[]; pds: number[] };
}

type PdOptions = RoleOptions & { pd?: string; asOf?: string };

/** Scores are firmvalue's own output, so the options that say how to read the book are not applied to them. */
export function openPds(source: RowSource, pd: string = DEFAULT_PD_COLUMN, ...others: string[]): Promise<Table> {
  return openScores(source, {}, [pd, ...others]);
}

/** Gives a row's PD, which is checked only when it is used. */
export async function readPds(table: Table, column: string): Promise<(row: number) => number | undefined> {
  const pds = await table.numbers(column);
  return (row) => {
    if (!isPresent(pds[row])) return undefined;
    const fault = faultOf(SHARE, pds[row]);
    if (fault) throw table.error(row, `${column} ${fault}`, 'invalid-obligor', 'pd');
    return pds[row];
  };
}

/**
 * In a run of one date, a defaulted firm's row has the date of its last price, or none. Such rows are given the run's
 * date, so that the default neither counts too early nor is hidden by a score from an earlier run.
 */
function redateDefaults(keys: ScoreKeys): void {
  const { starts } = keys.table;
  for (const [at, start] of starts.entries()) {
    const run = keys.day.subarray(start, starts[at + 1]);
    if (!run.some((_, row) => isDefaulted(keys, start + row))) continue;
    const lastOfFirm = new Map(Array.from(run, (day, row) => [keys.firm[start + row], day]));
    const isHistory = run.some((day, row) => !Object.is(day, lastOfFirm.get(keys.firm[start + row])));
    const last = lastDay(run);
    run.forEach((day, row) => {
      if (isDefaulted(keys, start + row) && !(isHistory && isPresent(day))) run[row] = last;
    });
  }
}

/**
 * Outside the output of `score`, a D is a default only on an agency's scale. On a scale that goes on to E it is a grade
 * like any other, and is cleared. On any other scale its PD must not say otherwise.
 */
function settleOwnRatings({ table, rating, flags }: ScoreKeys, pdOf: (row: number) => number | undefined): void {
  for (const [at, part] of table.parts.entries()) {
    if (part.has('forecast_tier')) continue;
    const start = table.starts[at];
    const grades = rating.slice(start, start + part.rowCount);
    const goesPastD = grades.some((grade) => /^[E-K][+\-\d]?$/.test(grade));
    if (!goesPastD && grades.some((grade) => /^(?:AA|BB|CC)/i.test(grade))) continue;
    for (let row = start; row < start + part.rowCount; row++) {
      if (rating[row] !== 'D' || hasFlag({ flags }, row, 'defaulted')) continue;
      if (goesPastD) rating[row] = '';
      else if ((pdOf(row) ?? 1) < 1) {
        const cure = 'If D means default, give it a PD of 1. If it is a grade of your own, rename the column rating.';
        throw table.error(row, `the rating is D, but the PD is ${pdOf(row)}. ${cure}`, 'invalid-obligor');
      }
    }
  }
}

export async function readScorePds(table: Table, book: Table, options: PdOptions): Promise<ScorePds> {
  const { pd = DEFAULT_PD_COLUMN, asOf } = options;
  const link = await linkFirms(book, table, withBorrowers(book, options));
  checkNoFirmLeftOut(book, link.from, spellingsOf((await table.coded(link.to)).texts));
  const column = namedColumn(table, pd, 'pd');
  const keys = await readScoreKeys(table, {}, link.to);
  const { firm: firms, day: days, shock: shocks, status: statuses } = keys;
  const horizons = table.find('horizon') ? keys.horizon : undefined;
  const pdOf = await readPds(table, column);
  const until = parseIsoDate(asOf ?? '') ?? Infinity;
  const horizonOf = (row: number): number => horizons?.[row] ?? 1;
  const isInDefault = (row: number): boolean => isDefaulted(keys, row);
  settleOwnRatings(keys, pdOf);
  redateDefaults(keys);
  // Rows of a plain run have an empty shock when they are read together with the output of `stress`.
  const byShock = groupBy(firms.keys(), (row) => shocks[row] || BASE_SHOCK);
  const latestDay = lastDay(days.filter((day) => day <= until));

  function rowsByFirm(shock: string, optionName: string, horizon?: number): Map<string, number[]> {
    const rows = byShock.get(shock);
    if (!rows) {
      const cure = table.find('shock')
        ? `Give ${option(optionName)} one of ${listSome([...byShock.keys()], 12)}.`
        : `Give ${option('scores')} the output of stress.`;
      throw new InputError(`${table.name} has no shock ${quote(shock)}. ${cure}`, 'invalid-value', optionName);
    }
    if (horizon !== undefined && horizons && !horizons.includes(horizon)) {
      const message = `${table.name} has no row with a horizon of one year. Score again with ${option('horizons', 1)}.`;
      throw new InputError(message, 'no-data', 'scores');
    }
    const isWanted = (row: number): boolean => horizon === undefined || horizonOf(row) === horizon || isInDefault(row);
    const wanted = rows.filter((row) => isWanted(row) && !(days[row] > until));
    return groupRows(wanted, firms);
  }

  /** The PDs in a firm's rows of one date. If several runs have that date, the last run is used. */
  function pdsOn(dated: readonly number[]): FirmPds | string {
    const runStart = table.starts[countUpTo(table.starts, dated[dated.length - 1]) - 1];
    const rows = dated.filter((row) => row >= runStart).sort((a, b) => horizonOf(a) - horizonOf(b));
    if (rows.some(isInDefault)) return { horizons: [1], pds: [1], row: rows[0], isStale: false, isDefaulted: true };
    const filled = rows.filter((row) => pdOf(row) !== undefined && horizonOf(row) > 0);
    const [row] = filled;
    if (row === undefined) {
      const status = statuses[rows[0]];
      const cause = status && status !== 'ok' ? ` (${status})` : '';
      return `its latest score, ${table.where(rows[0])}, has no ${column}${cause}`;
    }
    const distinct = filled.filter((each, at) => {
      const before = filled[at - 1];
      if (at === 0 || horizonOf(each) > horizonOf(before)) return true;
      if (pdOf(each) === pdOf(before)) return false;
      const cause = `has two values of ${column}, in ${table.where(before)} and ${table.where(each)}`;
      const message = `Firm ${quote(firms[row])} ${cause}. Give scores of one model and method.`;
      throw new InputError(message, 'invalid-obligor', 'scores');
    });
    const isStale = latestDay - days[row] > STALE_DAYS || hasFlag(keys, row, 'stale');
    return { horizons: distinct.map(horizonOf), pds: distinct.map(pdOf) as number[], row, isStale, isDefaulted: false };
  }

  function latest(shock: string, optionName: string, horizon?: number): (firm: string) => FirmPds | string {
    const byFirm = rowsByFirm(shock, optionName, horizon);
    const lack = `${table.name} has no ${horizon === undefined ? '' : 'one-year '}score of it`;
    return (firm) => {
      const rows = byFirm.get(link.respell(firm));
      if (!rows) return asOf === undefined ? lack : `${lack} by ${asOf}`;
      const day = lastDay(new Float64Array(rows.map((row) => days[row])));
      return pdsOn(rows.filter((row) => Object.is(days[row], day)));
    };
  }

  function history(): ReturnType<ScorePds['history']> {
    const byFirm = rowsByFirm(BASE_SHOCK, 'origination', 1);
    return (firm) => {
      const dated = (byFirm.get(link.respell(firm)) ?? []).filter((row) => isPresent(days[row]));
      const byDay = groupBy(dated, (row) => days[row]);
      const found = Array.from(byDay.values(), pdsOn).filter((each) => typeof each !== 'string');
      found.sort((a, b) => days[a.row] - days[b.row]);
      return { days: found.map(({ row }) => days[row]), pds: found.map(({ pds }) => pds[0]) };
    };
  }

  const description = `${column} of ${table.name}${isPresent(latestDay) ? `, as of ${formatDate(latestDay)}` : ''}`;
  return { table, link, description, shocks: [...byShock.keys()], latestDay, latest, history };
}
