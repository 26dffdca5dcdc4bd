/** Reads a panel and the files that go with it: their layouts first, so that a mistake shows before any long scan. */
import { InputError } from '../errors.js';
import { shiftPoint } from '../tables/cells/numbers.js';
import { chooseRecipe, defaultPoint, type DefaultPoint } from './default-point.js';
import { FIELDS, HIGHEST_BARE_RATE, STATEMENT_FIELDS } from './fields.js';
import { openSource } from '../tables/formats/open.js';
import { assemble, ownEquity, type Parts } from './join/assemble.js';
import { linkDirectly, linkThrough, type Linkage } from './join/links.js';
import { readRateSeries } from './join/rates.js';
import { ShareClasses } from './join/share-classes.js';
import { Statements } from './join/statements.js';
import { isKnownHeader } from './layout/headers.js';
import { findLayout, type Layout, type Purpose } from './layout/layout.js';
import { forDebt, forLinks, forPanel, forRates, forShares, isFile } from './layout/purposes.js';
import { describePanel, extentOf } from './notes.js';
import { checkPanelOptions, DEFAULT_LAG, moneyExponent, RATE_UNITS } from './options.js';
import { checkSource } from '../tables/options.js';
import type { PanelOptions } from './options.js';
import type { Source } from '../tables/options.js';
import type { Panel } from './panel.js';
import { groupRows, type Grouping } from './records/grouping.js';
import { readRecords } from './records/read-records.js';
import { dayAt, sourceOf, type Records } from './records/records.js';
import { count, listSome, quote } from '../wording.js';

/** The panel, and whichever of the others were given as files. */
type Files<Each> = { panel: Each } & Partial<Record<'debt' | 'shares' | 'rate' | 'links', Each>>;

async function findLayouts(panel: Source, options: PanelOptions): Promise<Files<Layout>> {
  const { debt, shares, rate, links } = options;
  if ([panel, debt, shares, rate, links].filter((source) => source === '-').length > 1) {
    throw new InputError('Only one file can come from standard input. Give paths for the others.');
  }
  const open = (source: Source, purpose: Purpose): Promise<Layout> =>
    openSource(source, { ...options, knowsHeader: isKnownHeader }, true, (grid) => findLayout(grid, purpose, options));
  const layouts: Files<Layout> = { panel: await open(panel, forPanel(options)) };
  if (isFile(debt)) layouts.debt = await open(debt, forDebt(options));
  if (isFile(shares)) layouts.shares = await open(shares, forShares(options));
  if (isFile(rate)) layouts.rate = await open(rate, forRates(options));
  if (isFile(links)) layouts.links = await open(links, forLinks());
  return layouts;
}

function checkNamedColumns(layouts: readonly Layout[], { columns = {} }: PanelOptions): void {
  for (const [role, names] of Object.entries(columns)) {
    const missing = [names].flat().find((name) => !layouts.some(({ namesFound }) => namesFound.includes(name)));
    if (missing === undefined) continue;
    const files = layouts.map(({ grid }) => grid.name).join(' or ');
    throw new InputError(`--column ${role}: there is no column ${quote(missing)} in ${files}. Check its spelling.`);
  }
}

function constantRate(rate: number, { rateUnit }: PanelOptions): number {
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

function locate({ panel, securities }: Parts, firm: string, day: number | undefined): string | undefined {
  const security = securities.names.indexOf(firm);
  if (security < 0) return undefined;
  const { date } = panel;
  const refs = securities.refs(security).filter((ref) => !date || dayAt(panel, ref, date) === day);
  return refs.length === 1 || (date && refs.length > 1) ? sourceOf(panel, refs[0]) : undefined;
}

/**
 * Reads prices, and joins statements, shares and rates to them point in time.
 * What is unreadable or ambiguous as a whole throws an InputError; a bad cell becomes a fault of its firm.
 */
export async function readPanel(source: Source, options: PanelOptions = {}): Promise<Panel> {
  checkSource('source', source);
  checkPanelOptions(options);
  if (typeof options.rate === 'number') constantRate(options.rate, options);
  const layouts = await findLayouts(source, options);
  checkNamedColumns(Object.values(layouts), options);
  const files = {} as Files<Records>;
  for (const [name, layout] of Object.entries(layouts))
    files[name as keyof typeof files] = await readRecords(layout, options);
  const parts = joinParts(files, options);
  const { names } = parts.securities;
  const firms = [...names.keys()].filter((security) => !parts.classes?.isAbsorbed(security));
  const extent = extentOf(files.panel);
  return {
    firms: firms.map((security) => names[security]),
    lastDay: files.panel.date && extent.lastDay,
    fields: FIELDS.filter(
      ({ name, role, join }) => join === 'required' || name in parts.statementFields || role in files.panel.values,
    ).map(({ name }) => name),
    hasEquityVol: files.panel.values.equity_vol !== undefined,
    notes: describePanel({ parts, firms, extent, rates: files.rate, links: files.links }, options),
    rows: (index) => assemble(parts, firms[index]),
    locate: (firm, day) => locate(parts, firm, day),
  };
}
