/** One `score` on two threads, against two processes that each score half of its firms. */
import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { promisify } from 'node:util';
import { CLI, median, type Figure } from '../measure.js';
import { withSimulatedPanel } from '../panels.js';

const MODEL = 'kou';
const FIRMS_PER_HALF = 400;
const RUNS = 3;

async function secondsToScore(panels: string[], threads: number): Promise<number> {
  const began = performance.now();
  const options = ['--model', MODEL, '--threads', String(threads), '--output', devNull];
  await Promise.all(panels.map((panel) => promisify(execFile)(process.execPath, [CLI, 'score', panel, ...options])));
  return (performance.now() - began) / 1000;
}

export function measure(): Promise<Figure[]> {
  return withSimulatedPanel({ model: MODEL, firms: FIRMS_PER_HALF, days: 253 }, async (half) => {
    // The second half is the first under other names, so the two processes have exactly equal work.
    const whole = `${half}.twice.csv`;
    const text = readFileSync(half, 'utf8');
    writeFileSync(whole, text + text.slice(text.indexOf('\n') + 1).replace(/^(?=.)/gm, 'twin-'));
    const [pool, processes]: number[][] = [[], []];
    for (let run = 0; run < RUNS; run++) {
      pool.push(await secondsToScore([whole], 2));
      processes.push(await secondsToScore([half, half], 1));
    }
    const name = `${2 * FIRMS_PER_HALF} Kou fits on a pool of two threads`;
    return [
      { name, value: median(pool), unit: 's', peer: { name: 'two processes', value: median(processes) }, aim: 0.9 },
    ];
  });
}
