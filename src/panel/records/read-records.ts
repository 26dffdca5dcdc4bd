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
import type { KeyKind, Role } from '../layout/vendors.js';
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

/** Where one text of a long row comes from in each selection: a column, or a constant from the header. */
type Origins = (FileColumn | string | undefined)[];

function originOf(column: FileColumn | undefined): Origins[number] {
  return column?.constant ?? column?.sameAs ?? column;
}

/** Makes one list of texts for all the selections, with the offset of each selection's ids in that list. */
function mergeTexts(
  origins: Origins,
  slots: Map<FileColumn, number>,
  cells: ScannedCells,
): { texts: string[]; slotMaps: SlotMap['texts'] } {
  const texts: string[] = [];
  const known = new Map<Origins[number], SlotMap['texts'][number]>();
  const slotMaps = origins.map((origin) => {
    let slotMap = known.get(origin);
    if (slotMap) return slotMap;
    const slot = typeof origin === 'object' ? slots.get(origin) : undefined;
    slotMap = { slot, add: texts.length };
    known.set(origin, slotMap);
    for (const text of slot === undefined ? [String(origin ?? '')] : cells.texts[slot]) texts.push(text);
    return slotMap;
  });
  return { texts, slotMaps };
}

function distinctColumns(origins: Origins): FileColumn[] {
  return [...new Set(origins.filter((origin) => typeof origin === 'object'))];
}

function headerOf(origins: Origins, otherwise: string): string {
  return distinctColumns(origins)[0]?.header || otherwise;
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

/** Which of the file's columns fill each text and value of a record. */
interface ScanColumns {
  /** The role's column in each selection. */
  columnsOf(role: Role): (FileColumn | undefined)[];
  firstOf(role: Role): FileColumn | undefined;
  valueRoles: Role[];
  textRoles: Role[];
  keyOrigins: Origins[];
  textOrigins: Origins[];
  textColumns: FileColumn[];
  numberColumns: FileColumn[];
  plan: ScanPlan;
}

function scanColumnsOf({ frame, width, keys, filters, selections, roles }: Layout): ScanColumns {
  const columnsOf = (role: Role): (FileColumn | undefined)[] =>
    selections.map(({ columns }) => columns.find((column) => column.role === role));
  const firstOf = (role: Role): FileColumn | undefined => columnsOf(role).find((column) => column !== undefined);
  const valueRoles = roles.filter((role) => isValueRole(role) || firstOf(role)?.isNumeric);
  const textRoles = roles.filter((role) => !valueRoles.includes(role));
  const headerNames = selections.map(({ firm, aliases = [] }) => [firm, ...aliases]);
  const keyOrigins: Origins[] =
    keys.length > 0
      ? keys.map((key) => selections.map(() => originOf(key)))
      : headerNames[0].map((_, at) => headerNames.map((names) => names[at]));
  const textOrigins: Origins[] = [
    ...keyOrigins,
    ...textRoles.map((role) =>
      columnsOf(role).map((column, at) => originOf(column) ?? (role === 'date' ? selections[at].date : '')),
    ),
    ...filters.map((filter) => selections.map(() => originOf(filter))),
  ];
  const textColumns = distinctColumns(textOrigins.flat());
  const numberColumns = distinctColumns(valueRoles.flatMap(columnsOf).map(originOf));
  const plan: ScanPlan = {
    firstRow: frame.firstRow,
    width,
    texts: textColumns.map(({ index }) => index),
    numbers: numberColumns.map(numberColumn),
  };
  return { columnsOf, firstOf, valueRoles, textRoles, keyOrigins, textOrigins, textColumns, numberColumns, plan };
}

export function scanPlanOf(layout: Layout): ScanPlan {
  return scanColumnsOf(layout).plan;
}

/**
 * When files are scanned as one, gives each block the constants, such as the firm, that come from its own file's path.
 */
function varyConstants(
  blocks: readonly Block[],
  merged: { texts: string[] }[],
  { layouts, fileOfBlock }: FileRun,
): void {
  const originsByFile = layouts.map((layout) => scanColumnsOf(layout).textOrigins);
  merged.forEach(({ texts }, slot) => {
    if (typeof originsByFile[0][slot][0] === 'object') return;
    const ids = new Map<string, number>();
    const idOfFile = originsByFile.map((origins) => idIn(ids, String(origins[slot][0] ?? '')));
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
  const { grid, width, keys, filters, selections } = layout;
  const { columnsOf, firstOf, valueRoles, textRoles, keyOrigins, textOrigins, textColumns, numberColumns, plan } =
    scanColumnsOf(layout);
  const cells = await readCells(run ? { ...grid, scan: async () => run.scan } : grid, plan, options);
  refuseDoubtfulUnits(layout, numberColumns, cells);
  const needed = [...textColumns, ...numberColumns].filter(({ isOptional }) => !isOptional);
  allowShortRows(
    cells.blocks,
    width,
    needed.reduce((most, { index }) => Math.max(most, index + 1), 0),
  );
  const remarks = [
    ...(cells.hasDecimalCommas ? ['decimal commas'] : []),
    ...clearOptionalProblems(numberColumns, cells.blocks),
  ];

  const textSlots = new Map(textColumns.map((column, slot) => [column, slot]));
  const merged = textOrigins.map((origins) => mergeTexts(origins, textSlots, cells));
  const numberSlots = new Map<Origins[number], number>(numberColumns.map((column, slot) => [column, slot]));
  const valueColumns = valueRoles.map(columnsOf);
  const slotMaps = selections.map((_, at): SlotMap => ({
    texts: merged.map((each) => each.slotMaps[at]),
    numbers: valueColumns.map((columns) => numberSlots.get(originOf(columns[at]))),
  }));
  const isLong = selections.length === 1;
  const blocks = isLong ? cells.blocks.map((block) => rearranged(block, slotMaps[0])) : unpivot(cells.blocks, slotMaps);
  if (run) varyConstants(blocks, merged, run);
  const lacksNone = ({ isOptional }: FileColumn, slot: number): boolean =>
    isOptional || cells.tallies[slot * TALLY_WIDTH + Spelling.Missing] === 0;
  const field = (slot: number, otherwise: string): TextField => ({
    header: headerOf(textOrigins[slot], otherwise),
    slot,
    texts: merged[slot].texts,
  });
  const records: Records = {
    layout,
    blockLayouts: run?.fileOfBlock.map((file) => run.layouts[file]),
    blocks,
    keys: keyOrigins.map((_, slot) => {
      const key = field(slot, keys[slot]?.header ?? 'firm');
      const kind = keys[slot]?.kind ?? 'any';
      if (slot === 0) refuseNested(`${grid.name} column ${key.header}`, key.texts);
      return { ...key, kind, texts: key.texts.map((text) => codeOf(text, kind)) };
    }),
    date: undefined,
    dates: {},
    labels: {},
    values: Object.fromEntries(valueRoles.map((role, slot) => [role, { ...(firstOf(role) as FileColumn), slot }])),
    isComplete: isLong && numberColumns.every(lacksNone),
    hasDecimalCommas: cells.hasDecimalCommas,
    remarks,
  };
  textRoles.forEach(
    (role, at) => (records.labels[role] = field(keyOrigins.length + at, firstOf(role)?.header || role)),
  );
  if (records.labels.year) joinDateParts(records, firstOf('date')?.datePart ?? 'month');
  for (const role of DATE_ROLES) {
    const label = records.labels[role];
    if (label) likelyOrder = addDates(records, role, label, options, likelyOrder) ?? likelyOrder;
  }
  dropNonData(records, cells.endsAbruptly);
  filters.forEach((filter, at) =>
    dropFiltered(records, field(keyOrigins.length + textRoles.length + at, filter.header), filter),
  );
  return records;
}
