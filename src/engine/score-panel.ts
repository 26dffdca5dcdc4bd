import { setImmediate as nextTurn } from 'node:timers/promises';
import { checkKeys, checkNumber } from '../checks.js';
import { withoutFlags } from '../option-names.js';
import type { Panel } from '../panel/panel.js';
import type { Flag, ModelName, Status } from '../models/types.js';
import type { Row } from '../tables/write/cells.js';
import { mapInOrder } from '../pool/in-order.js';
import { THREAD_COUNT } from '../pool/pool.js';
import { batchesOf, type BatchOptions } from './batches.js';
import { scoreColumns, type ScoreColumn } from './score-row.js';
import { batchSizeFor } from './cost.js';
import { SCORE_OPTION_NAMES, type ScoreOptions } from './options.js';
import { makePlan, type Plan } from './plan.js';
import { localRunner, type Runner } from './runners.js';
import type { BatchResult } from './score-batch.js';

export interface Progress {
  /** The share of the panel that is done, from 0 to 1. */
  progress: number;
}

/** Signals, a closed pipe and the workers' answers are noticed only between turns of the event loop. */
async function* turnByTurn<Item>(items: Iterable<Item>): AsyncGenerator<Item> {
  for (const item of items) {
    yield item;
    await nextTurn();
  }
}

/** The results of a panel's batches, in output order. The runner stays open. */
export function runPlan(
  panel: Panel,
  plan: Plan,
  runner: Runner,
  { size, encoding, signal }: Partial<BatchOptions> & { signal?: AbortSignal } = {},
): AsyncGenerator<BatchResult & Progress> {
  return mapInOrder(
    turnByTurn(batchesOf(panel, plan, { size: size ?? batchSizeFor(plan, runner.batchSeconds), encoding })),
    async ([batch, progress], stop) => ({ ...(await runner.run(batch, { signal: stop, progress })), progress }),
    { limit: () => runner.limit(), signal },
  );
}

export interface ScorePanelOptions extends ScoreOptions {
  /** By default the cores, when the job repays them. */
  threads?: number;
  signal?: AbortSignal;
}

/** A row of `firmvalue score`, with its columns in camel case. A field is absent where the row has no such number. */
export interface PanelScore {
  firm: string;
  /** YYYY-MM-DD. */
  date?: string;
  model: ModelName;
  method: string;
  status: Status;
  flags: Flag[];
  observations: number;
  horizon?: number;
  asset?: number;
  assetVol?: number;
  dd?: number;
  pd?: number;
  message?: string;
  [field: string]: string | number | Flag[] | undefined;
}

function toPanelScore(columns: readonly ScoreColumn[], row: Row): PanelScore {
  const fields: Record<string, unknown> = {};
  columns.forEach(({ name }, at) => {
    if (row[at] !== undefined && !Number.isNaN(row[at])) fields[name] = row[at];
  });
  fields.flags = fields.flags ? (fields.flags as string).split(';') : [];
  if (fields.message) fields.message = withoutFlags(fields.message as string);
  return fields as PanelScore;
}

/** Scores a panel from `readPanel` as `firmvalue score` does, and yields the rows by firm, then date. */
export async function* scorePanel(panel: Panel, options: ScorePanelOptions = {}): AsyncGenerator<PanelScore> {
  checkKeys('the options', options, [...SCORE_OPTION_NAMES, 'threads', 'signal']);
  const { threads, signal, ...scoreOptions } = options;
  if (threads !== undefined) checkNumber('threads', threads, THREAD_COUNT);
  const plan = makePlan(scoreOptions, panel);
  const columns = scoreColumns(plan);
  const runner = localRunner(threads);
  try {
    for await (const { chunk } of runPlan(panel, plan, runner, { signal })) {
      for (const row of chunk as Row[]) {
        signal?.throwIfAborted();
        yield toPanelScore(columns, row);
      }
    }
  } finally {
    await runner.close();
  }
}
