/** The pool of worker threads. Every job that uses threads borrows it here. */
import type { Piscina } from 'piscina';
import { InputError } from '../errors.js';
import { builtFile } from '../package-files.js';
import type { Task } from './task.js';

export interface TaskOptions {
  /** Drops the task if it waits, and replaces its thread if it runs. */
  signal?: AbortSignal;
  /** A long task has a thread to itself, so that no other waits behind it while another thread is free. */
  isLong?: boolean;
  /** Buffers of the input that the thread takes over, instead of a copy. */
  transferList?: ArrayBuffer[];
}

/** What a worker sends back. */
export type Reply<Output> = { output: Output } | ReturnType<InputError['toJSON']>;

export const WORKER_FILE = 'pool.worker.cjs';
/** A thread holds this many tasks, so that it can start the next one while the calling thread is busy. */
export const TASKS_PER_THREAD = 3;
/** Idle threads wait this long for the next job, so that the threads which read a panel can go on to score it. */
const LINGER_MILLISECONDS = 1000;

let idle: { pool: Pool; timer: NodeJS.Timeout } | undefined;

/** Threads that start on first use. Their tasks always settle: a thread's death fails them, and never strands them. */
export class Pool {
  private piscina: Promise<Piscina> | undefined;
  private running = 0;
  private isClosed = false;

  private constructor(readonly threads: number) {}

  /** Reuses the pool that the last job released if it has this many threads, and otherwise makes a new one. */
  static borrow(threads: number): Pool {
    const { pool, timer } = idle ?? {};
    clearTimeout(timer);
    idle = undefined;
    if (pool?.threads === threads) return pool;
    void pool?.close();
    return new Pool(threads);
  }

  async run<Input, Output>(
    { name, receive }: Task<Input, Output>,
    input: Input,
    options: TaskOptions = {},
  ): Promise<Output> {
    this.running++;
    const reply = await this.send<Output>({ name, input }, options).finally(() => this.running--);
    if ('code' in reply) throw new InputError(reply.message, reply.code, reply.option);
    return receive ? receive(reply.output) : reply.output;
  }

  /** Lets the threads start while the caller does something else. */
  async warmUp(): Promise<void> {
    await this.started();
  }

  /** Ends a job. Tasks that are still under way are stopped; without any, the threads wait a moment for the next job. */
  async release(): Promise<void> {
    if (this.running > 0 || idle) return this.close();
    const end = (): void => {
      idle = undefined;
      void this.close();
    };
    idle = { pool: this, timer: setTimeout(end, LINGER_MILLISECONDS).unref() };
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await (await this.piscina)?.destroy();
  }

  private async send<Output>(message: object, options: TaskOptions): Promise<Reply<Output>> {
    const piscina = this.isClosed ? undefined : await this.started();
    if (!piscina || this.isClosed) throw new Error('The engine is closed.');
    try {
      // Piscina runs a task that has a signal alone on its thread, so a long task is given a dummy signal.
      const { signal = options.isLong ? new AbortController().signal : undefined, transferList } = options;
      return (await piscina.run(message, { signal, transferList })) as Reply<Output>;
    } catch (error) {
      options.signal?.throwIfAborted();
      if (this.isClosed) throw new Error('The engine was closed before its work was done.', { cause: error });
      throw new Error(`A worker thread failed: ${(error as Error).message}`, { cause: error });
    }
  }

  /** This is private so that the package's declarations need no types of Piscina or Node. */
  private started(): Promise<Piscina> {
    this.piscina ??= this.start();
    return this.piscina;
  }

  /** Piscina is loaded only here, as small jobs need no threads. */
  private async start(): Promise<Piscina> {
    const filename = builtFile(WORKER_FILE);
    const { Piscina } = await import('piscina');
    const piscina = new Piscina({
      filename,
      // With no minimum, a worker that fails to load would leave its tasks waiting for ever.
      minThreads: this.threads,
      maxThreads: this.threads,
      concurrentTasksPerWorker: TASKS_PER_THREAD,
      // Flags meant for the caller's own script, such as --input-type, stop a worker from loading.
      execArgv: [],
      // This is a third of V8's default. Nearly all of a task's objects are short-lived, so more room would only raise
      // the peak memory.
      resourceLimits: { maxYoungGenerationSizeMb: 16 },
    });
    // Piscina does not replace a thread that dies while it loads, so waiting tasks could be left with none.
    const giveUpIfEmpty = (): void => {
      if (piscina.threads.length > 0 || piscina.queueSize === 0) return;
      this.piscina = undefined;
      void piscina.destroy();
    };
    piscina.on('error', giveUpIfEmpty);
    piscina.on('workerDestroy', () => setImmediate(giveUpIfEmpty));
    return piscina;
  }
}
