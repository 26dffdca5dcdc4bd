import type { Command } from 'commander';
import { scoreColumns } from '../../engine/score-row.js';
import { checkScoreOptions, makePlan, type Plan } from '../../engine/plan.js';
import { localRunner, type Runner } from '../../engine/runners.js';
import { runPlan } from '../../engine/score-panel.js';
import type { Panel } from '../../panel/panel.js';
import { readPanel } from '../../panel/read-panel.js';
import { chooseFormat, isTextFormat, outputFile, snakeCase, streamTable } from '../../tables/write/index.js';
import type { Chunk, OutputOptions, Row } from '../../tables/write/index.js';
import { addInputOptions, panelOptions, type InputFlags } from '../input-options.js';
import { addOutputOptions } from '../output-options.js';
import { addRatingOptions, readRating, type RatingFlags } from '../rating-options.js';
import { addReportOption, reportIfAsked, type ReportFlags } from '../report-option.js';
import type { WrittenScores } from '../report/pages.js';
import { addEstimationOptions, addRunOptions, scoreOptions } from '../score/options.js';
import type { EstimationFlags, RunFlags } from '../score/options.js';
import { writeRanking } from '../score/ranking.js';
import { RunLog } from '../score/run-log.js';
import { writeTidyPanel } from '../score/tidy-panel.js';

interface ScoreFlags extends EstimationFlags, InputFlags, OutputOptions, RatingFlags, ReportFlags, RunFlags {
  strict?: boolean;
  dryRun?: boolean;
}

const EXIT_NOT_ALL_SCORED = 1;

async function openRunner({ queue, queueTimeout, threads }: RunFlags, log: RunLog): Promise<Runner> {
  if (queue === undefined) return localRunner(threads);
  const { openQueueRunner } = await import('../../queue/queue-runner.js');
  return openQueueRunner(queue, { timeout: queueTimeout, notify: (line) => log.note(line) });
}

async function planRun(panel: Panel, flags: ScoreFlags, log: RunLog): Promise<Plan> {
  const plan = makePlan(scoreOptions(flags), panel);
  const maturityVaries = panel.firms.length > 0 && panel.rows(0).maturity !== undefined;
  if (maturityVaries && plan.maturity !== undefined) log.note("--maturity replaces the panel's maturity column.");
  const maturity = plan.maturity ?? (maturityVaries ? undefined : 1);
  const runs = plan.estimators.flatMap(({ model, method, horizons }) =>
    (horizons ?? [maturity]).map((horizon) => ({ model, method, horizon })),
  );
  const { rating, notes } = await readRating(flags, runs);
  for (const note of notes) log.note(note);
  return { ...plan, rating };
}

async function writeScores(
  panel: Panel,
  plan: Plan,
  runner: Runner,
  flags: ScoreFlags,
  log: RunLog,
): Promise<WrittenScores> {
  const format = chooseFormat(flags);
  const all = scoreColumns(plan);
  const columns = all.map(({ name, type }) => ({ name: snakeCase(name), type }));
  const encoding = isTextFormat(format) ? { format, columns } : undefined;
  const kept: Chunk[] = [];

  async function* chunks(): AsyncGenerator<Chunk> {
    for await (const result of runPlan(panel, plan, runner, { size: flags.batchSize, encoding })) {
      await log.record(result);
      if (flags.report !== undefined) kept.push(result.chunk);
      yield result.chunk;
    }
    log.hideBar();
  }

  if (format === 'table') {
    const asked = all.filter((column) => column.isAsked).map(({ name }) => snakeCase(name));
    await writeRanking(columns, chunks() as AsyncIterable<Row[]>, asked, flags);
  } else {
    await streamTable(columns, chunks(), flags);
  }
  return { columns, format, chunks: kept };
}

async function score(source: string, flags: ScoreFlags, command: Command): Promise<void> {
  // Wrong usage is reported before a long read.
  const selection = checkScoreOptions(scoreOptions(flags));
  const streamsToTerminal = chooseFormat(flags) !== 'table' && !outputFile(flags) && process.stdout.isTTY;
  const log = new RunLog(!streamsToTerminal);
  const panel = await readPanel(source, panelOptions(flags));
  for (const note of panel.notes) log.note(note);
  if (flags.dryRun) {
    await writeTidyPanel(panel, selection, flags, log);
    return log.listFaults(panel);
  }

  const plan = await planRun(panel, flags, log);
  const runner = await openRunner(flags, log);
  let written: WrittenScores | undefined;
  try {
    written = await writeScores(panel, plan, runner, flags, log);
  } finally {
    log.hideBar();
    await runner.close(written !== undefined);
  }
  log.listFaults(panel);
  log.summarise();
  await reportIfAsked(command, (pages) => pages.writtenScoresContent(written, panel.notes));
  if (flags.strict && !log.allScored) process.exitCode = EXIT_NOT_ALL_SCORED;
}

export function define(command: Command): void {
  command.argument('<panel>', 'a file with firm, date, equity, debt and rate; - for standard input');
  addEstimationOptions(command);
  addInputOptions(command.optionsGroup('Input:'));
  command.option('--dry-run', 'print the panel as it is read and joined, and fit nothing');
  addReportOption(addOutputOptions(command.optionsGroup('Output:')));
  addRatingOptions(command);
  command.option('--strict', 'exit with 1 if any status is not ok or no-debt');
  addRunOptions(command.optionsGroup('Threads and machines:'));
  command
    .addHelpText('after', '\nExample:\n  firmvalue score examples/simulated-panel.csv --horizon 1,5')
    .action(score);
}
