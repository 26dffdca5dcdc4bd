/** Copies the rows of some firms out of a file's blocks, so that each firm's rows lie together. */
import { NO_DAY } from '../../dates.js';
import type { Arena } from '../../io/arena.js';
import { BLOCK_BITS, type Block } from '../../io/grid.js';
import type { Grouping, Run } from './grouping.js';
import { blockOf, ROW_MASK, type Records } from './records.js';

/** The rows of some firms, firm after firm, each firm's in the order of the file. */
export interface Gathered {
  /** The rows of firm i run from `offsets[i]` up to `offsets[i + 1]`. */
  offsets: Int32Array;
  /** All zero where the records have no dates. */
  days: Int32Array;
  /** A column for each value, indexed by its slot. */
  columns: Float64Array[];
  /** For each firm, whether it needs no checks: its dates ascend, and none of its rows is in a block with faults. */
  isSound: boolean[];
  records: Records;
  refs(firm: number): Uint32Array;
  /** Where the columns lie, and where any that are joined to them go. */
  arena: Arena;
}

type Cells = Int32Array | Float64Array;
/** Fills one column of the batch, from that column of the blocks. */
type Copy = (target: Cells, columnOf: (block: Block) => Cells) => void;

function hasFaults({ problems, ragged }: Block): boolean {
  return problems !== undefined || ragged !== undefined;
}

/** Replaces one firm's date ids with days, in place. Returns whether the days strictly ascend. */
function lookUpDays(days: Int32Array, first: number, end: number, dayOf: Int32Array): boolean {
  let rises = true;
  let last = NO_DAY;
  for (let row = first; row < end; row++) {
    const day = dayOf[days[row]];
    if (day <= last) rises = false;
    days[row] = day;
    last = day;
  }
  return rises;
}

export function offsetsOf(lengths: readonly number[]): Int32Array {
  const offsets = new Int32Array(lengths.length + 1);
  lengths.forEach((length, firm) => (offsets[firm + 1] = offsets[firm] + length));
  return offsets;
}

/** Runs that follow each other are copied as one. */
function copyByRuns(records: Records, firms: readonly Run[][]): Copy {
  const joined: Run[] = [];
  for (const runs of firms) {
    for (const { first, length } of runs) {
      const last = joined.at(-1);
      if (last && first === last.first + last.length && (first & ROW_MASK) > 0) last.length += length;
      else joined.push({ first, length });
    }
  }
  return (target, columnOf) => {
    let filled = 0;
    for (const { first, length } of joined) {
      const row = first & ROW_MASK;
      target.set(columnOf(blockOf(records, first)).subarray(row, row + length), filled);
      filled += length;
    }
  };
}

/** Lists the first row of each firm, then the second of each, and so on, with the place of each row in the batch. */
function interleave(firms: readonly Uint32Array[], offsets: Int32Array, refs: Uint32Array, places: Uint32Array): void {
  let unfinished = [...firms.keys()];
  let first = 0;
  for (let at = 0; at < refs.length;) {
    unfinished = unfinished.filter((firm) => first < firms[firm].length);
    const end = unfinished.reduce((least, firm) => Math.min(least, firms[firm].length), Infinity);
    const step = unfinished.length;
    unfinished.forEach((firm, lane) => {
      const own = firms[firm];
      const offset = offsets[firm];
      let to = at + lane;
      for (let row = first; row < end; row++) {
        refs[to] = own[row];
        places[to] = offset + row;
        to += step;
      }
    });
    at += step * (end - first);
    first = end;
  }
}

/** Copies the cells of the rows from `at` on that lie in one block, and returns the first row that does not. */
function scatter(target: Cells, cells: Cells, refs: Uint32Array, places: Uint32Array, at: number): number {
  const base = refs[at] - (refs[at] & ROW_MASK);
  for (let row = refs[at] - base; row >>> BLOCK_BITS === 0; row = refs[at] - base) {
    target[places[at]] = cells[row];
    if (++at === refs.length) break;
  }
  return at;
}

/**
 * In a file sorted by date, copying one firm at a time would miss the cache on every row. So this interleaves the
 * firms, whose rows are neighbours in such a file.
 */
function copyByRows(records: Records, firms: readonly Uint32Array[], offsets: Int32Array, arena: Arena): Copy {
  const refs = arena.take(Uint32Array, offsets[firms.length]);
  const places = arena.take(Uint32Array, refs.length);
  interleave(firms, offsets, refs, places);
  return (target, columnOf) => {
    for (let at = 0; at < refs.length;) at = scatter(target, columnOf(blockOf(records, refs[at])), refs, places, at);
  };
}

/** `firms` are positions among the grouping's names. */
export function gatherFirms(records: Records, grouping: Grouping, firms: readonly number[], arena: Arena): Gathered {
  const { blocks, date } = records;
  const { runs, lengths } = grouping;
  const refs = (firm: number): Uint32Array => grouping.refs(firm, arena);
  const offsets = offsetsOf(firms.map((firm) => lengths[firm]));
  const total = offsets[firms.length];
  const ownRuns = runs && firms.map((firm) => runs[firm]);
  const copy = ownRuns ? copyByRuns(records, ownRuns) : copyByRows(records, firms.map(refs), offsets, arena);
  const columns = blocks[0].numbers.map(() => arena.take(Float64Array, total));
  columns.forEach((column, slot) => copy(column, ({ numbers }) => numbers[slot]));
  const days = arena.take(Int32Array, total);
  if (date) copy(days, ({ texts }) => texts[date.slot]);
  else days.fill(0);

  const mayBeFaulty = firms.length === 1 || blocks.some(hasFaults);
  const isFaulty = (firm: number): boolean =>
    (runs?.[firm].map(({ first }) => first) ?? refs(firm)).some((ref) => hasFaults(blockOf(records, ref)));
  const isSound = firms.map((firm, at) => {
    const isInOrder = date ? lookUpDays(days, offsets[at], offsets[at + 1], date.days) : lengths[firm] < 2;
    return isInOrder && !(mayBeFaulty && isFaulty(firm));
  });
  return { offsets, days, columns, isSound, records, refs: (at) => refs(firms[at]), arena };
}
