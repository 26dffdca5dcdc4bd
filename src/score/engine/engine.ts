import { checkKeys, checkNumber, isIterable, wrongValue } from '../../checks.js';
import type { Fit } from '../../core/forecast/fit.js';
import { toFitRequest } from '../../core/models/fit-request.js';
import type { FitOptions } from '../../core/models/types.js';
import { mapInOrder } from '../../workers/in-order.js';
import { defaultThreads, THREAD_COUNT } from '../../workers/threads.js';
import { RESULTS_PER_THREAD } from '../../workers/map-tasks.js';
import { Pool } from '../../workers/pool.js';
import { secondsPerFit } from '../batch-size.js';
import { seriesBatches, type SeriesBatch, type Firms } from './series-batches.js';
import fitSeries from './fit-series.task.js';

export interface EngineOptions {
  /** By default the number of cores. */
  threads?: number;
}

export interface EngineScoreOptions extends FitOptions {
  /** Stops the work, and makes the iteration throw the signal's reason. */
  signal?: AbortSignal;
}

export interface Engine {
  /**
   * Fits each firm as `fit` does, and yields the results in the order of the input.
   * Firms are read only a few batches ahead of the consumer, so the input may be endless.
   */
  score<Id>(firms: Firms<Id>, options?: EngineScoreOptions): AsyncGenerator<Fit & { id: Id }>;
  /** Ends the threads. Work still under way fails. */
  close(): Promise<void>;
}

/** Shorter than a panel's batches, as a caller may be waiting for the first result. */
const BATCH_SECONDS = 0.01;

async function* scoreFirms<Id>(
  pool: Pool,
  firms: Firms<Id>,
  { signal, ...options }: EngineScoreOptions,
): AsyncGenerator<Fit & { id: Id }> {
  if (!isIterable(firms)) throw wrongValue('firms', 'an iterable of { id, equity, debt, rate }', firms);
  toFitRequest(options);
  const batches = seriesBatches(firms, Math.ceil(BATCH_SECONDS / secondsPerFit(options)));
  async function fitBatch({ ids, series, packer }: SeriesBatch<Id>, stop: AbortSignal): Promise<(Fit & { id: Id })[]> {
    const fits = await pool.run(fitSeries, { options, series }, { signal: stop }).finally(() => packer.release());
    return fits.map((fit, at) => ({ id: ids[at], ...fit }));
  }
  const limit = RESULTS_PER_THREAD * pool.threads;
  for await (const scores of mapInOrder(batches, fitBatch, { limit, signal })) {
    for (const score of scores) {
      signal?.throwIfAborted();
      yield score;
    }
  }
}

/** A pool of threads that fits many firms. It starts on first use, and does not keep an idle process alive. */
export function createEngine(options: EngineOptions = {}): Engine {
  checkKeys('the options', options, ['threads']);
  const pool = Pool.borrow(checkNumber('threads', options.threads ?? defaultThreads(), THREAD_COUNT));
  return { score: (firms, scoreOptions = {}) => scoreFirms(pool, firms, scoreOptions), close: () => pool.close() };
}
