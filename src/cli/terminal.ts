/** What goes to standard error: lines, a command's notes, and its progress. */
import type { SingleBar } from 'cli-progress';
import type { Context } from '../commands/definition.js';
import { withFlags } from '../option-names.js';
import { printable } from '../wording.js';

/** A run that ends sooner never loads the bar. */
const SECONDS_BEFORE_BAR = 0.3;

/** Writes a line to standard error. It escapes control characters, so that users' text cannot control the terminal. */
export function say(line: string): void {
  // eslint-disable-next-line no-restricted-syntax
  process.stderr.write(`${printable(withFlags(line))}\n`);
}

function duration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export class Terminal implements Context {
  /** Cautions wait until the result is written, so that a long table does not scroll them away. */
  cautions: string[] = [];
  /** This is false while rows stream to the terminal, because a progress bar would get mixed up with them. */
  mayShowProgress = true;
  private bar: SingleBar | undefined;
  private first: { time: number; progress: number } | undefined;

  constructor(private readonly activity: string = 'Working') {}

  readonly note: Context['note'] = (texts, kind = 'caution') => {
    if (kind === 'caution') return void (this.cautions = this.cautions.concat(texts));
    this.hideBar();
    [texts].flat().forEach(say);
  };

  /** The bar is drawn only if standard error is a terminal. */
  readonly progress = async (progress: number): Promise<void> => {
    if (progress >= 1 || !this.mayShowProgress) return this.hideBar();
    const now = process.uptime();
    const first = (this.first ??= { time: now, progress });
    if (!process.stderr.isTTY || now - first.time < SECONDS_BEFORE_BAR) return;
    const { default: bars } = await import('cli-progress');
    const secondsLeft = ((now - first.time) * (1 - progress)) / (progress - first.progress);
    const payload = { left: duration(secondsLeft) };
    if (this.bar) return this.bar.update(progress, payload);
    const format = `${this.activity} {bar} {percentage}%, {left} left`;
    // With `linewrap` the terminal's own settings are left alone, so an interrupt has nothing to restore.
    this.bar = new bars.SingleBar({ format, clearOnComplete: true, linewrap: true }, bars.Presets.shades_classic);
    this.bar.start(1, progress, payload);
  };

  private hideBar(): void {
    this.bar?.stop();
    this.bar = undefined;
  }
}
