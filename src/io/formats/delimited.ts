/** A grid over delimited text. */
import { unquote } from '../cells/text.js';
import { uniformBlock, type Block, type Grid, type HeadRow, type Scan, type ScanPlan } from '../grid.js';
import { LIMITS } from '../limits.js';
import { scanPieces, type Pieces } from '../pieces.js';
import { SEPARATORS, splitHead, type Head, type RawRow } from '../scan/head.js';
import { INPUT_BYTES, STEP_BYTES, wholeLines } from '../scan/kernel.js';
import { findBounds, rangeReaders } from '../scan/ranges.js';
import { endsLine, scanError, Scanner, type TextPlan } from '../scan/scanner.js';
import { peek, type Bytes } from './bytes.js';
import { cutAtLines } from './cut.js';
import { decode, decodeStrictly, detectEncoding, NOT_ASCII, transcoded } from './encoding.js';
import { readInto } from './held-files.js';

export interface TextOptions {
  /** Known from a byte-order mark or from the user. */
  encoding: string | undefined;
  threads: number | undefined;
  /** Only one scan will be made, so a pipe need not be buffered. */
  isReadOnce: boolean;
  /** The number of lines before this text, if it was cut from a longer file. */
  linesBefore?: number;
}

const HEAD_BYTES = 1 << 16;
/** However wide the table, this many lines hold its header and some data. */
const HEAD_LINES = 16;

async function readHead(bytes: Bytes): Promise<Head> {
  let lineEnds = 0;
  const { start, isWhole } = await peek(bytes, (chunk, total) => {
    for (let at = 0; at < chunk.length && lineEnds < 2 * HEAD_LINES; at++) if (endsLine(chunk[at])) lineEnds++;
    return (total >= HEAD_BYTES && lineEnds >= 2 * HEAD_LINES) || total > LIMITS.lineBytes;
  });
  if (wholeLines(start.subarray(0, LIMITS.lineBytes)) === 0 && start.length > LIMITS.lineBytes) {
    throw scanError('long line', `${bytes.name} line 1`);
  }
  const lines = isWhole ? start : start.subarray(0, wholeLines(start.subarray(0, INPUT_BYTES)));
  return splitHead(bytes.name, lines, isWhole);
}

/** Scans from start to end in the calling thread: small files, pipes, and whatever is unpacked on the way. */
async function scanStream(bytes: Bytes, start: RawRow, job: TextPlan, isLastPass: boolean): Promise<Scan> {
  const scanner = new Scanner(job);
  const blocks: Block[] = [];
  let { offset: toSkip, line } = start;
  let held = 0;
  let endsAbruptly = false;

  function scanHeld(isEnd: boolean): void {
    const progress = scanner.scan(isEnd ? held : wholeLines(scanner.input.subarray(0, held)));
    for (const block of progress.blocks) blocks.push(uniformBlock(block, line));
    line += progress.lines;
    const mayClose = progress.stop === 'open quote' && !isEnd;
    if (progress.stop !== 'none' && !mayClose) throw scanError(progress.stop, `${bytes.name} line ${line}`);
    scanner.input.copyWithin(0, progress.bytes, held);
    held -= progress.bytes;
    if (held > LIMITS.lineBytes) throw scanError(mayClose ? 'open quote' : 'long line', `${bytes.name} line ${line}`);
  }

  for await (const whole of bytes.chunks(isLastPass)) {
    const chunk = whole.subarray(toSkip);
    toSkip -= whole.length - chunk.length;
    for (let done = 0; done < chunk.length; done += STEP_BYTES) {
      const piece = chunk.subarray(done, done + STEP_BYTES);
      scanner.input.set(piece, held);
      held += piece.length;
      endsAbruptly = !endsLine(piece[piece.length - 1]);
      if (held >= STEP_BYTES) scanHeld(false);
    }
  }
  scanHeld(true);
  return { ...scanner.finish(), blocks, endsAbruptly };
}

function decodeRows(rows: readonly HeadRow[], encoding: string): HeadRow[] {
  return rows.map(({ line, cells }) => ({ line, cells: cells.map((raw) => unquote(decode(raw, encoding))) }));
}

/**
 * Separators, quotes and line ends are the same bytes in UTF-8 and in the legacy encodings, so the text is scanned
 * undecoded. Only its distinct values are decoded, after the scan, when all of them can help to detect the encoding.
 */
export async function openDelimited(source: Bytes, options: TextOptions, shownEncoding?: string): Promise<Grid> {
  const reopen = (from: string): Promise<Grid> =>
    openDelimited(transcoded(source, from), { ...options, encoding: 'utf-8' }, from);
  if (options.encoding?.startsWith('utf-16')) return reopen(options.encoding);
  const { separator, rows, isPlain } = await readHead(source);
  for (const row of rows) row.line += options.linesBefore ?? 0;
  const encodedRows = rows.slice(0, isPlain ? 1 : undefined);
  const headEncoding = options.encoding ?? (await detectEncoding(encodedRows.flatMap(({ cells }) => cells)));
  // The byte of | can be the second byte of an East Asian character, so such a file is decoded first.
  if (separator === '|' && headEncoding !== 'utf-8') return reopen(headEncoding);
  const describe = (encoding: string): string => `${shownEncoding ?? encoding} text with ${SEPARATORS[separator]}`;

  const startOf = ({ firstRow }: ScanPlan): RawRow => rows[firstRow] ?? { offset: Infinity, line: 0, cells: [] };
  const syntax = { separator: separator.charCodeAt(0), encoding: headEncoding };

  async function decodeTexts(plan: ScanPlan, { texts: rawTexts, ...scanned }: Scan): Promise<Scan> {
    const wanted = [...plan.texts, ...plan.numbers.map(({ index }) => index)];
    const headers = rows.slice(0, plan.firstRow).flatMap(({ cells }) => wanted.map((index) => cells[index] ?? ''));
    const foreign = [headers, ...rawTexts].flatMap((texts) => texts.filter((raw) => NOT_ASCII.test(raw)));
    const encoding = options.encoding ?? (foreign.length > 0 ? await detectEncoding(foreign) : headEncoding);
    const read = (raw: string): string => unquote(decodeStrictly(raw, encoding, source.name));
    if (foreign.length > 0) headers.forEach(read);
    grid.format = describe(encoding);
    return { ...scanned, texts: rawTexts.map((texts) => texts.map(read)) };
  }

  function pieces(plan: ScanPlan): Pieces | undefined {
    const { offset, line } = startOf(plan);
    const { file } = source;
    if (!file || offset >= file.size) return undefined;
    const bounds = findBounds(file, offset, LIMITS.pieceBytes);
    if (!bounds) return undefined;
    const ranges = { format: 'text', file, plan, bounds, ...syntax } as const;
    const endsAbruptly = (): boolean => !endsLine(readInto(new Uint8Array(1), file, file.size - 1)[0]);
    return {
      ...rangeReaders(ranges),
      count: bounds.length - 1,
      bytes: file.size,
      firstLine: line,
      decodeTexts: (scanned) => decodeTexts(plan, { ...scanned, endsAbruptly: endsAbruptly() }),
    };
  }

  async function scan(plan: ScanPlan): Promise<Scan> {
    const cut = pieces(plan);
    const inPieces = cut && (await scanPieces([cut], options.threads));
    if (inPieces) return cut.decodeTexts(inPieces);
    return decodeTexts(plan, await scanStream(source, startOf(plan), { plan, ...syntax }, options.isReadOnce));
  }

  async function* cut(lines: readonly number[]): AsyncGenerator<Grid> {
    const starts = [1, ...lines].values();
    for await (const piece of cutAtLines(source, lines)) {
      yield openDelimited(piece, { ...options, linesBefore: Number(starts.next().value) - 1 }, shownEncoding);
    }
  }

  const grid: Grid = {
    name: source.name,
    format: describe(headEncoding),
    lineWord: 'line',
    head: [...decodeRows(encodedRows, headEncoding), ...rows.slice(encodedRows.length)],
    isKeyed: false,
    isEncodingGuessed: !options.encoding && headEncoding !== 'utf-8',
    favoursPoint: separator === ',' || separator === ' ',
    scan,
    pieces,
    cut,
    shortenHead(count) {
      rows.length = Math.min(rows.length, count);
      grid.head = grid.head.slice(0, count);
    },
  };
  return grid;
}
