/** The scores of a page. Firms are named by their place in `names`. */
import { FACTORS } from '../../scores/changes/factors.js';

export { FACTORS, type Factor } from '../../scores/changes/factors.js';

/** The tiles and the histogram mark firms with a PD of at least this, which is a distance of at most that. */
export const WATCH = { pd: 0.01, dd: 2.3263 };

/** What the table of all firms needs. `state` is a place in `states`. */
export const LISTED_FIELDS = [
  'firm',
  'state',
  'day',
  'dd',
  'pd',
  'change',
  'debt',
  'asset',
  'assetVol',
  'pdEmpirical',
] as const;

/** What a firm's own page adds. */
export const DETAIL_FIELDS = [
  ...(['equity', 'drift', 'rate', 'horizon', 'spread'] as const),
  ...(['previousDay', 'previousDd', 'previousPd', 'previousEquity', 'previousDebt', 'previousAssetVol'] as const),
  ...(['previousDrift', 'previousRate'] as const),
  ...FACTORS.map((factor) => `${factor}Part` as const),
] as const;

export type ListedField = (typeof LISTED_FIELDS)[number];
export type DetailField = (typeof DETAIL_FIELDS)[number];

/** A firm's latest score: `LISTED_FIELDS`, then perhaps `DETAIL_FIELDS` up to the last that has a value. */
export type PackedScore = number[];

/** The words of a score, which many firms share. */
export interface State {
  status: string;
  flags: string[];
  grade: string;
  message?: string;
  /** Why a change has no parts. */
  unsplit?: 'unsolved' | 'left-out';
}

export interface Bin {
  from: number;
  to: number;
  firms: number;
  previous: number;
}

export interface Quartiles {
  day: number;
  lower: number;
  median: number;
  upper: number;
}

export interface Tally {
  name: string;
  firms: number;
}

/** Always of all firms, listed or not. Only `firms`, `stale`, `statuses` and `flags` count stale ones. */
export interface Summary {
  firms: number;
  stale: number;
  scored: number;
  onWatch: number;
  newlyOnWatch: number;
  medianDd: number;
  medianChange: number;
  compared: number;
  riskier: number;
  safer: number;
  /** Firms that had numbers before and have none now, whether or not they still have a row. */
  lost: number;
  /** The commonest date of the previous scores. */
  previousDay: number;
  statuses: Tally[];
  flags: Tally[];
  histogram: Bin[];
  quartiles: Quartiles[];
}

export type Shortlists<Firm> = Record<'riskiest' | 'falls' | 'pdRises' | 'rises' | 'stale', Firm[]>;

/** One model, method and horizon. `horizon` is NaN where each firm has its own. */
export interface ViewKey {
  model: string;
  method: string;
  horizon: number;
}

export interface PackedView extends ViewKey {
  /** The model's estimated parameters. */
  parameters: string[];
  summary: Summary;
  shortlists: Shortlists<number>;
  scores: PackedScore[];
}

export interface History {
  firm: number;
  days: number[];
  debt: number[];
  /** By view. NaN on a day without numbers. */
  series: Record<'asset' | 'dd' | 'pd', number[]>[];
}

export interface ScoresSection {
  /** The last date of any score. */
  day: number;
  names: string[];
  states: State[];
  views: PackedView[];
  /** The view that the page opens on. */
  mainView: number;
  histories: History[];
  /** The latest first. */
  events: { firm: number; day: number }[];
}

/** So many firms get charts on the first page. */
export const CHARTED_FIRMS = 3;
