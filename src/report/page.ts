/**
 * What a page holds, which is plain data. Node.js builds it with markup.ts, tables.ts and charts.ts, and the page's own
 * script draws it. Dates are days since 1970-01-01.
 */
import type { ScoresSection } from './score-page/types.js';
import type { Packer } from './transport.js';

export const DATA_ELEMENT = 'report-data';

/** A part of a page. A string is only ever text, so nothing that a user wrote is read as markup. */
export type Child = string | false | undefined | Tag | Figure | PagedTable | Variants | readonly Child[];

export interface Tag {
  tag: string;
  attributes: Record<string, string | number | undefined>;
  children: Child;
}

/** The contents for each value that the page's address may hold under `name`. */
export interface Variants {
  name: string;
  options: readonly string[];
  usual: number;
  contents: Child[];
}

/** A point of a chart, or with `to` a bin that runs from `x` to there. */
export interface Point {
  x: number;
  y: number;
  to?: number;
}

/** How a series is drawn: as bars, as dots, or without a `shape` as a line. */
export interface Key {
  name: string;
  colour: string;
  /** A pattern of dashes, which is empty for a solid line. */
  dash?: string;
  shape?: 'area' | 'dot';
}

/** The title, legend and notes around a chart. */
export interface ChartFrame {
  title: string;
  /** Replaces the title above the chart; false for none. */
  caption?: Child;
  keys?: readonly Key[];
  remark?: string;
  height?: number;
}

/** The name of one of Observable Plot's marks, and its arguments. */
export type Mark = [
  name: 'areaY' | 'barX' | 'dot' | 'line' | 'link' | 'rect' | 'rectY' | 'ruleX' | 'ruleY' | 'text',
  data: readonly unknown[],
  options?: object,
];

export interface Figure extends ChartFrame {
  /** The options for Observable Plot. */
  plot: { x: object; y: object; [option: string]: unknown };
  marks: Mark[];
  /** What the chart draws, in words, for those who cannot see it. The first row has the titles. */
  numbers: string[][];
  /** For each further row of `numbers`, the point whose tip shows it. The pointer picks one `byX` alone, or by both. */
  tips?: { points: Point[]; byX: boolean };
}

/** A value for each row of a table: a list, or what gives one when it is packed. */
export type ByRow<Value> = Pick<readonly Value[], 'at'> & { toJSON?(): Value[] };

export interface ColumnHead {
  title: string;
  /** `text` is set to the left, `prose` also wraps, and `minor` is hidden on a narrow screen. */
  className?: string;
  /** The first click sorts the highest first, which is mostly the riskiest, unless this is set. */
  risesFirst?: boolean;
}

/** A table to sort, and perhaps to search and filter. It shows a page at a time, however many rows it has. */
export interface PagedTable {
  length: number;
  pageRows: number;
  columns: (ColumnHead & { cells: ByRow<Child>; sortKeys?: ByRow<number | string> })[];
  search?: { prompt: string; texts: ByRow<string>[] };
  filters?: { title: string; name: string; order?: readonly string[]; values: ByRow<string | readonly string[]> }[];
}

export interface InputFile {
  /** Such as `scores` or `events`. */
  role: string;
  name: string;
  /** Absent for a stream. */
  file?: { bytes: number; modified: string };
}

export interface PageContent {
  title: string;
  /** The pages of all firms and of each firm, which are too many to hold ready, and which the script builds. */
  scores?: ScoresSection;
  /** It holds the parts of the scores that were packed as they were fitted into the page. */
  packer?: Packer;
  body?: Child;
  /** Whether the page shows forecast PDs, which its foot then explains. */
  hasForecast?: boolean;
  /** How the input was read, and cautions about it. */
  notes?: string[];
  /** What was left out to keep the page small and quick. */
  omissions?: string[];
}

export interface Page extends PageContent {
  provenance: { version: string; made: string; command: string; inputs: InputFile[] };
}
