import { Pool } from '../workers/pool.js';
import type { Task } from '../workers/task.js';
import { SMALL_BODY_BYTES } from './body.js';

/**
 * A cancelled task may run this much longer, because stopping it costs a new thread, which takes about as long to
 * start.
 */
const CANCEL_DELAY_MILLISECONDS = 250;

/** The pool, first come first served. Tasks wait here, because Piscina reorders those that can be cancelled. */
export class Threads {
  busy = 0;
  private readonly waiting = new Set<() => void>();
  private readonly pool: Pool;

  constructor(readonly count: number) {
    this.pool = Pool.borrow(count);
  }

  /** Rejects with the signal's reason as soon as that is aborted. */
  async run<Input, Output>(task: Task<Input, Output>, input: Input, signal: AbortSignal): Promise<Output> {
    signal.throwIfAborted();
    // A large body has a buffer of its own, so it can be transferred to a thread without a copy.
    const { body } = input as { body?: Uint8Array<ArrayBuffer> };
    const transferList = body && body.length > SMALL_BODY_BYTES ? [body.buffer] : [];
    return new Promise((resolve, reject) => {
      const replaceThread = new AbortController();
      let cancelTimer: NodeJS.Timeout | undefined;
      const cancel = (): void => {
        if (!this.waiting.delete(start))
          cancelTimer = setTimeout(() => replaceThread.abort(), CANCEL_DELAY_MILLISECONDS);
        reject(signal.reason);
      };
      const finish = (): void => {
        clearTimeout(cancelTimer);
        signal.removeEventListener('abort', cancel);
        this.busy--;
        this.startNext();
      };
      const start = (): void =>
        void this.pool
          .run(task, input, { signal: replaceThread.signal, transferList })
          .finally(finish)
          .then(resolve, reject);
      signal.addEventListener('abort', cancel, { once: true });
      this.waiting.add(start);
      this.startNext();
    });
  }

  close(): Promise<void> {
    return this.pool.close();
  }

  private startNext(): void {
    const [start] = this.waiting;
    if (!start || this.busy === this.count) return;
    this.waiting.delete(start);
    this.busy++;
    start();
  }
}
