/** Refuses a panel whose headers or figures show that a column is being read in the wrong unit or meaning. */
import { InputError } from '../errors.js';
import { shiftPoint } from '../io/cells/numbers.js';
import { option } from '../option-names.js';
import { present, quote } from '../wording.js';
import { isDebtRole } from './default-point.js';
import { FIELDS } from './fields.js';
import { assemble } from './join/assemble.js';
import { priceCurrencyOf } from './join/currencies.js';
import type { PanelParts } from './join/join-files.js';
import { Statements } from './join/statements.js';
import { currencyIn, unitName, unknownUnit } from './layout/units.js';
import type { PanelOptions } from './options.js';
import type { FirmRows } from './panel.js';
import { valueFields, type Records, type ValueField } from './records/records.js';
import { sampleOf } from './sample.js';

/**
 * Limits on debt over equity and its inverse. A unit that is wrong by 1,000 takes a typical firm beyond `forMany`. The
 * limit for a few firms is wider, because one firm may truly be extreme.
 */
const ABSURD = { forMany: 200, forFew: 1000 };
const MANY_FIRMS = 3;
/** A firm with fewer rows gets no numbers, whatever its units. */
const LEAST_ROWS = 4;
export const IN_HUNDREDTHS = /\.(?:L|JO|TA)$| (?:LN|SJ|IT) Equity$/;
/** Few issues or buy-backs change a market capitalisation this much in one step, and most splits do. */
const SPLIT_LIKE = 1.45;
/** A bare 0.15 may mean 0.15%, which has been common for years on end, whereas 15% is very rare. Even 10% is rare. */
const HIGH_RATIO = { warned: 0.1, refused: 0.15 };
const DATASTREAM_TITLE = /^MARKET VAL/;
const DATASTREAM_UNITS = `Datastream usually needs ${option('equityUnit', 'millions')} ${option('debtUnit', 'thousands')}`;
const NEARLY_ALL = 0.9;
/** Even a bank's liabilities fall short of its assets by far more than this share. */
const ROUNDING = 1e-3;

/** A column that equity or debt is made of, with the option that gives its unit. */
interface MoneyColumn extends ValueField {
  side: 'equityUnit' | 'debtUnit';
}

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The file that a part of the panel comes from. */
export function fileOf(parts: PanelParts, part: 'debt' | 'shares'): Records {
  const source = parts[part];
  return source instanceof Statements ? source.records : parts.panel;
}

/** Lists the columns that equity is made of, and then those of debt. */
function moneyColumns(parts: PanelParts): MoneyColumn[] {
  const { equity, price } = parts.panel.values;
  const ofEquity = equity ? [equity] : [fileOf(parts, 'shares').values.shares, price];
  const ofDebt = valueFields(fileOf(parts, 'debt')).filter(([role, field]) => isDebtRole(role) && !field.isOptional);
  return [
    ...ofEquity.flatMap((field): MoneyColumn[] => (field ? [{ ...field, side: 'equityUnit' }] : [])),
    ...ofDebt.map(([, field]): MoneyColumn => ({ ...field, side: 'debtUnit' })),
  ];
}

function refusePence({ panel }: PanelParts, firms: readonly string[], options: PanelOptions): void {
  const { price } = panel.values;
  const isOpen = price && (price.unit === undefined || price.isUnitAssumed) && options.equityUnit === undefined;
  const firm = isOpen && !priceCurrencyOf(panel) && firms.find((name) => IN_HUNDREDTHS.test(name));
  if (!firm) return;
  throw new InputError(
    `${quote(firm)} is listed where prices are quoted in pence or cents. Add ${option('equityUnit', 0.01)} if ` +
      `${price.header} is, or ${option('equityUnit', 'ones')} if not. For firms of several markets, add a currency ` +
      'column that says GBX on the rows in pence.',
    'missing-option',
    'equityUnit',
  );
}

/** A unit that is not understood does no harm if all the amounts are in it. */
function refuseUnknownUnit(columns: readonly MoneyColumn[]): void {
  const unknown = columns.find(({ header, unit }) => unit === undefined && unknownUnit(header));
  const other = unknown && columns.find(({ header }) => unknownUnit(header) !== unknownUnit(unknown.header));
  if (!other) return;
  throw new InputError(
    `${quote(unknown.header)} may state a unit that is not known, and that ${quote(other.header)} does not share. ` +
      `Give it with ${option(unknown.side)}, such as ${option(unknown.side, 'ones')}.`,
    'missing-option',
    unknown.side,
  );
}

export function refuseTwoCurrencies(columns: readonly { header: string }[]): void {
  const headers = columns.map(({ header }) => header).filter(currencyIn);
  const other = headers.find((header) => currencyIn(header) !== currencyIn(headers[0]));
  if (!other) return;
  throw new InputError(`${quote(headers[0])} and ${quote(other)} are in two currencies. Convert one.`, 'invalid-value');
}

/** The median of these ratios of debt to equity, if most of them are absurd. */
export function absurdLeverage(leverages: readonly number[], firmCount: number): number | undefined {
  const limit = firmCount >= MANY_FIRMS ? ABSURD.forMany : ABSURD.forFew;
  const absurd = leverages.filter((ratio) => ratio > limit || ratio < 1 / limit);
  return 2 * absurd.length > leverages.length ? Number(median(leverages).toPrecision(2)) : undefined;
}

function typicalLeverage({ equity, debt, equityVol }: FirmRows): number | undefined {
  if (equity.length < LEAST_ROWS && !equityVol) return undefined;
  return median(Array.from(equity, (value, row) => debt[row] / value).filter((ratio) => ratio > 0 && ratio < Infinity));
}

function refuseAbsurdLeverage(columns: MoneyColumn[], sample: FirmRows[], options: PanelOptions): void {
  const assumed = columns.filter(({ isUnitAssumed, unit }) => isUnitAssumed && unit);
  const isStated =
    columns.at(-1)?.side === 'debtUnit' &&
    columns.every(({ unit, isUnitAssumed }) => unit !== undefined && !isUnitAssumed);
  if (assumed.length === 0 && (isStated || options.debtUnit !== undefined)) return;
  const leverages = sample.flatMap((rows) => typicalLeverage(rows) ?? []);
  const typical = absurdLeverage(leverages, leverages.length);
  if (typical === undefined) return;
  const assumedUnits = assumed.map(({ header, unit = 0 }) => `${header} in ${unitName(unit)}`).join(' and ');
  const side = assumed[0]?.side ?? 'debtUnit';
  const hint = DATASTREAM_TITLE.test(columns[0].header) ? ` ${DATASTREAM_UNITS}.` : '';
  throw new InputError(
    `${assumedUnits ? `With ${assumedUnits}, as the vendor has it, debt` : 'Debt'} is typically ${typical} times equity. ` +
      `Give the files' own units with ${option('debtUnit')} and ${option('equityUnit')}, or ${option(side, 'ones')} if the figures are meant as they stand.${hint}`,
    'missing-option',
    side,
  );
}

/** Indian sites, among others, print the sum of the balance sheet's right side as Total Liabilities. */
export function refuseEquityInLiabilities(header: string, liabilities: number[], assets: number[]): void {
  const gaps = liabilities.map((value, row) => Math.abs(value / assets[row] - 1)).filter(Number.isFinite);
  if (gaps.filter((gap) => gap < ROUNDING).length <= NEARLY_ALL * gaps.length) return;
  throw new InputError(
    `${header} equals the total assets, so it includes equity. Subtract share capital and reserves from it, ` +
      'or remove the column and give the borrowings.',
    'invalid-value',
  );
}

/** The median of a ratio that states no unit, and so is read as a decimal. Throws if per cent is more likely. */
function bareRatio(name: 'rate' | 'dividendYield', { values }: Records, sample: readonly FirmRows[]): number {
  const { role, doubt } = FIELDS.find((each) => each.name === name) as (typeof FIELDS)[number];
  const field = values[role];
  if (!field || field.unit !== undefined || field.hasPercentSigns) return NaN;
  const usual = median(sample.flatMap((rows) => median([...(rows[name] ?? [])].filter((value) => value > 0)) ?? []));
  if (!(usual > HIGH_RATIO.refused)) return usual;
  throw new InputError(
    `${field.header} is typically ${usual}, which as a decimal is ${shiftPoint(usual, 2)}%, and may be in per cent. ${doubt?.cure}.`,
    'missing-option',
    name === 'rate' ? 'rateUnit' : undefined,
  );
}

/** A split-adjusted price times unadjusted counts makes the market cap jump at a split, and be wrong before it. */
function splitWarning({ panel, securities, shares }: PanelParts, sample: readonly FirmRows[]): string | undefined {
  const { price, split } = panel.values;
  if (!price?.isSplitAdjusted || split || typeof shares === 'number') return undefined;
  const at = sample.findIndex(({ equity }) =>
    equity.some((value, row) => Math.abs(Math.log(value / equity[row - 1])) > Math.log(SPLIT_LIKE)),
  );
  if (at < 0) return undefined;
  return (
    `the market capitalisation of ${quote(securities.names[sampleOf(securities)[at]])} jumps. If it split, ` +
    `${price.header} is adjusted and the shares are not: add a Stock Splits column, or give the traded price`
  );
}

function unitWarning({ values }: Records, columns: readonly MoneyColumn[], options: PanelOptions): string | undefined {
  const equity = values.equity ?? { header: '', unit: values.shares?.unit ?? 0 };
  const debtUnit = columns.find(({ side }) => side === 'debtUnit')?.unit ?? (options.debtUnit && 0);
  if (equity.unit && debtUnit === undefined)
    return `debt states no unit and is read in ones. If it is not, add ${option('debtUnit')}`;
  if (debtUnit && equity.unit === undefined)
    return `equity states no unit and is read in ones. If it is not, add ${option('equityUnit')}`;
  const isBare = equity.unit === undefined && debtUnit === undefined;
  return isBare && DATASTREAM_TITLE.test(equity.header) ? `no unit is stated. ${DATASTREAM_UNITS}` : undefined;
}

/** Checks the units on the sampled firms. Throws on a clear error, and returns warnings for doubtful cases. */
export function checkUnits(parts: PanelParts, firms: readonly string[], options: PanelOptions): string[] {
  const columns = moneyColumns(parts);
  const sample = sampleOf(parts.securities).map((security) => assemble(parts, security));
  refusePence(parts, firms, options);
  refuseUnknownUnit(columns);
  refuseTwoCurrencies(columns);
  refuseAbsurdLeverage(columns, sample, options);
  const { total_liabilities: total } = { ...parts.panel.values, ...fileOf(parts, 'debt').values };
  const both = sample.filter((rows) => rows.totalLiabilities && rows.totalAssets);
  const pooled = (name: 'totalLiabilities' | 'totalAssets'): number[] =>
    both.flatMap((rows) => [...(rows[name] ?? [])]);
  if (total) refuseEquityInLiabilities(total.header, pooled('totalLiabilities'), pooled('totalAssets'));
  bareRatio('dividendYield', parts.panel, sample);
  const rate = bareRatio('rate', parts.rates ?? parts.panel, sample);
  const rateWarning = `a rate of ${rate} is read as ${shiftPoint(rate, 2)}%. If it means ${rate}%, add ${option('rateUnit', 'percent')}`;
  const warnings = [splitWarning(parts, sample), unitWarning(parts.panel, columns, options)];
  return present([...warnings, rate > HIGH_RATIO.warned && rateWarning]);
}
