/** Recognises one header. */
import type { DebtBasis } from '../../debt-basis.js';
import { fieldOf } from '../fields.js';
import { isUnitWord, trailingUnit } from './units.js';
import { wordsOf } from '../../io/header-key.js';
import { VENDORS, type Role, type Traits } from './vendors.js';

export interface KnownHeader extends Traits {
  role: Role;
  /** Among columns of one role, the lowest is taken. */
  rank: number;
  /** The unit that the header itself states. */
  statedUnit?: number;
}

const BASIS_OF_ROLE: Partial<Record<Role, DebtBasis>> = {
  short_debt: 'borrowings',
  total_debt: 'total-debt',
  total_liabilities: 'total-liabilities',
};

const KNOWN_HEADERS = new Map<string, KnownHeader>();
for (const [role, headers, traits] of Object.values(VENDORS).flat()) {
  const keys = headers.toLowerCase().replace(/[ _./&-]/g, '');
  for (const key of keys.split(',')) {
    KNOWN_HEADERS.set(key, { basis: BASIS_OF_ROLE[role], ...traits, role, rank: KNOWN_HEADERS.size });
  }
}

/** The columns that equity and the default point are made from. */
const COMPONENT_ROLES = /^(?:price|shares|\w+_debt|\w+_liabilities)$/;
const BARE_NUMBERS: readonly Role[] = ['split', 'lot', 'revision'];

export function isRatio(role: Role | undefined): boolean {
  return fieldOf(role)?.unit === 'ratio';
}

export function isValueRole(role: Role = 'other'): boolean {
  return fieldOf(role) !== undefined || COMPONENT_ROLES.test(role) || BARE_NUMBERS.includes(role);
}

/** "Debt (%)" is no debt, and "Maturity (m)" is not in millions. */
export function unitSuits(unit: number | undefined, role: Role): boolean {
  if (unit === undefined || role === 'other') return true;
  return isRatio(role) ? unit <= 0 : (fieldOf(role)?.unit === 'money' || COMPONENT_ROLES.test(role)) && unit >= 0;
}

const MINOR_UNIT = /[ _]*(?:\((?:in )?(?:[Pp]ence|[Cc]ents|p|GB[pXx])\)|[ _](?:[Pp]ence|GB[pXx]|gbx))$/;

/** Recognises a header that is a known name, with nothing after it but a unit. */
export function recognise(header: string): KnownHeader | undefined {
  const inPence = MINOR_UNIT.test(header) ? recognise(header.replace(MINOR_UNIT, '')) : undefined;
  if (inPence?.role === 'price') return { ...inPence, statedUnit: -2 };
  const words = wordsOf(header);
  for (let length = words.length; length > 0; length--) {
    const field = KNOWN_HEADERS.get(words.slice(0, length).join(''));
    const statedUnit = field && trailingUnit(words.slice(length));
    if (field && unitSuits(statedUnit, field.role)) return { ...field, statedUnit };
    if (!isUnitWord(words[length - 1])) break;
  }
  return undefined;
}

export function isKnownHeader(header: string): boolean {
  return recognise(header) !== undefined;
}

/** Headers that name both a firm and a field. */
const COMBINED = [
  // Datastream's titles and codes
  /^(?<firm>.+) - (?<field>.+)$/,
  /^(?<firm>[^()]+)\((?<field>\w+)\)(?:~.+)?$/,
  // yfinance's two levels, as pandas flattens them, and R's quantmod
  /^\('(?<field>.+)', '(?<firm>.+)'\)$/,
  /^\('(?<firm>.+)', '(?<field>.+)'\)$/,
  /^(?<firm>[A-Z0-9.^-]+)[._](?<field>Close)$/,
  /^(?<field>Close)_(?<firm>[A-Z0-9.^-]+)$/,
];

export function splitCombined(header: string): { firm: string; field: string } | undefined {
  if (header.length > 200) return undefined;
  for (const pattern of COMBINED) {
    const { firm, field } = pattern.exec(header)?.groups ?? {};
    if (field && isValueRole(recognise(field)?.role)) return { firm: firm.trim(), field };
  }
  return undefined;
}
