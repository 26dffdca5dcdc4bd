/** Joins files of statements and rates, which have been read once, to rows that come later. */
import { withHeldFiles, type HeldFiles } from '../io/formats/held-files.js';
import type { FieldName } from './fields.js';
import { findLayouts, readFiles } from './file-sets.js';
import { joinFiles } from './join/join-files.js';
import { bestMatch } from './join/keys.js';
import { keptRole } from './layout/kept-columns.js';
import { forPanel, isFile } from './layout/purposes.js';
import type { PanelOptions } from './options.js';
import type { Panel } from './panel.js';
import { panelOf, openJoined, type Joined } from './read-panel.js';
import type { Records } from './records/records.js';

export interface RowJoiner {
  /** Whether a field of the joined rows comes from these files, and not from a placeholder. */
  gives(field: FieldName): boolean;
  /** Makes a panel of these firms and dates. It may also hold the firm that `knownFirm` chose. */
  join(firms: string[], dates: string[]): Promise<Panel>;
  /** Reads the files again for other firms. It is defined only if they are read by firm, as the SEC's are. */
  forOtherFirms?(firms: string[], date: string): Promise<RowJoiner | undefined>;
}

/** Makes records of these firms and dates, with a placeholder for equity. */
function recordsOf(firm: readonly string[], date: string[] | string): Promise<Records> {
  const options: PanelOptions = { debt: 0, rate: 0 };
  const source = { name: 'the update', columns: { firm, date, equity: 1 } };
  return withHeldFiles(async (held) => readFiles(await findLayouts(source, forPanel(options), options, held), options));
}

/** A firm that the statements or their links know, or else the first. */
async function knownFirm(firms: readonly string[], file: Records): Promise<string> {
  const { keys } = await recordsOf(firms, '2000-01-01');
  const match = bestMatch(keys, file.keys);
  return firms.find((firm) => match?.translate(firm) !== undefined) ?? firms[0];
}

/** The files were read for `openingFirms`. Undefined where neither the debt nor the rate comes from a file. */
export async function rowJoiner(
  { debt, rate, links }: Joined<Records>,
  given: PanelOptions,
  openingFirms: readonly string[],
): Promise<RowJoiner | undefined> {
  if (!debt && !rate) return undefined;
  // A known firm is added to every update, so that the files still match when they lack all of the update's firms.
  const known = debt ? [await knownFirm(openingFirms, links ?? debt)] : [];
  const keep = given.keep?.filter((name) => debt?.values[keptRole(name)] ?? debt?.labels[keptRole(name)]);
  const options = {
    ...given,
    debt: debt ? given.debt : 0,
    rate: rate ? given.rate : 0,
    shares: undefined,
    columns: undefined,
    keep,
  };
  return {
    gives: (field) => field !== 'equity' && (field === 'rate' ? rate : debt) !== undefined,
    async join(firms, dates) {
      const panel = await recordsOf([...firms, ...known], [...dates, ...known.map(() => dates[0])]);
      return panelOf(joinFiles({ panel, debt, rate, links: debt && links }, options), NaN);
    },
    forOtherFirms:
      debt?.layout.filers &&
      ((firms, date) => withHeldFiles((held) => readRowJoiner([...known, ...firms], date, given, held))),
  };
}

/** Like `rowJoiner`, but first reads the files, as it would for a panel of these firms on this date. */
export async function readRowJoiner(
  firms: string[],
  date: string,
  options: PanelOptions,
  held: HeldFiles,
): Promise<RowJoiner | undefined> {
  if (!isFile(options.debt) && !isFile(options.rate)) return undefined;
  const panel = await recordsOf(firms, date);
  const { others } = await openJoined({ ...options, shares: undefined }, held);
  return rowJoiner(await others(panel), options, firms);
}
