/** Groups the firms given to `engine.score` into tasks. */
import type { Series } from '../../core/forecast/fit.js';
import { Packer } from '../../workers/packer.js';

export type FirmSeries<Id = string> = Series & { id: Id };
export type Firms<Id> = Iterable<FirmSeries<Id>> | AsyncIterable<FirmSeries<Id>>;

export interface SeriesBatch<Id> {
  /** The ids stay in this thread, so they may be values that cannot be cloned. */
  ids: Id[];
  series: Series[];
  packer: Packer;
}

const MOST_ROWS = 100_000;
/** How long a batch that is not full waits for a slow source. */
const LINGER_MILLISECONDS = 2;

async function* asAsync<Item>(items: Iterable<Item> | AsyncIterable<Item>): AsyncGenerator<Item> {
  yield* items;
}

/** Batches begin with one firm and double up to `largest`, so that a short list too is spread over the threads. */
export async function* seriesBatches<Id>(firms: Firms<Id>, largest: number): AsyncGenerator<SeriesBatch<Id>> {
  const source = asAsync(firms);
  const spare: SharedArrayBuffer[] = [];
  let next = source.next();
  try {
    for (let size = 1; !(await next).done; size = Math.min(2 * size, largest)) {
      const batch: SeriesBatch<Id> = { ids: [], series: [], packer: new Packer(spare) };
      const lingered = new Promise<undefined>((resolve) => setTimeout(() => resolve(undefined), LINGER_MILLISECONDS));
      for (let rows = 0; batch.ids.length < size && rows < MOST_ROWS;) {
        // A failure of the source ends the batch, and is thrown by the outer loop once the batch has gone out.
        const step = await Promise.race([next, lingered]).catch(() => undefined);
        if (!step || step.done) break;
        // Spreading accepts even null, which then gets a failure status like any other bad firm.
        const { id, ...series } = { ...step.value };
        batch.ids.push(id);
        // The arrays are copied at once, so that the source may fill them again for the next firm.
        batch.series.push(batch.packer.pack(series));
        rows += series.equity?.length ?? 0;
        next = source.next();
        next.catch(() => {});
      }
      yield batch;
    }
  } finally {
    await source.return(undefined);
  }
}
