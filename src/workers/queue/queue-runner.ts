/**
 * Scores batches on other machines. A job leaves Redis when it is done, and its result stays in a hash until the run
 * ends, so that a run started again finds it. The state is polled rather than followed by events: whatever
 * happens to Redis, a batch with neither a result nor a job is simply sent again.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import type { ScoringBatch } from '../../score/batches.js';
import type { Runner } from '../../score/runners.js';
import type { BatchResult } from '../../score/score-batch.js';
import { InputError, isInputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { unlessAborted } from '../in-order.js';
import { RESULTS_PER_THREAD } from '../map-tasks.js';
import { connect, KEY_PREFIX, within, workerVersions, type Connection } from './connection.js';
import { hasLiveWorker } from './heartbeat.js';
import { Watchdog, type QueueOptions } from './watchdog.js';
import { compress, digest, restore, serialize, type JobData } from './wire.js';

interface Pending {
  id: string;
  data: JobData;
  sent: boolean;
  /** There are several callers where repeated rows without dates have made identical batches. */
  callers: ((result: BatchResult) => void)[];
}

const FEWEST_IN_REDIS = 16;
const MOST_IN_REDIS = 2048;
const POLL_MILLISECONDS = 50;
const REVIEW_MILLISECONDS = 500;
const CLEAN_UP_MILLISECONDS = 10_000;
const FIELDS_PER_COMMAND = 1000;
const JOB_OPTIONS = { attempts: 3, backoff: { type: 'fixed', delay: 1000 }, removeOnComplete: true };

class QueueRunner implements Runner {
  readonly batchSeconds = 2;
  private readonly queue: Queue<JobData>;
  private readonly watchdog: Watchdog;
  private readonly pending = new Map<string, Pending>();
  private readonly finished: string[] = [];
  private readonly refused = new Set<string>();
  private readonly polling: Promise<void>;
  private resultsKey = '';
  private active = 0;
  private reused = 0;
  private readonly failure = new AbortController();
  private readonly closing = new AbortController();

  constructor(
    private readonly connection: Connection,
    private readonly options: QueueOptions,
  ) {
    const { bullmq, redis, address, version } = connection;
    this.queue = new bullmq.Queue<JobData>(version, { connection: redis, prefix: KEY_PREFIX });
    // The connection reconnects by itself, and the watchdog reports it if that fails.
    this.queue.on('error', () => {});
    this.watchdog = new Watchdog(options, address, (error) => this.failure.abort(error));
    this.polling = this.poll().catch((error: Error) => {
      const cure = /^(MOVED|ASK|READONLY) /.test(error.message)
        ? 'Its keys have moved to another node: start the workers and the run again'
        : 'Check its memory and permissions';
      const message = `Redis at ${address} refused a command (${error.message}). ${cure}.`;
      this.failure.abort(isInputError(error) ? error : new InputError(message, 'queue-unavailable', 'queue'));
    });
  }

  /** The number of batches under way follows the number of busy threads, so that any number of workers is kept fed. */
  async *run(batches: Iterable<ScoringBatch>, { signal }: { signal?: AbortSignal }): AsyncGenerator<BatchResult> {
    signal?.throwIfAborted();
    signal?.addEventListener('abort', () => this.failure.abort(signal.reason), { signal: this.closing.signal });
    const results: Promise<BatchResult>[] = [];
    const limit = (): number => Math.min(MOST_IN_REDIS, Math.max(FEWEST_IN_REDIS, RESULTS_PER_THREAD * this.active));
    const oldest = (): Promise<BatchResult> => unlessAborted(results.splice(0, 1)[0], this.failure.signal);
    for (const batch of batches) {
      results.push(this.submit(batch));
      while (results.length >= limit()) yield await oldest();
    }
    while (results.length > 0) yield await oldest();
  }

  private submit(batch: ScoringBatch): Promise<BatchResult> {
    this.resultsKey ||= `${KEY_PREFIX}:results:${digest(serialize([this.connection.version, batch.plan]))}`;
    const content = serialize(batch);
    const id = `batch-${digest(content)}`;
    const data = { batch: compress(content).toString('base64'), resultsKey: this.resultsKey };
    const entry = this.pending.get(id) ?? { id, data, sent: false, callers: [] };
    this.pending.set(id, entry);
    return new Promise((resolve) => entry.callers.push(resolve));
  }

  async close(isComplete: boolean = false): Promise<void> {
    this.closing.abort();
    this.watchdog.stop();
    if (this.reused > 0) this.options.notify(`Reused ${this.reused} finished batches of an earlier run.`);
    const { redis } = this.connection;
    // The scores are written by now, and what a failed clean-up leaves is bounded or expires.
    if (redis.status === 'ready' && !this.watchdog.isSilent)
      await within(CLEAN_UP_MILLISECONDS, this.cleanUp(isComplete)).catch(() => {});
    redis.disconnect();
  }

  private async poll(): Promise<void> {
    // A run that was killed while it cleaned up has left the queue paused.
    if (await this.queue.isPaused()) await this.queue.resume();
    for (let reviewed = -Infinity; !this.closing.signal.aborted; await sleep(POLL_MILLISECONDS)) {
      const isReview = performance.now() - reviewed > REVIEW_MILLISECONDS;
      await this.exchange(isReview);
      if (!isReview) continue;
      this.watchdog.report(await this.troubleWithWorkers());
      reviewed = performance.now();
    }
  }

  /** States are read before results, so that a job which ends in between is not taken for lost. */
  private async exchange(isReview: boolean): Promise<void> {
    const batches = [...this.pending.values()];
    if (batches.length === 0) return;
    const checked = batches.filter(({ sent }) => isReview || !sent);
    const states = await Promise.all(checked.map(({ id }) => this.queue.getJobState(id)));
    const results = await this.connection.redis.hmgetBuffer(this.resultsKey, ...batches.map(({ id }) => id));
    for (const [at, result] of results.entries()) if (result) await this.finish(batches[at], result);
    for (const [at, batch] of checked.entries()) {
      if (this.pending.has(batch.id)) await this.ensureQueued(batch, states[at]);
    }
  }

  private async finish({ id, sent, callers }: Pending, stored: Buffer): Promise<void> {
    let result: BatchResult;
    try {
      result = restore<BatchResult>(stored);
    } catch (error) {
      // A damaged result is deleted, or every later run would fail on it too.
      await this.connection.redis.hdel(this.resultsKey, id);
      throw error;
    }
    this.pending.delete(id);
    this.finished.push(id);
    if (!sent) this.reused++;
    for (const resolve of callers) resolve(result);
  }

  private async ensureQueued(batch: Pending, state: string): Promise<void> {
    if (state === 'failed' && batch.sent) {
      const reason = (await this.queue.getJob(batch.id))?.failedReason;
      throw new InputError(
        `The workers gave up on ${batch.id}: ${reason}. Mend that and run again; finished batches are kept.`,
        'batch-failed',
      );
    }
    if (state === 'failed') await this.queue.remove(batch.id);
    if (state === 'failed' || state === 'unknown')
      await this.queue.add(batch.id, batch.data, { ...JOB_OPTIONS, jobId: batch.id });
    batch.sent = true;
  }

  private async troubleWithWorkers(): Promise<string | undefined> {
    const { redis, address, version } = this.connection;
    const [versions, active, isAlive] = await Promise.all([
      workerVersions(redis),
      this.queue.getActiveCount(),
      hasLiveWorker(redis, version),
    ]);
    this.active = active;
    for (const other of versions ?? []) {
      if (other === version || this.refused.has(other)) continue;
      this.refused.add(other);
      this.options.notify(`A worker of engine version ${other} is refused: this run needs ${version}.`);
    }
    if (this.pending.size === 0 || isAlive) return undefined;
    if (versions?.includes(version))
      return `No worker at ${address} answers, though one is connected. Resume it, or start another.`;
    return `No worker of engine version ${version} is connected to ${address}. Start one with firmvalue worker ${option('queue')}.`;
  }

  private async cleanUp(isComplete: boolean): Promise<void> {
    const { queue, finished } = this;
    await this.polling;
    await Promise.all([...this.pending.keys()].map((id) => queue.remove(id)));
    for (let first = 0; isComplete && first < finished.length; first += FIELDS_PER_COMMAND) {
      await this.connection.redis.hdel(this.resultsKey, ...finished.slice(first, first + FIELDS_PER_COMMAND));
    }
    // A worker stores its result a moment before it ends the job.
    await sleep(POLL_MILLISECONDS);
    // If another run adds a job at this moment and loses it, that run simply sends the job again.
    if ((await queue.getJobCountByTypes('waiting', 'active', 'delayed')) === 0) await queue.obliterate({ force: true });
  }
}

export async function openQueueRunner(url: string, options: QueueOptions): Promise<Runner> {
  return new QueueRunner(await connect(url), options);
}
