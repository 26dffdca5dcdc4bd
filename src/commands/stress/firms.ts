/** Each firm's latest scores in the output of `stress`, shock by shock. */
import { notchOf } from '../../core/forecast/ratings.js';
import { flagsOf, isCurrent, latestScoresOf, WATCH, type ViewRows } from '../../report/score-page/views.js';

/** The lists that the page counts. The counts and the table's filters both come from them, so they agree. */
export const STRESS_LISTS = ['shocked', 'downgraded', 'at 1% or more', 'without numbers'] as const;
export type StressList = (typeof STRESS_LISTS)[number];

/** A firm under one shock. Its row is -1 where the scores lack it. */
export interface Shocked {
  row: number;
  pd: number;
  rating: string;
  /** Empty for a firm that is not counted, because it has no PD to shock, or is stale or in default. */
  lists: StressList[];
}

export interface StressedFirm {
  name: string;
  flags: string[];
  /** By shock, `base` first. */
  under: Shocked[];
  /** Its largest rise in PD, or -1 if it is not counted. */
  rise: number;
}

function listsOf(pd: number, isDowngraded: boolean): StressList[] {
  if (Number.isNaN(pd)) return ['without numbers'];
  if (pd >= WATCH.pd) return isDowngraded ? ['shocked', 'downgraded', 'at 1% or more'] : ['shocked', 'at 1% or more'];
  return isDowngraded ? ['shocked', 'downgraded'] : ['shocked'];
}

/** `views` has the same view under each shock, and `base` is the first. The hardest hit come first. */
export function stressedFirms(base: ViewRows, views: readonly (ViewRows | undefined)[], today: number): StressedFirm[] {
  const { rows, pds } = base;
  const firms = latestScoresOf(base, today).map((latest): StressedFirm => {
    const isCounted = isCurrent(latest) && pds[latest.row] >= 0;
    const under = views.map((view): Shocked => {
      const row = view?.tracks.get(latest.firm)?.at(-1) ?? -1;
      const pd = pds[row] ?? NaN;
      const rating = rows.rating[row] ?? '';
      return {
        row,
        pd,
        rating,
        lists: isCounted ? listsOf(pd, notchOf(rating) > notchOf(rows.rating[latest.row])) : [],
      };
    });
    const statuses = under.map(({ row }) => rows.status[row]).filter((status) => status && status !== 'ok');
    const rise = isCounted ? Math.max(...under.map(({ pd }) => pd - under[0].pd || 0)) : -1;
    return { name: latest.firm, flags: [...new Set([...statuses, ...flagsOf(latest)])], under, rise };
  });
  return firms.sort((a, b) => b.rise - a.rise);
}
