/** The scores of a page. */
import type { Child, Key } from '../page.js';

/** The lists that the first page counts. Each firm is in one of the first four. */
export const LISTS = [
  'scored',
  'in default',
  'stale',
  'without a score',
  'at 1% or more',
  'newly at 1% or more',
  'riskier',
  'safer',
  'with a default event',
] as const;
export type List = (typeof LISTS)[number];

/** The columns of the scores that the table of all firms shows, and those that a firm's charts draw. */
export const LISTED_COLUMNS = ['day', 'dd', 'pd', 'assetVol', 'pdEmpirical', 'pdForecast'] as const;
export const CHARTED_COLUMNS = ['debt', 'asset', 'dd', 'pd', 'pdForecast'] as const;
/** The columns that a firm's own page shows, and the inputs from which it splits a move. */
export const SHOWN_COLUMNS = ['day', 'pd', 'assetVol', 'spread'] as const;
export const INPUT_COLUMNS = [
  ...(['horizon', 'equity', 'debt', 'rate', 'dividendYield', 'asset', 'drift', 'dd'] as const),
  ...(['pdForecast', 'pdThroughCycle', 'observations', 'forecastSigma', 'forecastReturn', 'forecastProfit'] as const),
] as const;
export const TEXT_COLUMNS = ['model', 'method', 'flags', 'rating', 'forecastTier', 'debtBasis'] as const;

/** A score with its inputs. It also has the model's parameters. */
export interface DatedScore extends Record<(typeof SHOWN_COLUMNS | typeof INPUT_COLUMNS)[number], number> {
  words: Record<(typeof TEXT_COLUMNS)[number], string>;
}

/** NaN on a day without numbers. A firm has the same days in all its views. */
export type History = Record<'day' | (typeof CHARTED_COLUMNS)[number], number[]>;

/** A firm's latest score in one view. The optional fields are missing where the page had no room for them. */
export interface FirmScore extends Record<(typeof LISTED_COLUMNS)[number], number> {
  name: string;
  /** The change in the distance. */
  change: number;
  peerRank: number;
  leverage: number;
  previousPdForecast: number;
  /** What many firms share stands apart, so that the page stores it once. */
  words: {
    /** It is `absent` for a firm that only the previous scores have. */
    status: string;
    flags: string[];
    alerts: string[];
    lists: List[];
    grade: string;
    rating: string;
    /** Its peers are the firms that share this. */
    group?: string;
    /** The day of its default. */
    event?: number;
  };
  message?: string;
  detail?: DatedScore;
  previous?: DatedScore;
  history?: History;
  /** The score on each day of the history that has numbers. */
  dated?: DatedScore[];
}

/** The firms that the first page names: `charted`, `riskiest`, `stale`, `defaulted`, and the moves under their titles. */
export type Shortlists<Firm> = Record<string, Firm[]>;

/** One model, method and horizon. Its counts cover all firms, even those that are left out of `firms`. */
export interface View {
  label: string;
  /** The line that stands for the model and method in every chart. */
  key: Key;
  /** NaN where each firm has its own. */
  horizon: number;
  /** The model's estimated parameters. */
  parameters: string[];
  /** Whether firms are ranked by the forecast, and whether their moves are. Otherwise the model's own figures serve. */
  hasForecast: boolean;
  comparesForecasts: boolean;
  /** The last date of any score, and the commonest date of the previous scores. */
  day: number;
  previousDay: number;
  /** The firms in all, those with a previous distance, and those in each list. */
  counts: Record<'all' | 'compared' | List, number>;
  /** The column that makes firms peers, and the median PD and the number of firms of each group. */
  by?: string;
  groups: { name: string; median: number; firms: number }[];
  /** The parts of the first page that need all firms. */
  overview: Record<'tiles' | 'alerts' | 'charts' | 'tallies', Child>;
  shortlists: Shortlists<FirmScore>;
  /** The riskiest first. */
  firms: FirmScore[];
}

export interface ScoresSection {
  views: View[];
  /** The view that the page opens on. */
  mainView: number;
  /** The kernels that split these models' moves, in base 64 and by name. */
  kernels: Record<string, string>;
}
