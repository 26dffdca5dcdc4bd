/** Tells a source's format from its bytes. A name's extension is often wrong, and standard input has none. */
import { existsSync } from 'node:fs';
import { InputError } from '../../errors.js';
import type { Grid } from '../grid.js';
import { LIMITS } from '../limits.js';
import type { FileOptions, Source } from '../options.js';
import { bytesAt, bytesInMemory, gunzipped, peek, type Bytes } from './bytes.js';
import { openDelimited } from './delimited.js';
import { markedEncoding, standardEncoding } from './encoding.js';
import { recordGrid } from './records.js';

const SNIFFED_BYTES = 4096;
/** The share of control bytes that makes a file binary. Random bytes have a tenth. */
const BINARY_SHARE = 0.04;

/** First bytes, in hexadecimal, of what users may bring and we do not read. */
const FOREIGN_FORMATS: [RegExp, string][] = [
  [/^d0cf11e0/, 'is an old Excel file (.xls), or has a password. Save it as xlsx'],
  [/^(?:425a683.314159|fd377a58|28b52ffd|377abcaf|52617221)/, 'is compressed, but not by gzip. Unpack it first'],
  [/^255044462d/, 'is a PDF. Export the data as CSV or xlsx'],
];

async function sniff(bytes: Bytes): Promise<Buffer> {
  return (await peek(bytes, (_, total) => total >= SNIFFED_BYTES)).start.subarray(0, SNIFFED_BYTES);
}

function isBinary(start: Buffer): boolean {
  const controls = start.filter((byte) => byte < 0x09 || (byte > 0x0d && byte < 0x20 && byte !== 0x1b));
  return controls.length > Math.max(1, BINARY_SHARE * start.length);
}

async function openText(bytes: Bytes, start: Buffer, options: FileOptions, isReadOnce: boolean): Promise<Grid> {
  const { name } = bytes;
  const given = options.encoding === undefined ? undefined : standardEncoding(options.encoding);
  const encoding = markedEncoding(start) ?? given;
  const isWide = encoding?.startsWith('utf-16');
  if (!isWide && isBinary(start)) {
    throw new InputError(`${name} is a binary file, not a table. Give CSV, TSV, xlsx, Parquet, JSON or JSON Lines.`);
  }
  const text = new TextDecoder(isWide ? encoding : 'utf-8').decode(start).trimStart();
  if (/^<(?:[?!]|html|table|meta|stata)/i.test(text)) {
    throw new InputError(`${name} is HTML or XML, perhaps a failed download. Save the table as CSV or xlsx.`);
  }
  const isJson = /^(?:\{\s*["}]|\[\s*[{[\]])/.test(text) || /\.(?:json|jsonl|ndjson)(?:\.gz)?$/i.test(name);
  if (isJson) return (await import('./json.js')).openJson(bytes, encoding);
  return openDelimited(bytes, { encoding, threads: options.threads, isReadOnce });
}

async function openBytes(packed: Bytes, options: FileOptions, isReadOnce: boolean): Promise<Grid[]> {
  const packedStart = await sniff(packed);
  const isGzip = packedStart.toString('hex', 0, 2) === '1f8b';
  const bytes = isGzip ? gunzipped(packed, Math.min(options.maxUnpackedBytes ?? Infinity, LIMITS.gzipBytes)) : packed;
  const start = isGzip ? await sniff(bytes) : packedStart;
  const magic = start.toString('hex', 0, 8);
  if (magic.startsWith('504b0304')) return (await import('./xlsx.js')).openWorkbook(bytes, options);
  if (magic.startsWith('50415231')) return [await (await import('./parquet.js')).openParquet(bytes)];
  const foreign = FOREIGN_FORMATS.find(([pattern]) => pattern.test(magic));
  if (foreign) throw new InputError(`${bytes.name} ${foreign[1]}.`);
  return [await openText(bytes, start, options, isReadOnce)];
}

/** One grid, or one for each sheet of a workbook. */
async function openGrids(source: Source, options: FileOptions, isReadOnce: boolean): Promise<Grid[]> {
  if (typeof source === 'string') {
    const [, path = source, sheet = options.sheet] =
      (!existsSync(source) && /^(.+\.xls[xm]?)#(.+)$/i.exec(source)) || [];
    return openBytes(bytesAt(path), { ...options, sheet }, isReadOnce);
  }
  const { name = 'the data' } = source;
  if ('records' in source) return [recordGrid(name, source.records, 'records')];
  return openBytes(bytesInMemory(name, source.bytes), options, isReadOnce);
}

/** Opens a source and has `understand` make sense of it. Of a workbook's sheets, it takes the only one that does. */
export async function openSource<Result>(
  source: Source,
  options: FileOptions,
  isReadOnce: boolean,
  understand: (grid: Grid) => Result,
): Promise<Result> {
  const all = await openGrids(source, options, isReadOnce);
  const grids = all.filter(({ head }) => head[0]?.cells.length > 0);
  if (grids.length === 0) throw new InputError(`${all[0]?.name} is empty. Check the export that wrote it.`);
  const understood = new Map<Grid, Result>();
  const refusals: unknown[] = [];
  for (const grid of grids.toSorted((a, b) => b.head.length - a.head.length)) {
    try {
      understood.set(grid, understand(grid));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusals.push(error);
    }
  }
  if (understood.size === 0) throw refusals[0];
  // A sheet of notes is a table too, but has no numbers.
  const withNumbers = [...understood].filter(([{ head }]) =>
    head.some(({ cells }) => cells.length > 1 && cells.some(Number)),
  );
  const candidates = withNumbers.length > 0 ? withNumbers : [...understood];
  if (candidates.length === 1) return candidates[0][1];
  const sheets = candidates.map(([{ format }]) => format.replace('xlsx ', '')).join(', ');
  throw new InputError(`${grids[0].name} has several tables (${sheets}). Choose with --sheet, or as FILE.xlsx#SHEET.`);
}
