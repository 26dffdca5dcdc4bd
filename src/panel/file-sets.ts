/** Reads the files, folders and zips that are given for one purpose as one table. */
import { basename, dirname } from 'node:path';
import { InputError } from '../errors.js';
import { option } from '../option-names.js';
import { parseDates } from '../io/cells/dates.js';
import type { HeldFiles } from '../io/formats/held-files.js';
import { openSources, type JsonDocument } from '../io/formats/open.js';
import type { Grid } from '../io/grid.js';
import { headerKey } from '../io/header-key.js';
import type { DateOrder, Sources } from '../io/options.js';
import { chooseFormula, defaultPoint, isDebtRole, type DefaultPoint, type DebtFormula } from './default-point.js';
import { COMPANY_FACTS } from './items/company-facts.js';
import { findItemTable, type ItemTable } from './items/entries.js';
import { readItemTable } from './items/item-tables.js';
import { findHeader, isDateColumn, sample } from './layout/header-columns.js';
import { findLayout, shareLayout, type Layout } from './layout/layout.js';
import type { Purpose } from './layout/purposes.js';
import { nameFromFile } from './layout/shapes.js';
import type { Role } from './layout/vendors.js';
import type { PanelOptions } from './options.js';
import { alikeFiles, scanRun } from './records/file-runs.js';
import { mergeRecords } from './records/merge.js';
import { readRecords } from './records/read-records.js';
import { valueFields, type Records, type ValueField } from './records/records.js';
import { dropOldRevisions, keepLastDuplicates } from './records/supersede.js';

const SEPARATOR = /([-_ ])/;
/** Spark, Arrow and DuckDB give such names to the parts of one table. */
const PART = /^(?:part|data)[-_.]\d|^[\da-f]{32}-\d+$/;
/**
 * Only this many files keep all their first rows. For thousands of files, those would take more memory than the data.
 * Even a hundred long-lived ones would make V8 allocate all later ones in its old generation.
 */
const MOST_WHOLE_HEADS = 10;
const SHORT_HEAD_ROWS = 5;

function firstDates(layout: Layout): string[] {
  const column = layout.selections[0].columns.find(isDateColumn);
  return column ? sample(layout, column) : [];
}

/** The names without the words that all of them start or end with: ACME for ACME_balance_sheet. */
function distinctiveParts(names: readonly string[]): string[] {
  const words = names.map((name) => name.split(SEPARATOR));
  for (const end of names.length > 1 ? [0, -1] : []) {
    while (words.every((each) => each.length > 1 && each.at(end) === words[0].at(end))) {
      for (const each of words) each.splice(end, 1);
    }
  }
  return words.map((each) => each.join(''));
}

function startsIn(layout: Layout, year: string): boolean {
  // The digits 2001 in the middle of 20200102 are not its year.
  return /^(?:19|20)\d\d$/.test(year) && new RegExp(`(?<!\\d)${year}|${year}(?!\\d)`).test(firstDates(layout)[0] ?? '');
}

/**
 * ACME_2024 is ACME if its first row is of that year, whichever of its other years are there. But beside HK_0700, the
 * number in HK_2020 is a code: it is a year only if most of the files with that stem start in theirs.
 */
function withoutYears(names: readonly string[], layouts: readonly Layout[]): string[] {
  const files = names.map((name, at) => {
    const [, stem, number = ''] = /^(.+)[-_ ](\d{4})$/.exec(name) ?? [];
    return { name, stem, fits: startsIn(layouts[at], number) };
  });
  const votes = new Map<string, number>();
  for (const { stem, fits } of files) votes.set(stem, (votes.get(stem) ?? 0) + (fits ? 1 : -1));
  return files.map(({ name, stem, fits }) => (fits && (votes.get(stem) ?? 0) > 0 ? stem : name));
}

/** A file's only column of figures may be headed by its firm, but not if two files start that column on one day. */
function writtenNames(layouts: readonly Layout[]): string[] {
  const names = layouts.map(({ selections }) => selections[0].firm ?? '');
  const starts = layouts.map((layout, at) => layout.description && `${names[at]} ${firstDates(layout)[0]}`);
  const lastWithStart = new Map(starts.map((start, at) => [start, at]));
  const fields = new Set(names.filter((_, at) => starts[at] && lastWithStart.get(starts[at]) !== at));
  const files = layouts.map(({ grid }) => nameFromFile(grid.name));
  return names.map((name, at) =>
    fields.has(name) && !headerKey(files[at]).includes(headerKey(name)) ? files[at] : name,
  );
}

/** Names the firm of each file that has no firm column: after the file or, if all share a name, its folder or sheet. */
function nameFirms(layouts: readonly Layout[], mayJoin: boolean): void {
  const unnamed = layouts.filter(({ isAnonymous }) => isAnonymous);
  const written = writtenNames(unnamed);
  const files = withoutYears(written, unnamed);
  const common = files.map((name) => (layouts.length > 1 && PART.test(name) ? 'part' : name));
  const folders = unnamed.map(({ grid }) => basename(dirname(grid.name)));
  const sheets = unnamed.map(({ grid }) => /sheet "(.*)"/.exec(grid.format)?.[1] ?? '');
  const differ = (each: string[]): boolean => new Set(each).size > 1;
  const areNames = (each: string[]): boolean =>
    differ(each) && !unnamed.every((layout, at) => startsIn(layout, each[at]));
  const names = differ(common) ? files : ([folders, sheets].find(areNames) ?? common);
  // What looks like a year may be a code, so the files still join by their whole names.
  const wholeNames = files.some((name, at) => name !== written[at]) ? [written, distinctiveParts(written)] : [];
  const aliases = [distinctiveParts(names), ...wholeNames];
  unnamed.forEach(({ selections: [selection] }, at) => {
    selection.firm = names[at];
    if (mayJoin) selection.aliases = [...aliases.map((each) => each[at]), ...(selection.aliases ?? ['', ''])];
  });
}

/** Lists the XBRL details of a file without a firm column under every name by which the file may be joined. */
function nameFiler(layout: Layout): void {
  const filer = layout.isAnonymous && layout.filers?.get('');
  const [{ firm = '', aliases = [] }] = layout.selections;
  if (filer) layout.filers = new Map([firm, ...aliases].map((name) => [name, filer]));
}

/** A kept column that one file scans as text is text in all. */
function alignKept(layouts: readonly Layout[]): void {
  const columns = layouts.flatMap(({ selections }) => selections.flatMap((selection) => selection.columns));
  const asText = new Set(columns.flatMap((column) => (column.isNumeric === false ? column.role : [])));
  for (const column of columns)
    if (column.isNumeric && !column.sameAs && asText.has(column.role)) column.isNumeric = false;
}

/** The SEC's files, which are read only once the firms are known, are added to `companyFacts`. */
export async function findLayouts(
  sources: Sources,
  purpose: Purpose,
  options: PanelOptions,
  held: HeldFiles,
  companyFacts?: JsonDocument[],
): Promise<Layout[]> {
  let opened = 0;
  let last: Layout | undefined;
  function recognise(grid: Grid): Layout | ItemTable {
    const frame = findHeader(grid, options);
    return findItemTable(grid, frame, options) ?? (last = findLayout(grid, frame, purpose, options));
  }
  function interpret(grid: Grid): Layout | ItemTable {
    const found = (last && shareLayout(last, grid)) ?? recognise(grid);
    if (++opened > MOST_WHOLE_HEADS) grid.shortenHead?.(found.frame.firstRow + SHORT_HEAD_ROWS);
    return found;
  }
  function take(document: JsonDocument): void {
    const cure = `Give it as ${option('debt', 'FILE')} or ${option('shares', 'FILE')}, beside a file of prices`;
    if (!companyFacts)
      throw new InputError(`${document.name} holds the SEC's facts of a company. ${cure}.`, 'missing-column');
    companyFacts.push(document);
  }
  const all: Layout[] = [];
  for (const found of await openSources(sources, options, true, interpret, held, { ...COMPANY_FACTS, take })) {
    all.push('item' in found ? await readItemTable(found, purpose, options) : found);
  }
  // A partition or a delisted ticker may well have no rows.
  const filled = all.filter(({ grid, frame }) => grid.head.length > frame.firstRow);
  const layouts = filled.length > 0 ? filled : all.slice(0, 1);
  nameFirms(layouts, purpose.keys === 'every');
  if (purpose.keep) alignKept(layouts);
  layouts.forEach(nameFiler);
  return layouts;
}

/** One day's file cannot show whether 01/02/2024 is in January, but all of them together may. */
function commonDateOrder(layouts: readonly Layout[]): DateOrder | undefined {
  const dates = layouts.flatMap(firstDates);
  try {
    return parseDates([...new Set(dates)], '', { timeZone: 'UTC' }).order;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** If files make their default points from different columns, each file is converted to this formula. */
const COMMON_FORMULA = {
  first: 'short_debt',
  long: 'long_debt',
  other: 'other_debt',
  whole: 'total_debt',
} satisfies DebtFormula;

/** Returns undefined if the records have no debt columns. */
export function pointOf({ values }: Records, options: PanelOptions): DefaultPoint | undefined {
  if (values.debt?.isDerived) {
    return { ...defaultPoint(COMMON_FORMULA, values, options), describe: (nameOf) => nameOf('debt') };
  }
  const isNeeded = (role: Role): boolean => values[role] !== undefined && !values[role].isOptional;
  // The layout has read just the columns of its formula, so the one that uses most of them is that formula.
  const formula = chooseFormula({ has: isNeeded, isNamed: isNeeded }, options);
  return formula && defaultPoint(formula, values, options);
}

/** Adds the columns of COMMON_FORMULA, and a column `debt` that serves to compare rows and to report bad cells. */
function deriveDebt(file: Records, point: DefaultPoint): void {
  const fields = valueFields(file);
  const slot = fields.length;
  for (const block of file.blocks) {
    const added = Array.from({ length: 5 }, () => new Float64Array(block.rows));
    for (let row = 0; row < block.rows; row++) {
      const cell = (at: number): number => block.numbers[at][row];
      const { short, long, other, whole } = point.partsOf(cell);
      [point.debtOf(cell)?.value ?? NaN, short, long, other, whole].forEach((value, at) => (added[at][row] = value));
    }
    block.numbers.push(...added);
    const { problems } = block;
    if (!problems) continue;
    problems[slot] = new Map(point.slots.flatMap((at) => [...(problems[at] ?? [])]));
    for (const at of point.slots) problems[at] = undefined;
  }
  file.remarks.push(`debt = ${point.describe((role) => file.values[role]?.header ?? role)} in some files`);
  const [, first] = fields.find(([, field]) => field.slot === point.slots[0]) as [Role, ValueField];
  for (const [role, field] of fields) if (isDebtRole(role)) field.isOptional = true;
  file.values.debt = { ...first, header: 'debt', isOptional: false, isDerived: true, slot };
  Object.values(COMMON_FORMULA).forEach((role, at) => {
    file.values[role] = { header: role, isOptional: true, slot: slot + 1 + at };
  });
}

/** Gives a file a column `debt_basis`, unless it has one, so that its rows keep their basis among those of other files. */
function stateBasis(file: Records, basis: string): void {
  const slot = file.blocks[0]?.texts.length;
  if (file.labels.debt_basis || slot === undefined) return;
  for (const block of file.blocks) block.texts.push(new Int32Array(block.rows));
  file.labels.debt_basis = { header: 'debt_basis', slot, texts: [basis] };
}

/** Lets files whose default points differ in formula or basis be merged into one table. */
function harmoniseDebts(files: readonly Records[], options: PanelOptions): void {
  const points = files.map((file) => pointOf(file, options));
  const forms = files.flatMap(
    ({ values }, at) => points[at]?.describe((role) => `${role} ${values[role]?.isZeroIfBlank}`) ?? [],
  );
  const areUnlike = new Set(forms).size > 1;
  const hasSeveralBases = new Set(points.flatMap((point) => point?.basis ?? [])).size > 1;
  points.forEach((point, at) => {
    if (point && (areUnlike || hasSeveralBases)) stateBasis(files[at], point.basis);
    if (point && areUnlike) deriveDebt(files[at], point);
  });
}

function refuseUnlike(files: readonly Records[]): void {
  const traits: ((file: Records) => string | undefined)[] = [
    ({ date }) => (date ? 'dates' : 'no dates'),
    ({ values }) => (values.equity ? 'a market capitalisation' : values.price && 'prices and shares'),
    ({ values }) => values.rate && (values.rate.isMonthlyAverage ? "months' average rates" : 'spot rates'),
    ({ values }) => values.net_income && `income by ${values.net_income.incomeSpan}`,
    (file) => {
      const [, money] = valueFields(file).find(([role]) => role === 'equity' || isDebtRole(role)) ?? [];
      return money && (money.unit ? 'a unit' : money.unit === undefined ? 'no unit' : undefined);
    },
  ];
  for (const trait of traits) {
    const described = files.flatMap((file) => (trait(file) ? { name: file.layout.grid.name, text: trait(file) } : []));
    const other = described.find(({ text }) => text !== described[0].text);
    if (!other) continue;
    const units = `${option('equityUnit')} and ${option('debtUnit')}`;
    const cure = other.text?.endsWith('unit')
      ? `State it in every header, or give ${units}`
      : 'Give them the same columns';
    const cause = `${described[0].name} has ${described[0].text}, but ${other.name} has ${other.text}`;
    throw new InputError(`${cause}, so they are not one table. ${cure}.`, 'conflicting-files');
  }
}

/** Reads the files, and makes one table of them. */
export async function readFiles(layouts: readonly Layout[], options: PanelOptions): Promise<Records> {
  if (layouts.length === 1) return readRecords(layouts[0], options);
  const likelyOrder = commonDateOrder(layouts);
  const files: Records[] = [];
  for (const alike of alikeFiles(layouts)) {
    const run = alike.length > 1 ? await scanRun(alike, options.threads) : undefined;
    if (run) files.push(await readRecords(alike[0], options, likelyOrder, run));
    else for (const layout of alike) files.push(await readRecords(layout, options, likelyOrder));
  }
  refuseUnlike(files);
  harmoniseDebts(files, options);
  return mergeRecords(files);
}

/** Keeps one row for each firm and date, if the vendor's revision numbers or the `duplicates` option say which. */
export function dropSupersededRows(records: Records, areStatements: boolean, { duplicates }: PanelOptions): void {
  dropOldRevisions(records);
  if (duplicates === 'last' && (records.date || areStatements)) keepLastDuplicates(records, areStatements);
}
