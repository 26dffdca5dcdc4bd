/** Decides what fits in a page, and says what does not. */
import { groupBy } from '../../core/stats/samples.js';
import { present } from '../../wording.js';
import { counted, grouped } from '../format.js';
import { thin } from '../numbers.js';
import type { Packer } from '../transport.js';
import { datedScore, datedScoresOf, historyOf, listingOf, movedFrom } from './fields.js';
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

/** The dates on which the firm has a row in any view. */
function daysOf(firm: Firm, most: number): number[] {
  const dates = new Set(firm.flatMap(({ rows, track }) => track.map((row) => rows.day[row])));
  return thin([...Float64Array.from(dates).filter(Number.isFinite).sort()], most);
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
 * Adds firms in order of interest until the packer holds `bytes`: first their rows in the table, then their detail,
 * then their history, then its inputs. `views` has the main one first. Those parts are stand-ins of the packer.
 */
export function fitWithin(
  bytes: number,
  packer: Packer,
  views: readonly Standing[][],
  shortlisted: readonly Standing[],
): { shown: Map<Standing, FirmScore>; omissions: string[] } {
  const mostDates = views[0][0].rows.firm.length * BYTES_PER_HISTORY_ROW < bytes ? Infinity : THINNED_DATES;
  const firms = firmsByInterest(views, shortlisted);
  const shown = new Map<Standing, FirmScore>();

  function list(standing: Standing): FirmScore {
    const known = shown.get(standing);
    if (known) return known;
    const score = listingOf(standing);
    shown.set(standing, score);
    packer.reserve(score);
    return score;
  }
  function addDetail(firm: readonly Standing[]): void {
    for (const standing of firm.filter((one) => !list(one).detail)) {
      const [detail, previous] = [standing, movedFrom(standing)].map((row) => row && packer.keep(datedScore(row)));
      const message = standing.rows.message[standing.row];
      Object.assign(list(standing), { detail, previous }, message && { message: packer.keep(message) });
    }
  }
  function addHistory(firm: Firm): void {
    if (datesOf(firm) < 2 || list(firm[0]).history) return;
    const days = daysOf(firm, mostDates);
    for (const standing of firm) list(standing).history = packer.keep(historyOf(standing, days));
  }
  function addInputs(firm: Firm): void {
    if (!list(firm[0]).history || list(firm[0]).dated) return;
    const days = daysOf(firm, mostDates);
    for (const standing of firm) list(standing).dated = packer.keep(datedScoresOf(standing, days));
  }
  function fill(some: readonly Firm[], limit: number, ...steps: ((firm: Firm) => unknown)[]): void {
    for (let at = 0; at < some.length && packer.bytes < limit; at++) for (const step of steps) step(some[at]);
  }

  const limitOfLeaders = packer.bytes + SHARE_OF_LEADERS * (bytes - packer.bytes);
  addDetail(shortlisted);
  fill(firms.slice(0, MOST_LEADERS), limitOfLeaders, addDetail, addHistory, addInputs);
  fill(firms, bytes, ([main]) => list(main));
  for (const step of [addDetail, addHistory, addInputs]) fill(firms, bytes, step);
  return { shown, omissions: describeOmissions(shown, firms, mostDates) };
}
