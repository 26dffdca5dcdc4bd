/** Scans the columns that a layout selects, and makes records of them. */
import { NO_DAY } from '../../dates.js';
import { InputError } from '../../errors.js';
import { isTotalLabel, refuseNested } from '../../io/cells/text.js';
import { parseDates } from '../../io/cells/dates.js';
import { Spelling, TALLY_WIDTH } from '../../io/cells/numbers.js';
import { idIn, lineOf, where, type Block, type NumberColumn, type ScanPlan } from '../../io/grid.js';
import { fieldOf } from '../fields.js';
import type { FileColumn } from '../layout/header-columns.js';
import { isValueRole } from '../layout/headers.js';
import type { Layout } from '../layout/layout.js';
import type { KeyKind, Role, Traits } from '../layout/vendors.js';
import type { DateOrder, FileOptions } from '../../io/options.js';
import { allowShortRows, readCells, type ScannedCells } from '../../io/read-cells.js';
import { option } from '../../option-names.js';
import { joinDateParts } from './date-parts.js';
import type { FileRun } from './file-runs.js';
import { unpivot, rearranged, type SlotMap } from './unpivot.js';
import { areMonthLabels, dateBarsAtEnd } from './periods.js';
import type { Records, TextField } from './records.js';
import { dropFiltered, dropNonData } from './screen.js';

/** Up to this share of a column may look like per cent and count as typing errors, which affect only their firms. */
const MOST_TYPO_SHARE = 0.01;

export const DATE_ROLES: readonly Role[] = ['date', 'period_end', 'report_date', 'link_start', 'link_end'];
const ORDER_NAMES = { dmy: 'day first', mdy: 'month first', ymd: 'year first' };

function numberColumn({ index, role, unit, isCrsp }: FileColumn): NumberColumn {
  return {
    index,
    shift: unit ?? 0,
    limit: unit === undefined ? fieldOf(role)?.doubt?.limit : undefined,
    letterCodes: isCrsp,
  };
}

function refuseDoubtfulUnits(
  { grid }: Layout,
  columns: readonly FileColumn[],
  { tallies, blocks, texts }: ScannedCells,
): void {
  columns.forEach(({ role, header }, slot) => {
    const tally = tallies.subarray(slot * TALLY_WIDTH);
    const sound = tally.subarray(0, Spelling.Missing).reduce((sum, cells) => sum + cells);
    if (tally[Spelling.InDoubt] <= MOST_TYPO_SHARE * sound) return;
    let doubts = 0;
    let first = '';
    for (const block of blocks) {
      for (const [row, problem] of block.problems?.[slot] ?? []) {
        // In a row of the wrong length, the cell may be another column's.
        if (!problem.endsWith('per cent') || block.ragged?.has(row)) continue;
        if (block.texts.some((ids, at) => isTotalLabel(texts[at][ids[row]]))) continue;
        first ||= `${where(grid, lineOf(block, row))}: ${header} ${problem}`;
        if (++doubts <= MOST_TYPO_SHARE * sound) continue;
        const cure = fieldOf(role)?.doubt?.cure;
        throw new InputError(`${first}. ${cure}.`, 'missing-option', role === 'rate' ? 'rateUnit' : undefined);
      }
    }
  });
}

/** Lets the unreadable cells of optional columns count as missing. Returns a remark for each such column. */
function clearOptionalProblems(columns: readonly FileColumn[], blocks: readonly Block[]): string[] {
  const forgiven = new Set<string>();
  for (const block of blocks) {
    columns.forEach(({ header, isOptional }, slot) => {
      if (!isOptional || !block.problems?.[slot]) return;
      if (block.problems[slot].size > (block.ragged?.size ?? 0)) forgiven.add(header);
      block.problems[slot] = undefined;
    });
    if (!block.problems?.some(Boolean)) block.problems = undefined;
  }
  return [...forgiven].map((header) => `cells of ${header} that are not numbers count as missing`);
}

/** The code alone, where a cell holds a code and a name. */
export function codeOf(text: string, kind: KeyKind): string {
  const parts = /^(\d{4,6}(?:[A-Z]|\.[A-Z]{2})?)\s+(.+)$/.exec(text);
  if (!parts) return text;
  const [, code, name] = parts;
  return /[\u3400-\u9fff]/.test(name) || (kind === 'code' && !/ Equity$/i.test(name)) ? code : text;
}

/** Where a cell of a long row comes from: a column, or a constant from the header. */
type Origin = FileColumn | string | undefined;

/** One of the texts or numbers of a long row. */
interface Slot {
  use: Role | 'key' | 'filter';
  /** Its column in the first selection that has one. */
  column?: FileColumn;
  /** Its origin in each selection. */
  origins: Origin[];
}

function originOf(column: FileColumn | undefined): Origin {
  return column?.constant ?? column?.sameAs ?? column;
}

function slotsOf({ keys, filters, selections, roles }: Layout): Record<'texts' | 'numbers', Slot[]> {
  const inEverySelection = (use: Slot['use'], columns: readonly FileColumn[]): Slot[] =>
    columns.map((column) => ({ use, column, origins: selections.map(() => originOf(column)) }));
  const names = selections.map(({ firm, aliases = [] }) => [firm, ...aliases]);
  const named = names[0].map((_, at): Slot => ({ use: 'key', origins: names.map((own) => own[at]) }));
  const texts = keys.length > 0 ? inEverySelection('key', keys) : named;
  const numbers: Slot[] = [];
  for (const use of roles) {
    const own = selections.map(({ columns }) => columns.find(({ role }) => role === use));
    const column = own.find(Boolean);
    const origins = own.map((each, at) => originOf(each) ?? (use === 'date' ? selections[at].date : ''));
    (isValueRole(use) || column?.isNumeric ? numbers : texts).push({ use, column, origins });
  }
  return { texts: [...texts, ...inEverySelection('filter', filters)], numbers };
}

/** The distinct columns that these slots read. */
function columnsOf(slots: readonly Slot[]): FileColumn[] {
  return [...new Set(slots.flatMap(({ origins }) => origins).filter((origin) => typeof origin === 'object'))];
}

export function scanPlanOf(layout: Layout): ScanPlan {
  const { texts, numbers } = slotsOf(layout);
  return {
    firstRow: layout.frame.firstRow,
    width: layout.width,
    texts: columnsOf(texts).map(({ index }) => index),
    numbers: columnsOf(numbers).map(numberColumn),
  };
}

/** Makes one list of texts for all the origins, with the offset of each origin's ids in that list. */
function mergeTexts(
  origins: readonly Origin[],
  places: Map<Origin, number>,
  cells: ScannedCells,
): { texts: string[]; slotMaps: SlotMap['texts'] } {
  const texts: string[] = [];
  const starts = new Map<Origin, number>();
  for (const origin of new Set(origins)) {
    starts.set(origin, texts.length);
    for (const text of cells.texts[places.get(origin) ?? -1] ?? [String(origin ?? '')]) texts.push(text);
  }
  return {
    texts,
    slotMaps: origins.map((origin) => ({ slot: places.get(origin), add: starts.get(origin) as number })),
  };
}

/** Returns the order of day and month, if it had to be found. */
function addDates(
  records: Records,
  role: Role,
  field: TextField,
  options: FileOptions,
  likely?: DateOrder,
): DateOrder | undefined {
  const { days, order, isFrom1960 } = parseDates(
    field.texts,
    `${records.layout.grid.name} column ${field.header}`,
    options,
    likely,
  );
  if (order) records.remarks.push(`${field.header} has the ${ORDER_NAMES[order]}`);
  if (isFrom1960) records.remarks.push(`${field.header} counts days from 1960, as SAS and Stata do`);
  records.dates[role] = { ...field, days };
  if (role !== 'date' && role !== 'period_end') return order;
  records.date = records.dates[role];
  const { price } = records.values;
  const areBars = records.layout.hasBars || (price && !price.isOptional && areMonthLabels(days));
  if (areBars && dateBarsAtEnd(days))
    records.remarks.push('each weekly or longer price is dated at the end of its period');
  const written = field.texts.find((text) => text !== '');
  if (days.some((day) => day !== NO_DAY) || records.blocks.length === 0) return order;
  throw new InputError(
    `${records.layout.grid.name} has no readable date in its column ${field.header}, which starts with ` +
      `${JSON.stringify(written?.slice(0, 40) ?? '')}. Write dates as YYYY-MM-DD, or name their column with ${option('columns.date', 'NAME')}.`,
    'invalid-cell',
  );
}

/**
 * When files are scanned as one, gives each block the constants, such as the firm, that come from its own file's path.
 */
function varyConstants(
  blocks: readonly Block[],
  merged: { texts: string[] }[],
  { layouts, fileOfBlock }: FileRun,
): void {
  const originsByFile = layouts.map((layout) => slotsOf(layout).texts.map(({ origins }) => origins[0]));
  merged.forEach(({ texts }, slot) => {
    if (typeof originsByFile[0][slot] === 'object') return;
    const ids = new Map<string, number>();
    const idOfFile = originsByFile.map((origins) => idIn(ids, String(origins[slot] ?? '')));
    for (const [text, id] of ids) texts[id] = text;
    blocks.forEach((block, at) => block.texts[slot].fill(idOfFile[fileOfBlock[at]]));
  });
}

/** `likelyOrder` is the date order of the other files. With a `run`, `layout` is that of the run's first file. */
export async function readRecords(
  layout: Layout,
  options: FileOptions,
  likelyOrder?: DateOrder,
  run?: FileRun,
): Promise<Records> {
  const { grid, width, selections } = layout;
  const slots = slotsOf(layout);
  const textColumns = columnsOf(slots.texts);
  const numberColumns = columnsOf(slots.numbers);
  const cells = await readCells(run ? { ...grid, scan: async () => run.scan } : grid, scanPlanOf(layout), options);
  refuseDoubtfulUnits(layout, numberColumns, cells);
  const needed = [...textColumns, ...numberColumns].filter(({ isOptional }) => !isOptional);
  const neededWidth = needed.reduce((most, { index }) => Math.max(most, index + 1), 0);
  allowShortRows(cells.blocks, width, neededWidth);
  const remarks = [
    ...(cells.hasDecimalCommas ? ['decimal commas'] : []),
    ...clearOptionalProblems(numberColumns, cells.blocks),
  ];

  const [textPlaces, numberPlaces] = [textColumns, numberColumns].map(
    (columns) => new Map<Origin, number>(columns.map((column, place) => [column, place])),
  );
  const merged = slots.texts.map(({ origins }) => mergeTexts(origins, textPlaces, cells));
  const slotMaps = selections.map((_, at): SlotMap => ({
    texts: merged.map((each) => each.slotMaps[at]),
    numbers: slots.numbers.map(({ origins }) => numberPlaces.get(origins[at])),
  }));
  const isLong = selections.length === 1;
  const blocks = isLong ? cells.blocks.map((block) => rearranged(block, slotMaps[0])) : unpivot(cells.blocks, slotMaps);
  if (run) varyConstants(blocks, merged, run);
  const lacksNone = ({ isOptional }: FileColumn, slot: number): boolean =>
    isOptional || cells.tallies[slot * TALLY_WIDTH + Spelling.Missing] === 0;
  const records: Records = {
    layout,
    blockLayouts: run?.fileOfBlock.map((file) => run.layouts[file]),
    blocks,
    keys: [],
    dates: {},
    labels: {},
    values: Object.fromEntries(
      slots.numbers.map(({ use, column }, slot) => [use, { ...(column as FileColumn), slot }]),
    ),
    isComplete: isLong && numberColumns.every(lacksNone),
    hasDecimalCommas: cells.hasDecimalCommas,
    remarks,
    date: undefined,
  };
  const filters: [TextField, Traits][] = [];
  slots.texts.forEach(({ use, column }, slot) => {
    const { texts } = merged[slot];
    const header = columnsOf([slots.texts[slot]])[0]?.header || column?.header;
    const kind = column?.kind ?? 'any';
    if (slot === 0) refuseNested(`${grid.name} column ${header ?? 'firm'}`, texts);
    if (use === 'key')
      records.keys.push({ header: header ?? 'firm', slot, kind, texts: texts.map((text) => codeOf(text, kind)) });
    else if (use === 'filter') filters.push([{ header: header ?? '', slot, texts }, column ?? {}]);
    else records.labels[use] = { header: header || use, slot, texts };
  });
  if (records.labels.year)
    joinDateParts(records, slots.texts.find(({ use }) => use === 'date')?.column?.datePart ?? 'month');
  for (const role of DATE_ROLES) {
    const label = records.labels[role];
    if (label) likelyOrder = addDates(records, role, label, options, likelyOrder) ?? likelyOrder;
  }
  dropNonData(records, cells.endsAbruptly);
  for (const [field, traits] of filters) dropFiltered(records, field, traits);
  return records;
}
