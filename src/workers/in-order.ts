import { addAbortListener, setMaxListeners } from 'node:events';
import { pMapIterable } from 'p-map';

/** Rejects as soon as the signal is aborted, even if the promise never settles. A value that is already there wins. */
export function unlessAborted<Value>(promise: Promise<Value>, signal: AbortSignal): Promise<Value> {
  return new Promise((resolve, reject) => {
    promise.then(resolve, reject).finally(() => listener[Symbol.dispose]());
    const listener = addAbortListener(signal, () => reject(signal.reason));
  });
}

/**
 * Runs up to `limit` tasks side by side, and yields their results in the source's order. A slow consumer holds the
 * source back. However the iteration ends, the signal that the tasks were given is aborted.
 */
export async function* mapInOrder<Item, Result>(
  source: Iterable<Item> | AsyncIterable<Item>,
  task: (item: Item, signal: AbortSignal) => Promise<Result>,
  { limit, signal }: { limit: number; signal?: AbortSignal },
): AsyncGenerator<Result> {
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  const results = pMapIterable(source, (item) => task(item, stop.signal), { concurrency: limit })[
    Symbol.asyncIterator
  ]();
  try {
    for (;;) {
      signal?.throwIfAborted();
      const { done, value } = await (signal ? unlessAborted(results.next(), signal) : results.next());
      if (done) return;
      yield value as Result;
    }
  } finally {
    stop.abort();
    void results.return?.();
  }
}
