/**
 * A folder often holds hundreds of files with the same columns: one for each day, or one for each firm. Scanning them as
 * one lets threads share them, and numbers each firm and date once. That is done only where it changes no result.
 */
import { isUtf8 } from 'node:buffer';
import { NO_DAY, parseIsoDate } from '../../dates.js';
import { Spelling, TALLY_WIDTH } from '../../io/cells/numbers.js';
import { NOT_ASCII } from '../../io/formats/encoding.js';
import type { Scan } from '../../io/grid.js';
import { scanPieces, type Pieces } from '../../io/pieces.js';
import { sample } from '../layout/header-columns.js';
import type { Layout } from '../layout/layout.js';
import { areMonthLabels, dateBarsAtEnd } from './periods.js';
import { DATE_ROLES, scanPlanOf } from './read-records.js';

/** Files that were scanned as one. */
export interface FileRun {
  layouts: readonly Layout[];
  scan: Scan;
  /** The index in `layouts` of each block's file. */
  fileOfBlock: readonly number[];
}

/** The meaning of these spellings depends on the rest of their own file. */
const AMBIGUOUS_SPELLINGS: readonly number[] = [Spelling.Comma, Spelling.CommaOrGroup, Spelling.InDoubt];

/**
 * Whether the file's first dates are ISO dates that need no adjusting, so that other files cannot change their meaning.
 */
function hasPlainDates({ grid, frame, selections: [{ columns }], hasBars }: Layout): boolean {
  const mayBeBars = hasBars || columns.some((column) => column.role === 'price');
  return columns.every((column) => {
    if (!column.role || !DATE_ROLES.includes(column.role)) return true;
    const days = Int32Array.from(sample({ grid, frame }, column), (cell) => parseIsoDate(cell.slice(0, 10)) ?? NO_DAY);
    if (days.length === 0 || days.includes(NO_DAY)) return false;
    return !mayBeBars || !(areMonthLabels(days) || dateBarsAtEnd(days));
  });
}

function mayJoinRun(layout: Layout): boolean {
  const { grid, selections, filters } = layout;
  if (!grid.pieces || !grid.favoursPoint || grid.isEncodingGuessed) return false;
  return selections.length === 1 && filters.length === 0 && hasPlainDates(layout);
}

function signatureOf({ frame, selections: [{ columns, aliases }], keys, width, roles, hasBars }: Layout): string {
  const read = [...keys, ...columns].map((column) => ({ ...column, constant: typeof column.constant }));
  return JSON.stringify([frame, width, roles, read, aliases?.length, hasBars]);
}

/** Groups neighbouring files that may be scanned as one. */
export function alikeFiles(layouts: readonly Layout[]): Layout[][] {
  const runs: Layout[][] = [];
  let last: { layout: Layout; signature: string } | undefined;
  for (const layout of layouts) {
    const isShared = layout.frame === last?.layout.frame;
    const signature = mayJoinRun(layout) && (last && isShared ? last.signature : signatureOf(layout));
    if (signature !== last?.signature || layout.grid.format !== last.layout.grid.format) runs.push([]);
    runs[runs.length - 1].push(layout);
    last = signature ? { layout, signature } : undefined;
  }
  return runs;
}

function isPlain({ blocks, tallies, texts }: Scan, isText: boolean): boolean {
  if (tallies.some((cells, at) => cells > 0 && AMBIGUOUS_SPELLINGS.includes(at % TALLY_WIDTH))) return false;
  if (blocks.some(({ ragged }) => ragged)) return false;
  return !isText || texts.flat().every((raw) => !NOT_ASCII.test(raw) || isUtf8(Buffer.from(raw, 'latin1')));
}

/**
 * Scans the files as one. Returns undefined if they must be read one by one, as for their encodings or decimal marks.
 */
export async function scanRun(layouts: readonly Layout[], threads: number | undefined): Promise<FileRun | undefined> {
  const plan = scanPlanOf(layouts[0]);
  const files = layouts.map(({ grid }) => grid.pieces?.(plan));
  if (files.includes(undefined)) return undefined;
  const [first] = files as Pieces[];
  const raw = await scanPieces(files as Pieces[], threads);
  if (!raw?.fileOfBlock || !isPlain(raw, first.source.format === 'text')) return undefined;
  return { layouts, scan: await first.decodeTexts(raw), fileOfBlock: raw.fileOfBlock };
}
