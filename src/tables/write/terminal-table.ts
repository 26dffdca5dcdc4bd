import { isEmpty, type Cell, type Column, type Row } from './cells.js';

const SIGNIFICANT_DIGITS = 6;

/** Rounded for reading; large numbers keep all their whole digits. */
function showNumber(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e15)) return value.toExponential(3);
  return String(size >= 10 ** SIGNIFICANT_DIGITS ? Math.round(value) : Number(value.toPrecision(SIGNIFICANT_DIGITS)));
}

/** Control characters in a user's text would be commands to the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

function showCell(cell: Cell): string {
  if (isEmpty(cell)) return '';
  return typeof cell === 'number' ? showNumber(cell) : printable(String(cell));
}

/** Text in aligned columns, for people. Chinese and Japanese characters count as two places. */
export async function renderTable(columns: readonly Column[], rows: readonly Row[]): Promise<string> {
  const lines = [columns.map(({ name }) => name), ...rows].map((row) => columns.map((_, at) => showCell(row[at])));
  const ascii = lines.every((line) => line.every((text) => /^[ -~]*$/.test(text)));
  const widthOf = ascii ? (text: string): number => text.length : (await import('string-width')).default;
  const widths = columns.map((_, at) => lines.reduce((widest, line) => Math.max(widest, widthOf(line[at])), 0));
  const pad = (text: string, at: number): string => {
    const padding = ' '.repeat(widths[at] - widthOf(text));
    return columns[at].type === 'number' || columns[at].type === 'integer' ? padding + text : text + padding;
  };
  return lines.map((line) => `${line.map(pad).join('  ').trimEnd()}\n`).join('');
}
