/** Finds the encoding of text. Texts are passed as Latin-1 strings, a character for each byte, until it is known. */
import { isUtf8 } from 'node:buffer';
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { remembered } from '../../remember.js';
import { quote } from '../../wording.js';
import type { Bytes } from './bytes.js';

export const NOT_ASCII = /[\x80-\xff]/;

/** Names that other tools use and the Encoding Standard lacks. */
const ALIASES: Record<string, string> = {
  'utf-8-sig': 'utf-8',
  utf16: 'utf-16',
  utf16le: 'utf-16le',
  'latin-1': 'latin1',
  cp932: 'shift_jis',
  shiftjis: 'shift_jis',
  cp936: 'gb18030',
  gbk: 'gb18030',
  gb2312: 'gb18030',
  cp949: 'euc-kr',
  cp950: 'big5',
};

export function standardEncoding(label: string): string {
  try {
    return new TextDecoder(ALIASES[label.toLowerCase()] ?? label).encoding;
  } catch {
    throw new InputError(
      `The encoding ${quote(label)} is unknown. Try utf-8, utf-16, windows-1252, gb18030, big5 or shift_jis.`,
      'invalid-value',
      'encoding',
    );
  }
}

const decoderOf = remembered((encoding: string) => new TextDecoder(encoding));

/** U+FFFD stands for bytes that the encoding does not have. */
export function decode(raw: string, encoding: string): string {
  if (!NOT_ASCII.test(raw)) return raw;
  const decoder = decoderOf(encoding);
  // Unless it streams, Node takes Windows-1252 for Latin-1 and loses the euro sign.
  return decoder.decode(Buffer.from(raw, 'latin1'), { stream: true }) + decoder.decode();
}

/** Detects an encoding from a byte-order mark, or from the zeros that UTF-16 puts beside every ASCII character. */
export function markedEncoding(start: Buffer): string | undefined {
  const first = start.toString('latin1', 0, 16);
  if (first.startsWith('\xef\xbb\xbf')) return 'utf-8';
  if (/^(?:\xff\xfe|(?:[\t\n\r -~]\0){4})/.test(first)) return 'utf-16le';
  return /^(?:\xfe\xff|(?:\0[\t\n\r -~]){4})/.test(first) ? 'utf-16be' : undefined;
}

export async function* decodeStream(bytes: Bytes, encoding: string, isLastPass?: boolean): AsyncGenerator<string> {
  const decoder = new TextDecoder(encoding, { fatal: true });
  try {
    for await (const chunk of bytes.chunks(isLastPass)) yield decoder.decode(chunk, { stream: true });
    yield decoder.decode();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${bytes.name} is truncated, or is not ${encoding} text. Name its encoding with ${option('encoding')}.`,
      'malformed-file',
      'encoding',
    );
  }
}

export function transcoded(bytes: Bytes, encoding: string): Bytes {
  async function* chunks(isLastPass?: boolean): AsyncGenerator<Uint8Array> {
    for await (const text of decodeStream(bytes, encoding, isLastPass)) yield Buffer.from(text);
  }
  return { name: bytes.name, chunks };
}

/** The detector tries some thirty encodings on every byte, and needs no more text than this. */
const MOST_SAMPLES = 2000;

function isValidUtf8(raw: string): boolean {
  return isUtf8(Buffer.from(raw, 'latin1'));
}

/**
 * Returns UTF-8 if all the texts are valid UTF-8, and otherwise asks Firefox's detector. Their order does not matter.
 */
export async function detectEncoding(texts: readonly string[]): Promise<string> {
  const foreign = [...new Set(texts.filter((raw) => NOT_ASCII.test(raw)))];
  if (foreign.every(isValidUtf8)) return 'utf-8';
  const { detect } = await import('chardetng-wasm/dist/chardetng_wasm.js');
  return standardEncoding(detect(Buffer.from(` ${foreign.sort().slice(0, MOST_SAMPLES).join(' ')} `, 'latin1')));
}

/** Decodes texts that matter, such as firms' names, so bytes that the encoding lacks are refused. */
export function decodeStrictly(raw: string, encoding: string, name: string): string {
  const text = decode(raw, encoding);
  if (!text.includes('\ufffd') || isValidUtf8(raw)) return text;
  throw new InputError(
    `${name} is not ${encoding} text (at ${quote(text)}). Save it as UTF-8, or name its encoding, ` +
      `as in ${option('encoding', 'windows-1252')}, or windows-1250, -1251, -1254, gb18030, big5, shift_jis or euc-kr.`,
    'missing-option',
    'encoding',
  );
}
