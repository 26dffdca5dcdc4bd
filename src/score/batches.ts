/** Cuts a stream of firms into batches: plain, self-contained data that any thread or machine can score. */
import { countUpTo } from '../dates.js';
import { sliceFirms, type FirmBatch } from '../panel/panel.js';
import { PERIOD_END } from './calendar.js';
import { historyPeriod, type Plan } from './plan.js';
import type { FirmDates } from './windows.js';

/** Some firms, or a stretch of one firm's history where the whole would be too much for a batch. */
export interface ScoringBatch {
  plan: Plan;
  firms: FirmBatch;
  /** The dates to score, with one entry for each firm. */
  dates: FirmDates[];
  /** The number of firms that the batch completes, which is a fraction for a part of one firm's history. */
  share: number;
}

/** The rising dates to score among `days`, from row `start` up to row `stop`. */
function periodEnds(days: Int32Array, start: number, stop: number, plan: Plan): number[] {
  const end = countUpTo(days, plan.asOf ?? Infinity, start, stop);
  const period = historyPeriod(plan);
  if (!period) return end > start ? [days[end - 1]] : [];
  const scoreDays: number[] = [];
  for (let row = countUpTo(days, (plan.from ?? -Infinity) - 1, start, end); row < end; row++) {
    const periodEnd = PERIOD_END[period](days[row]);
    while (row + 1 < end && days[row + 1] <= periodEnd) row++;
    scoreDays.push(days[row]);
  }
  return scoreDays;
}

/** The rising dates to score. Undefined in a panel without dates. */
export function scoreDaysOf({ days, offsets, omissions }: FirmBatch, firm: number, plan: Plan): number[] | undefined {
  const { faults } = omissions[firm];
  if (!days || faults.length === 0) return days && periodEnds(days, offsets[firm], offsets[firm + 1], plan);
  // Faulty rows count as dates too, so that a window which would end on one is refused and not moved to the day before.
  const own = days.subarray(offsets[firm], offsets[firm + 1]);
  const all = Int32Array.from(new Set([...own, ...faults.flatMap(({ day }) => day ?? [])])).sort();
  return periodEnds(all, 0, all.length, plan);
}

/** A batch takes its first firm, and then as many more as keep its count of dates within `size`. */
function batchEnd(counts: readonly number[], first: number, size: number): number {
  let end = first + 1;
  for (let total = counts[first]; end < counts.length && total + counts[end] <= size; end++) total += counts[end];
  return end;
}

/** Yields batches of at most `size` dates, in output order. Their arrays are views of those in `stream`, not copies. */
export function* cutBatches(stream: Iterable<FirmBatch>, plan: Plan, size: number): Generator<ScoringBatch> {
  for (const firms of stream) {
    const { offsets, names } = firms;
    const dates = names.map((_, firm) => ({ days: scoreDaysOf(firms, firm, plan), isLast: true }));
    const counts = dates.map(({ days }, firm) => Math.max(1, days?.length ?? offsets[firm + 1] - offsets[firm]));
    let end: number;
    for (let firm = 0; firm < names.length; firm = end) {
      const total = counts[firm];
      end = batchEnd(counts, firm, size);
      if (total <= size) {
        yield { plan, firms: sliceFirms(firms, firm, end), dates: dates.slice(firm, end), share: end - firm };
        continue;
      }
      // A long history is cut into stretches. Each has all the firm's rows, because windows reach back.
      const { days } = dates[firm];
      for (let first = 0; first < total; first += size) {
        const stop = Math.min(total, first + size);
        const own = sliceFirms(firms, firm, end, days ? undefined : [offsets[firm] + first, offsets[firm] + stop]);
        const stretch = { days: days?.slice(first, stop), isLast: stop === total };
        yield { plan, firms: own, dates: [stretch], share: (stop - first) / total };
      }
    }
  }
}
