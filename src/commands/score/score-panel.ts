/** `scorePanel`: the command `score` as the library gives it. */
import { checkOptions, type OptionsOf } from '../../core/options/table.js';
import type { Sources } from '../../io/options.js';
import { PANEL_OPTIONS, type OptionsKeeping } from '../../panel/options.js';
import type { Panel } from '../../panel/panel.js';
import { scoreRows, type PanelScore, type ScoreChunk } from '../../score/panel-score.js';
import { SCORE_PANEL_OPTIONS } from '../../score/run-options.js';
import { openRunner } from '../../score/runners.js';
import { isPanel, openJob, runJob, type ScoringOptions } from '../../score/scoring.js';

export type ScorePanelOptions = OptionsOf<typeof SCORE_PANEL_OPTIONS>;

/** A panel has been read already, so only a source takes the options of `readPanel`. */
export function optionsFor(source: Panel | Sources): typeof SCORE_PANEL_OPTIONS {
  return isPanel(source) ? SCORE_PANEL_OPTIONS : { ...PANEL_OPTIONS, ...SCORE_PANEL_OPTIONS };
}

/** The tables of a run, whose runner is closed however the iteration ends. */
export async function* scoreChunks(source: Panel | Sources, options: ScoringOptions): AsyncGenerator<ScoreChunk> {
  const note = (text: string): void => void options.onNote?.(text);
  const job = await openJob(source, options);
  job.notes.forEach(note);
  const runner = await openRunner(options, note);
  const { columns, tables } = runJob(job, runner, options);
  let isComplete = false;
  try {
    // A run without rows still has its columns.
    yield { columns, length: 0, cells: columns.map(() => []) };
    for await (const table of tables) yield { columns, ...table };
    isComplete = true;
  } finally {
    await runner.close?.(isComplete);
  }
}

/** Scores a panel from `readPanel` as `firmvalue score` does, and yields the rows by firm, then date. */
export function scorePanel<Kept extends string = never>(
  panel: Panel<Kept>,
  options?: ScorePanelOptions,
): AsyncGenerator<PanelScore<Kept>>;
/** Reads and scores in one go. A large file in the order of its firms is never in memory as a whole. */
export function scorePanel<Kept extends string = never>(
  source: Sources,
  options?: ScorePanelOptions & OptionsKeeping<Kept>,
): AsyncGenerator<PanelScore<Kept>>;
export function scorePanel(source: Panel | Sources, options: ScoringOptions = {}): AsyncGenerator<PanelScore> {
  async function* chunks(): AsyncGenerator<ScoreChunk> {
    checkOptions(options, optionsFor(source));
    yield* scoreChunks(source, options);
  }
  return scoreRows(chunks(), options?.signal);
}
