/**
 * Parses numbers in every notation. The scan kernel parses the usual ones itself, and a test checks that both agree.
 */
import { addProblem, newSpellings, type Block, type NumberColumn } from '../grid.js';
import { quote } from '../../wording.js';
import { isMissing, restoreCurrencySigns } from './text.js';

/** What a cell shows about its file's decimal mark. All codes but InDoubt match assembly/scan/numbers.ts. */
export const Spelling = {
  Unmarked: 0,
  Point: 1,
  Comma: 2,
  /** The mark in 1.234 or 1,234 may group thousands. It is read as a decimal mark until decimal-mark.ts decides. */
  PointOrGroup: 3,
  CommaOrGroup: 4,
  Missing: 5,
  Unread: 6,
  /** The number is above the column's `limit`, so it may be in per cent. */
  InDoubt: 7,
} as const;

/** Each number column has this many counters, one for each spelling. */
export const TALLY_WIDTH = 8;

export interface ParsedNumber {
  value: number;
  spelling: number;
  isPercent: boolean;
}

/** The powers of ten that a double holds exactly. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

export const WHOLE = /^-?\d{1,15}$/;

/** Returns value * 10^shift by moving the decimal point, so that 4.52 gives exactly the double 0.0452. */
export function shiftPoint(value: number, shift: number): number {
  if (shift === 0 || !Number.isFinite(value)) return value;
  // This fast path is exact: only one decimal of up to 15 digits can round to a given double.
  for (let decimals = 0; decimals <= 8 && Math.abs(shift - decimals) < POWERS_OF_TEN.length; decimals += 2) {
    const whole = Math.round(value * POWERS_OF_TEN[decimals]);
    if (whole === 0 || Math.abs(whole) >= 1e15 || whole / POWERS_OF_TEN[decimals] !== value) continue;
    return shift < decimals ? whole / POWERS_OF_TEN[decimals - shift] : whole * POWERS_OF_TEN[shift - decimals];
  }
  const [digits, exponent = 0] = String(value).split('e');
  return Number(`${digits}e${Number(exponent) + shift}`);
}

const CURRENCY = /^(?:US|HK|NT|[ACR])?[$€£¥₹₩₽₺₪]\s?|\s?[$€£¥₹₩₽₺₪]$/;
const NUMBER = /^([\d.,' ’]+?)(?:e([+-]?\d{1,4}))? ?(%?)$/i;
const UNGROUPED = /^(\d*)(?:([.,])(\d*))?$/;
/** Groups of three, or the Indian 12,34,567. */
const GROUPED = /^([1-9]\d{0,2}([.,' ’])(?:\d{3}\2)*\d{3}|[1-9]\d?(,)(?:\d\d,)+\d{3})(?:([.,])(\d*))?$/;

function readDigits(text: string): { digits: string; spelling: number } | undefined {
  const plain = UNGROUPED.exec(text);
  if (plain) {
    const [, whole, mark, fraction = ''] = plain;
    if (whole === '' && fraction === '') return undefined;
    const mayBeGroup = fraction.length === 3 && /^[1-9]\d{0,2}$/.test(whole);
    const point = mayBeGroup ? Spelling.PointOrGroup : Spelling.Point;
    const comma = mayBeGroup ? Spelling.CommaOrGroup : Spelling.Comma;
    return { digits: `${whole}.${fraction}`, spelling: mark ? (mark === '.' ? point : comma) : Spelling.Unmarked };
  }
  const grouped = GROUPED.exec(text);
  if (!grouped) return undefined;
  const [, whole, separator = grouped[3], , mark, fraction = ''] = grouped;
  if (mark === separator) return undefined;
  const isPoint = mark === '.' || separator === ',';
  const isComma = mark === ',' || separator === '.';
  const spelling = isPoint ? Spelling.Point : isComma ? Spelling.Comma : Spelling.Unmarked;
  return { digits: `${whole.replace(/\D/g, '')}.${fraction}`, spelling };
}

function splitSign(text: string): [sign: number, rest: string] {
  const bare = text.replace(CURRENCY, '');
  if (/^\(.*\)$/.test(bare)) return [-1, bare.slice(1, -1).replace(CURRENCY, '')];
  // Ledgers put the sign last.
  if (/^[\d.,' ]*\d-$/.test(bare)) return [-1, bare.slice(0, -1)];
  return [/^[-−–]/.test(bare) ? -1 : 1, bare.replace(/^[-−–+]/, '').replace(CURRENCY, '')];
}

/** A lone letter counts only after decimals, as in Yahoo's 2.95T, because 3M is a firm and 6M a term. */
const NUMBER_WORD =
  /(?<=\d) ?(?:([十百千仟万萬亿億兆십백천만억조]+)[元円원股株주]?|([A-Za-z]{2,9})\.?)$|(?<=[.,]\d+) ?([KMBT])$/;
const LATIN_WORDS: [RegExp, number][] = [
  [/^(?:k|tsd|thousand)$/i, 3],
  [/^lakhs?$/i, 5],
  [/^(?:m|mm|mn|mln|mio|million)$/i, 6],
  [/^(?:cr|crores?)$/i, 7],
  [/^(?:b|bn|bln|mrd|billion)$/i, 9],
  [/^(?:t|tn|trillion)$/i, 12],
];
/** Chinese, Japanese and Korean numerals, by their power of ten. They multiply, so 万亿 is 10^12. */
const ASIAN_DIGITS = { 1: '十십', 2: '百백', 3: '千仟천', 4: '万萬만', 8: '亿億억', 12: '兆조' };

/** The text without a word such as 亿 or bn at its end, and that word's power of ten. */
function splitWord(text: string): [rest: string, power: number | undefined] {
  const [word, asian, latin, letter] = NUMBER_WORD.exec(text) ?? [];
  const powerOf = (digit: string): number =>
    Number(Object.entries(ASIAN_DIGITS).find(([, all]) => all.includes(digit))?.[0]);
  const power = asian
    ? [...asian].reduce((sum, digit) => sum + powerOf(digit), 0)
    : word && LATIN_WORDS.find(([pattern]) => pattern.test(latin ?? letter))?.[1];
  return word && power ? [text.slice(0, -word.length), power] : [text, undefined];
}

/**
 * Parses the text and multiplies it by 10^shift, unless it states its own unit with a percent sign or a word such as
 * bn. Returns undefined if it is not a number.
 */
export function parseNumber(text: string, shift: number = 0): ParsedNumber | undefined {
  const [sign, rest] = splitSign(restoreCurrencySigns(text.normalize('NFKC')));
  if (/^(?:inf|infinity|∞)$/i.test(rest)) return { value: sign * Infinity, spelling: 0, isPercent: false };
  const [digits, power] = splitWord(rest);
  const parts = NUMBER.exec(digits);
  const found = parts && readDigits(parts[1]);
  if (!found) return undefined;
  const [, , exponent, percent] = parts;
  const value = sign * Number(`${found.digits}e${Number(exponent ?? 0) + (percent ? -2 : (power ?? shift))}`);
  // An exponent follows decimals, never a group of thousands.
  const isMarkCertain = exponent !== undefined && found.spelling >= Spelling.PointOrGroup;
  const decimalSpelling = found.spelling === Spelling.PointOrGroup ? Spelling.Point : Spelling.Comma;
  return { value, spelling: isMarkCertain ? decimalSpelling : found.spelling, isPercent: percent !== '' };
}

interface NumberCell {
  value: number;
  spelling: number;
  problem?: string;
}

const MISSING: NumberCell = { value: NaN, spelling: Spelling.Missing };
const REMEMBERED_TEXTS = 4096;

function readText(text: string, { shift, limit = Infinity, letterCodes }: NumberColumn): NumberCell {
  if (isMissing(text) || (letterCodes && /^\.?[A-Z]$/.test(text))) return MISSING;
  const parsed = parseNumber(text, shift);
  if (!parsed) return { value: NaN, spelling: Spelling.Unread, problem: `is ${quote(text)}, which is not a number` };
  if (parsed.isPercent || Math.abs(parsed.value) <= limit || !Number.isFinite(parsed.value)) return parsed;
  return { value: NaN, spelling: Spelling.InDoubt, problem: `is ${text}, which may be in per cent` };
}

/** Fills the number cells of blocks from texts and typed values, and counts their spellings. */
export class NumberWriter {
  readonly tallies: Int32Array;
  /** A cache for each column, because the cells that reach this class mostly repeat a few texts, such as NA. */
  private readonly remembered: Map<string, NumberCell>[] = [];

  constructor(
    private readonly columns: readonly NumberColumn[],
    private readonly clean: (raw: string) => string = (text) => text,
  ) {
    this.tallies = new Int32Array(columns.length * TALLY_WIDTH);
  }

  writeText(block: Block, slot: number, row: number, raw: string): void {
    const known = (this.remembered[slot] ??= new Map());
    let cell = known.get(raw);
    if (!cell) {
      if (known.size === REMEMBERED_TEXTS) known.clear();
      cell = readText(this.clean(raw), this.columns[slot]);
      known.set(raw, cell);
    }
    block.numbers[slot][row] = cell.value;
    if (cell.spelling !== Spelling.Missing || block.spellings) {
      block.spellings ??= newSpellings(block);
      block.spellings[slot][row] = cell.spelling;
    }
    if (cell.problem) addProblem(block, slot, row, cell.problem);
    this.tallies[slot * TALLY_WIDTH + cell.spelling]++;
  }

  writeValue(block: Block, slot: number, row: number, value: number): void {
    const { shift, limit = Infinity } = this.columns[slot];
    if (!(Math.abs(value) <= limit)) return this.writeText(block, slot, row, String(value));
    block.numbers[slot][row] = shiftPoint(value, shift);
    this.tallies[slot * TALLY_WIDTH + Spelling.Unmarked]++;
  }
}
