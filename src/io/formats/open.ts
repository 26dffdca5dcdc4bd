/** Tells a source's format from its bytes. A name's extension is often wrong, and standard input has none. */
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../../errors.js';
import type { Grid } from '../grid.js';
import { holdsTable } from '../header-row.js';
import { formatBytes, LIMITS } from '../limits.js';
import type { FileOptions, Source, Sources } from '../options.js';
import { bytesAt, bytesInMemory, unpack, type Bytes } from './bytes.js';
import { openDelimited } from './delimited.js';
import { markedEncoding, standardEncoding } from './encoding.js';
import { refuseForeignArchive, refuseForeignFile, refuseForeignText } from './foreign.js';
import type { HeldFiles } from './held-files.js';
import { DOCUMENTATION, filesUnder, hiddenPartOf, isFolder, sortMembers } from './members.js';
import { arrayGrid, recordGrid } from './records.js';
import { chooseSheet } from './sheets.js';

/** A JSON file that is not a table. It is read on demand, so that thousands are never in memory together. */
export interface JsonDocument {
  name: string;
  /** The start of its text. It is absent if the name alone identified the file. */
  start?: string;
  notes: readonly string[];
  read(): Promise<unknown>;
}

/** Picks out the sources that are JSON documents, so that they are not opened as tables. */
export interface DocumentTaker {
  /** This is called first with the name alone, and then, for a text file, with the start of its text. */
  wants(name: string, start?: string): boolean;
  /** Whether records in memory, of which this is the first, are each a document. */
  isDocument(record: unknown): boolean;
  take(document: JsonDocument): void;
}

interface Context extends FileOptions, Pick<Grid, 'pathAmongOthers'> {
  maxUnpackedBytes: number;
  isReadOnce: boolean;
  held: HeldFiles;
  /** The number of zip archives that enclose the file. */
  depth: number;
  /** Takes a file's grid, or one for each sheet of a workbook. */
  take(sheets: Grid[], context: Context): void;
  documents?: DocumentTaker;
  notes: string[];
}

/** The magic bytes of each format, in hexadecimal. Arrow has a file format and a stream format. */
const ZIP = /^504b0(?:304|506)/;
const PARQUET = /^50415231/;
const ARROW = /^(?:4152524f57310000|ffffffff)/;
const STATA = /^(?:3c73746174615f64|7[1-3]0[12]01)/;

/**
 * Opens a file that is named like documentation, and returns whether it holds a usable table. A name can mislead:
 * 600000.SH is a Shanghai share, not a shell script.
 */
async function openIfTable(open: () => Bytes, context: Context): Promise<boolean> {
  let isTable = false;
  function take(sheets: Grid[], inner: Context): void {
    isTable = sheets.some(holdsTable);
    if (isTable) context.take(sheets, inner);
  }
  try {
    await openFile(open(), { ...context, take, documents: undefined });
    return isTable;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Opens the files of a folder or archive. Only hidden files and documentation may be skipped, and a note lists them. */
async function openAll(name: string, paths: string[], open: (path: string) => Bytes, outer: Context): Promise<void> {
  const skipped: string[] = [];
  for (const path of sortMembers(name, paths)) {
    const context = { ...outer, pathAmongOthers: path };
    const hidden = hiddenPartOf(path);
    if (hidden) skipped.push(hidden);
    else if (!DOCUMENTATION.test(path)) await openFile(open(path), context);
    else if (!(await openIfTable(() => open(path), context))) skipped.push(path);
  }
  const list = [...new Set(skipped)].join(', ');
  if (skipped.length === paths.length) {
    throw new InputError(
      `${name} holds no table${list && `, only ${list}`}. Check the path, and the export.`,
      'no-data',
    );
  }
  if (list) outer.notes.push(`${name}: skipped files that are hidden or hold no usable table: ${list}`);
}

async function openArchive(bytes: Bytes, context: Context): Promise<void> {
  const { name } = bytes;
  const { members, packedSize, size } = await (await import('./zip.js')).openZip(bytes);
  const paths = [...members.keys()];
  refuseForeignArchive(name, paths);
  const isWorkbook = members.has('_rels/.rels') || members.has('xl/workbook.xml');
  if (!isWorkbook && context.depth >= LIMITS.zipDepth) {
    throw new InputError(`${name} is a zip within zips. Unpack it first.`, 'too-large');
  }
  const ownLimit = isWorkbook ? LIMITS.xlsxBytes : Math.max(LIMITS.gzipRatioFrom, LIMITS.gzipRatio * packedSize);
  const limit = Math.min(context.maxUnpackedBytes, ownLimit);
  if (size > limit) {
    const cure = isWorkbook ? 'the limit for xlsx. Save it as CSV' : 'its limit. Unpack it first';
    throw new InputError(`${name} unpacks to over ${formatBytes(limit)}, ${cure}.`, 'too-large');
  }
  if (!isWorkbook)
    return openAll(name, paths, (path) => members.get(path) as Bytes, { ...context, depth: context.depth + 1 });
  const { openWorkbook } = await import('./xlsx/workbook.js');
  context.take(await openWorkbook(name, members, context.sheet), context);
}

function documentOf(packed: Bytes, { maxUnpackedBytes, notes }: Context, text?: string): JsonDocument {
  async function read(): Promise<unknown> {
    const { bytes, start } = await unpack(packed, maxUnpackedBytes);
    return (await import('./json.js')).readJson(bytes, markedEncoding(start));
  }
  return { name: packed.name, start: text, notes, read };
}

async function openFile(packed: Bytes, context: Context): Promise<void> {
  const { name } = packed;
  const { documents, threads, isReadOnce } = context;
  const take = (grid: Grid): void => context.take([grid], context);
  if (documents?.wants(name)) return documents.take(documentOf(packed, context));
  const { bytes, start } = await unpack(packed, context.maxUnpackedBytes);
  const magic = start.toString('hex', 0, 8);
  if (ZIP.test(magic)) return openArchive(bytes, context);
  if (STATA.test(magic)) return take(await (await import('./stata/stata.js')).openStata(bytes, context.encoding));
  const columnar = PARQUET.test(magic) ? 'Parquet' : ARROW.test(magic) && 'Arrow';
  if (columnar) return take(await (await import('../columnar/grid.js')).openColumnar(columnar, bytes, context));
  refuseForeignFile(name, start);

  const encoding = markedEncoding(start) ?? context.encoding;
  const text = new TextDecoder(encoding?.startsWith('utf-16') ? encoding : 'utf-8').decode(start).trimStart();
  if (documents?.wants(name, text)) return documents.take(documentOf(packed, context, text));
  refuseForeignText(name, text);
  const isJson = /^(?:\{\s*["}]|\[\s*[{[\]])/.test(text) || /\.(?:json|jsonl|ndjson)(?:\.gz)?$/i.test(name);
  if (isJson) return take(await (await import('./json.js')).openJson(bytes, encoding));
  take(await openDelimited(bytes, { encoding, threads, isReadOnce }));
}

async function openSource(source: Source, context: Context): Promise<void> {
  const { documents, notes, held } = context;
  if (typeof source !== 'string') {
    const { name = 'the data' } = source;
    if ('columns' in source) return context.take([arrayGrid(name, source.columns)], context);
    if (!('records' in source)) return openFile(bytesInMemory(name, source.bytes), context);
    if (!documents?.isDocument(source.records[0])) return context.take([recordGrid(name, source.records)], context);
    return source.records.forEach((record) => documents.take({ name, notes, read: async () => record }));
  }
  if (source !== '-' && isFolder(source)) {
    return openAll(source, filesUnder(source), (path) => bytesAt(join(source, path), held), context);
  }
  const [, path = source, sheet = context.sheet] = (!existsSync(source) && /^(.+\.xls[xm]?)#(.+)$/i.exec(source)) || [];
  return openFile(bytesAt(path, held), { ...context, sheet });
}

/** Opens each file of the sources, which may be folders and zips, and returns what `interpret` makes of its grid. */
export async function openSources<Result>(
  sources: Sources,
  options: FileOptions,
  isReadOnce: boolean,
  interpret: (grid: Grid) => Result,
  held: HeldFiles,
  documents?: DocumentTaker,
): Promise<Result[]> {
  const encoding = options.encoding === undefined ? undefined : standardEncoding(options.encoding);
  const maxUnpackedBytes = Math.min(options.maxUnpackedBytes ?? Infinity, LIMITS.gzipBytes);
  const results: Result[] = [];
  function take(sheets: Grid[], { notes, pathAmongOthers }: Context): void {
    results.push(chooseSheet(sheets, (grid) => interpret(Object.assign(grid, { notes, pathAmongOthers }))));
  }
  const context = { ...options, encoding, maxUnpackedBytes, isReadOnce, held, depth: 0, take, documents, notes: [] };
  const all = [sources].flat();
  for (const source of all) {
    const name = typeof source === 'string' ? source : (source.name ?? '');
    await openSource(source, { ...context, pathAmongOthers: all.length > 1 ? basename(name) : undefined });
  }
  return results;
}
