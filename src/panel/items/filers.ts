/** Makes a table of statements, or of counts of shares, from the XBRL facts of many firms. */
import { formatDate } from '../../dates.js';
import { rowGrid, type Description } from '../../io/formats/values.js';
import { findFrame } from '../../io/header-row.js';
import { option } from '../../option-names.js';
import { joinSome } from '../../wording.js';
import { isStatementRole } from '../default-point.js';
import type { FiledShares } from '../join/splits.js';
import { findLayout, type Layout } from '../layout/layout.js';
import type { Purpose } from '../layout/purposes.js';
import type { Role } from '../layout/vendors.js';
import type { PanelOptions } from '../options.js';
import { balanceSheets, STATEMENT_TAGS } from './balance-sheets.js';
import { filingsOf, type Fact, type Filing } from './facts.js';
import { COVER_COUNT, filedSplits, PUBLIC_FLOAT, SHARE_TAGS, shareCounts } from './share-counts.js';

/** What a firm's facts say beyond its rows. */
export interface Filer extends FiledShares {
  /** The reason to give the user if the firm has no rows. */
  lack?: string;
}

type Cell = string | number;

interface FilerRows extends Filer {
  /** The cells that follow the firm's keys and the dates. */
  rows: { end: number; filed: number | undefined; cells: Cell[] }[];
  /** The dates of the filings that were skipped for being in the wrong scale. */
  misscaled?: number[];
}

const STATEMENT_HEADERS = [
  'current liabilities',
  'non-current liabilities',
  'total liabilities',
  'total assets',
  'net income TTM',
  'currency',
];
const LONG_PART = 'long-term debt or else non-current liabilities';
const MAY_BE_A_RECEIPT =
  'it is a foreign filer, so its price may be that of a depositary receipt for several shares. Give the market ' +
  `capitalisation, or the price of one ordinary share with ${option('columns.shares', COVER_COUNT)}`;

function statementRows(filings: readonly Filing[], named: readonly string[]): FilerRows {
  const { sheets, misscaled } = balanceSheets(filings, named);
  const rows = sheets.map((sheet) => {
    const { end, filed, current, long, liabilities, assets, income, unit } = sheet;
    return { end, filed, cells: [current, long, liabilities, assets, income, unit, ...sheet.named] };
  });
  const items = named.length > 0 ? named.join(' or ') : 'current or total liabilities, nor assets and equity';
  return { rows, misscaled, lack: `its facts have no ${items}` };
}

function shareCountRows(filings: readonly Filing[], named: readonly string[]): FilerRows {
  const tag = named.find((each) => shareCounts(filings, each).length > 0);
  const isForeign = filings.findLast(({ form }) => !form.startsWith('6-K'))?.form.startsWith('20-F');
  if (isForeign && !tag) return { rows: [], lack: MAY_BE_A_RECEIPT };
  const counts = shareCounts(filings, tag ?? COVER_COUNT);
  const cure = `Give the market capitalisation, or name another tag, as in ${option('columns.shares', 'CommonStockSharesOutstanding')}`;
  return {
    rows: counts.map(({ end, filed, value }) => ({ end, filed, cells: [value] })),
    lack: `its facts have no ${COVER_COUNT}, which the SEC leaves out where it is given by class of shares. ${cure}`,
    splits: filedSplits(filings, counts),
    floats: shareCounts(filings, PUBLIC_FLOAT),
  };
}

/** Takes one firm's facts at a time, and keeps only the few rows that are derived from them. */
export class FilerTable {
  /** The XBRL tags that this table reads. */
  readonly tags: ReadonlySet<string>;
  private readonly isOfShares: boolean;
  /** The user's names for the roles that this table fills. Each may be a tag, or a column of another file. */
  private readonly named: string[];
  private readonly namesFound = new Set<string>();
  private readonly rows: Cell[][] = [];
  private readonly misscaled: string[] = [];
  private readonly lines: number[] = [];
  private readonly filers = new Map<string, Filer>();

  constructor(
    private readonly purpose: Purpose,
    private readonly options: PanelOptions,
  ) {
    this.isOfShares = purpose.impliedRole === 'shares';
    const isOwn = (role: Role): boolean => (this.isOfShares ? role === 'shares' : isStatementRole(role));
    this.named = Object.entries(options.columns ?? {}).flatMap(([role, names]) => (isOwn(role as Role) ? names : []));
    this.tags = new Set([...(this.isOfShares ? SHARE_TAGS : STATEMENT_TAGS), ...this.named]);
  }

  /** `line` says where the firm is, for messages. */
  add(keys: readonly string[], line: number, facts: readonly Fact[]): void {
    const own = facts.filter(({ item }) => this.tags.has(item));
    for (const name of this.named) if (own.some(({ item }) => item === name)) this.namesFound.add(name);
    const rowsOf = this.isOfShares ? shareCountRows : statementRows;
    const { rows, misscaled = [], ...filer } = rowsOf(filingsOf(own), this.named);
    this.misscaled.push(...misscaled.map((day) => `${keys[0] ?? 'that'} on ${formatDate(day)}`));
    // A firm without figures gets an empty row, so that it is still joined and its message can say what is missing.
    for (const { end, filed, cells } of rows.length > 0 ? rows : [{ end: 0, filed: 0, cells: [] }]) {
      this.rows.push([...keys, formatDate(end), filed === undefined ? '' : formatDate(filed), ...cells]);
      this.lines.push(line);
    }
    for (const key of keys.length > 0 ? keys : ['']) this.filers.set(key, filer);
  }

  toLayout(source: Description, keyHeaders: readonly string[]): Layout {
    const { rows, named, namesFound, purpose } = this;
    const tags = named.map((name) => (namesFound.has(name) ? name : ''));
    const items = this.isOfShares ? [tags.find(Boolean) ?? 'shares'] : [...STATEMENT_HEADERS, ...tags];
    const hasFilingDates = rows.some((row) => row[keyHeaders.length + 1] !== '');
    const keys = [...keyHeaders, 'period end', hasFilingDates ? 'filed' : '', ...items];
    const grid = rowGrid({ ...source, keys, lines: Int32Array.from(this.lines) }, rows);
    const layout = findLayout(grid, findFrame(grid), { ...purpose, unit: 0 }, this.options);
    for (const column of layout.selections[0].columns) {
      column.isFromFacts = true;
      if (column.role === 'noncurrent_liabilities') column.header = LONG_PART;
    }
    if (this.misscaled.length > 0) {
      const cause = 'their figures are a thousand times or more off those filed earlier';
      layout.warnings.push(`filings skipped because ${cause}: ${joinSome(this.misscaled)}`);
    }
    return { ...layout, filers: this.filers, namesFound: [...layout.namesFound, ...namesFound] };
  }
}
