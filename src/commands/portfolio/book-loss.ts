/** From a book of loans, and the scores and prices that complete it, to its loss. */
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { pickOptions } from '../../core/options/table.js';
import { isPresent } from '../../core/stats/samples.js';
import { PANEL_OPTIONS } from '../../panel/options.js';
import { checkNamedColumns } from '../../panel/table-roles.js';
import { BASE_SHOCK } from '../../score/base-shock.js';
import { FILE_OPTIONS } from '../../io/options.js';
import { readRows, type RowSource } from '../../io/row-source.js';
import { count, listSome, present, quote } from '../../wording.js';
import type { Context } from '../definition.js';
import { baselCapital, baselLoading } from './basel.js';
import { OBLIGOR_COLUMNS } from './book-columns.js';
import { Book, checkNoneLacks } from './book.js';
import { readBorrowers } from './borrowers.js';
import type { EstimatedLoadings } from './loadings.js';
import { portfolioLoss } from './loss.js';
import { loadingsFault } from './obligors.js';
import { BOOK_ROLES, LOSS_OPTIONS, type BookOptions } from './options.js';
import { panelLoadings } from './panel-loadings.js';
import { DEFAULT_PD_COLUMN, openPds, readPds, readScorePds, type ScorePds } from './score-pds.js';
import type { BookLoss, BookObligor, LossFlag } from './types.js';

const THROUGH_CYCLE = 'pd_through_cycle';

const FLAG_NOTES: Partial<Record<LossFlag, string>> = {
  defaulted: 'The scores show a default, so the loss is certain and needs no capital, for',
  stale: "The PD is stale, or over a month older than the others', for",
  'short-history': "The panel has too few weeks or no fit, so the sector's mean loadings are used, for",
  'capped-loadings':
    'The estimated loadings are scaled down, so that a tenth of the variance stays specific to the firm, for',
};

function checkNeeds(options: BookOptions): void {
  const given = Object.keys(pickOptions(options, PANEL_OPTIONS));
  const ofPanel = given.filter((name) => !(name in FILE_OPTIONS) && name !== 'columns');
  const needs = { scores: options.shock === undefined ? undefined : 'shock', panel: ofPanel.at(0) };
  for (const [needed, name] of Object.entries(needs)) {
    if (name === undefined || options[needed as keyof typeof needs] !== undefined) continue;
    const message = `${option(name)} needs ${option(needed, 'FILE')}. Add that, or leave it out.`;
    throw new InputError(message, 'missing-option', name);
  }
}

/** Gives each obligor that has no PD in the book its latest one in the scores. */
async function takePds(
  book: Book,
  all: Map<number, BookObligor>,
  scores: ScorePds,
  options: BookOptions,
): Promise<void> {
  const { shock, pd } = options;
  const { table } = scores;
  const find = scores.latest(shock ?? BASE_SHOCK, 'shock', 1);
  // If the user names a PD column, Basel's capital uses it too, in place of the through-the-cycle PD.
  const throughCycle = pd === undefined && table.find(THROUGH_CYCLE) ? await readPds(table, THROUGH_CYCLE) : undefined;
  const scored: BookObligor[] = [];
  const unscored: string[] = [];
  for (const [row, obligor] of all) {
    if (isPresent(obligor.pd)) continue;
    const found = find(obligor.firm);
    if (typeof found === 'string') {
      unscored.push(book.describe(row, found));
      continue;
    }
    scored.push(obligor);
    obligor.pd = found.pds[0];
    obligor.pdThroughCycle = found.isDefaulted ? 1 : (obligor.pdThroughCycle ?? throughCycle?.(found.row));
    if (found.isDefaulted || found.isStale) obligor.flags.push(found.isDefaulted ? 'defaulted' : 'stale');
  }
  checkNoneLacks('PD', unscored, 'Score each, or give it a pd in the book.');

  const own = all.size - scored.length;
  const lacking = scored.filter(({ pdThroughCycle }) => pdThroughCycle === undefined).length;
  const [shocked, unshocked] =
    shock === undefined ? ['', ''] : [` under the shock ${quote(shock)}`, ', which the shock does not affect'];
  const notes = present([
    scored.length > 0 && `The PDs of ${count(scored.length, 'firm')} are ${scores.description}${shocked}.`,
    own > 0 && `The book's own pd is used for ${count(own, 'firm')}${unshocked}.`,
    lacking < scored.length && `Basel's capital takes ${THROUGH_CYCLE} for ${count(scored.length - lacking, 'firm')}.`,
    lacking > 0 &&
      pd === undefined &&
      `The scores have no ${THROUGH_CYCLE} for ${count(lacking, 'firm')}, so Basel's capital takes ${DEFAULT_PD_COLUMN} there.`,
  ]);
  book.notes.push(...(table.parts[0].grid.notes ?? []), ...notes);
}

function lacksLoading({ marketLoading, sectorLoading }: BookObligor): boolean {
  return !isPresent(marketLoading + sectorLoading);
}

/** Gives the obligor the loadings that its rows lack, from the estimate or else from Basel's formula. */
function fillLoadings(obligor: BookObligor, estimate?: EstimatedLoadings): void {
  if (!lacksLoading(obligor)) return;
  const { marketLoading, sectorLoading } = obligor;
  obligor.loadings = estimate ? 'estimated' : isPresent(marketLoading) ? 'given' : 'basel';
  obligor.flags.push(...(estimate?.flags ?? []));
  if (!isPresent(marketLoading)) obligor.marketLoading = estimate?.marketLoading ?? baselLoading(obligor.pd, obligor);
  if (!isPresent(sectorLoading)) obligor.sectorLoading = estimate?.sectorLoading ?? 0;
}

function describeObligors(obligors: readonly BookObligor[]): string[] {
  const basel = obligors.filter(({ loadings }) => loadings === 'basel').length;
  const cure = `Add ${option('panel', 'FILE')} to estimate them.`;
  const notes =
    basel > 0 ? [`The loadings of ${count(basel, 'firm')} are Basel's, with no sector factor. ${cure}`] : [];
  for (const [flag, note] of Object.entries(FLAG_NOTES)) {
    const firms = obligors.filter(({ flags }) => flags.includes(flag as LossFlag)).map(({ firm }) => firm);
    if (firms.length > 0) notes.push(`${note} ${count(firms.length, 'firm')}: ${listSome(firms)}.`);
  }
  return notes;
}

async function readObligors(source: RowSource, options: BookOptions): Promise<Pick<BookLoss, 'obligors' | 'notes'>> {
  const table = await readRows(source, 'the book', options);
  const scored = options.scores === undefined ? undefined : await openPds(options.scores, options.pd, THROUGH_CYCLE);
  const columns = { ...(!scored && options.pd !== undefined && { pd: options.pd }), ...options.columns };
  const own = Object.entries(columns).filter(
    ([role]) => options.panel === undefined || BOOK_ROLES.some((each) => each === role),
  );
  checkNamedColumns({ columns: Object.fromEntries(own) }, [table, scored]);
  const scores = scored && (await readScorePds(scored, table, options));
  const book = await Book.open(table, OBLIGOR_COLUMNS, { ...options, columns }, scores?.link);
  const byRow = await readBorrowers(book, options.lgd);
  if (scores) await takePds(book, byRow, scores, options);
  const rows = [...byRow.keys()];
  const obligors = [...byRow.values()];
  const unscored = rows.filter((_, at) => !isPresent(obligors[at].pd)).map((row) => book.describe(row));
  checkNoneLacks('PD', unscored, `Give each a pd in the book, or add ${option('scores', 'FILE')}.`);

  const hasPanel = options.panel !== undefined;
  const estimates = hasPanel && obligors.some(lacksLoading) ? await panelLoadings(book, obligors, options) : [];
  if (hasPanel && estimates.length === 0)
    book.notes.push(`${option('panel')} is not used, as the book has every loading.`);
  obligors.forEach((obligor, at) => {
    fillLoadings(obligor, estimates[at]);
    const fault = loadingsFault(obligor.marketLoading, obligor.sectorLoading);
    if (fault) throw book.error(rows[at], fault);
    obligor.expectedLoss = obligor.exposure * obligor.lgd * obligor.pd;
    obligor.capital = baselCapital(obligor, options.pdFloor);
  });
  return { obligors, notes: [...book.notes, ...describeObligors(obligors)] };
}

export async function simulateBook(book: RowSource, options: BookOptions, context: Context): Promise<BookLoss> {
  checkNeeds(options);
  const { obligors, notes } = await readObligors(book, options);
  const loss = await portfolioLoss(obligors, { onProgress: context.progress, ...pickOptions(options, LOSS_OPTIONS) });
  const sources = new Set(obligors.map(({ loadings }) => loadings));
  const flags = new Set([...loss.flags, ...obligors.flatMap((obligor) => obligor.flags)]);
  if (sources.size > 1) flags.add('mixed-loadings');
  if (flags.has('few-scenarios'))
    notes.push(`Too few scenarios lie in the tail to trust its figures or their errors. Raise ${option('scenarios')}.`);
  const loadings = [...sources].find((each) => each !== 'given') ?? 'given';
  context.note(notes, 'log');
  return { ...loss, loadings, flags: [...flags], degreesOfFreedom: options.degreesOfFreedom, obligors, notes };
}
