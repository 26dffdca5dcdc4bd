/** Each defaulter's score and PD in the quarters before its event (Chou & Wang, Table 7). */
import { groupBy, isPresent, rowsWhere } from '../../core/stats/samples.js';
import { formatDate } from '../../dates.js';
import { monthsBefore } from '../../score/calendar.js';
import type { Cohort } from './cohorts.js';
import type { EventOutcomes, LeadTime, ScoreTable } from './types.js';

export const QUARTERS_AHEAD = [1, 2, 3, 4];

/** A quarter takes the last score at least that long before the event, unless it is old enough for the next quarter. */
export function leadTimesOf(table: ScoreTable, { group, firstRows, series }: Cohort, known: EventOutcomes): LeadTime[] {
  const firmOf = (at: number): string => table.firm[firstRows[at]];
  const dayOf = (at: number): number => table.day[firstRows[at]];
  const observations = rowsWhere(firstRows.length, (at) => known.events.has(firmOf(at)) && isPresent(dayOf(at)));
  return [...groupBy(observations, firmOf)].flatMap(([firm, history]) => {
    const event = known.events.get(firm) as number;
    // Months are added to the score's date, so that 31 March is two quarters before 30 September.
    const isAhead = (at: number, quarters: number): boolean => monthsBefore(dayOf(at), -3 * quarters) <= event;
    return series.map(({ key, rows, values, pd }) => {
      const ahead = QUARTERS_AHEAD.flatMap((quarters) => {
        const at = history.findLast((each) => isAhead(each, quarters) && isPresent(values[each]));
        if (at === undefined || isAhead(at, quarters + 1)) return [];
        return { quarters, date: formatDate(dayOf(at)), value: values[at], pd: pd?.values[rows[at]] ?? NaN };
      });
      return { ...key, group, firm, eventDate: formatDate(event), ahead };
    });
  });
}
