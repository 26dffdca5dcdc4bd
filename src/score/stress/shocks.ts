/** Shocks, from a flag's text, from rows or from a file. */
import { checkNumber, type Domain } from '../../checks.js';
import { InputError, isInputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { refuseText } from '../../core/options/kinds.js';
import { inOneSpelling } from '../../panel/join/keys.js';
import { isMistyped, isNameWithUnit, statedUnits } from '../../panel/layout/stated-units.js';
import { parseNumber, shiftPoint, Spelling } from '../../io/cells/numbers.js';
import { isFormulaError, isMissing, isTotalLabel } from '../../io/cells/text.js';
import type { FileOptions } from '../../io/options.js';
import { readRows, type RowSource } from '../../io/row-source.js';
import type { Table } from '../../io/table.js';
import { quote } from '../../wording.js';
import type { ShockChanges } from '../../core/models/shock.js';

/** One row of shocks. Any other field, such as `firm` or a kept `sector`, limits it to the firms that have that value. */
export interface ShockRow extends ShockChanges {
  shock: string;
  [column: string]: string | number | null | undefined;
}

export interface ShockRule {
  shock: string;
  changes: ShockChanges;
  /** By header, the cells that a firm's row must have. */
  scope: Record<string, string>;
}

const ABOVE_ALL_LOST: Domain = { accepts: (x) => x > -1 && x < Infinity, description: 'a change above -100%' };

const DOMAINS: Record<keyof ShockChanges, Domain> = {
  equity: ABOVE_ALL_LOST,
  debt: { accepts: (x) => x >= -1 && x < Infinity, description: 'a change of -100% or more' },
  vol: ABOVE_ALL_LOST,
  rate: { accepts: (x) => Math.abs(x) < 1, description: 'a change of under 100 points, such as +2% or +200bp' },
};
export const CHANGE_NAMES = Object.keys(DOMAINS) as (keyof ShockChanges)[];

/**
 * A change this large without a % sign is refused. A bare 50 far more often means 50% than 5,000%, and a rate of 0.25
 * more often means a quarter of a point than 25 points.
 */
const LEAST_DOUBTFUL: Record<keyof ShockChanges, number> = { equity: 5, debt: 5, vol: 5, rate: 0.25 };
/** Columns of free text, which are not used to choose firms. */
const REMARKS = /^(?:description|(?:remark|comment|note)s?)$/i;
const BASIS_POINTS = /\s*bps?$/i;

function checkChange(name: keyof ShockChanges, value: number, isBare: boolean): number {
  const isDoubtful = Math.abs(value) >= LEAST_DOUBTFUL[name] || !DOMAINS[name].accepts(value);
  if (isBare && isDoubtful && Number.isFinite(value)) {
    const percent = shiftPoint(value, 2);
    refuseText(`${name} is ${value}, which is ${percent}%. Give ${DOMAINS[name].description}, with its % sign.`);
  }
  return checkNumber(name, value, DOMAINS[name]);
}

/** `unit` is the power of ten that applies to a number without % or bp. */
function parseChange(name: keyof ShockChanges, text: string, unit?: number): number {
  const shift = BASIS_POINTS.test(text) ? -4 : unit;
  const parsed = parseNumber(text.replace(BASIS_POINTS, ''), shift);
  if (!parsed || parsed.spelling === Spelling.CommaOrGroup)
    refuseText(`${name} is ${quote(text)}. Write a change such as -30%, +0.5 or +200bp.`);
  return checkChange(name, parsed.value, shift === undefined && !parsed.isPercent);
}

/** `crash:equity=-30%,vol=+50%`. Without a name, the changes are the name. */
export function parseShock(text: string): ShockRule {
  const colon = text.lastIndexOf(':');
  const changes: ShockChanges = {};
  for (const pair of text.slice(colon + 1).split(',')) {
    const [name, value, ...rest] = pair.split('=').map((part) => part.trim()) as [keyof ShockChanges, ...string[]];
    if (value === undefined || rest.length > 0)
      refuseText('Write a name and changes, as in crash:equity=-30%,vol=+50%.');
    if (!CHANGE_NAMES.includes(name)) refuseText(`${quote(name)} cannot be shocked. Use ${CHANGE_NAMES.join(', ')}.`);
    if (name in changes) refuseText(`${name} is shocked twice. Give it once.`);
    changes[name] = parseChange(name, value);
  }
  return { shock: (colon < 0 ? text : text.slice(0, colon)).trim(), changes, scope: {} };
}

function placed<Value>(place: string, optionName: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw isInputError(error) ? new InputError(`${place}: ${error.message}`, 'invalid-shock', optionName) : error;
  }
}

export function parseShocks(texts: readonly string[], optionName: string): ShockRule[] {
  return texts.map((text) => placed(`The shock ${quote(text)}`, optionName, () => parseShock(text)));
}

/**
 * The table's own reader handles decimal commas and % signs. Basis points make it fail, and the text is then parsed
 * here.
 */
async function readChanges(table: Table, name: keyof ShockChanges, header: string): Promise<(number | undefined)[]> {
  const texts = await table.text(header);
  const numbers = await table
    .numbers(header)
    .catch((error) => (isInputError(error) ? undefined : Promise.reject(error)));
  const units = statedUnits(table, header);
  return texts.map((text, row) =>
    placed(table.where(row), 'shocks', () => {
      if (isMissing(text) && !isFormulaError(text)) return undefined;
      if (Number(units[row]) > 0) refuseText(`${header} is an amount. Give a relative change, such as -30%.`);
      if (!numbers || isFormulaError(text)) return parseChange(name, text, units[row]);
      if (/[%％]/.test(text)) return checkChange(name, numbers[row], false);
      return checkChange(name, shiftPoint(numbers[row], units[row] ?? 0), units[row] === undefined);
    }),
  );
}

/**
 * The table's reader leaves out first and last rows that look like labels or totals. Such a row may be a shock, so it
 * is refused.
 */
function checkLeftOut(table: Table, header: string): void {
  for (const { where, label, text } of table.parts.flatMap((part) => part.leftOut(header))) {
    const refuse = (cause: string): never => placed(where, 'shocks', () => refuseText(cause));
    if (isTotalLabel(label)) refuse(`${quote(label)} reads as a total. Remove the row, or rename the shock.`);
    if (isMistyped(text)) refuse(`${quote(label)} reads as a row of labels. Write changes such as -30% or +200bp.`);
  }
}

export async function readShocks(source: RowSource, options: FileOptions): Promise<ShockRule[]> {
  const table = await readRows(source, option('shocks'), options);
  const nameHeader = table.find('shock', 'scenario', 'name');
  if (nameHeader === undefined) {
    const wanted = `the column shock and any of ${CHANGE_NAMES.join(', ')}`;
    throw new InputError(
      `${table.name} needs ${wanted}, but has ${table.header.join(', ')}.`,
      'missing-column',
      'shocks',
    );
  }
  const shocks = inOneSpelling(await table.text(nameHeader));
  const rules = shocks.map((shock): ShockRule => ({ shock, changes: {}, scope: {} }));
  for (const header of table.header.filter((one) => one !== '' && one !== nameHeader && !REMARKS.test(one))) {
    const name = CHANGE_NAMES.find((one) => isNameWithUnit(header, one === 'vol' ? [one, 'volatility'] : [one]));
    const cells = name ? await readChanges(table, name, header) : await table.text(header);
    if (name) checkLeftOut(table, header);
    cells.forEach((cell, row) => {
      if (cell === undefined || cell === '') return;
      if (name && name in rules[row].changes)
        placed(table.where(row), 'shocks', () => refuseText(`${name} is shocked twice. Give it once.`));
      if (name) rules[row].changes[name] = cell as number;
      else rules[row].scope[header] = cell as string;
    });
  }
  return rules;
}
