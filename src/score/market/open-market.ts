/** Reads a market's source, which is a panel or a saved market, and plans its scores. */
import { pickOptions } from '../../core/options/table.js';
import { formatDate } from '../../dates.js';
import { USUAL_BASIS } from '../../debt-basis.js';
import { InputError } from '../../errors.js';
import type { HeldFiles } from '../../io/formats/held-files.js';
import type { Sources } from '../../io/options.js';
import { option } from '../../option-names.js';
import { constantDebt, constantRate } from '../../panel/join/join-files.js';
import { isFile } from '../../panel/layout/purposes.js';
import { PANEL_OPTIONS, type PanelOptions } from '../../panel/options.js';
import { factsOf, firmRowsOf, type Panel } from '../../panel/panel.js';
import { openPanel, readOpenPanel } from '../../panel/read-panel.js';
import { readRowJoiner, rowJoiner, type RowJoiner } from '../../panel/row-joiner.js';
import { quote } from '../../wording.js';
import { SCORE_OPTIONS } from '../options.js';
import { planRun } from '../plan.js';
import type { ScoringOptions } from '../scoring.js';
import { isInShard } from '../shard.js';
import { HeldFirms, type MarketRows } from './firms.js';
import { HeldRows, type DatedRows } from './held-rows.js';
import { openSavedMarket } from './saved-market.js';

function contentsOf(panel: Panel): MarketRows {
  const { lastDay } = panel;
  if (lastDay === undefined) {
    const cure = `Name them with ${option('columns.date', 'NAME')}.`;
    throw new InputError(`A market needs dates, and the panel has none. ${cure}`, 'missing-column', 'columns');
  }
  if (panel.sumsClasses) {
    const cure = `Sum them first, and leave out ${option('links')}.`;
    throw new InputError(`An update could not sum share classes. ${cure}`, 'conflicting-options', 'links');
  }
  function* firms(): MarketRows['firms'] {
    for (const batch of panel.batches([...panel.firms.keys()])) {
      for (const [firm, name] of batch.names.entries()) yield [name, firmRowsOf(batch, firm) as DatedRows];
    }
  }
  return { facts: { ...factsOf(panel), lastDay }, names: [...panel.firms], firms: firms() };
}

/** Only rows can show how another file joins, and what a kept column holds. */
function emptyMarket({ debt, rate, shares, keep = [], debtBasis = USUAL_BASIS }: PanelOptions): MarketRows {
  if ([debt, rate, shares].some(isFile) || keep.length > 0) {
    const message = 'A market that joins files or keeps columns cannot start empty. Open it with its first rows.';
    throw new InputError(message, 'no-data');
  }
  const fields = ['equity', 'debt', 'rate'] as const;
  const facts = { lastDay: 0, fields, kept: [], debtBasis, isInDollars: false, isRescaled: false };
  return { facts, names: [], firms: [] };
}

/** Plans the scores, and copies the rows that they need. */
async function holdFirms({ facts, firms: contents }: MarketRows, options: ScoringOptions): Promise<HeldFirms> {
  const lacking = options.keep?.find((name) => !facts.kept.some((kept) => kept.name === name));
  if (lacking) {
    const message = `The market was saved without the column ${quote(lacking)}. Open its first source again.`;
    throw new InputError(message, 'missing-column', 'keep');
  }
  const planned = await planRun(pickOptions(options, SCORE_OPTIONS), facts);
  for (const note of planned.notes) options.onNote?.(note);
  // The market's last date moves with each update, so the default as-of date is applied only when a score is read.
  const plan = { ...planned.plan, asOf: options.asOf === undefined ? undefined : planned.plan.asOf };
  const { debt, rate } = options;
  const firms = new HeldFirms(facts, plan, {
    ...(typeof debt === 'number' && { debt: constantDebt(debt, options) }),
    ...(typeof rate === 'number' && { rate: constantRate(rate, options) }),
  });
  for (const [name, rows, dropped] of contents) {
    if (plan.shard && !isInShard(name, plan.shard)) continue;
    const held = new HeldRows(rows, plan, dropped);
    firms.held.set(name, held);
    if (held.serves(plan)) continue;
    const cause = `The market was saved without the rows of ${quote(name)} that this window needs`;
    const cure = `Give the ${option('window')}, ${option('method')} and ${option('asOf')} that it had`;
    throw new InputError(`${cause}. ${cure}, or open its first source again.`, 'conflicting-options', 'window');
  }
  return firms;
}

export async function readMarket(
  source: Sources,
  options: ScoringOptions,
  held: HeldFiles,
): Promise<[HeldFirms, RowJoiner | undefined]> {
  const reading = pickOptions(options, PANEL_OPTIONS);
  const isEmpty = Object(source).records?.length === 0;
  const saved = isEmpty ? emptyMarket(reading) : await openSavedMarket(source, held, options.threads);
  if (saved) {
    const joiner = await readRowJoiner(saved.names, formatDate(saved.facts.lastDay), reading, held);
    return [await holdFirms(saved, options), joiner];
  }
  const files = await openPanel(source, reading, held);
  const panel = await readOpenPanel(files);
  for (const note of panel.notes) options.onNote?.(note);
  return [await holdFirms(contentsOf(panel), options), await rowJoiner(await files.others(), reading, panel.firms)];
}
