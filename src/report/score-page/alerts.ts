/** The first page's list of the firms that need attention, which are those that `changes` raises an alert for. */
import { DEFAULT_FACTOR, type Change, type Changes, type Thresholds } from '../../score/changes/changes.js';
import { reasonOf } from '../../score/changes/reason.js';
import { splitForecast } from '../../score/changes/why.js';
import * as format from '../format.js';
import { box, countLink, joined, note, section, tags } from '../markup.js';
import { tally } from '../numbers.js';
import type { Child } from '../page.js';
import { pagedTable, textColumn, type Column } from '../tables.js';
import { firmLink, leadingPd } from './cells.js';
import type { Standings } from './standings.js';

/** New defaults first, then lost firms, then the largest rises, and new firms last. */
export function byUrgency(changes: readonly Change[]): Change[] {
  const urgency = (change: Change): number =>
    change.hasDefaulted ? 2 : Number(change.alerts.includes('lost')) - Number(change.alerts.join() === 'new');
  return changes.filter(({ alerts }) => alerts.length > 0).sort((a, b) => urgency(b) - urgency(a));
}

function meanings({ above, factor = DEFAULT_FACTOR }: Thresholds): Child {
  return note(
    'Lost: the firm had a current score before, and is now absent, stale or without numbers. ',
    `Jumped: the odds of default rose by a factor of ${format.general(factor)}, or the PD by ten points, to over 0.1%.`,
    above !== undefined && ` Crossed: newly over ${format.roundProbability(above)}.`,
  );
}

/** It counts all the view's alerts, and lists those that are `shown`. */
export function alertsSection(
  found: Changes,
  { changes, comparesForecasts }: Standings,
  shown: readonly Change[],
  thresholds: Thresholds = {},
): Child {
  const dayOf = (side: 'before' | 'now', change: Change): number => found[side].rows.day[change[side]] ?? NaN;
  const nameCell = (change: Change): Child => [
    firmLink(change.latest.rows.firm[change.latest.row]),
    dayOf('now', change) < found.now.day && box('narrow remark', format.date(dayOf('now', change))),
  ];
  const alertsCell = ({ alerts, now }: Change): Child => {
    const status = found.now.rows.status[now] ?? 'absent';
    const cause = ['ok', 'no-debt', ''].includes(status) ? 'stale' : status;
    return tags(alerts.map((alert) => (alert === 'lost' ? `lost: ${cause}` : alert)));
  };
  const pdColumn = (title: string, side: 'before' | 'now'): Column<Change> => ({
    title: `${comparesForecasts ? 'Forecast' : 'PD'} ${title}`,
    cell: ({ [side]: row }) => {
      const { rating, [found.measure]: pds } = found[side].rows;
      return `${leadingPd(comparesForecasts).text(pds[row] ?? NaN)} ${rating[row] ?? ''}`.trim();
    },
  });
  const reasonCell = (change: Change): Child => {
    const [before, now] = (['before', 'now'] as const).map((side) => ({ rows: found[side].rows, row: change[side] }));
    return before.row >= 0 && now.row >= 0 && reasonOf(before, now, splitForecast(before, now));
  };
  const alerted = byUrgency(changes);
  const counts = tally(alerted.flatMap(({ alerts }) => alerts));
  return section(
    'Alerts',
    note(
      joined(counts.map(({ name, count }) => countLink(count, { alert: name }, ` ${name}`))),
      '.',
      shown.length < alerted.length && ` The first ${format.counted(shown.length, 'firm')} are listed here.`,
    ),
    pagedTable(shown, [
      textColumn('Firm', nameCell, 'name'),
      textColumn('Alerts', alertsCell, 'prose'),
      pdColumn('before', 'before'),
      pdColumn('after', 'now'),
      comparesForecasts && textColumn('Main reason', reasonCell, 'prose'),
      textColumn('From', (change) => format.date(dayOf('before', change)), 'minor'),
      textColumn('To', (change) => format.date(dayOf('now', change)), 'minor'),
    ]),
    meanings(thresholds),
  );
}
