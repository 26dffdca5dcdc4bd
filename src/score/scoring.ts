/** The one way from a panel to its scores. The command, the library and the service all take it. */
import { pickOptions } from '../core/options/table.js';
import { withHeldFiles } from '../io/formats/held-files.js';
import type { Sources } from '../io/options.js';
import type { ColumnChunk } from '../io/write/chunks.js';
import { PANEL_OPTIONS, type PanelOptions } from '../panel/options.js';
import type { FirmBatch, Panel } from '../panel/panel.js';
import { openPanel, readOpenPanel } from '../panel/read-panel.js';
import { batchSizeFor } from './batch-size.js';
import { cutBatches, type ScoringBatch } from './batches.js';
import { keepCovariates } from './forecast-plan.js';
import { openDefaults, type KnownDefaults } from './known-defaults.js';
import { SCORE_OPTIONS, type ScoreOptions } from './options.js';
import { inFirmOrder } from './order.js';
import { checkScoreOptions, planRun, type Plan } from './plan.js';
import type { RunOptions } from './run-options.js';
import type { Runner } from './runners.js';
import type { BatchResult } from './score-batch.js';
import { placeOf, scoreColumns, type ScoreColumn } from './score-columns.js';
import { firmsOfShard } from './shard.js';
import { settleScores } from './score-table.js';
import { streamPanel } from './stream.js';
import type { Stress } from './stress/stress-plan.js';
import { RunSummary } from './summary.js';

export type ScoringOptions = ScoreOptions & PanelOptions & RunOptions & { stress?: Stress };

/** A run that is ready to score. */
export interface Job {
  plan: Plan;
  /** The firms that are still to be scored, in output order, and how many they are. */
  batches: Iterable<FirmBatch>;
  firmCount: number;
  /** The results of the firms that were scored as the file was read. */
  streamed: BatchResult[];
  defaults?: KnownDefaults;
}

export interface OpenJob extends Job {
  /**
   * If the file was streamed, this panel has the notes of the whole file but only the firms that are still to be
   * scored.
   */
  panel: Panel;
  /** How any files were read, and cautions about the options. */
  notes: string[];
}

export function isPanel(source: Panel | Sources): source is Panel {
  return typeof Object(source).batches === 'function';
}

/** Reads the source unless it is a panel, and makes the plan. Wrong usage is refused before a long read. */
export async function openJob(source: Panel | Sources, given: ScoringOptions): Promise<OpenJob> {
  const options = await keepCovariates(given);
  const scoring = pickOptions(options, SCORE_OPTIONS);
  checkScoreOptions(scoring);
  const linkDefaults = scoring.events === undefined ? undefined : await openDefaults(scoring.events, options);
  const { panel, streamed } = isPanel(source)
    ? { panel: source, streamed: [] }
    : await withHeldFiles(async (held) => {
        const files = await openPanel(source, pickOptions(options, PANEL_OPTIONS), held);
        return (await streamPanel(files, scoring, options)) ?? { panel: await readOpenPanel(files), streamed: [] };
      });
  const { plan, notes } = await planRun(scoring, panel, options.stress);
  const firms = firmsOfShard(panel.firms, plan.shard);
  const known = linkDefaults && (await linkDefaults([...panel.firms, ...streamed.flatMap(({ ends }) => ends.names)]));
  return {
    plan,
    batches: panel.batches(firms),
    firmCount: firms.length,
    streamed,
    defaults: known?.defaults,
    panel,
    notes: [...(panel === source ? [] : panel.notes), ...notes, ...(known?.notes ?? [])],
  };
}

export interface JobOptions extends Pick<RunOptions, 'batchSize' | 'signal' | 'onNote'> {
  /** Is called with the share of the firms that have been scored. */
  progress?(share: number): unknown;
}

async function* scoreBatches(job: Job, runner: Runner, options: JobOptions): AsyncGenerator<BatchResult> {
  const { plan, firmCount } = job;
  const shares: number[] = [];
  function* batches(): Generator<ScoringBatch> {
    let done = 0;
    for (const batch of cutBatches(job.batches, plan, options.batchSize ?? batchSizeFor(plan, runner.batchSeconds))) {
      done += batch.share;
      shares.push(done / firmCount);
      yield batch;
    }
  }
  const tasksLeft = (done: number): number => Math.round((done + 1) / shares[done]) - done;
  let at = 0;
  for await (const result of runner.run(batches(), { signal: options.signal, tasksLeft })) {
    yield result;
    await options.progress?.(shares[at++]);
  }
}

/** Gives the job's scores in output order, as tables with these columns. The summary is complete once they are. */
export function runJob(
  job: Job,
  runner: Runner,
  options: JobOptions,
): { columns: readonly ScoreColumn[]; summary: RunSummary; tables: AsyncGenerator<ColumnChunk> } {
  const { plan, streamed, defaults } = job;
  const summary = new RunSummary(plan);
  const finish = (table: ColumnChunk): ColumnChunk => summary.count(settleScores(table, plan, defaults));
  async function* tables(): AsyncGenerator<ColumnChunk> {
    for (const result of streamed) summary.add(result);
    const unsorted = streamed.map(({ table }) => table);
    for await (const result of scoreBatches(job, runner, options)) {
      summary.add(result);
      if (streamed.length > 0) unsorted.push(result.table);
      else yield finish(result.table);
    }
    if (streamed.length > 0) for (const table of inFirmOrder(unsorted, placeOf(plan, 'firm'))) yield finish(table);
    await options.progress?.(1);
    for (const note of summary.notes()) options.onNote?.(note);
  }
  return { columns: scoreColumns(plan), summary, tables: tables() };
}
