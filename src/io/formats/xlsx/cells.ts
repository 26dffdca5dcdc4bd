/** What a workbook's cells mean: its shared strings, and the formats that make a number a date or a percentage. */
import { MILLISECONDS_PER_DAY } from '../../../dates.js';
import { shiftPoint } from '../../cells/numbers.js';
import { dayText } from '../../columnar/times.js';
import type { Bytes } from '../bytes.js';
import { readXml } from './xml.js';

type Style = 'date' | 'percent' | undefined;

export interface CellContext {
  strings: string[];
  styles: Style[];
  /** The number by which the workbook means 1970-01-01. */
  serialOf1970: number;
}

export interface RawCell {
  type: string | undefined;
  style: number;
  text: string;
  hasFormula: boolean;
}

/** The built-in formats of ECMA-376, 18.8.30, with the East Asian ones. */
const BUILT_IN_DATES = new Set([14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 52, 53, 54, 57, 58]);
const BUILT_IN_PERCENTS = new Set([9, 10]);

function styleOf(id: number, code: string | undefined): Style {
  if (code === undefined) return BUILT_IN_DATES.has(id) ? 'date' : BUILT_IN_PERCENTS.has(id) ? 'percent' : undefined;
  const symbols = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|general/gi, '');
  if (symbols.includes('%')) return 'percent';
  return /[dy]|mmm/i.test(symbols) && !/[#?]|0[.,]0/.test(symbols) ? 'date' : undefined;
}

export async function readStyles(part: Bytes): Promise<Style[]> {
  const codes = new Map<number, string | undefined>();
  const ids: number[] = [];
  let section = '';
  await readXml(part, {
    open(tag, attribute) {
      if (/^(?:numFmts|cellXfs|cellStyleXfs|dxfs)$/.test(tag)) section = tag;
      if (tag === 'numFmt' && section === 'numFmts') codes.set(Number(attribute('numFmtId')), attribute('formatCode'));
      if (tag === 'xf' && section === 'cellXfs') ids.push(Number(attribute('numFmtId')));
    },
  });
  return ids.map((id) => styleOf(id, codes.get(id)));
}

/**
 * The % sign keeps the value from being divided again under a header that says (%). Three decimals get a fourth,
 * because 1.234 could be read as thousands.
 */
function percentText(value: number): string {
  return `${String(shiftPoint(value, 2)).replace(/\.\d{3}$/, '$&0')}%`;
}

export function cellValue({ type, style, text, hasFormula }: RawCell, context: CellContext): unknown {
  if (text === '') return hasFormula && type !== 'str' ? 'a formula that was never calculated' : undefined;
  if (type === 's') {
    if (context.strings[Number(text)] === undefined) throw new Error(`shared string ${text} is absent`);
    return context.strings[Number(text)];
  }
  if (type === 'b') return text === '1' || text === 'true';
  const value = type === undefined || type === 'n' ? Number(text) : NaN;
  if (Number.isNaN(value)) return text;
  if (context.styles[style] === 'percent') return percentText(value);
  if (context.styles[style] !== 'date') return value;
  // A midnight may fall a rounding error short.
  return dayText(Math.floor(value + 1 / MILLISECONDS_PER_DAY) - context.serialOf1970);
}
