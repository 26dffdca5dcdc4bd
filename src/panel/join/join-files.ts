/** Decides where each of a panel's fields comes from, and ties the other files to its firms. */
import { InputError } from '../../errors.js';
import { shiftPoint } from '../../tables/cells/numbers.js';
import { count, listSome } from '../../wording.js';
import { chooseRecipe, defaultPoint, type DefaultPoint } from '../default-point.js';
import { HIGHEST_BARE_RATE, STATEMENT_FIELDS } from '../fields.js';
import { DEFAULT_LAG, moneyExponent, RATE_UNITS, type PanelOptions } from '../options.js';
import { groupRows, type Grouping } from '../records/grouping.js';
import type { Records } from '../records/records.js';
import { ownEquity, type Parts } from './assemble.js';
import { linkDirectly, linkThrough, type Linkage } from './links.js';
import { readRateSeries } from './rates.js';
import { ShareClasses } from './share-classes.js';
import { Statements } from './statements.js';

/** The panel, and whichever of the others were given as files. */
export type Files<Each> = { panel: Each } & Partial<Record<'debt' | 'shares' | 'rate' | 'links', Each>>;

export interface Reading {
  parts: Parts;
  /** The securities that are scored. */
  firms: readonly number[];
  rates: Records | undefined;
  links: Records | undefined;
}

export function constantRate(rate: number, { rateUnit }: PanelOptions): number {
  if (rateUnit !== undefined || Math.abs(rate) <= HIGHEST_BARE_RATE)
    return shiftPoint(rate, RATE_UNITS[rateUnit ?? 'decimal']);
  throw new InputError(`A rate of ${rate} may be in per cent. Write --rate ${rate}%, or give --rate-unit.`);
}

function pointOf({ layout }: Records, options: PanelOptions): DefaultPoint {
  return defaultPoint(chooseRecipe(layout.offer, options) ?? { first: 'debt' }, options);
}

function joinDebt(
  files: Files<Records>,
  securities: Grouping,
  options: PanelOptions,
): [Parts['debt'], Linkage | undefined] {
  const { panel, debt, links } = files;
  const linkage = links ? linkThrough(panel, securities, links, debt) : debt && linkDirectly(panel, securities, debt);
  if (typeof options.debt === 'number')
    return [shiftPoint(options.debt, moneyExponent(options.debtUnit) ?? 0), linkage];
  const point = pointOf(debt ?? panel, options);
  if (!debt || !linkage) return [point, linkage];
  const [first, second = first, third = first] = point.roles.map((role) => debt.values[role]?.slot ?? 0);
  const valueOf = (numbers: number[]): number => point.combine(numbers[first], numbers[second], numbers[third]);
  return [
    new Statements(debt, linkage, { noun: 'debt', lag: options.lag ?? DEFAULT_LAG, valueOf, describe: point.describe }),
    linkage,
  ];
}

/** The optional fields that the file of debt has. */
function joinStatementFields(debt: Parts['debt']): Parts['statementFields'] {
  const joined: Parts['statementFields'] = {};
  if (!(debt instanceof Statements)) return joined;
  for (const { name, role } of STATEMENT_FIELDS) {
    const slot = debt.records.values[role]?.slot;
    if (slot === undefined) continue;
    joined[name] = new Statements(debt.records, debt.linkage, {
      noun: role,
      lag: debt.rules.lag,
      valueOf: (numbers) => numbers[slot],
      describe: (nameOf) => nameOf(role),
    });
  }
  return joined;
}

function joinShares(
  { panel, shares, links }: Files<Records>,
  securities: Grouping,
  options: PanelOptions,
): Parts['shares'] {
  if (!shares) {
    if (options.shares === undefined || securities.names.length === 1) return options.shares as number | undefined;
    const firms = count(securities.names.length, 'firm');
    throw new InputError(
      `--shares is one firm's count, but ${panel.layout.grid.name} has ${firms}. Give a file with firm and shares.`,
    );
  }
  // A count from the market is known on its date; one from a statement waits as the statement does.
  const isStatement = shares.dates.period_end !== undefined || options.shares === options.debt;
  const linkage =
    links && options.shares === options.debt
      ? linkThrough(panel, securities, links, shares)
      : linkDirectly(panel, securities, shares);
  const lag = isStatement ? (options.lag ?? DEFAULT_LAG) : 0;
  return new Statements(shares, linkage, {
    noun: 'shares',
    lag,
    valueOf: ([value]) => value,
    describe: (nameOf) => nameOf('shares'),
  });
}

/** Several firms under an unknown header would pass for one firm whose rows all conflict. */
function refuseUnnamedFirms({ layout, date }: Records, { rowCount }: Grouping): void {
  if (!layout.isAnonymous || layout.unused.length === 0 || !date || rowCount < 1.5 * date.texts.length) return;
  throw new InputError(
    `${layout.grid.name} repeats its dates, and no column is known to name the firm. ` +
      `Choose from ${listSome(layout.unused, 12)} with --column firm=NAME.`,
  );
}

function joinParts(files: Files<Records>, options: PanelOptions): Parts {
  const { panel } = files;
  const securities = groupRows(panel, panel.keys[0]);
  if (securities.names.every((name) => name === '')) {
    const { grid } = panel.layout;
    throw new InputError(
      `${grid.name} has no row with a firm and data. Fill ${panel.keys[0].header}, or name another column with --column firm=NAME.`,
    );
  }
  refuseUnnamedFirms(panel, securities);
  const [debt, linkage] = joinDebt(files, securities, options);
  const parts: Parts = {
    ...{ panel, securities, debt },
    statementFields: joinStatementFields(debt),
    shares: joinShares(files, securities, options),
    rate:
      typeof options.rate === 'number' ? constantRate(options.rate, options) : files.rate && readRateSeries(files.rate),
  };
  if (linkage?.mayShare)
    parts.classes = new ShareClasses(securities.names, linkage.spans, (each) => ownEquity(parts, each));
  return parts;
}

export function joinFiles(files: Files<Records>, options: PanelOptions): Reading {
  const parts = joinParts(files, options);
  const firms = [...parts.securities.names.keys()].filter((security) => !parts.classes?.isAbsorbed(security));
  return { parts, firms, rates: files.rate, links: files.links };
}
