/** A grid over a Parquet or Arrow file. */
import { setImmediate } from 'node:timers/promises';
import { Arena } from '../arena.js';
import { seekable, type Bytes } from '../formats/bytes.js';
import { damaged } from '../formats/damage.js';
import type { Grid, Scan, ScanPlan } from '../grid.js';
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
import { checkRowCounts, type ColumnarFile, type Columns, type RowGroup } from './file.js';
import { headOf } from './head.js';
import { ColumnarReader } from './reader.js';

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
  { threads, isReadOnce }: { threads?: number; isReadOnce: boolean },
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
    ...headOf(file, isReadOnce),
    isKeyed: true,
    favoursPoint: true,
    scan,
    pieces,
  };
}
