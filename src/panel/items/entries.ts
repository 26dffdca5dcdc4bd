/** Recognises and reads an item table, which has a row for each firm, date and accounting item. */
import { InputError } from '../../errors.js';
import { isMissing } from '../../io/cells/text.js';
import { lineOf, where, type Grid } from '../../io/grid.js';
import { headerKey } from '../../io/header-key.js';
import { rowWidth, sampleColumn, type Frame } from '../../io/header-row.js';
import { allowShortRows, raggedError, readAsOneBlock } from '../../io/read-cells.js';
import { quote } from '../../wording.js';
import { findColumns, hasValues, type FileColumn, type Sheet } from '../layout/header-columns.js';
import { isValueRole, recognise } from '../layout/headers.js';
import { isValueHeader } from '../layout/stated-units.js';
import type { PanelOptions } from '../options.js';
import type { Figure } from './pivot.js';

/** These headers are in the form that `headerKey` gives, and in order of preference. */
const TAG_HEADERS = ['tag', 'concept'];
const ITEM_HEADERS = ['stditemname', 'itemname', 'item', 'lineitem', 'variable', '项目', '科目', '指标'];
export const UNIT_HEADERS = ['unit', 'units', 'uom', '单位', '單位'];
/** These tags show that a table holds XBRL facts, because no vendor names its own items this way. */
export const XBRL_TAG =
  /^(?:LiabilitiesCurrent|LiabilitiesAndStockholdersEquity|EquityAndLiabilities|NetIncomeLoss|ProfitLoss|EntityCommonStockSharesOutstanding)$/;
const TAXONOMY = /^(?:us-gaap|ifrs-full|dei)[:_]/;

export interface ItemTable extends Sheet {
  item: FileColumn;
  value: FileColumn;
}

/** One row of the file. */
export interface Entry extends Figure<string> {
  cells: string[];
  line: number;
}

export function headed(columns: readonly FileColumn[], keys: readonly string[]): FileColumn | undefined {
  return keys.map((key) => columns.find(({ header }) => headerKey(header) === key)).find(Boolean);
}

/** Returns undefined unless this is an item table. The column of items is found by its header and its cells. */
export function findItemTable(grid: Grid, frame: Frame, options: PanelOptions): ItemTable | undefined {
  if (!frame.header.some(isValueHeader)) return undefined;
  const { columns } = findColumns(grid, frame, options);
  if (columns.some(hasValues)) return undefined;
  const named = Object.values(options.columns ?? {}).flat();
  // A cell in capitals may be a ticker, such as MV.
  const isItem = (cell: string): boolean =>
    named.includes(cell) ||
    XBRL_TAG.test(cell.replace(TAXONOMY, '')) ||
    (!/^[A-Z]+$/.test(cell) && isValueRole(recognise(cell)?.role));
  const candidates = columns.filter(({ role, kind, namedAs }) => !namedAs && (!role || kind === 'name'));
  const withItems = candidates.filter(({ index }) => sampleColumn(grid, frame, index, Infinity).some(isItem));
  const byCells = headed(withItems, ITEM_HEADERS) ?? withItems[0];
  const item = headed(candidates, TAG_HEADERS) ?? byCells ?? headed(candidates, ITEM_HEADERS);
  const value = columns.find(({ header }) => isValueHeader(header));
  return item && value && { grid, frame, columns, item, value };
}

/** Skips rows without an item or a value, which are headings, footers or blanks. */
export async function readEntries({ grid, frame, item, value }: ItemTable, options: PanelOptions): Promise<Entry[]> {
  const width = rowWidth(grid, frame);
  const plan = { firstRow: frame.firstRow, width, texts: [...frame.header.keys()], numbers: [] };
  const scan = await readAsOneBlock(grid, plan, options);
  allowShortRows(scan.blocks, width, Math.max(item.index, value.index) + 1);
  const entries: Entry[] = [];
  const [block] = scan.blocks;
  for (let row = 0; row < block.rows; row++) {
    const cells = block.texts.map((ids, slot) => scan.texts[slot][ids[row]]);
    const { [item.index]: name, [value.index]: figure } = cells;
    if (name === '' || name === item.header) continue;
    if ((block.ragged?.get(row) ?? 1) > 1) throw raggedError(grid, scan, width, block, row);
    if (!isMissing(figure))
      entries.push({ item: name.replace(TAXONOMY, ''), value: figure, cells, line: lineOf(block, row) });
  }
  return entries;
}

export function badCell({ grid }: ItemTable, { line, cells }: Entry, column: FileColumn, fault: string): InputError {
  const cause = `${column.header} is ${quote(cells[column.index])}, ${fault}`;
  return new InputError(`${where(grid, line)}: ${cause}. Correct the cell.`, 'invalid-cell');
}
