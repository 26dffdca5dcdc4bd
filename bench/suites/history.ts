/** What a window of a history costs, as CSV, against fitting the same rows alone; and a whole market's history. */
import { readFileSync } from 'node:fs';
import { devNull } from 'node:os';
import type { Series } from '../../src/index.js';
import { library } from '../library.js';
import { CLI, median, secondsOfCommand, secondsPerCall, type Figure } from '../measure.js';
import { withSimulatedPanel } from '../panels.js';

const ROUNDS = 5;
const TEN_YEARS = 2610;
/** Simulated panels have a row on every weekday. */
const ROWS_PER_WINDOW = 262;
/** Few enough to stay in the cache, as a history's rows do. */
const LONE_FIRMS = 100;

function secondsToScore(panel: string, ...args: string[]): number {
  return secondsOfCommand(process.execPath, [CLI, 'score', panel, ...args]);
}

/** Of the first firms that have one. */
async function lastYears(file: string): Promise<Series[]> {
  const panel = await library.readPanel(file);
  return panel.firms
    .slice(0, LONE_FIRMS)
    .map((_, index) => panel.rows(index))
    .filter(({ equity }) => equity.length >= ROWS_PER_WINDOW)
    .map(({ equity, debt, rate }) => ({
      equity: equity.slice(-ROWS_PER_WINDOW),
      debt: debt.slice(-ROWS_PER_WINDOW),
      rate: rate.slice(-ROWS_PER_WINDOW),
    }));
}

/** What the history adds to a run that reads the same file and scores it once, per window that is fitted. */
async function costPerWindow(panel: string, every: string, aim: number): Promise<Figure> {
  const output = `${panel}.scores.csv`;
  secondsToScore(panel, '--every', every, '--output', output);
  const windows = readFileSync(output, 'utf8').split(',ok,').length - 1;
  const common = ['--threads', '1', '--output', devNull];
  const series = await lastYears(panel);
  const [added, lone]: number[][] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    added.push(secondsToScore(panel, '--every', every, ...common) - secondsToScore(panel, ...common));
    lone.push((await secondsPerCall(() => series.map((year) => library.fit(year)), 500)) / series.length);
  }
  return {
    name: `A window of \`--every ${every}\`, one thread`,
    value: median(added) / windows,
    unit: 's',
    peer: { name: 'a lone fit', value: median(lone) },
    aim,
  };
}

export async function measure(): Promise<Figure[]> {
  const decade = (firms: number): Parameters<typeof withSimulatedPanel>[0] => ({
    model: 'merton',
    firms,
    days: TEN_YEARS,
  });
  return [
    await withSimulatedPanel(decade(100), (panel) => costPerWindow(panel, 'day', 2)),
    ...(await withSimulatedPanel(decade(5000), async (panel): Promise<Figure[]> => [
      await costPerWindow(panel, 'month', 1),
      {
        name: '5,000 firms x 10 years of daily rows (less after a default), `--every month`',
        value: secondsToScore(panel, '--every', 'month', '--output', `${panel}.scores.csv`),
        unit: 's',
      },
    ])),
  ];
}
