import { parquetMetadataAsync, parquetScan, parquetSchema } from 'hyparquet';
import type { AsyncBuffer, Compressors, FileMetaData, ParquetParsers } from 'hyparquet';
import { formatDate } from '../../dates.js';
import { InputError } from '../../errors.js';
import type { Grid } from '../grid.js';
import { checkWidth } from '../limits.js';
import { readInto, readWhole, type Bytes } from './bytes.js';
import { valueGrid, type Batch } from './values.js';

const HEAD_ROWS = 20;
const MILLISECONDS_PER_DAY = 86_400_000;

async function randomAccess(bytes: Bytes): Promise<AsyncBuffer> {
  if (!bytes.file) return new Uint8Array(await readWhole(bytes)).buffer;
  const { path, size } = bytes.file;
  const slice: AsyncBuffer['slice'] = (start, end = size) =>
    readInto(new Uint8Array(end - start), path, start).buffer as ArrayBuffer;
  return { byteLength: size, slice };
}

/** Parquet stores instants. Midnight in Shanghai is the day before in UTC, so the zone that pandas records matters. */
function dayWriter(metadata: FileMetaData): (milliseconds: number) => string {
  const pandas = metadata.key_value_metadata?.find(({ key }) => key === 'pandas')?.value ?? '';
  const timeZone = /"timezone": ?"([^"]+)"/.exec(pandas)?.[1] ?? 'UTC';
  const offset = /^(?:UTC)?(?:([+-])(\d\d):(\d\d))?$/.exec(timeZone);
  if (!offset) return new Intl.DateTimeFormat('sv', { timeZone }).format;
  const [, sign = '+', hours = 0, minutes = 0] = offset;
  const shift = Number(`${sign}${60 * Number(hours) + Number(minutes)}`) * 60_000;
  return (milliseconds) => formatDate(Math.floor((milliseconds + shift) / MILLISECONDS_PER_DAY));
}

function remembering(write: (value: number) => string): (value: number) => string {
  const known = new Map<number, string>();
  return (value) => known.get(value) ?? (known.set(value, write(value)).get(value) as string);
}

/** Dates as shared strings, in place of a Date for each row. */
function dateParsers(metadata: FileMetaData): Partial<ParquetParsers> {
  const dayAt = remembering(dayWriter(metadata));
  return {
    dateFromDays: remembering(formatDate),
    timestampFromMilliseconds: (time) => dayAt(Number(time)),
    timestampFromMicroseconds: (time) => dayAt(Number(time / 1000n)),
    timestampFromNanoseconds: (time) => dayAt(Number(time / 1_000_000n)),
  };
}

async function compressorsFor({ row_groups: groups }: FileMetaData): Promise<Compressors | undefined> {
  const isPacked = groups.some(({ columns }) => columns.some((column) => column.meta_data?.codec !== 'UNCOMPRESSED'));
  return isPacked ? (await import('hyparquet-compressors')).compressors : undefined;
}

export async function openParquet(bytes: Bytes): Promise<Grid> {
  const { name } = bytes;
  const fail = (error: Error): never => {
    if (error instanceof InputError) throw error;
    throw new InputError(`${name} is a truncated or damaged Parquet file (${error.message}). Write it again.`);
  };
  const file = await randomAccess(bytes);
  const metadata = await parquetMetadataAsync(file).catch(fail);
  const keys = parquetSchema(metadata).children.map(({ element }) => element.name);
  checkWidth(name, keys.length);
  const options = { file, metadata, parsers: dateParsers(metadata), compressors: await compressorsFor(metadata) };

  /** A row group at a time, and only the columns asked for. */
  async function* batches(columns: number[], mostRows: number = Infinity): AsyncGenerator<Batch> {
    const { ranges, readColumn } = await parquetScan(options).catch(fail);
    for (const { rowStart, rowEnd } of ranges.filter((range) => range.rowStart < mostRows)) {
      const range = { rowStart, rowEnd: Math.min(rowEnd, mostRows) };
      yield await Promise.all(columns.map(async (index) => readColumn({ column: keys[index], ...range }))).catch(fail);
    }
  }

  const firstRows: unknown[][] = [];
  for await (const batch of batches([...keys.keys()], HEAD_ROWS)) {
    for (let row = 0; row < batch[0]?.length; row++) firstRows.push(batch.map((column) => column[row]));
  }
  return valueGrid({ name, format: 'Parquet', lineWord: 'row', favoursPoint: true, keys, firstRows, batches });
}
