/** What a page holds of a firm, with no more digits than it needs. */
import { parameterNames } from '../../core/models/parameters.js';
import { MODEL_NAMES } from '../../core/models/table.js';
import { remembered } from '../../remember.js';
import type { Change, Changes } from '../../score/changes/changes.js';
import type { ScoreRow } from '../../score/files/read-scores.js';
import * as format from '../format.js';
import { shorten } from '../numbers.js';
import { leadingPd } from './cells.js';
import { previousOf, type Standing } from './standings.js';
import { CHARTED_COLUMNS, INPUT_COLUMNS, LISTED_COLUMNS, SHOWN_COLUMNS, TEXT_COLUMNS } from './types.js';
import type { DatedScore, FirmScore, History } from './types.js';
import { flagsOf } from './views.js';

/**
 * A split needs this many digits to recover the row's maturity, even where the debt is thousands of times the equity.
 */
const INPUT_DIGITS = 12;
const parametersOf = remembered((model: string) =>
  MODEL_NAMES.filter((name) => name === model).flatMap(parameterNames),
);

function recordOf<Name extends string, Value>(
  names: readonly Name[],
  valueOf: (name: Name) => Value,
): Record<Name, Value> {
  const record = {} as Record<Name, Value>;
  for (const name of names) record[name] = valueOf(name);
  return record;
}

/** What the table of all firms shows. */
export function listingOf(firm: Standing): FirmScore {
  const { rows, row, alerts, lists, group, event } = firm;
  const texts = recordOf(['status', 'grade', 'rating'], (column) => rows[column][row]);
  return {
    name: firm.firm,
    words: { flags: flagsOf(firm), alerts, lists, group, event, ...texts },
    change: shorten(firm.change),
    peerRank: shorten(firm.peerRank),
    leverage: shorten(rows.debt[row] / rows.asset[row]),
    previousPdForecast: shorten(previousOf('pdForecast', firm)),
    ...recordOf(LISTED_COLUMNS, (column) => shorten(rows[column][row])),
  };
}

/** The listing of a firm that only the previous scores have. */
export function absenceOf({ measure }: Changes, { latest: { rows, row } }: Change): FirmScore {
  const { noun, text } = leadingPd(measure === 'pdForecast');
  const dated = Number.isNaN(rows.day[row]) ? '' : ` on ${format.date(rows.day[row])}`;
  return {
    name: rows.firm[row],
    words: { status: 'absent', flags: [], alerts: ['lost'], lists: [], grade: '', rating: '' },
    message: `The latest scores lack this firm. Its ${noun}${dated} was ${text(rows[measure][row])}.`,
    ...recordOf([...LISTED_COLUMNS, 'change', 'peerRank', 'leverage', 'previousPdForecast'], () => NaN),
  };
}

export function datedScore({ rows, row }: ScoreRow): DatedScore {
  const score: Record<string, unknown> = { words: recordOf(TEXT_COLUMNS, (column) => rows[column][row]) };
  for (const column of SHOWN_COLUMNS) score[column] = shorten(rows[column][row], column === 'spread' ? 5 : undefined);
  for (const column of INPUT_COLUMNS) score[column] = shorten(rows[column][row], 0, INPUT_DIGITS);
  for (const name of parametersOf(rows.model[row])) score[name] = shorten(rows.parameters[name][row], 0, INPUT_DIGITS);
  return score as unknown as DatedScore;
}

/** A firm without a new price has the same score in both runs, and so no move. */
export function movedFrom(firm: Standing): ScoreRow | undefined {
  const isSame = (name: 'day' | 'dd' | 'pdForecast'): boolean =>
    Object.is(firm.rows[name][firm.row], previousOf(name, firm));
  return isSame('day') && isSame('dd') && isSame('pdForecast') ? undefined : firm.previous;
}

/** The firm's row on each of the days, or -1. */
function rowsOn(days: readonly number[], { rows, track }: Standing): number[] {
  const rowOn = new Map(track.map((row) => [rows.day[row], row]));
  return days.map((day) => rowOn.get(day) ?? -1);
}

export function historyOf(firm: Standing, days: number[]): History {
  const some = rowsOn(days, firm);
  const along = (column: (typeof CHARTED_COLUMNS)[number]): number[] =>
    some.map((row) => shorten(firm.rows[column][row] ?? NaN, column === 'debt' || column === 'asset' ? 0 : undefined));
  return { day: days, ...recordOf(CHARTED_COLUMNS, along) };
}

/** The inputs of each day, with which the page can split the move between any two. */
export function datedScoresOf(firm: Standing, days: readonly number[]): DatedScore[] {
  const { rows } = firm;
  return rowsOn(days, firm).flatMap((row) => (rows.pd[row] >= 0 ? datedScore({ rows, row }) : []));
}
