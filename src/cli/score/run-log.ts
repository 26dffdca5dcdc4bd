/** What `score` says on standard error: notes, a progress bar on a terminal, faulty rows and the count by status. */
import type { SingleBar } from 'cli-progress';
import type { BatchResult, StatusCounts } from '../../engine/score-batch.js';
import type { Progress } from '../../engine/score-panel.js';
import { printable } from '../../output/index.js';

const BAR_STEPS = 1000;
/** A run that ends sooner never loads the bar. */
const MILLISECONDS_BEFORE_BAR = 300;
const MOST_FAULTS_SHOWN = 20;

export class RunLog {
  private readonly counts = new Map<keyof StatusCounts, number>();
  private readonly faults = new Set<string>();
  private bar: SingleBar | undefined;
  private began: number | undefined;

  /** `mayDraw` is false where results stream to the terminal, as a bar would mingle with them. */
  constructor(private readonly mayDraw: boolean) {}

  get allScored(): boolean {
    return [...this.counts.keys()].every((status) => status === 'ok' || status === 'no-debt');
  }

  note(line: string): void {
    this.hideBar();
    process.stderr.write(`${printable(line)}\n`);
  }

  async record({ counts, faults, progress }: BatchResult & Progress): Promise<void> {
    for (const [status, count] of Object.entries(counts) as [keyof StatusCounts, number][]) {
      this.counts.set(status, (this.counts.get(status) ?? 0) + count);
    }
    for (const fault of faults) this.faults.add(fault);
    this.began ??= performance.now();
    if (!this.mayDraw || !process.stderr.isTTY || performance.now() - this.began < MILLISECONDS_BEFORE_BAR) return;
    this.bar ??= await startBar(Math.floor(progress * BAR_STEPS));
    this.bar.update(Math.floor(progress * BAR_STEPS));
  }

  hideBar(): void {
    this.bar?.stop();
    this.bar = undefined;
  }

  summarise(): void {
    for (const fault of [...this.faults].slice(0, MOST_FAULTS_SHOWN)) this.note(fault);
    const more = this.faults.size - MOST_FAULTS_SHOWN;
    if (more > 0) this.note(`... and ${more} more faulty rows, each named in the message column.`);
    const byCount = [...this.counts].sort(([, first], [, second]) => second - first);
    const total = byCount.reduce((sum, [, count]) => sum + count, 0);
    const parts = byCount.map(([status, count]) => `${count} ${status}`).join(', ');
    this.note(total === 0 ? 'No firms to score.' : `${total} ${total === 1 ? 'score' : 'scores'}: ${parts}.`);
  }
}

async function startBar(step: number): Promise<SingleBar> {
  const { default: progress } = await import('cli-progress');
  const format = 'Scoring {bar} {percentage}%, {eta_formatted} left';
  // With `linewrap` the terminal's own settings are left alone, so an interrupt has nothing to restore.
  const options = { format, clearOnComplete: true, linewrap: true, etaBuffer: 200, barsize: 30 };
  const bar = new progress.SingleBar(options, progress.Presets.shades_classic);
  bar.start(BAR_STEPS, step);
  return bar;
}
