/** What notes and checks need to know of all of a panel's rows. The totals of a file's pieces add up to the file's. */
import { NO_DAY } from '../dates.js';
import type { Block } from '../io/grid.js';
import type { PanelParts } from './join/join-files.js';
import { Statements } from './join/statements.js';
import { dayAt, DROPPED, type Records } from './records/records.js';

/** How a file of statements covers the panel. */
export interface Coverage {
  /** Rows before their firm's first statement. */
  earlyRows: number;
  firmsWithout: string[];
}

export interface PanelTotals {
  /** The names of the firms that are scored, sorted. */
  firms: string[];
  rowCount: number;
  firstDay: number;
  lastDay: number;
  rowsWithoutEquity: number;
  shares: Coverage;
  debt: Coverage;
}

function markDates({ rows, texts }: Block, slot: number, isUsed: Uint8Array): void {
  const firms = texts[0];
  const dates = texts[slot];
  for (let row = 0; row < rows; row++) if (firms[row] !== DROPPED) isUsed[dates[row]] = 1;
}

/** The dates of the rows that are not dropped, in order. */
function usedDays({ blocks, date, isComplete }: Records): Int32Array {
  if (!date) return new Int32Array(0);
  const isUsed = new Uint8Array(date.days.length).fill(Number(isComplete));
  if (!isComplete) for (const block of blocks) markDates(block, date.slot, isUsed);
  return date.days.filter((day, id) => day !== NO_DAY && isUsed[id]).sort();
}

/** A cell that cannot be read is a fault of its row, and is not counted here. */
function countMissing({ rows, texts: [firms], numbers, problems }: Block, [first, second = first]: number[]): number {
  const one = numbers[first];
  const other = numbers[second];
  let count = 0;
  for (let row = 0; row < rows; row++) {
    if (!(Number.isNaN(one[row]) || Number.isNaN(other[row])) || firms[row] === DROPPED) continue;
    if (!problems?.[first]?.has(row) && !problems?.[second]?.has(row)) count++;
  }
  return count;
}

function countWithoutEquity({ blocks, values, isComplete }: Records): number {
  const slots = (values.equity ? [values.equity] : [values.price, values.shares]).flatMap((field) => field?.slot ?? []);
  return isComplete ? 0 : blocks.reduce((sum, block) => sum + countMissing(block, slots), 0);
}

function coverageBy(statements: PanelParts['debt' | 'shares'], parts: PanelParts, firstDay: number): Coverage {
  const { panel, securities, firms } = parts;
  const coverage: Coverage = { earlyRows: 0, firmsWithout: [] };
  if (!(statements instanceof Statements)) return coverage;
  for (const firm of firms) {
    const first = statements.firstDay(firm);
    if (first === undefined) coverage.firmsWithout.push(securities.names[firm]);
    else if (panel.date && first > firstDay) {
      for (const ref of securities.refs(firm)) {
        const day = dayAt(panel, ref, panel.date);
        if (day < first && day !== NO_DAY) coverage.earlyRows++;
      }
    }
  }
  return coverage;
}

export function totalsOf(parts: PanelParts): PanelTotals {
  const { panel, securities, firms, shares, debt } = parts;
  const days = usedDays(panel);
  const [firstDay = Infinity] = days;
  return {
    firms: firms.map((firm) => securities.names[firm]),
    rowCount: securities.rowCount,
    firstDay,
    lastDay: days.at(-1) ?? -Infinity,
    rowsWithoutEquity: countWithoutEquity(panel),
    shares: coverageBy(shares, parts, firstDay),
    debt: coverageBy(debt, parts, firstDay),
  };
}

/** Adds up the totals of pieces, which must share no firm. */
export function addTotals(parts: readonly PanelTotals[]): PanelTotals {
  const sum = (of: (totals: PanelTotals) => number): number => parts.reduce((total, totals) => total + of(totals), 0);
  const coverage = (of: 'shares' | 'debt'): Coverage => ({
    earlyRows: sum((totals) => totals[of].earlyRows),
    firmsWithout: parts.flatMap((totals) => totals[of].firmsWithout).sort(),
  });
  return {
    firms: ([] as string[]).concat(...parts.map(({ firms }) => firms)).sort(),
    rowCount: sum(({ rowCount }) => rowCount),
    firstDay: parts.reduce((least, { firstDay }) => Math.min(least, firstDay), Infinity),
    lastDay: parts.reduce((most, { lastDay }) => Math.max(most, lastDay), -Infinity),
    rowsWithoutEquity: sum(({ rowsWithoutEquity }) => rowsWithoutEquity),
    shares: coverage('shares'),
    debt: coverage('debt'),
  };
}
