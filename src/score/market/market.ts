/** `openMarket`: a market that stays in memory, and scores again only the firms that an update names. */
import { checkOptions, pickOptions, type OptionsOf } from '../../core/options/table.js';
import { Arena } from '../../io/arena.js';
import { withHeldFiles } from '../../io/formats/held-files.js';
import { checkSources, type Sources } from '../../io/options.js';
import { PANEL_OPTIONS, type OptionsKeeping } from '../../panel/options.js';
import { compareTexts } from '../../wording.js';
import { Pool } from '../../workers/pool.js';
import { defaultThreads, threadsFor } from '../../workers/threads.js';
import { BATCH_SECONDS, batchSizeFor, secondsPerDate } from '../batch-size.js';
import { keepCovariates } from '../forecast-plan.js';
import { openDefaults } from '../known-defaults.js';
import { SCORE_OPTIONS } from '../options.js';
import type { PanelScore } from '../panel-score.js';
import { checkScoreOptions } from '../plan.js';
import { SCORE_PANEL_OPTIONS } from '../run-options.js';
import { openRunner } from '../runners.js';
import { scoreBatch, type BatchResult } from '../score-batch.js';
import type { ScoringOptions } from '../scoring.js';
import { updateJoiner } from './joined-rows.js';
import { LatestScores } from './latest-scores.js';
import { readMarket } from './open-market.js';
import { saveMarket } from './saved-market.js';
import { updateReader, type MarketUpdate, type Update } from './update-rows.js';

export interface Market<Kept extends string = never> {
  /** Adds or replaces rows, and gives the new scores of their firms. One bad row refuses the whole update. */
  update(rows: MarketUpdate): Promise<PanelScore<Kept>[]>;
  /** A firm's latest scores, one for each model, method and horizon. There are none for a firm that the market lacks. */
  score(firm: string): PanelScore<Kept>[];
  /** The firms' names, in the order in which the market first saw them. */
  readonly firms: readonly string[];
  /** Writes a Parquet file, whole or not at all, which `openMarket` opens again. */
  save(path: string): Promise<void>;
  /** Waits for pending updates, and then ends the threads. */
  close(): Promise<void>;
}

export type MarketOptions = Omit<OptionsOf<typeof SCORE_PANEL_OPTIONS>, 'every' | 'from'>;

const OPTIONS = Object.fromEntries(
  Object.entries({ ...PANEL_OPTIONS, ...SCORE_PANEL_OPTIONS }).filter(([name]) => name !== 'every' && name !== 'from'),
);
/** The rows of this many firms fit in the processor's cache while they are copied to the kernel. */
const FIRMS_PER_BATCH = 512;

/**
 * Reads a panel or a saved market, and scores its firms. It takes the options of `readPanel` and `scorePanel`, except
 * `every` and `from`.
 */
export async function openMarket<const Kept extends string = never>(
  source: Sources,
  given: MarketOptions & OptionsKeeping<Kept> = {},
): Promise<Market<Kept>> {
  checkOptions(given, OPTIONS);
  const options: ScoringOptions = await keepCovariates(given);
  checkSources('source', source);
  checkScoreOptions(pickOptions(options, SCORE_OPTIONS));
  const { threads: asked, signal, batchSize, onNote = () => {} } = options;
  const linkDefaults = options.events === undefined ? undefined : await openDefaults(options.events, options);
  const [firms, joiner] = await withHeldFiles((held) => readMarket(source, options, held));
  const { plan, facts, held } = firms;
  const readUpdate = updateReader(facts, options, plan.shard);
  const joinUpdate = joiner && updateJoiner(firms, joiner);
  const scores = new LatestScores(plan, facts);
  const arena = new Arena(1 << 16);
  /** Firms whose rows are newer than their scores, as after a thread has died. */
  const unscored = new Set(held.keys());
  let pool: Pool | undefined;
  /** Settles when every update and save that was requested so far has ended. */
  let pending: Promise<unknown> = Promise.resolve();
  let isClosed = false;

  async function* results(names: readonly string[]): AsyncGenerator<BatchResult> {
    const size = batchSize ?? Math.min(batchSizeFor(plan, BATCH_SECONDS), FIRMS_PER_BATCH);
    const batches = firms.batches(names, size, arena);
    const tasks = Math.ceil(names.length / size);
    if (tasks < 2) return yield* Array.from(batches, scoreBatch);
    const seconds = names.length * secondsPerDate(plan);
    const threads = threadsFor({ seconds, tasks }, asked);
    const runner = await openRunner({ ...options, threads }, onNote);
    pool ??= Pool.borrow(asked ?? defaultThreads());
    try {
      yield* runner.run(batches, { signal, pool, taskSeconds: seconds / tasks, tasksLeft: (done) => tasks - done });
    } finally {
      await runner.close?.(true);
    }
  }

  /** Scores the firms that need it, and returns the scores of those in the update. */
  async function rescore(update?: Update): Promise<PanelScore<Kept>[]> {
    const found: PanelScore[] = [];
    for await (const { table } of results([...unscored].sort(compareTexts))) {
      scores.store(table);
      if (update) found.push(...scores.settle(table).filter(({ firm }) => update.has(firm)));
    }
    unscored.clear();
    return found as PanelScore<Kept>[];
  }

  async function findDefaults(names: readonly string[]): Promise<string[]> {
    if (names.length === 0 || !linkDefaults) return [];
    const { defaults, notes } = await linkDefaults(names);
    for (const name of names) if (defaults.has(name)) scores.defaults.set(name, defaults.get(name) as number);
    return notes;
  }

  async function apply(update: Update): Promise<PanelScore<Kept>[]> {
    signal?.throwIfAborted();
    await joinUpdate?.(update);
    update.forEach((rows, firm) => firms.check(firm, rows));
    if (linkDefaults) await findDefaults([...update.keys()].filter((firm) => !held.has(firm)));
    update.forEach((rows, firm) => {
      firms.apply(firm, rows);
      unscored.add(firm);
    });
    return rescore(update);
  }

  async function enqueue<Result>(work: () => Promise<Result>): Promise<Result> {
    if (isClosed) throw new Error('The market is closed.');
    const result = pending.then(work);
    pending = result.catch(() => {});
    return result;
  }

  async function close(): Promise<void> {
    isClosed = true;
    await pending;
    await pool?.close();
  }

  for (const note of await findDefaults([...held.keys()])) onNote(note);
  await rescore().catch((error) => close().then(() => Promise.reject(error)));
  return {
    async update(rows) {
      const update = readUpdate(rows);
      return enqueue(() => apply(update));
    },
    score: (firm) => scores.of(String(firm)) as PanelScore<Kept>[],
    get firms() {
      return [...held.keys()];
    },
    save: (path) => enqueue(() => saveMarket(firms, path)),
    close,
  };
}
