/** What `score` says on standard error: notes, a progress bar on a terminal, faulty rows and the count by status. */
import type { SingleBar } from 'cli-progress';
import type { BatchResult, StatusCounts } from '../../engine/score-batch.js';
import { faultKey, type FirmFault } from '../../engine/score-firm.js';
import type { Progress } from '../../engine/score-panel.js';
import type { Panel } from '../../panel/panel.js';
import { say } from '../log.js';

// With `linewrap` the terminal's own settings are left alone, so an interrupt has nothing to restore.
const BAR_OPTIONS = { format: 'Scoring {bar} {percentage}%, {left} left', clearOnComplete: true, linewrap: true };
/** A run that ends sooner never loads the bar. */
const SECONDS_BEFORE_BAR = 0.3;
const MOST_FAULTS_SHOWN = 20;

function duration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export class RunLog {
  private readonly counts = new Map<keyof StatusCounts, number>();
  private readonly faults = new Map<string, FirmFault>();
  private bar: SingleBar | undefined;
  private first: { time: number; progress: number } | undefined;

  /** `mayDraw` is false where results stream to the terminal, as a bar would mingle with them. */
  constructor(private readonly mayDraw: boolean) {}

  get allScored(): boolean {
    return [...this.counts.keys()].every((status) => status === 'ok' || status === 'no-debt');
  }

  note(line: string): void {
    this.hideBar();
    say(line);
  }

  async record({ counts, faults, progress }: BatchResult & Progress): Promise<void> {
    for (const [status, count] of Object.entries(counts) as [keyof StatusCounts, number][]) {
      this.counts.set(status, (this.counts.get(status) ?? 0) + count);
    }
    for (const fault of faults) this.recordFault(fault);
    if (this.mayDraw && process.stderr.isTTY) await this.draw(progress);
  }

  recordFault(fault: FirmFault): void {
    this.faults.set(faultKey(fault), fault);
  }

  hideBar(): void {
    this.bar?.stop();
    this.bar = undefined;
  }

  listFaults(panel: Pick<Panel, 'locate'>): void {
    for (const { firm, day, message, source } of [...this.faults.values()].slice(0, MOST_FAULTS_SHOWN)) {
      this.note([source ?? panel.locate(firm, day) ?? [], firm, message].flat().join(': '));
    }
    const more = this.faults.size - MOST_FAULTS_SHOWN;
    if (more > 0) this.note(`... and ${more} more faulty rows.`);
  }

  summarise(): void {
    const byCount = [...this.counts].sort(([, first], [, second]) => second - first);
    const total = byCount.reduce((sum, [, count]) => sum + count, 0);
    const parts = byCount.map(([status, count]) => `${count} ${status}`).join(', ');
    this.note(total === 0 ? 'No firms to score.' : `${total} ${total === 1 ? 'score' : 'scores'}: ${parts}.`);
  }

  private async draw(progress: number): Promise<void> {
    const now = process.uptime();
    const first = (this.first ??= { time: now, progress });
    if (now - first.time < SECONDS_BEFORE_BAR) return;
    const { default: bars } = await import('cli-progress');
    const secondsLeft = ((now - first.time) * (1 - progress)) / (progress - first.progress);
    const payload = { left: duration(secondsLeft) };
    if (this.bar) return this.bar.update(progress, payload);
    this.bar = new bars.SingleBar(BAR_OPTIONS, bars.Presets.shades_classic);
    this.bar.start(1, progress, payload);
  }
}
