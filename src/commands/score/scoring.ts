/** What `score` and `stress` share: their options, and the way from a panel's file to the output. */
import { SWITCH } from '../../core/options/kinds.js';
import { pickOptions, type OptionsOf } from '../../core/options/table.js';
import type { Sources } from '../../io/options.js';
import type { ColumnChunk } from '../../io/write/chunks.js';
import { PANEL_OPTIONS, withRateUnit } from '../../panel/options.js';
import type { Panel } from '../../panel/panel.js';
import { readPanel } from '../../panel/read-panel.js';
import { keepCovariates } from '../../score/forecast-plan.js';
import type { StatusCounts } from '../../score/no-numbers.js';
import { SCORE_OPTIONS } from '../../score/options.js';
import { checkScoreOptions } from '../../score/plan.js';
import { SCORE_PANEL_OPTIONS } from '../../score/run-options.js';
import { openRunner } from '../../score/runners.js';
import { fileColumns, headerOf, spelledForFile } from '../../score/score-columns.js';
import type { FirmFault } from '../../score/scores.js';
import { openJob, runJob } from '../../score/scoring.js';
import type { Stress } from '../../score/stress/stress-plan.js';
import { count } from '../../wording.js';
import type { Context, Output, OutputFlags } from '../definition.js';
import type { WrittenScores } from './page.js';
import { ranking } from './ranking.js';
import { tidyPanel } from './tidy-panel.js';

// eslint-disable-next-line @typescript-eslint/no-unused-vars -- The run has its own threads, lower in the help.
const { threads, ...INPUT_OPTIONS } = PANEL_OPTIONS;

export const SCORING_OPTIONS = {
  ...INPUT_OPTIONS,
  ...SCORE_PANEL_OPTIONS,
  debt: { ...PANEL_OPTIONS.debt, heading: 'Input' },
};

export const SCORING_FLAGS = {
  dryRun: {
    kind: SWITCH,
    help: 'Write the panel as it was read and joined, and fit nothing. Use this to check columns and units.',
    conflicts: ['report'],
  },
  strict: {
    kind: SWITCH,
    help: "Exit with code 1 if any score's status is neither ok nor no-debt, or if a firm is stale by --max-age.",
  },
};

type Options = OptionsOf<typeof SCORING_OPTIONS & typeof SCORING_FLAGS> & OutputFlags;

/** The fits are made while the outputs are written, so `failsStrict` and `written` are valid only after that. */
export interface Scoring {
  outputs: AsyncIterable<Output>;
  failsStrict(): boolean;
  /** Its chunks are filled only with --report. */
  written: WrittenScores;
}

const MOST_FAULTS_SHOWN = 20;

function describeFaults(faults: readonly FirmFault[], panel: Panel): string[] {
  const lines = faults
    .slice(0, MOST_FAULTS_SHOWN)
    .map(({ firm, day, message, source }) =>
      [source ?? panel.locate(firm, day) ?? [], firm, message].flat().join(': '),
    );
  return faults.length > lines.length ? [...lines, `... and ${faults.length - lines.length} more faulty rows.`] : lines;
}

function describeCounts(counts: StatusCounts): string {
  const byCount = Object.entries(counts).sort(([, first], [, second]) => second - first);
  const total = byCount.reduce((sum, [, rows]) => sum + rows, 0);
  const parts = byCount.map(([status, rows]) => `${rows} ${status}`).join(', ');
  return total === 0 ? 'No firms to score.' : `${count(total, 'score')}: ${parts}.`;
}

async function* dryRun(source: Sources, options: Options, log: (line: string) => void): AsyncGenerator<Output> {
  const selection = checkScoreOptions(pickOptions(options, SCORE_OPTIONS));
  const panel = await readPanel(source, pickOptions(await keepCovariates(options), PANEL_OPTIONS));
  panel.notes.forEach(log);
  const faults: FirmFault[] = [];
  yield tidyPanel(panel, selection, faults);
  describeFaults(faults, panel).forEach(log);
}

export async function startScoring(
  source: Sources,
  given: Options,
  context: Context,
  stress?: Stress,
): Promise<Scoring> {
  const options = { ...given, ...withRateUnit(pickOptions(given, PANEL_OPTIONS)), stress };
  const log = (line: string): void => context.note(line, 'log');
  if (options.dryRun) {
    return {
      outputs: dryRun(source, options, log),
      failsStrict: () => false,
      written: { columns: [], chunks: [], notes: [] },
    };
  }
  const job = await openJob(source, options);
  job.notes.forEach(log);
  const runner = await openRunner(options, log);
  const { columns, summary, tables } = runJob(job, runner, { ...options, progress: context.progress, onNote: log });
  const written: WrittenScores = {
    columns: fileColumns(columns),
    chunks: [],
    notes: job.panel.notes,
    breakEven: stress?.breakEven,
  };

  async function* chunks(): AsyncGenerator<ColumnChunk> {
    for await (const table of tables) {
      const chunk = spelledForFile(table);
      if (options.report !== undefined) written.chunks.push(chunk);
      yield chunk;
    }
  }

  async function* outputs(): AsyncGenerator<Output> {
    const asked = columns.flatMap(({ name, isAsked }) => (isAsked ? headerOf(name) : []));
    let isWritten = false;
    try {
      yield options.format === 'table'
        ? { text: ranking(written.columns, chunks(), asked, options, context) }
        : { columns: written.columns, chunks: chunks() };
      isWritten = true;
    } finally {
      await runner.close?.(isWritten);
    }
    [...describeFaults(summary.faults, job.panel), describeCounts(summary.counts)].forEach(log);
  }

  const hasFailures = (): boolean =>
    Object.keys(summary.counts).some((status) => status !== 'ok' && status !== 'no-debt');
  return { outputs: outputs(), failsStrict: () => hasFailures() || summary.overdue > 0, written };
}
