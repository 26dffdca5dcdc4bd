/** A grid over a Parquet or Arrow file. */
import { setImmediate } from 'node:timers/promises';
import { Arena } from '../arena.js';
import { cleanText } from '../cells/text.js';
import { seekable, type Bytes } from '../formats/bytes.js';
import { damaged } from '../formats/damage.js';
import type { Grid, HeadRow, Scan, ScanPlan } from '../grid.js';
import { checkWidth, LIMITS } from '../limits.js';
import {
  mergePartialScans,
  scanPieces,
  type Piece,
  type PieceReaders,
  type Pieces,
  type PieceSource,
} from '../pieces.js';
import { countRows } from '../read-cells.js';
import { checkRowCounts, type Columns, type RowGroup } from './file.js';
import { ColumnarReader } from './reader.js';
import { cellTexts, type Vector } from './vector.js';

interface ColumnarFile extends Columns {
  name: string;
  format: 'Parquet' | 'Arrow';
}

const HEAD_ROWS = 20;
/** A row's estimated size, for cutting a file into pieces. It is that of a tidy panel's five columns. */
const BYTES_PER_ROW = 32;

export async function openColumnarFile(format: ColumnarFile['format'], bytes: Bytes): Promise<ColumnarFile> {
  const read =
    format === 'Parquet'
      ? (await import('../formats/parquet/parquet.js')).readParquet
      : (await import('../formats/arrow/arrow.js')).readArrow;
  const { name } = bytes;
  const file = await seekable(bytes);
  try {
    const { groups, ...columns } = await read(file);
    checkRowCounts(groups, file);
    return { name, format, ...columns, groups: groups.filter(({ rows }) => rows > 0) };
  } catch (error) {
    throw damaged(name, format, error);
  }
}

/** Lists the row groups of each piece. Small row groups are combined until they fill a piece. */
function piecesOf({ groups }: Columns, pieceBytes: number): RowGroup[][] {
  const pieces: RowGroup[][] = [];
  let bytes = 0;
  for (const group of groups) {
    if (bytes === 0) pieces.push([]);
    pieces[pieces.length - 1].push(group);
    bytes += group.rows * BYTES_PER_ROW;
    if (bytes >= pieceBytes) bytes = 0;
  }
  return pieces;
}

export function columnarReaders(
  file: ColumnarFile,
  source: PieceSource & { pieceBytes: number },
): PieceReaders<ColumnarReader> {
  const pieces = piecesOf(file, source.pieceBytes);
  const reused = new Arena(1 << 20);
  return {
    source,
    open: (isForOnePiece) => new ColumnarReader(source.plan, isForOnePiece ? reused : undefined),
    read: (index, reader) => reader.read(pieces[index], file),
  };
}

function firstCells(vectors: Iterable<Vector>): string[] {
  const cells: string[] = [];
  for (const vector of vectors) {
    cells.push(...cellTexts(vector, HEAD_ROWS - cells.length));
    if (cells.length === HEAD_ROWS) break;
  }
  return cells;
}

function headOf(file: ColumnarFile): HeadRow[] {
  const rows: string[][] = [];
  try {
    for (const group of file.groups) {
      if (rows.length >= HEAD_ROWS) break;
      const vectorsAt = group.open(new Arena());
      const columns = file.keys.map((_, column) => firstCells(vectorsAt(column)));
      columns[0]?.forEach((_, row) => rows.push(columns.map((cells) => cells[row] ?? '')));
    }
  } catch (error) {
    throw damaged(file.name, file.format, error);
  }
  return [file.keys.map(cleanText), ...rows.slice(0, HEAD_ROWS)].map((cells, line) => ({ line, cells }));
}

async function scanInOrder(file: ColumnarFile, plan: ScanPlan): Promise<Scan> {
  const reader = new ColumnarReader(plan);
  const pieces = new Map<number, Piece>();
  for (const groups of piecesOf(file, LIMITS.pieceBytes)) {
    pieces.set(pieces.size, reader.read(groups, file));
    await setImmediate();
  }
  return mergePartialScans([{ ...reader.finish(), pieces }], [1]);
}

export async function openColumnar(
  format: ColumnarFile['format'],
  bytes: Bytes,
  threads: number | undefined,
): Promise<Grid> {
  const file = await openColumnarFile(format, bytes);
  const { name, keys, groups, metadata } = file;
  checkWidth(name, keys.length);

  function pieces(plan: ScanPlan): Pieces | undefined {
    const { pieceBytes } = LIMITS;
    return (
      bytes.file && {
        ...columnarReaders(file, { format, file: bytes.file, plan, pieceBytes }),
        count: piecesOf(file, pieceBytes).length,
        bytes: BYTES_PER_ROW * countRows(groups),
        firstLine: 1,
        decodeTexts: async (scanned) => scanned,
      }
    );
  }

  async function scan(plan: ScanPlan): Promise<Scan> {
    const cut = pieces(plan);
    return (cut && (await scanPieces([cut], threads))) ?? scanInOrder(file, plan);
  }

  return {
    name,
    format,
    metadata,
    lineWord: 'row',
    head: headOf(file),
    isKeyed: true,
    favoursPoint: true,
    scan,
    pieces,
  };
}
