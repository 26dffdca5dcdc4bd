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
import { assemble } from './join/assemble.js';
import { identifiersOf } from './join/links.js';
import { areSame, constantRate, joinFiles, type Files, type PanelParts } from './join/join-files.js';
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

/** The files that are joined to a panel, with their layouts known but their rows not yet read. */
interface OpenFiles {
  /** Some of the files are read only for the panel's firms, so `others` needs the panel's records. */
  needsFirms: boolean;
  /** Reads the files. That happens once, as one of them may be a pipe. */
  others(panel?: Records): Promise<Joined<Records>>;
}

export interface OpenPanel extends OpenFiles {
  layouts: Layout[];
  options: PanelOptions;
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

/** Opens the files that the options name. The columns that they name must be in these or in `panelLayouts`, if given. */
export async function openJoined(options: PanelOptions, held: HeldFiles, panelLayouts?: Layout[]): Promise<OpenFiles> {
  const { debt, shares, rate, links } = options;
  const joined: Joined<Layout[]> = {};
  const facts: CompanyFacts = { debt: [], shares: [] };
  if (isFile(debt)) joined.debt = await findLayouts(debt, forDebt(options), options, held, facts.debt);
  if (isFile(shares)) joined.shares = await findLayouts(shares, FOR_SHARES, options, held, facts.shares);
  if (isFile(rate)) joined.rate = await findLayouts(rate, FOR_RATES, options, held);
  if (isFile(links)) joined.links = await findLayouts(links, FOR_LINKS, options, held);
  const checkColumns = (): void => panelLayouts && checkNamedColumns([panelLayouts, ...Object.values(joined)], options);
  const needsFirms = facts.debt.length + facts.shares.length > 0;
  if (!needsFirms) checkColumns();

  async function read(panel?: Records): Promise<Joined<Records>> {
    const files: Joined<Records> = {};
    if (joined.links) files.links = await readFiles(joined.links, options);
    if (panel && needsFirms) await addCompanyFacts(joined, facts, identifiersOf(panel, files.links), options);
    for (const name of ['debt', 'shares', 'rate'] as const) {
      if (!joined[name]) continue;
      files[name] = await readFiles(joined[name], options);
      dropSupersededRows(files[name], true, options);
    }
    // The SEC's files show their items only once they are read.
    if (needsFirms) checkColumns();
    return files;
  }
  let others: Promise<Joined<Records>> | undefined;
  return { needsFirms, others: (panel) => (others ??= read(panel)) };
}

/** Checks the options, and finds what each file holds from its first rows. */
export async function openPanel(source: Sources, options: PanelOptions, held: HeldFiles): Promise<OpenPanel> {
  checkSources('source', source);
  checkOptions(options, PANEL_OPTIONS, 'options');
  if (typeof options.rate === 'number') constantRate(options.rate, options);
  checkStandardInput(source, options);
  const layouts = await findLayouts(source, forPanel(options), options, held);
  return { layouts, options, ...(await openJoined(options, held, layouts)) };
}

/** Makes a panel without notes. Its batches are allocated in `arena`, or else in an arena of their own. */
export function panelOf(parts: PanelParts, lastDay: number, arena?: Arena): Panel {
  const { panel, securities, firms } = parts;
  return {
    firms: firms.map((security) => securities.names[security]),
    lastDay: panel.date && lastDay,
    fields: parts.fields,
    debtBasis: parts.debtBases.usual,
    hasMixedBases: parts.debtBases.mark !== undefined,
    isInDollars: parts.isInDollars,
    isRescaled: parts.isRescaled,
    sumsClasses: firms.length < securities.names.length,
    kept: parts.keptReaders.map(({ name, type }) => ({ name, type })),
    notes: [],
    rows: (index) => assemble(parts, firms[index]),
    batches: (indices) => firmBatches(parts, indices, arena ?? new Arena(1 << 20)),
    locate: (firm, day) => locate(parts, firm, day),
  };
}

/**
 * Makes the panel with its notes. Every check of a panel as a whole belongs here. For a streamed file, `parts`
 * has only the sample and the other firms that were held back, while `totals` cover all rows.
 */
export function concludePanel(parts: PanelParts, totals: PanelTotals, options: PanelOptions): Panel {
  const unitWarnings = checkUnits(parts, totals.firms, options);
  return { ...panelOf(parts, totals.lastDay), notes: describePanel(parts, totals, unitWarnings, options) };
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
  const panel = await readFiles(layouts, options);
  dropSupersededRows(panel, false, options);
  const parts = joinFiles({ panel, ...(await others(panel)) }, options);
  return concludePanel(parts, totalsOf(parts), options);
}
