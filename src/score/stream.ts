/**
 * Scores a large file piece by piece as it is read, so that the market is never in memory. That needs a file which keeps
 * each firm's rows together. The firms at the edges of the pieces are left for the end, as a small panel of their own.
 */
import { isInputError } from '../errors.js';
import { threadsToRead } from '../io/pieces.js';
import type { Panel } from '../panel/panel.js';
import { joinHeldFirms, PiecePanels, piecesOfPanel, sendable } from '../panel/piece-panels.js';
import type { OpenPanel } from '../panel/read-panel.js';
import { newCounter, shareOut, startThreads } from '../workers/shared-counter.js';
import { scoresPerDate, secondsPerDate } from './batch-size.js';
import type { ScoreOptions } from './options.js';
import { checkScoreOptions, historyPeriod, planRun } from './plan.js';
import type { BatchResult } from './score-batch.js';
import { unpackResult } from './score-batch.task.js';
import scorePiecesTask, { scorePieces } from './score-pieces.task.js';
import type { ScoringOptions } from './scoring.js';

/** With fewer pieces, most firms would be left for the end. */
const LEAST_PIECES = 4;
/**
 * Streamed scores wait in memory until the file ends. Past these limits they take more room than the rows, or the fits
 * take far longer than the reading, so streaming gains nothing.
 */
const MOST_SCORES_PER_FIRM = 12;
const MOST_SECONDS_PER_FIRM = 500e-6;

function isWorthStreaming({ layouts }: OpenPanel, scoring: ScoreOptions, options: ScoringOptions): boolean {
  const hasEquityVol = layouts[0].roles.includes('equity_vol');
  const plan = { ...checkScoreOptions(scoring), stress: options.stress, hasEquityVol };
  const hasOneDate = historyPeriod(plan) === undefined;
  const isLight = secondsPerDate(plan) <= MOST_SECONDS_PER_FIRM && scoresPerDate(plan) <= MOST_SCORES_PER_FIRM;
  return hasOneDate && isLight && options.queue === undefined;
}

async function stream(
  files: OpenPanel,
  scoring: ScoreOptions,
  options: ScoringOptions,
): Promise<{ panel: Panel; streamed: BatchResult[] } | undefined> {
  const pieces = isWorthStreaming(files, scoring, options) ? piecesOfPanel(files) : undefined;
  if (!pieces || pieces.count < LEAST_PIECES) return undefined;
  const threads = threadsToRead(pieces, options.threads);
  await startThreads(threads);
  const joined = { layout: files.layouts[0], others: await files.others(), options: files.options };
  const panels = new PiecePanels(joined, pieces);
  // Rows that were added to a file lie at its end, so its last piece is the likeliest to be out of order.
  const last = await panels.read(pieces.count - 1, false);
  const panel = last && (last.panel ?? (await panels.read(0, false))?.panel);
  if (!panel) return undefined;

  const { plan } = await planRun(scoring, panel, options.stress);
  // The file's last date is not known yet, and only `settleScores` needs it.
  if (scoring.asOf === undefined) plan.asOf = undefined;
  const job = { plan, files: sendable(joined), source: pieces.source, counter: newCounter(pieces.count) };
  const shares = await shareOut(scorePiecesTask, job, threads, () => scorePieces(panels, job));
  if (!shares.every((share) => share !== undefined)) return undefined;

  const scored = shares.flat().sort((a, b) => a.piece - b.piece);
  const rest = await joinHeldFirms(joined, pieces, scored);
  if (!rest) return undefined;
  for (const { piece, results } of scored)
    for (const fault of results.flatMap(({ faults }) => faults)) fault.source &&= rest.place(fault.source, piece);
  return { panel: rest.panel, streamed: scored.flatMap(({ results }) => results.map(unpackResult)) };
}

/**
 * Returns undefined if the file must be read whole instead. It does so after an `InputError` too, which the whole
 * reading then reports.
 */
export const streamPanel: typeof stream = (...given) =>
  stream(...given).catch((error) => (isInputError(error) ? undefined : Promise.reject(error)));
