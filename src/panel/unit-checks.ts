/** Refuses a panel whose figures show that a vendor's usual unit is not the file's. */
import { InputError } from '../errors.js';
import { option } from '../option-names.js';
import { quote } from '../wording.js';
import { isDebtRole } from './default-point.js';
import { assemble, type Parts } from './join/assemble.js';
import { priceCurrencyOf } from './join/currencies.js';
import { Statements } from './join/statements.js';
import { unitName } from './layout/units.js';
import type { PanelOptions } from './options.js';
import type { FirmRows } from './panel.js';
import { valueFields, type ValueField } from './records/records.js';

/** Debt over equity, or its inverse. A slip of a thousand takes a usual firm beyond the first; a lone firm may be odd. */
const ABSURD = { forMany: 200, forFew: 1000 };
const MANY_FIRMS = 3;
/** A firm with fewer rows gets no numbers, whatever its units. */
const LEAST_ROWS = 4;
const IN_HUNDREDTHS = /\.(?:L|JO|TA)$| (?:LN|SJ|IT) Equity$/;
/** Few issues or buy-backs change a market capitalisation this much in one step, and most splits do. */
const SPLIT_LIKE = 1.45;

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

function refusePence({ panel }: Parts, firms: readonly string[], options: PanelOptions): void {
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

function assumedUnits({ panel, debt, shares }: Parts): [string, ValueField][] {
  const counts = (shares instanceof Statements ? shares.records : panel).values.shares;
  const debts = valueFields(debt instanceof Statements ? debt.records : panel);
  const sides: [string, ValueField | undefined][] = [
    ['equityUnit', panel.values.equity ?? counts],
    ['debtUnit', debts.find(([role, { isOptional }]) => isDebtRole(role) && !isOptional)?.[1]],
  ];
  return sides.filter((side): side is [string, ValueField] => Boolean(side[1]?.isUnitAssumed && side[1].unit));
}

function typicalLeverage({ equity, debt, equityVol }: FirmRows): number | undefined {
  if (equity.length < LEAST_ROWS && !equityVol) return undefined;
  return median(Array.from(equity, (value, row) => debt[row] / value).filter((ratio) => ratio > 0 && ratio < Infinity));
}

function refuseAbsurdLeverage(parts: Parts, sample: readonly number[]): void {
  const assumed = assumedUnits(parts);
  if (assumed.length === 0) return;
  const leverages = sample.flatMap((security) => typicalLeverage(assemble(parts, security)) ?? []);
  const limit = leverages.length >= MANY_FIRMS ? ABSURD.forMany : ABSURD.forFew;
  if (2 * leverages.filter((ratio) => ratio > limit || ratio < 1 / limit).length <= leverages.length) return;
  const habits = assumed.map(([, { header, unit = 0 }]) => `${header} in ${unitName(unit)}`).join(' and ');
  const [[name]] = assumed;
  throw new InputError(
    `With ${habits}, as the vendor has it, debt is typically ${Number(median(leverages).toPrecision(2))} times equity. ` +
      `Give the file's own units with ${option('equityUnit')} and ${option('debtUnit')}, such as ${option(name, 'ones')}.`,
    'missing-option',
    name,
  );
}

/** `sample` holds some of the securities, chosen without regard to their order in the file. */
export function checkUnits(
  parts: Parts,
  firms: readonly string[],
  sample: readonly number[],
  options: PanelOptions,
): void {
  refusePence(parts, firms, options);
  refuseAbsurdLeverage(parts, sample);
}

/** Without the splits, an adjusted price times counts as they were leaves a jump, and the wrong level before it. */
export function splitWarnings(parts: Parts, sample: readonly number[]): string[] {
  const { panel, securities, shares } = parts;
  const { price, split } = panel.values;
  if (!price?.isSplitAdjusted || split || typeof shares === 'number') return [];
  const jumps = (equity: Float64Array): boolean =>
    equity.some((value, row) => Math.abs(Math.log(value / equity[row - 1])) > Math.log(SPLIT_LIKE));
  const security = sample.find((each) => jumps(assemble(parts, each).equity));
  if (security === undefined) return [];
  return [
    `the market capitalisation of ${quote(securities.names[security])} jumps. If it split, ${price.header} is adjusted ` +
      'and the shares are not: add a Stock Splits column, or give the traded price',
  ];
}
