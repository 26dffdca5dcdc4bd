/** Decides where each of a panel's fields comes from, and ties the other files to its firms. */
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { shiftPoint } from '../../io/cells/numbers.js';
import { count, listSome } from '../../wording.js';
import type { DefaultPoint } from '../default-point.js';
import { FIELDS, HIGHEST_BARE_RATE, type FieldName } from '../fields.js';
import { pointOf } from '../file-sets.js';
import { lacks } from '../layout/layout.js';
import { DEFAULT_LAG, moneyExponent, RATE_UNITS, type PanelOptions } from '../options.js';
import { groupRows, type Grouping } from '../records/grouping.js';
import type { Records } from '../records/records.js';
import { joinAccounts } from './accounts.js';
import { startDraft } from './assemble.js';
import { currencyCheck, isInDollars } from './currencies.js';
import { findDebtBases, type DebtBases } from './debt-bases.js';
import { debtRules } from './debts.js';
import type { Draft } from './draft.js';
import { bestMatch } from './keys.js';
import { findKeptReaders, type KeptReader } from './kept.js';
import { linkDirectly, linkThrough, type Linkage } from './links.js';
import { readRateSeries, type RateSeries } from './rates.js';
import { ShareClasses } from './share-classes.js';
import { Statements } from './statements.js';

/** The panel, and whichever of the others were given as files. */
export type Files<Each> = { panel: Each } & Partial<Record<'debt' | 'shares' | 'rate' | 'links', Each>>;

/**
 * Where each field of a panel comes from, once its files have been read and linked. If `shares` or `rate` is undefined,
 * the panel's own column is used.
 */
export interface PanelParts {
  panel: Records;
  rates: Records | undefined;
  links: Records | undefined;
  securities: Grouping;
  /** The securities that are scored. */
  firms: number[];
  /** The fields that every firm's rows have. */
  fields: FieldName[];
  shares: number | Statements | undefined;
  debt: number | Statements | DefaultPoint;
  debtBases: DebtBases;
  rate: number | RateSeries | undefined;
  /** The optional fields that come from the statements. */
  statementFields: Partial<Record<FieldName, Statements>>;
  keptReaders: KeptReader[];
  checkCurrencies?(draft: Draft): void;
  isInDollars: boolean;
  isRescaled: boolean;
  classes?: ShareClasses;
}

export function constantRate(rate: number, { rateUnit }: PanelOptions): number {
  if (rateUnit !== undefined || Math.abs(rate) <= HIGHEST_BARE_RATE)
    return shiftPoint(rate, RATE_UNITS[rateUnit ?? 'decimal']);
  const cure = `Write ${option('rate', shiftPoint(rate, -2))}, or give ${option('rateUnit')}`;
  throw new InputError(`A rate of ${rate} may be in per cent. ${cure}.`, 'invalid-value', 'rate');
}

export function constantDebt(debt: number, { debtUnit }: PanelOptions): number {
  return shiftPoint(debt, moneyExponent(debtUnit) ?? 0);
}

export function areSame(one: PanelOptions['debt'], other: PanelOptions['debt']): boolean {
  const ones = [one].flat();
  const others = [other].flat();
  return ones.length === others.length && ones.every((source, at) => source === others[at]);
}

/** The SEC's files identify a firm only by its CIK, so they need the link table unless the panel has a CIK too. */
function needsLinks(panel: Records, other: Records | undefined): boolean {
  return other !== undefined && other.keys.some(({ kind }) => kind === 'cik') && !bestMatch(panel.keys, other.keys);
}

function joinDebt(
  files: Files<Records>,
  securities: Grouping,
  point: DefaultPoint | undefined,
  options: PanelOptions,
): [PanelParts['debt'], Linkage | undefined] {
  const { panel, debt, shares } = files;
  const areForShares =
    needsLinks(panel, shares) && debt && (debt.layout.isAnonymous || bestMatch(panel.keys, debt.keys));
  const links = areForShares ? undefined : files.links;
  const linkage = links ? linkThrough(panel, securities, links, debt) : debt && linkDirectly(panel, securities, debt);
  if (typeof options.debt === 'number') return [constantDebt(options.debt, options), linkage];
  if (!point) throw lacks((debt ?? panel).layout, 'debt', `Give ${option('debt')} the balance sheets too`);
  if (!debt || !linkage) return [point, linkage];
  return [new Statements(debt, linkage, options.lag ?? DEFAULT_LAG, debtRules(debt, point)), linkage];
}

function joinShares(
  { panel, shares, links }: Files<Records>,
  securities: Grouping,
  options: PanelOptions,
): PanelParts['shares'] {
  if (!shares) {
    if (options.shares === undefined || securities.names.length === 1) return options.shares as number | undefined;
    const firms = count(securities.names.length, 'firm');
    throw new InputError(
      `${option('shares')} is one firm's count, but ${panel.layout.grid.name} has ${firms}. Give a file with firm and shares.`,
      'conflicting-options',
      'shares',
    );
  }
  // A count from market data is known on its date. One from a statement gets the statement's reporting lag.
  const isStatement = shares.dates.period_end !== undefined || areSame(options.shares, options.debt);
  const linkage =
    links && (areSame(options.shares, options.debt) || needsLinks(panel, shares))
      ? linkThrough(panel, securities, links, shares)
      : linkDirectly(panel, securities, shares);
  const lag = isStatement ? (options.lag ?? DEFAULT_LAG) : 0;
  return new Statements(shares, linkage, lag, { noun: 'shares', valueOf: ([value]) => value });
}

/** Several firms under an unknown header would pass for one firm whose rows all conflict. */
function refuseUnnamedFirms({ layout, date }: Records, { names, rowCount }: Grouping): void {
  if (!layout.isAnonymous || layout.unused.length === 0 || !date) return;
  if (rowCount < 1.5 * date.texts.length * names.length) return;
  throw new InputError(
    `${layout.grid.name} repeats its dates, and no column is known to name the firm. ` +
      `Choose from ${listSome(layout.unused, 12)} with ${option('columns.firm', 'NAME')}, or name finer dates with ${option('columns.date', 'NAME')}.`,
    'missing-column',
    'columns',
  );
}

export function joinFiles(files: Files<Records>, options: PanelOptions): PanelParts {
  const { panel } = files;
  const securities = groupRows(panel, panel.keys[0]);
  if (securities.names.every((name) => name === '')) {
    const { grid } = panel.layout;
    throw new InputError(
      `${grid.name} has no row with a firm and data. Fill ${panel.keys[0].header}, or name another column with ${option('columns.firm', 'NAME')}.`,
      'no-data',
    );
  }
  refuseUnnamedFirms(panel, securities);
  const point = typeof options.debt === 'number' ? undefined : pointOf(files.debt ?? panel, options);
  const [debt, linkage] = joinDebt(files, securities, point, options);
  const statements = debt instanceof Statements ? debt : undefined;
  const shares = joinShares(files, securities, options);
  const statementFields = statements ? joinAccounts(statements) : {};
  const hasCounts = panel.values.price !== undefined && (shares instanceof Statements || 'shares' in panel.values);
  const fields = FIELDS.filter(
    ({ name, role, join }) =>
      join === 'required' || name in statementFields || role in panel.values || (name === 'equityReturn' && hasCounts),
  ).map(({ name }) => name);
  const isOneFile = typeof options.debt === 'string' && options.debt === panel.layout.grid.name;
  const parts: PanelParts = {
    panel,
    rates: files.rate,
    links: files.links,
    securities,
    firms: [...securities.names.keys()],
    fields,
    debt,
    shares,
    debtBases: findDebtBases(panel, statements, point, options.debtBasis),
    isInDollars: isInDollars(files),
    isRescaled: options.equityUnit === undefined && Boolean((panel.values.equity ?? panel.values.shares)?.unit),
    statementFields,
    checkCurrencies: typeof debt === 'number' ? undefined : currencyCheck(panel, statements),
    rate:
      typeof options.rate === 'number'
        ? constantRate(options.rate, options)
        : files.rate && readRateSeries(files.rate, securities.names),
    keptReaders: findKeptReaders(options.keep ?? [], panel, statements, fields, isOneFile),
  };
  if (!linkage?.mayShare) return parts;
  const counted = shares instanceof Statements ? shares.linkage.spans : undefined;
  const classes = new ShareClasses(securities.names, linkage.spans, (each) => startDraft(parts, each), counted);
  return { ...parts, classes, firms: parts.firms.filter((security) => !classes.isAbsorbed(security)) };
}
