/** What the routes of one registration share, and the metrics that watch it. */
import type * as Prometheus from 'prom-client';
import { Admission } from './admission.js';
import prometheus from './lazy/prometheus.cjs';
import type { Settings } from './settings.js';
import { Threads } from './threads.js';

const { Counter, Gauge, Histogram, Registry } = prometheus();

/** No label of a metric takes its value from a request. */
export class Service {
  readonly admission: Admission;
  readonly threads: Threads;
  /** The metrics have a registry of their own, so that a host application's is untouched. */
  readonly registry: Prometheus.Registry = new Registry();
  private readonly cancellations = this.counter('cancelled_total', 'Requests whose work was cancelled.', ['reason']);
  readonly scores = this.counter('scores_total', 'Fits and rows of scores, by status.', ['status']);
  readonly requests = this.counter('requests_total', 'Answered requests.', ['route', 'code']);
  readonly seconds: Prometheus.Histogram = new Histogram({
    name: 'firmvalue_request_duration_seconds',
    help: 'From the start of a request to the end of its answer.',
    labelNames: ['route'],
    buckets: [0.0005, 0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10, 60],
    registers: [this.registry],
  });

  constructor(readonly settings: Settings) {
    this.admission = new Admission(settings, (reason) => this.cancellations.inc({ reason }));
    this.threads = new Threads(settings.threads);
    this.gauge('firmvalue_pool_requests', 'Requests that wait for the pool or use it.', () => this.admission.size);
    this.gauge('firmvalue_pool_requests_limit', 'The most that may.', () => settings.threads + settings.maxQueue);
    this.gauge('firmvalue_threads', 'Threads in the pool.', () => settings.threads);
    this.gauge('firmvalue_threads_busy', 'Threads with a task.', () => this.threads.busy);
    this.gauge('process_resident_memory_bytes', 'Resident memory of the process.', process.memoryUsage.rss);
  }

  private counter(name: string, help: string, labelNames: string[]): Prometheus.Counter {
    return new Counter({ name: `firmvalue_${name}`, help, labelNames, registers: [this.registry] });
  }

  private gauge(name: string, help: string, read: () => number): void {
    const collect = (): void => gauge.set(read());
    const gauge: Prometheus.Gauge = new Gauge({ name, help, collect, registers: [this.registry] });
  }
}
