/** Made-up panels for tests, built with no help from the code under test. */
import { readPanel, scorePanel, type PanelScore, type ScorePanelOptions } from '../../src/index.js';

export interface PanelRow {
  firm: string;
  date?: string;
  equity: number | string;
  debt: number | string;
  rate: number | string;
  [column: string]: number | string | undefined;
}

const DAY = 86_400_000;

export function everyDays(first: string, last: string, step: number) {
  const dates = [];
  for (let time = Date.parse(first); time <= Date.parse(last); time += step * DAY) {
    dates.push(new Date(time).toISOString().slice(0, 10));
  }
  return dates;
}

export function weekdays(first: string, last: string) {
  return everyDays(first, last, 1).filter((date) => ![0, 6].includes(new Date(date).getUTCDay()));
}

export function monthEnds(first: string, last: string) {
  return everyDays(first, last, 1).filter((date) => new Date(Date.parse(date) + DAY).getUTCDate() === 1);
}

/** A random walk that depends on the firm's name alone. */
export function firmRows(firm: string, dates: string[]): PanelRow[] {
  let state = [...firm].reduce((sum, letter) => (31 * sum + letter.charCodeAt(0)) % 2147483647, 7);
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const debt = Math.round(50 + 300 * uniform());
  let equity = 100;
  return dates.map((date) => {
    equity *= Math.exp(0.04 * (uniform() + uniform() + uniform() - 1.5));
    return { firm, date, equity: Number(equity.toFixed(3)), debt, rate: 0.03 };
  });
}

export function market(firms: number, dates: string[]) {
  return Array.from({ length: firms }, (_, at) => firmRows(`F${String(at).padStart(3, '0')}`, dates)).flat();
}

export function toCsv(rows: PanelRow[]) {
  const names = Object.keys(rows[0]);
  return [names, ...rows.map((row) => names.map((name) => row[name]))].map((cells) => `${cells.join()}\n`).join('');
}

export function seriesOf(rows: PanelRow[]) {
  const column = (name: string) => rows.map((row) => Number(row[name]));
  return { equity: column('equity'), debt: column('debt'), rate: column('rate') };
}

export async function collect<Item>(items: AsyncIterable<Item>) {
  const all: Item[] = [];
  for await (const item of items) all.push(item);
  return all;
}

export async function scoresOf(rows: PanelRow[], options: ScorePanelOptions = {}): Promise<PanelScore[]> {
  return collect(scorePanel(await readPanel({ bytes: Buffer.from(toCsv(rows)) }), { threads: 1, ...options }));
}
