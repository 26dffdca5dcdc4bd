/** How the alerts of a history did against the defaults that followed. */
import { groupBy, quantile } from '../../core/stats/samples.js';
import { formatDate } from '../../dates.js';
import { option } from '../../option-names.js';
import { ALERTS, type Alert, type Change, type Changes } from '../../score/changes/changes.js';
import { isDefaulted } from '../../score/files/flags.js';
import type { ScoreRows } from '../../score/files/read-scores.js';
import { count } from '../../wording.js';
import type { Context } from '../definition.js';
import { fieldsOf, type Fields } from '../records.js';
import { horizonEnds } from '../validate/cohorts.js';

export interface AlertRecord {
  alert: Alert;
  raised: number;
  /** The alerts whose outcome is known: the firm was not yet in default, and the next year passed or held a default. */
  judged: number;
  /** The alerts that a default followed within a year. */
  followed: number;
  /** The firms that have a score in the year before their default. */
  defaults: number;
  /** How many of those firms had this alert in that year. */
  caught: number;
  /** The median days from a caught firm's first such alert to its default. It is NaN if no firm was caught. */
  medianLeadDays: number;
}

export const RECORD_FIELDS: Fields = {
  alert: 'text',
  ...fieldsOf('integer', 'raised judged followed defaults caught'),
  medianLeadDays: 'number',
};

/** Chooses one row for each firm and date: that of the first model and method, at the horizon nearest to a year. */
function chooseSeries({ firm, day, model, method, horizon }: ScoreRows, context: Context): (row: number) => boolean {
  const isFirst = (row: number): boolean => model[row] === model[0] && method[row] === method[0];
  const differ = ([first, ...others]: number[]): boolean =>
    others.some((row) => Math.abs(horizon[row] - horizon[first]) > 0);
  const hasHorizons =
    new Set(horizon).size > 1 && [...groupBy(firm.keys(), (row) => `${day[row]} ${firm[row]}`).values()].some(differ);
  const nearest = horizon.reduce((best, years) => (Math.abs(years - 1) < Math.abs(best - 1) ? years : best), Infinity);
  const series = `${model[0]} ${method[0]}${hasHorizons ? ` at horizon ${nearest}` : ''}`;
  if (hasHorizons || !firm.every((_, row) => isFirst(row))) context.note(`The alerts judged are those of ${series}.`);
  return (row) => isFirst(row) && (!hasHorizons || horizon[row] === nearest);
}

/** The changes must be in date order. `defaultDays` is indexed by row, and the events are complete up to `until`. */
export function recordAlerts(
  found: Changes,
  defaultDays: Float64Array,
  until: number,
  context: Context,
): AlertRecord[] {
  const { rows } = found.now;
  const yearAfter = horizonEnds(1);
  const counts = chooseSeries(rows, context);
  const isAtRisk = (row: number, day: number): boolean => day < defaultDays[row] && !isDefaulted(rows, row);
  const precedesDefault = (row: number, day: number): boolean =>
    isAtRisk(row, day) && defaultDays[row] <= yearAfter(day);
  const defaults = new Set(rows.firm.filter((_, row) => counts(row) && precedesDefault(row, rows.day[row])));
  const own = found.changes.filter(({ latest }) => counts(latest.row));
  const isFollowed = ({ latest, day }: Change): boolean => precedesDefault(latest.row, day);
  const hasRunOut = ({ latest, day }: Change): boolean => isAtRisk(latest.row, day) && yearAfter(day) <= until;
  // The alert `lost` can come over a year after a firm's last score, so such a default has not been counted yet.
  for (const { latest } of own.filter(isFollowed)) defaults.add(rows.firm[latest.row]);
  const early = own.filter((change) => isFollowed(change) && !hasRunOut(change)).length;
  context.note(`Outcomes are taken as known until ${formatDate(until)}.`);
  const caution = `Alerts from the last year before that date can be judged only where a default has already followed (${count(early, 'row')}), which overstates the share of alerts that a default follows. If the events are complete to a later date, give ${option('outcomesUntil')}.`;
  if (early > 0) context.note(caution);
  return ALERTS.map((alert) => {
    const raised = own.filter(({ alerts }) => alerts.includes(alert));
    const followed = raised.filter(isFollowed);
    // Going backwards leaves each firm's first alert in the map.
    const firsts = new Map(followed.toReversed().map((change) => [rows.firm[change.latest.row], change]));
    const leads = Float64Array.from(firsts.values(), ({ latest, day }) => defaultDays[latest.row] - day);
    return {
      alert,
      raised: raised.length,
      judged: raised.filter((change) => isFollowed(change) || hasRunOut(change)).length,
      followed: followed.length,
      defaults: defaults.size,
      caught: leads.length,
      medianLeadDays: quantile(leads.sort(), 0.5),
    };
  });
}
