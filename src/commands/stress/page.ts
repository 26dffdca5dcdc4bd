/** The output of `stress`: each firm's latest scores, shock by shock. */
import { RATINGS } from '../../core/forecast/ratings.js';
import { BASE_SHOCK } from '../../score/base-shock.js';
import { lastDay } from '../../dates.js';
import { type ScoreRows } from '../../score/files/read-scores.js';
import { groupRows, mean, quantile } from '../../core/stats/samples.js';
import { namedColumn } from '../../panel/table-roles.js';
import { cutShort, grouped, shorten } from '../../report/numbers.js';
import type { PageContent } from '../../report/page.js';
import type { ViewKey } from '../../report/score-page/types.js';
import {
  flagsOf,
  isCurrent,
  mainViewOf,
  latestScoresOf,
  viewsOf,
  type ViewRows,
} from '../../report/score-page/views.js';
import { listsUnder, STRESS_LISTS, type StressedFirm, type StressList } from './lists.js';

const MOST_SHOCKS = 24;
/** The limit for all views and shocks together. A firm's name, date and flags count as `CELLS_OF_FIRM` cells. */
const MOST_CELLS = 300_000;
const CELLS_OF_FIRM = 8;
/** The column that groups the firms, unless the caller names another. */
export const USUAL_GROUP = 'sector';

/** Statistics of one shock, over the firms in the list `shocked`. */
export interface ShockSummary {
  name: string;
  /**
   * The smallest and largest change in each input. A change in the rate is a difference, and the others are relative.
   */
  sizes: [input: string, least: number, most: number][];
  meanPd: number;
  medianPd: number;
  lists: Record<StressList, number>;
  /** Firms by rating, the best first. */
  ratings: number[];
}

export interface StressView extends ViewKey {
  hasForecast: boolean;
  /** `base` first. */
  shocks: ShockSummary[];
  /** Sorted by the largest rise under any shock. Firms that the summaries do not count come last. */
  firms: StressedFirm[];
}

export interface StressSection {
  day: number;
  views: StressView[];
  mainView: number;
  /** The PD that the break-even column aims at. It is NaN for scores read from a file, which does not record it. */
  breakEven?: number;
  by?: string;
}

/** `rows` has the firm's row under each shock, or -1. */
type Shocked = { firm: StressedFirm; rows: number[] };

/** Infers a shock's sizes from the rows themselves, so that they can be shown for a stored file too. */
function sizesOf(at: number, all: readonly Shocked[], rows: ScoreRows): ShockSummary['sizes'] {
  const { equity, debt, rate, parameters, assetVol } = rows;
  const inputs = { equity, debt, volatility: parameters.sigma ?? assetVol, rate };
  return Object.entries(inputs).flatMap(([input, values]): ShockSummary['sizes'] => {
    const changes = Float64Array.from(all, ({ rows: { 0: base, [at]: shocked } }) =>
      input === 'rate' ? values[shocked] - values[base] : values[shocked] / values[base] - 1,
    );
    const known = changes.filter(Number.isFinite).sort();
    return known.some(Boolean) ? [[input, known[0], known[known.length - 1]]] : [];
  });
}

function summarise(name: string, at: number, all: readonly Shocked[], view: ViewRows): ShockSummary {
  const lists = all.map(({ firm }) => listsUnder(at, firm));
  const counts = STRESS_LISTS.map((list) => [list, lists.filter((own) => own.includes(list)).length]);
  const shocked = all.filter((_, firm) => lists[firm].includes('shocked'));
  const sorted = Float64Array.from(shocked, ({ rows }) => view.pds[rows[at]]).sort();
  return {
    name,
    sizes: sizesOf(at, shocked, view.rows),
    meanPd: mean(sorted),
    medianPd: quantile(sorted, 0.5),
    lists: Object.fromEntries(counts),
    ratings: RATINGS.map((rating) => shocked.filter(({ firm }) => firm.ratings[at] === rating).length),
  };
}

function stressView(
  view: ViewRows,
  shocked: Map<string, ViewRows[]>,
  falls: Float64Array | undefined,
  groups: readonly string[] | undefined,
): StressView {
  const { model, method, horizon, hasForecast, rows, pds } = view;
  const isAlike = (other: ViewRows): boolean =>
    other.model === model && other.method === method && Object.is(other.horizon, horizon);
  const tracks = [...shocked.values()].map((views) => views.find(isAlike)?.tracks);
  const all = latestScoresOf(view, () => undefined, lastDay(rows.day)).map((base) => {
    const own = tracks.map((track) => track?.get(base.firm)?.at(-1) ?? -1);
    const statuses = own.map((row) => rows.status[row]).filter((status) => status && status !== 'ok');
    const firm: StressedFirm = {
      name: base.firm,
      day: rows.day[base.row],
      group: groups?.[base.row],
      flags: [...new Set([...statuses, ...flagsOf(base)])],
      isCounted: isCurrent(base) && pds[base.row] >= 0,
      pds: own.map((row) => shorten(pds[row] ?? NaN)),
      ratings: own.map((row) => rows.rating[row] ?? ''),
      equityFall: shorten(falls?.[base.row] ?? NaN),
    };
    const rise = firm.isCounted ? Math.max(...own.map((row) => pds[row] - pds[base.row] || 0)) : -1;
    return { firm, rows: own, rise };
  });
  const firms = all.toSorted((a, b) => b.rise - a.rise).map(({ firm }) => firm);
  const shocks = [...shocked.keys()].map((name, at) => summarise(name, at, all, view));
  return { model, method, horizon, hasForecast, firms, shocks };
}

/** Undefined for scores that are not those of `stress`. */
export async function stressContent(
  rows: ScoreRows,
  options: { by?: string; breakEven?: number } = {},
): Promise<PageContent | undefined> {
  const { table } = rows;
  const names = table.find('shock') ? await table.text('shock') : [];
  const members = groupRows([...names.keys()], names);
  if (!members.has(BASE_SHOCK)) return undefined;
  const shown = [...new Set([BASE_SHOCK, ...members.keys()])].slice(0, 1 + MOST_SHOCKS);
  const shocked = new Map(shown.map((name) => [name, viewsOf(rows, members.get(name))]));
  const bases = shocked.get(BASE_SHOCK) ?? [];
  const falls = table.find('equity_fall') ? await table.numbers('equity_fall') : undefined;
  const by = options.by === undefined ? table.find(USUAL_GROUP) : namedColumn(table, options.by, 'by');
  const groups = by === undefined ? undefined : await table.text(by);
  const views = bases.map((view) => stressView(view, shocked, falls, groups));
  const most = Math.floor(MOST_CELLS / (views.length * (shown.length + CELLS_OF_FIRM)));
  const omissions = cutShort([...members.keys()].slice(1), MOST_SHOCKS, 'shocks');
  if (views.some(({ firms }) => firms.length > most))
    omissions.push(`Only the ${grouped(most)} firms that are hit hardest are listed. The summaries cover all.`);
  const stress: StressSection = {
    day: lastDay(rows.day),
    mainView: mainViewOf(bases),
    breakEven: falls && (options.breakEven ?? NaN),
    by,
    views: views.map((view) => ({ ...view, firms: view.firms.slice(0, most) })),
  };
  const hasForecast = views.some((view) => view.hasForecast);
  return { title: 'Stress report', sections: { stress }, hasForecast, omissions };
}
