/**
 * Runs one task on many inputs. It starts in the calling thread, and moves to the pool once the timings show that
 * threads will pay.
 */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { mapInOrder } from './in-order.js';
import { Pool, TASKS_PER_THREAD } from './pool.js';
import type { Task } from './task.js';
import { threadsFor } from './threads.js';
import { Packer } from './packer.js';

export interface MapOptions {
  /** By default the cores are used if the job is long enough to repay starting them. */
  threads?: number;
  signal?: AbortSignal;
  /** Estimates how many inputs remain once `done` are finished. It is not needed if the inputs are an array. */
  tasksLeft?(done: number): number;
  /** Threads that the caller keeps between its jobs, as new ones would compile their code again. */
  pool?: Pool;
  /** About how long a task takes. It serves a job that goes to the threads before any task has been timed. */
  taskSeconds?: number;
}

/** Results leave in order, so each thread needs spare tasks while the others wait for a slow one. */
export const RESULTS_PER_THREAD = 4;
/** The calling thread finishes about this many short tasks while the workers start. */
const RESULTS_DURING_START = 32;
/**
 * With tasks shorter than this, the calling thread takes some itself and counts as one of the threads. That saves a
 * worker, which would compile all the code again.
 */
const SHORT_TASK_SECONDS = 0.03;
/** The first tasks load kernels and run unoptimised, so the pace is judged only after this long. */
const TRIAL_SECONDS = 0.1;

/**
 * Runs the task on `first` and the inputs that are left. Where the tasks `areShort`, the calling thread takes those that
 * the pool has no room for.
 */
function mapOnPool<Input, Output>(
  task: Task<Input, Output>,
  first: Input,
  rest: Iterator<Input>,
  pool: Pool,
  { areShort, signal }: { areShort: boolean; signal?: AbortSignal },
): AsyncGenerator<Output> {
  const spare: SharedArrayBuffer[] = [];
  let sent = 0;
  async function start(input: Input): Promise<Output> {
    if (areShort && sent >= TASKS_PER_THREAD * pool.threads) return task.run(input);
    const packer = new Packer(spare);
    sent++;
    const output = await pool.run(task, task.pack?.(input, packer) ?? input, { isLong: !areShort });
    sent--;
    packer.release();
    return output;
  }
  // Each task starts before the next input is read, as that may overwrite its memory.
  async function* started(): AsyncGenerator<{ output: Promise<Output> }> {
    for (let next: IteratorResult<Input> = { value: first }; !next.done; next = rest.next()) {
      const output = start(next.value);
      // The rejection is handled here for now, and thrown when this result is due.
      output.catch(() => {});
      yield { output };
      await nextTurn();
    }
  }
  const limit = RESULTS_PER_THREAD * pool.threads + (areShort ? RESULTS_PER_THREAD + RESULTS_DURING_START : 0);
  return mapInOrder(started(), ({ output }) => output, { limit, signal });
}

/**
 * Yields the results in the order of the inputs, which are read only a little ahead. The event loop turns between
 * inputs, because only then are signals, a closed pipe and the workers' answers noticed.
 */
export async function* mapTasks<Input, Output>(
  task: Task<Input, Output>,
  inputs: Iterable<Input>,
  options: MapOptions = {},
): AsyncGenerator<Output> {
  const { threads: asked, signal, pool: kept, tasksLeft = (done) => (inputs as Input[]).length - done } = options;
  const source = inputs[Symbol.iterator]();
  let spent = 0;
  let quickest = options.taskSeconds ?? Infinity;
  let done = 0;
  for (let next = source.next(); !next.done; next = source.next()) {
    signal?.throwIfAborted();
    const tasks = tasksLeft(done++);
    const threads = threadsFor({ seconds: spent > TRIAL_SECONDS ? quickest * tasks : 0, tasks }, asked);
    if (threads > 1) {
      const areShort = quickest < SHORT_TASK_SECONDS;
      const pool = kept ?? Pool.borrow(areShort ? threads - 1 : threads);
      try {
        return yield* mapOnPool(task, next.value, source, pool, { areShort, signal });
      } finally {
        if (!kept) await pool.release();
      }
    }
    const began = process.uptime();
    const output = await task.run(next.value);
    const seconds = process.uptime() - began;
    spent += seconds;
    quickest = Math.min(quickest, seconds);
    yield output;
    await nextTurn();
  }
}

export async function runTasks<Input, Output>(
  task: Task<Input, Output>,
  inputs: readonly Input[],
  options?: MapOptions,
): Promise<Output[]> {
  const outputs: Output[] = [];
  for await (const output of mapTasks(task, inputs, options)) outputs.push(output);
  return outputs;
}
