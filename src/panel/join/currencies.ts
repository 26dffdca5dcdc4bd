/** Currencies are never converted. A row whose debt and equity are in different currencies becomes a fault. */
import { formatDate } from '../../dates.js';
import { shiftPoint } from '../../io/cells/numbers.js';
import { isDebtRole } from '../default-point.js';
import { currencyIn } from '../layout/units.js';
import { textAt, valueFields, type Records, type TextField, type ValueField } from '../records/records.js';
import type { Draft } from './draft.js';
import type { Files } from './join-files.js';
import { textIds } from './kept.js';
import type { Statements } from './statements.js';

/** The minor units in which London, Johannesburg and Tel Aviv quote. GBp differs from GBP only in case. */
const HUNDREDTHS: Record<string, string> = {
  GBp: 'GBP',
  GBX: 'GBP',
  GBx: 'GBP',
  ZAc: 'ZAR',
  ZAC: 'ZAR',
  ILA: 'ILS',
  ILs: 'ILS',
};
const SYNONYMS: Record<string, string> = { RMB: 'CNY', CNH: 'CNY', NTD: 'TWD' };

function currencyCodeOf(text: string): string | undefined {
  if (!/^[a-z]{3}$/i.test(text) || /^(?:nan|nil)$/i.test(text)) return undefined;
  return HUNDREDTHS[text] ?? SYNONYMS[text.toUpperCase()] ?? text.toUpperCase();
}

export function isHundredth(currency: string): boolean {
  return Object.hasOwn(HUNDREDTHS, currency);
}

export function priceCurrencyOf({ labels }: Records): TextField | undefined {
  return labels.price_currency ?? labels.currency;
}

/** Divides by 100 the prices whose currency is a minor unit, unless the header or the user has given the unit. */
export function fromHundredths({ panel, series }: Draft, prices: Float64Array): void {
  const field = priceCurrencyOf(panel);
  const { unit, isUnitAssumed } = panel.values.price ?? {};
  if (!field?.texts.some(isHundredth) || (unit !== undefined && !isUnitAssumed)) return;
  series.refs().forEach((ref, row) => {
    if (isHundredth(textAt(panel, ref, field))) prices[row] = shiftPoint(prices[row], -2);
  });
}

/**
 * The currency of a panel that has no column for it. CRSP's prices are in dollars. So are prices that are joined to the
 * SEC's facts, unless their header names another currency.
 */
function impliedCurrency({ values }: Records, debt: Records): string | undefined {
  const { isCrsp, header = '' } = values.equity ?? values.price ?? {};
  if (isCrsp) return 'USD';
  const isBesideFacts = debt.layout.filers && debt.labels.currency?.texts.some(currencyCodeOf);
  return isBesideFacts ? (currencyIn(header) ?? 'USD') : undefined;
}

/** Returns undefined if there is nothing to check: a side states no currency, or the files have only one. */
export function currencyCheck(panel: Records, statements?: Statements): ((draft: Draft) => void) | undefined {
  const ofDebt = (statements?.records ?? panel).labels.currency;
  const ofEquity = statements ? priceCurrencyOf(panel) : panel.labels.price_currency;
  const implied = impliedCurrency(panel, statements?.records ?? panel);
  if (!ofDebt || !(ofEquity || implied)) return undefined;
  const isAssumed = !ofEquity && statements?.records.layout.filers;
  const cure = isAssumed ? 'convert one, or give the prices a column currency if they are in another' : 'convert one';
  const equityCodes = (ofEquity?.texts ?? [implied ?? '']).map(currencyCodeOf);
  const debtCodes = ofDebt.texts.map(currencyCodeOf);
  if (new Set([...equityCodes, ...debtCodes].filter(Boolean)).size < 2) return undefined;
  const equityIds = ofEquity && textIds(ofEquity);
  const debtIds = textIds(ofDebt, statements);
  return (draft) => {
    const ids = equityIds?.(draft);
    debtIds(draft).forEach((id, row) => {
      const equity = equityCodes[ids?.[row] ?? 0];
      const debt = debtCodes[id];
      if (!equity || !debt || equity === debt) return;
      const on = draft.isDated ? ` on ${formatDate(draft.days[row])}` : '';
      draft.fail(row, `debt${on} is in ${debt} and equity in ${equity}: ${cure}`, draft.sourceOf(row));
    });
  };
}

function statesDollars(field: ValueField | undefined, currency: TextField | undefined): boolean {
  const codes = currency?.texts.map(currencyCodeOf).filter(Boolean) ?? [];
  if (codes.length > 0) return codes.every((code) => code === 'USD');
  return Boolean(field?.isInDollars || field?.isCrsp);
}

/** Whether equity has a known scale, and the files say that it, or else the debt, is in US dollars. */
export function isInDollars({ panel, debt = panel, shares = panel }: Files<Records>): boolean {
  const { equity, price } = panel.values;
  const factors = equity ? [equity] : [price, shares.values.shares];
  // With a share count from the SEC, the price is taken to be per share, so it need not state a unit.
  const stated = shares.values.shares?.isFromFacts && !equity ? factors.slice(1) : factors;
  if (stated.some((field) => field?.unit === undefined)) return false;
  const [, amount] = valueFields(debt).find(([role]) => isDebtRole(role)) ?? [];
  const ofEquity = priceCurrencyOf(panel);
  if (!ofEquity && debt.layout.filers) return impliedCurrency(panel, debt) === 'USD';
  if (statesDollars(factors[0], ofEquity)) return true;
  return !ofEquity && amount?.unit !== undefined && statesDollars(amount, debt.labels.currency);
}
