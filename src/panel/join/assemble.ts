/** Assembles one firm's rows from the panel and from whatever is joined to it. */
import { OPTIONAL_FIELDS, type FieldColumns } from '../fields.js';
import type { FirmRows } from '../panel.js';
import { sourceOf } from '../records/records.js';
import { readSeries, type SourceRows } from '../records/series.js';
import { ownAccount } from './accounts.js';
import { ownDebt } from './debts.js';
import { Draft } from './draft.js';
import type { PanelParts } from './join-files.js';
import { failAfterScaleErrors, fillMarketCaps } from './market-caps.js';
import { carryForward, lagAverages, ratesOn } from './rates.js';
import { shareholderReturns } from './returns.js';
import { Statements } from './statements.js';

/** A draft with the security's own market capitalisation and returns, before share classes are summed. */
export function startDraft(
  { panel, securities, shares }: PanelParts,
  security: number,
  series: SourceRows = readSeries(panel, securities, security),
): Draft {
  const draft = new Draft(panel, security, series);
  const statements = shares instanceof Statements ? shares : undefined;
  const prices = draft.column('price');
  const counts = statements?.join(draft) ?? draft.column('shares');
  if (prices && !panel.values.equity)
    fillMarketCaps(draft, prices, counts ?? draft.filled(shares as number), statements);
  draft.returns = shareholderReturns(draft, prices, counts);
  return draft;
}

function debtOf({ debt }: PanelParts, draft: Draft): Float64Array {
  if (typeof debt === 'number') return draft.filled(debt);
  return debt instanceof Statements ? debt.join(draft) : ownDebt(draft, debt);
}

function rateOf({ panel, rate }: PanelParts, draft: Draft): Float64Array {
  if (typeof rate === 'number') return draft.filled(rate);
  if (rate) return ratesOn(rate.bySecurity?.[draft.security] ?? rate, draft.days, draft.filled(NaN));
  const own = draft.column('rate') as Float64Array;
  if (panel.date && panel.values.rate?.isMonthlyAverage) return lagAverages(carryForward(own), draft);
  return panel.date && !panel.isComplete ? carryForward(own) : own;
}

export function assemble(parts: PanelParts, security: number, series?: SourceRows): FirmRows {
  const { panel, securities, classes, keptReaders } = parts;
  const draft = startDraft(parts, security, series);
  classes?.sum(draft);
  const { equity } = draft;
  // A complete column of equity has no blanks to look for, unless CRSP's zeros or share classes make some.
  const isFilled = panel.isComplete && panel.values.equity && !panel.values.equity.isCrsp && !classes;
  for (let row = 0; !isFilled && row < equity.length; row++) if (Number.isNaN(equity[row])) draft.skip(row);
  if (securities.names[security] === '') {
    const message = `${panel.keys[0].header} is empty on these rows`;
    draft.faults.push({ day: undefined, message, source: sourceOf(panel, securities.refs(security)[0]) });
  }
  const columns: FieldColumns = { equity, debt: debtOf(parts, draft), rate: rateOf(parts, draft) };
  failAfterScaleErrors(draft, columns.debt);
  for (const { name, role, join } of OPTIONAL_FIELDS) {
    const joined = parts.statementFields[name]?.lookUp(draft);
    const column = joined ?? (name === 'equityReturn' ? draft.returns : draft.column(role));
    if (!column) continue;
    const field = !joined && join === 'statement' && panel.values[role];
    columns[name] = field ? ownAccount(column, panel.date && draft.days, field) : column;
  }
  parts.debtBases.mark?.(draft);
  parts.checkCurrencies?.(draft);
  if (keptReaders.length === 0) return draft.finish(columns);
  return draft.finish({ ...columns, kept: keptReaders.map(({ read }) => read(draft, columns)) });
}
