import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';

export interface QueueOptions {
  /** Seconds to go on waiting with no worker, or no answer from Redis. */
  timeout: number;
  notify(line: string): void;
}

const SECONDS_BEFORE_NOTICE = 3;

/** Watches a run that waits for Redis or for workers. It gives a notice first, and fails the run at the timeout. */
export class Watchdog {
  // Seconds are counted by ticks and not by the clock, so that a pause of this process is not blamed on Redis.
  private silentSeconds = 0;
  private troubledSeconds = 0;
  private trouble: string | undefined;
  private announced: string | undefined;
  private readonly timer = setInterval(() => this.tick(), 1000);

  constructor(
    private readonly options: QueueOptions,
    private readonly address: string,
    private readonly fail: (error: Error) => void,
  ) {}

  /** Redis has answered, and shows this trouble or none. */
  report(trouble: string | undefined): void {
    // Workers too need time to come back after an outage.
    if (trouble === undefined || this.isSilent) this.troubledSeconds = 0;
    if (trouble === undefined && this.announced) this.options.notify('Scoring has resumed.');
    if (trouble === undefined) this.announced = undefined;
    this.silentSeconds = 0;
    this.trouble = trouble;
  }

  get isSilent(): boolean {
    return this.silentSeconds >= SECONDS_BEFORE_NOTICE;
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private tick(): void {
    const { timeout, notify } = this.options;
    this.silentSeconds++;
    const trouble = this.isSilent ? `Redis at ${this.address} does not answer. Start it again.` : this.trouble;
    const seconds = this.isSilent ? this.silentSeconds : ++this.troubledSeconds;
    if (trouble === undefined) return;
    if (seconds >= timeout) {
      const message = `${trouble} Gave up after ${seconds} s (${option('queueTimeout')}).`;
      this.fail(new InputError(message, 'queue-unavailable', 'queue'));
    } else if (seconds >= SECONDS_BEFORE_NOTICE && trouble !== this.announced) {
      notify(`${trouble} Waiting up to ${timeout} s.`);
      this.announced = trouble;
    }
  }
}
