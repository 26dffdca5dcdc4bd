/**
 * Streams a file that keeps each firm's rows together. Each piece becomes a panel by the same steps as a whole file. A
 * piece holds back the firms that it cannot score alone, and their rows make one last, small panel.
 */
import { isDeepStrictEqual } from 'node:util';
import { Arena } from '../io/arena.js';
import { copyBlock, sliceBlock, where, type Block, type Scan } from '../io/grid.js';
import { NOT_ASCII } from '../io/formats/encoding.js';
import { decodePiece, mergePartialScans, type PieceReaders, type Pieces, type PartialScan } from '../io/pieces.js';
import { countRows } from '../io/read-cells.js';
import { joinFiles, type PanelParts } from './join/join-files.js';
import { Statements } from './join/statements.js';
import type { Layout } from './layout/layout.js';
import type { PanelOptions } from './options.js';
import type { Panel } from './panel.js';
import { concludePanel, panelOf, type Joined, type OpenPanel } from './read-panel.js';
import { codeOf, readRecords, scanPlanOf } from './records/read-records.js';
import type { DateField, Records } from './records/records.js';
import { LowestHashes, stableHash } from './sample.js';
import { addTotals, totalsOf, type PanelTotals } from './totals.js';
import { runEnd } from './records/grouping.js';

/** What was inferred from one piece's cells, such as its dates. The whole file must lead to the same decisions. */
interface Decisions {
  choices: unknown[];
  dates: DateField[];
}

/** What a worker sends back about a piece. It is plain data, so it can cross threads. */
export interface PieceSummary {
  piece: number;
  held: PartialScan;
  /** About the firms that the piece scored itself. It is absent if every firm was held back. */
  own?: { totals: PanelTotals; decisions: Decisions };
}

/** All that a thread needs to join a piece. It is plain data once `sendable` has been through it. */
export interface JoinedFiles {
  layout: Layout;
  others: Joined<Records>;
  options: PanelOptions;
}

/** With shorter runs than this on average, a file is not in the order of its firms. */
const LEAST_MEAN_RUN = 4;
/** Replaces the file's name in a fault's source, to mark a line number that still counts from the piece's start. */
const UNPLACED = '\0';

/** Returns undefined if the panel cannot be streamed, because some step needs the rows of all firms together. */
export function piecesOfPanel({ layouts, options, needsFirms }: OpenPanel): Pieces | undefined {
  const [layout] = layouts;
  const { grid, selections, keys, filters, roles } = layout;
  const isLong = layouts.length === 1 && selections.length === 1 && keys.length > 0;
  const isDated = (roles.includes('date') || roles.includes('period_end')) && !roles.includes('year');
  const dropsRows = filters.length > 0 || roles.includes('revision') || options.duplicates === 'last';
  if (!isLong || !isDated || dropsRows || options.links !== undefined || needsFirms) return undefined;
  const plan = scanPlanOf(layout);
  return plan.texts[0] === keys[0].index ? grid.pieces?.(plan) : undefined;
}

/**
 * Splits the rows into views of those that are held back and of the others. Ids are given in order of first appearance,
 * so one that decreases shows that a firm's rows are scattered. The result is then undefined.
 */
function splitRows(blocks: readonly Block[], isHeld: readonly boolean[]): Record<'held' | 'own', Block[]> | undefined {
  const split = { held: [] as Block[], own: [] as Block[] };
  let id = 0;
  for (const block of blocks) {
    const ids = block.texts[0];
    let first = 0;
    for (let end = 0; end < ids.length;) {
      if (ids[end] < id) return undefined;
      id = ids[end];
      end = runEnd(ids, end, ids.length);
      if (end < ids.length && isHeld[ids[end]] === isHeld[id]) continue;
      split[isHeld[id] ? 'held' : 'own'].push(sliceBlock(block, first, end));
      first = end;
    }
  }
  return split;
}

/** Copies the held rows, with their firms numbered anew. Returns them with the names for those numbers. */
function copyHeld(
  views: readonly Block[],
  allNames: readonly string[],
  isHeld: readonly boolean[],
): [Block[], string[]] {
  const names: string[] = [];
  const newIds = allNames.map((name, id) => (isHeld[id] ? names.push(name) - 1 : -1));
  const blocks = views.map(copyBlock);
  for (const block of blocks) block.texts[0].set(block.texts[0].map((id) => newIds[id]));
  // Every name that is not ASCII is sent too, because the file's encoding is detected from all of them together.
  return [blocks, names.concat(allNames.filter((name, id) => !isHeld[id] && NOT_ASCII.test(name)))];
}

function withoutReaders(layout: Layout): Layout {
  const plain = Object.entries(layout.grid).filter(([, value]) => typeof value !== 'function');
  return { ...layout, grid: Object.fromEntries(plain) as Layout['grid'] };
}

/** A file that has been read needs its first rows no more, and sending them would decode those of a Parquet file. */
function withoutHead(layout: Layout): Layout {
  return withoutReaders({ ...layout, grid: { ...layout.grid, head: [] } });
}

/**
 * Makes the files fit to send to a thread, by removing the grids' functions and any data that the options hold. Such
 * data becomes a label, because a join only asks whether two options name the same source.
 */
export function sendable({ layout, others, options }: JoinedFiles): JoinedFiles {
  const sources = [options.debt, options.shares, options.rate].flat();
  const labelOf = (source: (typeof sources)[number]): string =>
    typeof source === 'string' ? source : `#${sources.indexOf(source)}`;
  const named = (['debt', 'shares', 'rate'] as const)
    .filter((name) => typeof options[name] === 'object')
    .map((name) => [name, [options[name]].flat().map(labelOf)]);
  const read = Object.entries(others).map(([name, records]) => [
    name,
    { ...records, layout: withoutHead(records.layout), blockLayouts: records.blockLayouts?.map(withoutHead) },
  ]);
  return {
    layout: withoutReaders(layout),
    others: Object.fromEntries(read),
    options: { ...options, ...Object.fromEntries(named) },
  };
}

/** Joins the scanned rows. Returns undefined if a firm's rows depend on another firm's or on the rest of the file. */
async function joinScan(
  { layout, others, options }: JoinedFiles,
  scan: Scan,
  isOnePiece: boolean,
): Promise<{ parts: PanelParts; decisions: Decisions } | undefined> {
  const grid = { ...layout.grid, name: isOnePiece ? UNPLACED : layout.grid.name, scan: async () => scan };
  const panel = await readRecords({ ...layout, grid }, options);
  const parts = joinFiles({ panel, ...others }, options);
  const { securities, debt, shares, keptReaders, debtBases, isInDollars } = parts;
  const linkages = [debt, shares].flatMap((part) => (part instanceof Statements ? part.linkage : []));
  const isWhole = securities.rowCount === countRows(scan.blocks);
  if (!isWhole || panel.hasDecimalCommas || linkages.some(({ mayShare }) => mayShare)) return undefined;
  const choices = [
    grid.format,
    debtBases.usual,
    isInDollars,
    keptReaders.map(({ type }) => type),
    linkages.map(({ description }) => description),
  ];
  const dates = Object.values(panel.dates).filter((field) => field !== undefined);
  return { parts, decisions: { choices, dates } };
}

/** One thread's reader of pieces. */
export class PiecePanels {
  private readonly batchArena = new Arena(1 << 20);
  private readonly sample = new LowestHashes();

  constructor(
    private readonly files: JoinedFiles,
    private readonly pieces: PieceReaders,
  ) {}

  /**
   * Reads a piece. It holds back the first and last firms, which may continue in other pieces, firms with an unreadable
   * cell, and firms that may be in the sample. The panel has the other firms, and is valid until the next piece is
   * read. Returns undefined if the file must be read whole.
   * A loop over firms here would make V8 optimise this whole method, which costs each thread a fifth of a second.
   */
  async read(
    index: number,
    takesSample: boolean = true,
  ): Promise<{ summary: PieceSummary; panel?: Panel } | undefined> {
    const reader = this.pieces.open(true);
    const piece = this.pieces.read(index, reader);
    const { texts: rawTexts, tallies } = reader.finish();
    if (!piece || piece.blocks.some(({ ragged }) => ragged)) return undefined;
    if (rawTexts[0].length > 2 + countRows(piece.blocks) / LEAST_MEAN_RUN) return undefined;
    const texts = decodePiece(this.pieces.source, rawTexts);

    const hashes = texts[0].map((text) => stableHash(codeOf(text, this.files.layout.keys[0].kind ?? 'any')));
    const limit = takesSample ? this.sample.add(hashes) : -1;
    const isHeld = hashes.map((hash, id) => id === 0 || id === hashes.length - 1 || hash <= limit);
    for (const { problems = [], texts: ids } of piece.blocks)
      for (const byRow of problems) byRow?.forEach((_, row) => (isHeld[ids[0][row]] = true));
    const rows = splitRows(piece.blocks, isHeld);
    if (!rows) return undefined;
    const [blocks, names] = copyHeld(rows.held, rawTexts[0], isHeld);
    const held: PartialScan = {
      texts: rawTexts.with(0, names),
      tallies,
      pieces: new Map([[index, { blocks, lines: piece.lines }]]),
    };
    if (rows.own.length === 0) return { summary: { piece: index, held } };

    const read = await joinScan(this.files, { blocks: rows.own, texts, tallies }, true);
    if (!read) return undefined;
    const totals = totalsOf(read.parts);
    const summary = { piece: index, held, own: { totals, decisions: read.decisions } };
    return { summary, panel: panelOf(read.parts, totals.lastDay, this.batchArena) };
  }
}

export interface HeldPanel {
  /** It has the firms that were held back, and the whole file's notes and last day. */
  panel: Panel;
  /** Completes the source of a fault in this piece with the file's name and true line number. */
  place(source: string, piece: number): string;
}

/**
 * Makes the last panel from the firms that were held back. `summaries` must be those of all the pieces, in order.
 * Returns undefined if a firm is in two places, or if a piece's decisions differ from the whole file's.
 */
export async function joinHeldFirms(
  files: JoinedFiles,
  pieces: Pieces,
  summaries: readonly PieceSummary[],
): Promise<HeldPanel | undefined> {
  const { grid } = files.layout;
  const firstLines = [pieces.firstLine];
  for (const { piece, held } of summaries) firstLines.push(firstLines[piece] + (held.pieces.get(piece)?.lines ?? 0));
  const scans = summaries.map(({ held }) => held);
  const read = await joinScan(files, await pieces.decodeTexts(mergePartialScans(scans, [pieces.firstLine])), false);
  if (!read) return undefined;

  const owns = summaries.flatMap(({ own }) => own ?? []);
  const totals = addTotals([totalsOf(read.parts), ...owns.map((own) => own.totals)]);
  const { choices, dates } = read.decisions;
  const wholeDays = dates.map(({ texts, days }) => new Map(texts.map((text, id) => [text, days[id]])));
  const agrees = (other: Decisions): boolean =>
    isDeepStrictEqual(other.choices, choices) &&
    other.dates.every(({ texts, days }, at) => texts.every((text, id) => wholeDays[at].get(text) === days[id]));
  if (!owns.every((own) => agrees(own.decisions)) || totals.firms.some((firm, at, all) => firm === all[at - 1]))
    return undefined;

  const unplaced = new RegExp(`${UNPLACED} \\w+ (\\d+)`, 'g');
  return {
    panel: concludePanel(read.parts, totals, files.options),
    place: (source, piece) => source.replace(unplaced, (_, line) => where(grid, firstLines[piece] + Number(line))),
  };
}
