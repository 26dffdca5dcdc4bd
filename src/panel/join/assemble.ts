/** Assembles one firm's rows from the panel and from whatever is joined to it. */
import { SPLIT_SUSPECTED } from '../debt-marks.js';
import type { DefaultPoint } from '../default-point.js';
import { FIELDS, OPTIONAL_FIELDS, type FieldColumns, type FieldName } from '../fields.js';
import type { Role } from '../layout/vendors.js';
import type { FirmRows } from '../panel.js';
import type { Grouping } from '../records/grouping.js';
import { sourceOf, type Records } from '../records/records.js';
import { readSeries, type SourceRows } from '../records/series.js';
import { ownAccount } from './accounts.js';
import { fromHundredths, type CurrencyCheck } from './currencies.js';
import type { DebtBases } from './debt-bases.js';
import { ownDebt } from './debts.js';
import { Draft } from './draft.js';
import type { KeptReader } from './kept.js';
import { failAfterScaleErrors, fillMarketCaps, perShare } from './market-caps.js';
import { carryForward, lagAverages, ratesOn, type RateSeries } from './rates.js';
import { shareholderReturns } from './returns.js';
import type { ShareClasses } from './share-classes.js';
import { adjustCounts, adjustFiledCounts, suspectsSplit } from './splits.js';
import { Statements } from './statements.js';

/** Where each field of a panel comes from. If `shares` or `rate` is undefined, the panel's own column is used. */
export interface PanelParts {
  panel: Records;
  securities: Grouping;
  shares: number | Statements | undefined;
  debt: number | Statements | DefaultPoint;
  debtBases: DebtBases;
  rate: number | RateSeries | undefined;
  /** The optional fields that come from the statements. */
  statementFields: Partial<Record<FieldName, Statements>>;
  keptReaders: KeptReader[];
  countDates?: Statements;
  checkCurrencies?: CurrencyCheck;
  isInDollars: boolean;
  isRescaled: boolean;
  classes?: ShareClasses;
}

export function fieldsIn({ panel, shares, statementFields }: PanelParts): FieldName[] {
  const hasCounts = panel.values.price !== undefined && (shares instanceof Statements || 'shares' in panel.values);
  const isThere = FIELDS.filter(
    ({ name, role, join }) =>
      join === 'required' || name in statementFields || role in panel.values || (name === 'equityReturn' && hasCounts),
  );
  return isThere.map(({ name }) => name);
}

function columnOf({ values }: Records, { columns }: SourceRows, role: Role): Float64Array | undefined {
  const field = values[role];
  const column = field && columns[field.slot];
  if (column && field.isCrsp && role !== 'return')
    for (let row = 0; row < column.length; row++) column[row] = Math.abs(column[row]) || NaN;
  return column;
}

function startDraft({ panel, shares, countDates }: PanelParts, security: number, series: SourceRows): Draft {
  const cap = columnOf(panel, series, 'equity');
  const prices = columnOf(panel, series, 'price');
  const equity = cap ?? series.arena.take(Float64Array, series.days.length).fill(0);
  const draft = new Draft(series.days, equity, series.faults, panel.date !== undefined, series.arena);
  const counts = shares instanceof Statements ? shares.join(security, draft) : columnOf(panel, series, 'shares');
  if (!cap && prices) {
    const lots = columnOf(panel, series, 'lot');
    if (lots) perShare(prices, lots);
    const splits = columnOf(panel, series, 'split');
    const filer = shares instanceof Statements && draft.isDated ? shares.filerOf(security) : undefined;
    const isAdjusted = panel.values.price?.isSplitAdjusted === true;
    const priced = counts && { days: series.days, prices, counts, splits, isAdjusted };
    if (priced && filer) adjustFiledCounts(priced, filer);
    if (priced && splits) adjustCounts(priced, countDates?.lookUp(security, draft));
    fromHundredths(panel, series, prices);
    fillMarketCaps(draft, prices, counts ?? (shares as number), (row) =>
      shares instanceof Statements ? shares.sourceOn(security, draft, row) : sourceOf(panel, series.refs()[row]),
    );
    if (priced && filer && suspectsSplit(equity, priced, filer)) draft.markDebt(0, equity.length, SPLIT_SUSPECTED);
  }
  const given = columnOf(panel, series, 'return');
  draft.returns = shareholderReturns({ equity, given, prices, counts, spansGaps: !!panel.values.return?.isCrsp });
  return draft;
}

/** A security's own market capitalisation, before share classes are summed. */
export function ownEquity(parts: PanelParts, security: number): Draft {
  return startDraft(parts, security, readSeries(parts.panel, parts.securities, security));
}

function debtOf({ panel, debt }: PanelParts, security: number, series: SourceRows, draft: Draft): Float64Array {
  if (typeof debt === 'number') return draft.filled(debt);
  return debt instanceof Statements ? debt.join(security, draft) : ownDebt(panel, series, debt, draft);
}

function rateOf({ panel, rate }: PanelParts, security: number, series: SourceRows, draft: Draft): Float64Array {
  if (typeof rate === 'number') return draft.filled(rate);
  if (rate) return ratesOn(rate.bySecurity?.[security] ?? rate, series.days, draft.filled(NaN));
  const own = columnOf(panel, series, 'rate') as Float64Array;
  if (panel.date && panel.values.rate?.isMonthlyAverage) return lagAverages(carryForward(own), draft);
  return panel.date && !panel.isComplete ? carryForward(own) : own;
}

export function assemble(
  parts: PanelParts,
  security: number,
  series: SourceRows = readSeries(parts.panel, parts.securities, security),
): FirmRows {
  const { panel, securities, classes } = parts;
  const draft = startDraft(parts, security, series);
  classes?.sum(security, draft);
  const { equity } = draft;
  draft.skipWithoutEquity();
  if (securities.names[security] === '') {
    draft.faults.push({
      day: undefined,
      message: `${panel.keys[0].header} is empty on these rows`,
      source: sourceOf(panel, securities.refs(security)[0]),
    });
  }
  const columns: FieldColumns = {
    equity,
    debt: debtOf(parts, security, series, draft),
    rate: rateOf(parts, security, series, draft),
  };
  failAfterScaleErrors(draft, columns.debt);
  for (const { name, role, join } of OPTIONAL_FIELDS) {
    const joined = parts.statementFields[name]?.lookUp(security, draft);
    const column = joined ?? (name === 'equityReturn' ? draft.returns : columnOf(panel, series, role));
    if (!column) continue;
    const field = !joined && join === 'statement' && panel.values[role];
    columns[name] = field ? ownAccount(column, panel.date && series.days, field) : column;
  }
  parts.debtBases.mark?.({ security, series, draft });
  parts.checkCurrencies?.({ security, series, draft });
  if (parts.keptReaders.length === 0) return draft.finish(columns);
  return draft.finish({
    ...columns,
    kept: parts.keptReaders.map(({ read }) => read({ security, series, draft, columns })),
  });
}
