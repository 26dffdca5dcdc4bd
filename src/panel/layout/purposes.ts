/** What each of the files is read for. */
import type { InputError } from '../../errors.js';
import { chooseFormula, isStatementRole, rolesOf } from '../default-point.js';
import { FIELDS, STATEMENT_FIELDS } from '../fields.js';
import { moneyExponent, RATE_UNITS, type PanelOptions } from '../options.js';
import { option } from '../../option-names.js';
import type { Role } from './vendors.js';

/** The roles that a file's columns have, and those among them that the user named. */
export interface AvailableRoles {
  has(role: Role): boolean;
  isNamed(role: Role): boolean;
  lacks(what: string, cure: string): InputError;
}

export interface Purpose {
  /** What the cells of a wide table hold when no header says. */
  impliedRole: Role;
  /** The roles to read, beside the firm. The file may lack an optional one, whose bad cells invalidate no row. */
  choose(available: AvailableRoles): { needed: Role[]; optional?: Role[] };
  /** The names of the columns to carry into the scores. */
  keep?: readonly string[];
  isOfStatements?: boolean;
  /** The unit of every column for which the user gave none, whatever its header says. */
  unit?: number;
  /** Which identifiers to read. `any column` is for link tables, which are never taken for wide tables. */
  keys: 'first' | 'every' | 'any column';
}

/** A role that the user named comes before the others. */
function firstAvailable(available: AvailableRoles, ...roles: Role[]): Role[] {
  const role = roles.find(available.isNamed) ?? roles.find(available.has);
  return role ? [role] : [];
}

function nameIt(role: Role): string {
  return `Name it with ${option(`columns.${role}`, 'NAME')}`;
}

function addOrName(role: 'debt' | 'rate', number: string): string {
  return `Add ${option(role, 'FILE')} or ${number}, or name the column with ${option(`columns.${role}`, 'NAME')}`;
}

const NAME_DATES = `Name them with ${option('columns.date', 'NAME')}`;
const ROW_FIELDS = FIELDS.filter(({ join, isLenient }) => join === 'row' && !isLenient).map(({ role }) => role);
const LENIENT = FIELDS.filter(({ isLenient }) => isLenient).map(({ role }) => role);
/** These are read even beside a market cap, because they tell a share issue from a gain. */
const PRICE_AND_COUNT: Role[] = ['price', 'shares'];
const ACCOUNTS = STATEMENT_FIELDS.map(({ role }) => role);

function equityRoles(available: AvailableRoles, { shares }: PanelOptions): Role[] {
  const { has, isNamed, lacks } = available;
  const prefersPrice = shares !== undefined || ((isNamed('price') || isNamed('shares')) && !isNamed('equity'));
  if (has('equity') && !prefersPrice) return ['equity'];
  if (has('price') && shares !== undefined) return ['price'];
  if (has('price') && has('shares')) return PRICE_AND_COUNT;
  const addShares = `Add ${option('shares', 'NUMBER')} or ${option('shares', 'FILE')}`;
  if (has('price')) throw lacks('market capitalisation, only prices', addShares);
  if (prefersPrice) throw lacks('price to multiply by the shares', nameIt('price'));
  throw lacks('market capitalisation', `${nameIt('equity')}, or give a closing price and ${option('shares')}`);
}

function debtRoles(
  available: AvailableRoles,
  options: PanelOptions,
  cure: string,
): Record<'needed' | 'optional', Role[]> {
  const formula = chooseFormula(available, options);
  if (!formula)
    throw available.lacks(available.has('long_debt') ? 'short debt to go with its long debt' : 'debt', cure);
  return { needed: rolesOf(formula), optional: formula.whole ? [formula.whole, 'debt_basis'] : ['debt_basis'] };
}

/** A unit that the user gave, which overrules the file. */
export function givenUnit(role: Role, { equityUnit, debtUnit, rateUnit }: PanelOptions): number | undefined {
  if (role === 'rate') return rateUnit && RATE_UNITS[rateUnit];
  if (isStatementRole(role)) return moneyExponent(debtUnit);
  // The user's unit is that of price times shares, so it is applied to the price alone.
  if (role === 'shares') return equityUnit === undefined ? undefined : 0;
  return role === 'equity' || role === 'price' ? moneyExponent(equityUnit) : undefined;
}

export function isFile<Value>(option: Value | number | undefined): option is Value {
  return option !== undefined && typeof option !== 'number';
}

export function forPanel(options: PanelOptions): Purpose {
  const { debt, rate, shares, links, keep } = options;
  const choose: Purpose['choose'] = (available) => {
    const { has, lacks } = available;
    const date = firstAvailable(available, 'date', 'period_end');
    const needed = [...date, ...equityRoles(available, options), ...ROW_FIELDS.filter(has)];
    const optional: Role[] = [...ACCOUNTS, ...LENIENT];
    if (needed.includes('equity') && !has('return') && PRICE_AND_COUNT.every(has)) optional.push(...PRICE_AND_COUNT);
    if (debt === undefined) {
      const ofDebt = debtRoles(available, options, addOrName('debt', option('debt', 'NUMBER')));
      needed.push(...ofDebt.needed);
      optional.push(...ofDebt.optional);
    }
    if (rate === undefined) {
      if (!has('rate')) throw lacks('rate', addOrName('rate', `a number such as ${option('rate', 0.045)}`));
      needed.push('rate');
    }
    if (date.length === 0 && (!has('equity_vol') || isFile(rate))) {
      throw lacks('dates', `${NAME_DATES}, or give each row an equity_vol and a rate`);
    }
    if (needed.includes('price')) optional.push('split', 'lot');
    return { needed, optional: [...optional, 'price_currency', 'currency'] };
  };
  const keys = [debt, shares, links].some(isFile) ? 'every' : 'first';
  return { impliedRole: shares === undefined ? 'equity' : 'price', keys, keep, choose };
}

function statementDates(available: AvailableRoles): Role[] {
  return [...firstAvailable(available, 'period_end', 'date'), ...firstAvailable(available, 'report_date')];
}

export function forDebt(options: PanelOptions): Purpose {
  const choose: Purpose['choose'] = (available) => {
    // An income statement may lie in a file of its own, beside the balance sheet.
    const isIncomeAlone = available.has('net_income') && !chooseFormula(available, options);
    const cure = `${nameIt('debt')}, or with short_debt and long_debt`;
    const { needed = [], optional = ['debt_basis' as const] } = isIncomeAlone
      ? {}
      : debtRoles(available, options, cure);
    return {
      needed: [...statementDates(available), ...needed],
      optional: [...ACCOUNTS, ...optional, 'currency', 'revision'],
    };
  };
  return { impliedRole: 'debt', keys: 'every', isOfStatements: true, keep: options.keep, choose };
}

export const FOR_SHARES: Purpose = {
  impliedRole: 'shares',
  keys: 'every',
  isOfStatements: true,
  choose(available) {
    if (!available.has('shares')) throw available.lacks('count of shares', nameIt('shares'));
    return { needed: [...statementDates(available), 'shares'] };
  },
};

export const FOR_RATES: Purpose = {
  impliedRole: 'rate',
  keys: 'first',
  choose(available) {
    const date = firstAvailable(available, 'date', 'period_end');
    if (date.length === 0) throw available.lacks('dates', NAME_DATES);
    if (!available.has('rate')) throw available.lacks('rate', nameIt('rate'));
    return { needed: [...date, 'rate'] };
  },
};

export const FOR_LINKS: Purpose = {
  impliedRole: 'other',
  keys: 'any column',
  choose: ({ has }) => ({ needed: (['link_start', 'link_end', 'link_primary'] as const).filter(has) }),
};
