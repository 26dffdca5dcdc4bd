import type { Job } from 'bullmq';
import type { ScoringBatch } from '../../score/batches.js';
import scoreBatch from '../../score/score-batch.task.js';
import { Pool } from '../pool.js';
import { connect, KEY_PREFIX } from './connection.js';
import { startHeartbeat } from './heartbeat.js';
import { compress, restore, RESULT_LIFE_SECONDS, serialize, type JobData } from './wire.js';

export interface WorkerOptions {
  threads: number;
  /** A batch goes to another worker when this one has not been heard from for so long. */
  lockSeconds: number;
  notify(line: string): void;
}

/** BullMQ's own limit of one would fail a run whose batch met two pre-empted machines. */
const MOST_STALLS = 5;
const RETRY_MILLISECONDS = 1000;

/**
 * Takes batches from the queue until the returned function is called, which lets those under way finish. If Redis is
 * silent they cannot be handed in, and it resolves without waiting for them or for the connections to close.
 */
export async function startWorker(url: string, options: WorkerOptions): Promise<() => Promise<void>> {
  const { threads, lockSeconds, notify } = options;
  const { bullmq, redis, address, version } = await connect(url);
  // Even one thread is a pool: the event loop must stay free to renew the locks, however long a batch takes.
  const pool = Pool.borrow(threads);

  async function score({ name, data }: Job<JobData>): Promise<void> {
    const began = performance.now();
    const batch = restore<ScoringBatch>(Buffer.from(data.batch, 'base64'));
    const result = await pool.run(scoreBatch, batch, { isLong: true });
    await Promise.all([
      redis.hset(data.resultsKey, name, compress(serialize(result))),
      redis.expire(data.resultsKey, RESULT_LIFE_SECONDS),
    ]);
    notify(`Scored ${name} in ${((performance.now() - began) / 1000).toFixed(1)} s.`);
  }

  const worker = new bullmq.Worker<JobData>(version, score, {
    connection: redis,
    prefix: KEY_PREFIX,
    concurrency: threads,
    lockDuration: 1000 * lockSeconds,
    stalledInterval: 500 * lockSeconds,
    maxStalledCount: MOST_STALLS,
    runRetryDelay: RETRY_MILLISECONDS,
  });
  let lastError = '';
  worker.on('error', ({ message }) => {
    if (message !== lastError) notify(`Redis at ${address}: ${message}. Trying again.`);
    lastError = message;
  });
  worker.on('failed', (job, { message }) => notify(`Failed ${job?.name}: ${message}`));
  await worker.waitUntilReady();
  let giveUp = (): void => {};
  const stopHeartbeat = startHeartbeat(redis, version, (isNew) => {
    if (isNew) notify(`Redis at ${address} does not answer. Trying again.`);
    giveUp();
  });
  notify(`Worker of engine version ${version} is ready at ${address}, threads: ${threads}.`);

  async function close(): Promise<void> {
    await worker.close();
    // BullMQ makes this key again whenever it is needed, so it outlives the clean-up of every run.
    await redis.del(worker.toKey('meta'));
    await pool.close();
  }

  return async () => {
    if (redis.status === 'ready') await Promise.race([close(), new Promise<void>((resolve) => (giveUp = resolve))]);
    stopHeartbeat();
    redis.disconnect();
  };
}
