/** Reads a panel and the files that go with it: their layouts first, so that a mistake shows before any long scan. */
import { checkOptions } from '../core/options/table.js';
import { InputError } from '../errors.js';
import { option } from '../option-names.js';
import { withHeldFiles, type HeldFiles } from '../io/formats/held-files.js';
import type { JsonDocument } from '../io/formats/open.js';
import { checkSources, type Sources } from '../io/options.js';
import { quote } from '../wording.js';
import { findLayouts, readFiles, dropSupersededRows } from './file-sets.js';
import { readCompanyFacts } from './items/company-facts.js';
import { FilerTable } from './items/filers.js';
import { assemble, fieldsIn, type PanelParts } from './join/assemble.js';
import { identifiersOf } from './join/links.js';
import { areSame, constantRate, joinFiles, type Files, type JoinedPanel } from './join/join-files.js';
import type { Layout } from './layout/layout.js';
import { FOR_LINKS, FOR_RATES, FOR_SHARES, forDebt, forPanel, isFile } from './layout/purposes.js';
import { describePanel } from './notes.js';
import { PANEL_OPTIONS, type OptionsKeeping, type PanelOptions } from './options.js';
import type { Panel } from './panel.js';
import { dayAt, sourceOf, type Records } from './records/records.js';
import { totalsOf, type PanelTotals } from './totals.js';
import { checkUnits } from './unit-checks.js';
import { Arena } from '../io/arena.js';
import { firmBatches } from './firm-batches.js';

/** The files that are joined to a panel. */
export type Joined<File> = Omit<Files<File>, 'panel'>;

/** The SEC's files among those of each purpose. */
type CompanyFacts = Record<'debt' | 'shares', JsonDocument[]>;

function checkStandardInput(panel: Sources, { debt, shares, rate, links }: PanelOptions): void {
  if ([panel, debt, shares, rate, links].flat().filter((source) => source === '-').length > 1) {
    throw new InputError(
      'Only one file can come from standard input. Give paths for the others.',
      'conflicting-options',
    );
  }
}

async function findJoinedLayouts(options: PanelOptions, held: HeldFiles): Promise<[Joined<Layout[]>, CompanyFacts]> {
  const { debt, shares, rate, links } = options;
  const layouts: Joined<Layout[]> = {};
  const facts: CompanyFacts = { debt: [], shares: [] };
  if (isFile(debt)) layouts.debt = await findLayouts(debt, forDebt(options), options, held, facts.debt);
  if (isFile(shares)) layouts.shares = await findLayouts(shares, FOR_SHARES, options, held, facts.shares);
  if (isFile(rate)) layouts.rate = await findLayouts(rate, FOR_RATES, options, held);
  if (isFile(links)) layouts.links = await findLayouts(links, FOR_LINKS, options, held);
  return [layouts, facts];
}

function checkNamedColumns(layouts: readonly Layout[][], { columns = {} }: PanelOptions): void {
  for (const [role, names] of Object.entries(columns)) {
    const missing = [names].flat().find((name) => !layouts.flat().some(({ namesFound }) => namesFound.includes(name)));
    if (missing === undefined) continue;
    const files = layouts.map(([{ grid }]) => grid.name).join(' or ');
    const message = `${option(`columns.${role}`)}: there is no column ${quote(missing)} in ${files}. Check its spelling.`;
    throw new InputError(message, 'missing-column', 'columns');
  }
}

function locate({ panel, securities }: PanelParts, firm: string, day: number | undefined): string | undefined {
  const security = securities.names.indexOf(firm);
  if (security < 0) return undefined;
  const { date } = panel;
  const refs = securities.refs(security).filter((ref) => !date || dayAt(panel, ref, date) === day);
  return refs.length === 1 || (date && refs.length > 1) ? sourceOf(panel, refs[0]) : undefined;
}

/** A panel whose files are open and whose layouts are known, but whose rows are not yet read. */
export interface OpenPanel {
  layouts: Files<Layout[]>;
  options: PanelOptions;
  /** Some of the other files are read only for the panel's firms, so `others` needs the panel's records. */
  needsFirms: boolean;
  /** The files that are joined to the panel. They are read once, as one of them may be a pipe. */
  others(panel?: Records): Promise<Joined<Records>>;
}

/** Adds the layouts of the SEC's files, which hold only the firms that the panel names or is linked to. */
async function addCompanyFacts(
  layouts: Joined<Layout[]>,
  facts: CompanyFacts,
  wanted: Set<string>,
  options: PanelOptions,
): Promise<void> {
  const purposes = { debt: forDebt(options), shares: FOR_SHARES };
  const readings = areSame(options.debt, options.shares)
    ? ([['debt', 'shares']] as const)
    : ([['debt'], ['shares']] as const);
  for (const names of readings) {
    if (facts[names[0]].length === 0) continue;
    const tables = names.map((name) => new FilerTable(purposes[name], options));
    const found = await readCompanyFacts(facts[names[0]], tables, wanted);
    names.forEach((name, at) => layouts[name]?.push(found[at]));
  }
}

async function readOthers(
  layouts: Joined<Layout[]>,
  facts: CompanyFacts,
  options: PanelOptions,
  panel: Records | undefined,
): Promise<Joined<Records>> {
  const others: Joined<Records> = {};
  if (layouts.links) others.links = await readFiles(layouts.links, options);
  if (panel) await addCompanyFacts(layouts, facts, identifiersOf(panel, others.links), options);
  for (const name of ['debt', 'shares', 'rate'] as const) {
    if (!layouts[name]) continue;
    others[name] = await readFiles(layouts[name], options);
    dropSupersededRows(others[name], true, options);
  }
  return others;
}

/** The files that would be joined to a panel of these records. */
export async function readJoinedFiles(
  panel: Records,
  options: PanelOptions,
  held: HeldFiles,
): Promise<Joined<Records>> {
  const [layouts, facts] = await findJoinedLayouts(options, held);
  return readOthers(layouts, facts, options, panel);
}

/** Checks the options, and finds what each file holds from its first rows. */
export async function openPanel(source: Sources, options: PanelOptions, held: HeldFiles): Promise<OpenPanel> {
  checkSources('source', source);
  checkOptions(options, PANEL_OPTIONS, 'options');
  if (typeof options.rate === 'number') constantRate(options.rate, options);
  checkStandardInput(source, options);
  const panelLayouts = await findLayouts(source, forPanel(options), options, held);
  const [joinedLayouts, facts] = await findJoinedLayouts(options, held);
  const layouts = { panel: panelLayouts, ...joinedLayouts };
  const needsFirms = facts.debt.length + facts.shares.length > 0;
  if (!needsFirms) checkNamedColumns(Object.values(layouts), options);
  let others: Promise<Joined<Records>> | undefined;
  async function read(panel?: Records): Promise<Joined<Records>> {
    const joined = await readOthers(layouts, facts, options, needsFirms ? panel : undefined);
    // The SEC's files show their items only once they are read.
    if (needsFirms) checkNamedColumns(Object.values(layouts), options);
    return joined;
  }
  return { layouts, options, needsFirms, others: (panel) => (others ??= read(panel)) };
}

/** Makes a panel without notes. Its batches are allocated in `arena`, or else in an arena of their own. */
export function panelOf({ parts, firms }: JoinedPanel, lastDay: number, arena?: Arena): Panel {
  const { date } = parts.panel;
  return {
    firms: firms.map((security) => parts.securities.names[security]),
    lastDay: date && lastDay,
    fields: fieldsIn(parts),
    debtBasis: parts.debtBases.usual,
    hasMixedBases: parts.debtBases.mark !== undefined,
    isInDollars: parts.isInDollars,
    isRescaled: parts.isRescaled,
    sumsClasses: firms.length < parts.securities.names.length,
    kept: parts.keptReaders.map(({ name, type }) => ({ name, type })),
    notes: [],
    rows: (index) => assemble(parts, firms[index]),
    batches: (indices) =>
      firmBatches(
        parts,
        indices.map((index) => firms[index]),
        arena ?? new Arena(1 << 20),
      ),
    locate: (firm, day) => locate(parts, firm, day),
  };
}

/**
 * Makes the panel with its notes. Every check of a panel as a whole belongs here. For a streamed file, `joinedPanel`
 * has only the sample and the other firms that were held back, while `totals` cover all rows.
 */
export function concludePanel(joinedPanel: JoinedPanel, totals: PanelTotals, options: PanelOptions): Panel {
  const unitWarnings = checkUnits(joinedPanel, totals.firms, options);
  return { ...panelOf(joinedPanel, totals.lastDay), notes: describePanel(joinedPanel, totals, unitWarnings, options) };
}

/**
 * Reads prices, and joins statements, shares and rates to them point in time.
 * What is unreadable or ambiguous as a whole throws an InputError; a bad cell becomes a fault of its firm.
 */
export async function readPanel<const Kept extends string = never>(
  source: Sources,
  options: OptionsKeeping<Kept> = {},
): Promise<Panel<Kept>> {
  return withHeldFiles(async (held) => readOpenPanel(await openPanel(source, options, held))) as Promise<Panel<Kept>>;
}

export async function readOpenPanel({ layouts, options, others }: OpenPanel): Promise<Panel> {
  const panel = await readFiles(layouts.panel, options);
  dropSupersededRows(panel, false, options);
  const joinedPanel = joinFiles({ panel, ...(await others(panel)) }, options);
  return concludePanel(joinedPanel, totalsOf(joinedPanel), options);
}
