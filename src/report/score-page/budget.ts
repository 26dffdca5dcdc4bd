/** Decides what fits in a page, and says what does not. */
import { groupBy } from '../../core/stats/samples.js';
import { present } from '../../wording.js';
import { counted, grouped } from '../format.js';
import { thin } from '../numbers.js';
import { Packer } from '../transport.js';
import { datedScoresOf, detailOf, historyOf, listingOf } from './fields.js';
import type { Standing } from './standings.js';
import type { FirmScore } from './types.js';

/** The most important firms get all their detail first, until they have used this share of the page. */
const SHARE_OF_LEADERS = 0.15;
const MOST_LEADERS = 300;
const BYTES_PER_HISTORY_ROW = 36;
const THINNED_DATES = 260;

/** A firm's standings in all its views. The first is in the main view, if it has one there. */
type Firm = Standing[];

/**
 * The firms on the first page come first. Then three lists take turns: the riskiest, the most alerted or moved, and
 * those without a score.
 */
function firmsByInterest(views: readonly Standing[][], shortlisted: readonly Standing[]): Firm[] {
  const firms = groupBy(views.flat(), ({ firm }) => firm);
  const [riskiest] = views;
  const moved = riskiest
    .filter(({ change, alerts }) => Math.abs(change) > 0 || alerts.length > 0)
    .sort((a, b) => b.alerts.length - a.alerts.length || Math.abs(b.change) - Math.abs(a.change) || 0);
  const unscored = riskiest.filter(({ dd }) => Number.isNaN(dd));
  const byTurns = riskiest.flatMap((score, at) => [score, moved[at] ?? score, unscored[at] ?? score]);
  return [...new Set([...[...shortlisted, ...byTurns].map(({ firm }) => firms.get(firm) as Firm), ...firms.values()])];
}

function datesOf(firm: Firm): number {
  return Math.max(...firm.map(({ track }) => track.length));
}

function describeOmissions(shown: Map<Standing, FirmScore>, firms: readonly Firm[], mostDates: number): string[] {
  const all = counted(firms.length, 'firm');
  const lacking = (test: (firm: Firm, main?: FirmScore) => unknown): number =>
    firms.filter((firm) => test(firm, shown.get(firm[0]))).length;
  const unlisted = lacking((_, main) => !main);
  const brief = lacking((firm) => firm.some((standing) => !shown.get(standing)?.detail));
  const timeless = lacking((firm, main) => !main?.history && datesOf(firm) > 1);
  const thinned = lacking((firm, main) => main?.history && datesOf(firm) > mostDates);
  const unexplained = lacking((_, main) => main?.history && !main.dated);
  const others = firms.some(({ length }) => length > 1) ? ', and lack the other models and horizons' : '';
  const found = present([
    unlisted > 0 && `${grouped(unlisted)} of the ${all} are not in the table.`,
    brief > 0 && `${grouped(brief)} of the ${all} lack their inputs, message and the split of their change${others}.`,
    timeless > 0 && `${grouped(timeless)} of the ${all} have no charts through time.`,
    unexplained > 0 && `For ${grouped(unexplained)} of the ${all}, only the latest move is explained.`,
    thinned > 0 && `Charts through time show ${mostDates} evenly spaced dates of a longer history.`,
  ]);
  const rule =
    'The riskiest and most moved firms are kept first. Counts, top lists and the distribution cover all firms.';
  return found.length > 0 ? [...found, rule] : [];
}

/**
 * Adds firms in order of interest until they and the `rest` of the page use `bytes`: first their rows in the table,
 * then their detail, then their history, then its inputs. `views` has the main one first.
 */
export function fitWithin(
  bytes: number,
  rest: unknown,
  views: readonly Standing[][],
  shortlisted: readonly Standing[],
): { shown: Map<Standing, FirmScore>; omissions: string[] } {
  const mostDates = views[0][0].rows.firm.length * BYTES_PER_HISTORY_ROW < bytes ? Infinity : THINNED_DATES;
  const firms = firmsByInterest(views, shortlisted);
  const shown = new Map<Standing, FirmScore>();
  const packer = new Packer();

  function list(standing: Standing): FirmScore {
    if (!shown.has(standing)) {
      shown.set(standing, listingOf(standing));
      packer.pack([shown.get(standing)]);
    }
    return shown.get(standing) as FirmScore;
  }
  function add(standing: Standing, fields: Partial<FirmScore>): void {
    packer.pack(fields);
    Object.assign(list(standing), fields);
  }
  function addDetail(firm: Firm): void {
    for (const standing of firm) if (!list(standing).detail) add(standing, detailOf(standing));
  }
  function addHistory(firm: Firm): void {
    if (datesOf(firm) < 2 || list(firm[0]).history) return;
    const dates = new Set(firm.flatMap(({ rows, track }) => track.map((row) => rows.day[row])));
    const days = thin([...Float64Array.from(dates).filter(Number.isFinite).sort()], mostDates);
    for (const standing of firm) add(standing, { history: historyOf(standing, days) });
  }
  function addInputs(firm: Firm): void {
    const { history, dated } = list(firm[0]);
    if (history && !dated) for (const standing of firm) add(standing, { dated: datedScoresOf(standing, history.day) });
  }
  function fill(some: readonly Firm[], limit: number, ...steps: ((firm: Firm) => unknown)[]): void {
    for (let at = 0; at < some.length && packer.bytes < limit; at++) for (const step of steps) step(some[at]);
  }

  packer.pack(rest);
  const limitOfLeaders = packer.bytes + SHARE_OF_LEADERS * (bytes - packer.bytes);
  addDetail([...shortlisted]);
  fill(firms.slice(0, MOST_LEADERS), limitOfLeaders, addDetail, addHistory, addInputs);
  fill(firms, bytes, ([main]) => list(main));
  for (const step of [addDetail, addHistory, addInputs]) fill(firms, bytes, step);
  return { shown, omissions: describeOmissions(shown, firms, mostDates) };
}
