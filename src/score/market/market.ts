/** `openMarket`: a market that stays in memory, and scores again only the firms that an update names. */
import { checkOptions, type OptionsOf } from '../../core/options/table.js';
import { groupBy } from '../../core/stats/samples.js';
import { formatDate } from '../../dates.js';
import { Arena } from '../../io/arena.js';
import type { Sources } from '../../io/options.js';
import { PANEL_OPTIONS, type OptionsKeeping } from '../../panel/options.js';
import type { RowJoiner } from '../../panel/row-joiner.js';
import { compareTexts } from '../../wording.js';
import { Pool } from '../../workers/pool.js';
import { defaultThreads, threadsFor } from '../../workers/threads.js';
import { BATCH_SECONDS, batchSizeFor, secondsPerDate } from '../batch-size.js';
import { keepCovariates } from '../forecast-plan.js';
import { openDefaults } from '../known-defaults.js';
import type { PanelScore } from '../panel-score.js';
import { SCORE_PANEL_OPTIONS } from '../run-options.js';
import { openRunner } from '../runners.js';
import { scoreBatch, type BatchResult } from '../score-batch.js';
import type { ScoringOptions } from '../scoring.js';
import { isInShard } from '../shard.js';
import { byFirm } from './firms.js';
import { joinUpdate } from './joined-rows.js';
import { LatestScores } from './latest-scores.js';
import { readMarket, type OpenedMarket } from './open-market.js';
import { saveMarket } from './saved-market.js';
import { UpdateReader, type MarketUpdate, type UpdateRow } from './update-rows.js';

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
const FIRMS_PER_BATCH = 256;

class OpenMarket implements Market {
  private readonly scores: LatestScores;
  private readonly reader: UpdateReader;
  private readonly arena = new Arena(1 << 16);
  private pool: Pool | undefined;
  /** Settles when every update and save that was requested so far has ended. */
  private pending: Promise<unknown> = Promise.resolve();
  /** Firms whose rows are newer than their scores, as after a thread has died. */
  private readonly unscored: Set<string>;
  /** For new firms whose statements were not read when the market was opened. */
  private readonly laterJoiners = new Map<string, RowJoiner | undefined>();
  private isClosed = false;

  constructor(
    private readonly opened: OpenedMarket,
    private readonly options: ScoringOptions,
    private readonly linkDefaults: Awaited<ReturnType<typeof openDefaults>> | undefined,
  ) {
    this.scores = new LatestScores(opened.plan);
    this.reader = new UpdateReader(opened.firms.facts, options, (text) => options.onNote?.(text));
    this.unscored = new Set(opened.firms.held.keys());
  }

  get firms(): string[] {
    return [...this.opened.firms.held.keys()];
  }

  async start(): Promise<void> {
    for (const note of await this.findDefaults(this.firms)) this.options.onNote?.(note);
    await this.rescore(new Set());
  }

  async update(given: MarketUpdate): Promise<PanelScore[]> {
    const { shard } = this.opened.plan;
    const rows = this.reader.read(given);
    return this.enqueue(() => this.apply(byFirm(shard ? rows.filter(({ firm }) => isInShard(firm, shard)) : rows)));
  }

  score(firm: string): PanelScore[] {
    return this.scores.of(String(firm), this.asOf);
  }

  async save(path: string): Promise<void> {
    return this.enqueue(() => saveMarket(this.opened.firms, path));
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.pending;
    await this.pool?.close();
  }

  private get asOf(): number {
    return this.opened.plan.asOf ?? this.opened.firms.facts.lastDay;
  }

  private enqueue<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.isClosed) throw new Error('The market is closed.');
    const result = this.pending.then(work);
    this.pending = result.catch(() => {});
    return result;
  }

  private async apply(update: Map<string, UpdateRow[]>): Promise<PanelScore[]> {
    const { firms } = this.opened;
    this.options.signal?.throwIfAborted();
    await this.join(update);
    update.forEach((rows, firm) => firms.check(firm, rows));
    if (this.linkDefaults) await this.findDefaults([...update.keys()].filter((firm) => !firms.held.has(firm)));
    update.forEach((rows, firm) => {
      firms.apply(firm, rows);
      this.unscored.add(firm);
    });
    return this.rescore(update);
  }

  private async join(update: Map<string, UpdateRow[]>): Promise<void> {
    const { firms, joiner } = this.opened;
    if (!joiner) return;
    const added = joiner.forOtherFirms ? [...update.keys()].filter((firm) => !firms.held.has(firm)) : [];
    const later = added.length > 0 ? await joiner.forOtherFirms?.(added, formatDate(firms.facts.lastDay)) : undefined;
    for (const firm of added) this.laterJoiners.set(firm, later);
    for (const [own, rows] of groupBy(update, ([firm]) => this.laterJoiners.get(firm) ?? joiner))
      await joinUpdate(new Map(rows), firms, own);
  }

  private async findDefaults(names: readonly string[]): Promise<string[]> {
    if (names.length === 0 || !this.linkDefaults) return [];
    const { defaults, notes } = await this.linkDefaults(names);
    for (const name of names) if (defaults.has(name)) this.scores.defaults.set(name, defaults.get(name) as number);
    return notes;
  }

  /** Scores the firms that need it, and returns the scores of those that are `wanted`. */
  private async rescore(wanted: Pick<ReadonlySet<string>, 'has' | 'size'>): Promise<PanelScore[]> {
    const found: PanelScore[] = [];
    for await (const { table } of this.results([...this.unscored].sort(compareTexts))) {
      this.scores.store(table);
      if (wanted.size > 0) found.push(...this.scores.settle(table, this.asOf).filter(({ firm }) => wanted.has(firm)));
    }
    this.unscored.clear();
    return found;
  }

  private async *results(names: readonly string[]): AsyncGenerator<BatchResult> {
    const { plan, firms } = this.opened;
    const { threads: asked, signal, batchSize, onNote = () => {} } = this.options;
    const size = batchSize ?? Math.min(batchSizeFor(plan, BATCH_SECONDS), FIRMS_PER_BATCH);
    const batches = firms.batches(names, size, this.arena);
    const tasks = Math.ceil(names.length / size);
    if (tasks < 2) return yield* Array.from(batches, scoreBatch);
    const threads = threadsFor({ seconds: names.length * secondsPerDate(plan), tasks }, asked);
    const runner = await openRunner({ ...this.options, threads }, onNote);
    this.pool ??= Pool.borrow(asked ?? defaultThreads());
    try {
      yield* runner.run(batches, { signal, pool: this.pool, tasksLeft: (done) => tasks - done });
    } finally {
      await runner.close?.(true);
    }
  }
}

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
  const linkDefaults = options.events === undefined ? undefined : await openDefaults(options.events, options);
  const opened = await readMarket(source, options);
  opened.notes.forEach((note) => options.onNote?.(note));
  const market = new OpenMarket(opened, options, linkDefaults);
  await market.start().catch(async (error) => {
    await market.close();
    throw error;
  });
  return market as Market<Kept>;
}
