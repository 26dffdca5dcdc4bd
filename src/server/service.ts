import { Admission } from './admission.js';
import { Metrics } from './metrics.js';
import type { Settings } from './settings.js';
import { Threads } from './threads.js';

/** What the routes of one registration share. */
export interface Service {
  settings: Settings;
  admission: Admission;
  threads: Threads;
  metrics: Metrics;
}

export function createService(settings: Settings): Service {
  const metrics = new Metrics();
  const admission = new Admission(settings, (reason) => metrics.cancellations.inc({ reason }));
  const threads = new Threads(settings.threads);
  metrics.watch('firmvalue_pool_requests', 'Requests that wait for the pool or use it.', () => admission.size);
  metrics.watch('firmvalue_pool_requests_limit', 'The most that may.', () => settings.threads + settings.maxQueue);
  metrics.watch('firmvalue_threads', 'Threads in the pool.', () => threads.count);
  metrics.watch('firmvalue_threads_busy', 'Threads with a task.', () => threads.busy);
  metrics.watch('process_resident_memory_bytes', 'Resident memory of the process.', process.memoryUsage.rss);
  return { settings, admission, threads, metrics };
}
