/** Makes the stream of batches: the joined rows of a hundred or more firms at a time, with one array for each field. */
import type { Arena } from '../io/arena.js';
import { FIELDS, type FieldColumns, type FieldName } from './fields.js';
import { assemble } from './join/assemble.js';
import type { PanelParts } from './join/join-files.js';
import { Statements } from './join/statements.js';
import type { FirmBatch, FirmRows, KeptColumn, Omissions, PanelFacts } from './panel.js';
import { gatherFirms, offsetsOf, type Gathered } from './records/gather.js';
import { seriesOf } from './records/series.js';
import type { DefaultPoint } from './default-point.js';

/** About 1 MB, which stays in the cache from the reader to the kernel. */
const ROWS_PER_BATCH = 1 << 15;
/** Firms with very few rows would otherwise make a batch of many objects. */
const FIRMS_PER_BATCH = 2048;

/** All firms without omissions share this object, so that a batch sends it to a thread only once. */
const NO_OMISSIONS: Omissions = { skippedDays: [], faults: [] };

/** Copies the rows of these firms into one batch: all of them, or the first `lengths`. */
export function joinFirms(
  facts: Pick<PanelFacts, 'fields' | 'kept'>,
  names: string[],
  firms: readonly FirmRows[],
  arena: Arena,
  lengths: number[] = firms.map(({ equity }) => equity.length),
): FirmBatch {
  const offsets = offsetsOf(lengths);
  const total = offsets[firms.length];
  function join<Column extends Float64Array | Int32Array>(
    joined: Column,
    columnOf: (rows: FirmRows) => Float64Array | Int32Array | undefined,
  ): Column {
    firms.forEach((rows, firm) => {
      const column = columnOf(rows);
      if (column) joined.set(column.length > lengths[firm] ? column.subarray(0, lengths[firm]) : column, offsets[firm]);
    });
    return joined;
  }
  const kept = facts.kept.map(({ type }, at): KeptColumn =>
    type === 'text'
      ? firms.flatMap((rows) => rows.kept?.[at] as string[])
      : join(arena.take(Float64Array, total), (rows) => rows.kept?.[at] as Float64Array),
  );
  const batch: Omit<FirmBatch, FieldName> & Partial<FieldColumns> = {
    names,
    offsets,
    days: firms[0].days && join(arena.take(Int32Array, total), ({ days }) => days),
    kept,
    debtMarks: firms.some((rows) => rows.debtMarks)
      ? join(arena.take(Int32Array, total).fill(0), (rows) => rows.debtMarks)
      : undefined,
    omissions: firms.map(({ skippedDays, faults }) =>
      skippedDays.length + faults.length > 0 ? { skippedDays, faults } : NO_OMISSIONS,
    ),
  };
  for (const name of facts.fields) batch[name] = join(arena.take(Float64Array, total), (rows) => rows[name]);
  return batch as FirmBatch;
}

/** Whether the panel's columns are its fields as they stand, so that a firm without faults needs no assembling. */
function isTidy(parts: PanelParts): boolean {
  const { panel, securities, fields, shares, debt, debtBases, rate, keptReaders, classes, checkCurrencies } = parts;
  const { equity, net_income: income, rate: ownRate } = panel.values;
  const hasOwnDebt = typeof debt === 'object' && !(debt instanceof Statements) && debt.isPlain;
  const isJoined = typeof rate === 'object' || shares !== undefined || classes || keptReaders.length > 0;
  const isRestated = !equity || equity.isCrsp || fields.includes('equityReturn') || ownRate?.isMonthlyAverage;
  const isChecked = checkCurrencies || debtBases.mark || !panel.isComplete || !panel.date || securities.names[0] === '';
  return hasOwnDebt && !isJoined && !isRestated && !isChecked && (income?.incomeSpan ?? 'year') === 'year';
}

/** Makes a batch straight from a tidy panel's columns. Returns undefined if any firm has faults, disorder or blanks. */
function tidyBatch(
  { panel, debt, rate }: PanelParts,
  names: string[],
  { offsets, days, columns, isSound, arena }: Gathered,
): FirmBatch | undefined {
  if (isSound.includes(false)) return undefined;
  const fields: Partial<FieldColumns> = {};
  for (const { name, role, join } of FIELDS) {
    const slot = name === 'debt' ? (debt as DefaultPoint).slots[0] : panel.values[role]?.slot;
    if (slot === undefined) continue;
    fields[name] = columns[slot];
    if (join === 'statement' && columns[slot].includes(NaN)) return undefined;
  }
  if (typeof rate === 'number') fields.rate = arena.take(Float64Array, days.length).fill(rate);
  return { ...(fields as FieldColumns), names, offsets, days, omissions: names.map(() => NO_OMISSIONS) };
}

function batchEnd(securities: readonly number[], lengths: readonly number[], first: number): number {
  let end = first;
  for (let rows = 0; end < securities.length && rows < ROWS_PER_BATCH && end - first < FIRMS_PER_BATCH; end++) {
    rows += lengths[securities[end]];
  }
  return end;
}

/** The batches of the firms at these positions, in their order. Each batch overwrites the arrays of the one before. */
export function* firmBatches(parts: PanelParts, firms: readonly number[], arena: Arena): Generator<FirmBatch> {
  const securities = firms.map((firm) => parts.firms[firm]);
  const { panel, securities: grouping } = parts;
  const isTidyPanel = isTidy(parts);
  const facts = { fields: parts.fields, kept: parts.keptReaders };
  for (let first = 0; first < securities.length;) {
    const some = securities.slice(first, batchEnd(securities, grouping.lengths, first));
    first += some.length;
    arena.reuse();
    const names = some.map((security) => grouping.names[security]);
    const gathered = gatherFirms(panel, grouping, some, arena);
    const rowsOf = (security: number, at: number): FirmRows => assemble(parts, security, seriesOf(gathered, at));
    yield (isTidyPanel && tidyBatch(parts, names, gathered)) || joinFirms(facts, names, some.map(rowsOf), arena);
  }
}
