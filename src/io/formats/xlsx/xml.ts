import { Parser } from 'saxen';
import type { Bytes } from '../bytes.js';
import { markedEncoding } from '../encoding.js';

export type Attributes = (name: string) => string | undefined;

/** Tags and attributes are named without their prefixes, which differ between the programs that write workbooks. */
export interface XmlHandler {
  open?(tag: string, attribute: Attributes): void;
  /** Takes the whole text of a value, an inline string or a shared string, whose tags are `v`, `is` and `si`. */
  text?(text: string, tag: string): void;
  close?(tag: string): void;
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

function unescaped(text: string): string {
  return text.replace(/_x([\dA-F]{4})_/g, (_, code) => String.fromCharCode(parseInt(code, 16)));
}

/** The runs of a text are joined, without the phonetic guides (`rPh`) that Japanese text carries. */
export async function readXml(part: Bytes, handler: XmlHandler): Promise<void> {
  let gathered = '';
  let isInText = false;
  let isInGuide = false;
  const parser = new Parser()
    .on('openTag', (name, attributes, decode) => {
      const tag = localName(name);
      isInGuide ||= tag === 'rPh';
      isInText = !isInGuide && (tag === 't' || tag === 'v');
      handler.open?.(tag, (wanted) => {
        const all = attributes() || {};
        const value = wanted === 'id' ? Object.entries(all).find(([key]) => localName(key) === 'id')?.[1] : all[wanted];
        return value && decode(value);
      });
    })
    .on('text', (text, decode) => isInText && (gathered += decode(text)))
    .on('cdata', (text) => isInText && (gathered += text))
    .on('closeTag', (name) => {
      const tag = localName(name);
      isInGuide &&= tag !== 'rPh';
      isInText = false;
      handler.close?.(tag);
      if (tag !== 'v' && tag !== 'is' && tag !== 'si') return;
      handler.text?.(gathered.includes('_x') ? unescaped(gathered) : gathered, tag);
      gathered = '';
    })
    .on('error', (error) => {
      throw error;
    });
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (const chunk of part.chunks()) {
    decoder ??= new TextDecoder(markedEncoding(Buffer.from(chunk.subarray(0, 16))) ?? 'utf-8');
    parser.write(decoder.decode(chunk, { stream: true }));
  }
  parser.end();
}
