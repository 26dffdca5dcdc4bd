import { availableParallelism } from 'node:os';
import type { Piscina } from 'piscina';
import { builtFile } from '../package-files.js';

export type { Piscina as Pool };

export function defaultThreads(): number {
  return availableParallelism();
}

/** A pool that runs the default export of `src/**\/NAME.worker.ts`. Piscina is loaded only here: small jobs need none. */
export async function startPool(worker: string, threads: number): Promise<Piscina> {
  const { Piscina } = await import('piscina');
  // With no minimum, a worker that fails to load would leave run() waiting for ever.
  return new Piscina({ filename: builtFile(`${worker}.worker.js`), minThreads: threads, maxThreads: threads });
}
