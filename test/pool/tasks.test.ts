import { readdirSync } from 'node:fs';
import type { Worker } from 'node:worker_threads';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { fit } from '../../src/index.js';
import fitSeries from '../../src/score/engine/fit-series.task.js';
import { runTasks } from '../../src/workers/map-tasks.js';
import { Pool } from '../../src/workers/pool.js';
import { defaultThreads, threadsFor } from '../../src/workers/threads.js';
import { firmRows, seriesOf, weekdays } from '../engine/panels.js';
import { ROOT } from '../support/cli.js';

const ALL = Array.from({ length: 60 }, (_, at) => seriesOf(firmRows(`F${at}`, weekdays('2023-01-02', '2023-04-28'))));
const INPUTS = ALL.map((series) => ({ options: {}, series: [series] }));
const EXPECTED = ALL.map((series) => [fit(series)]);

/** The threads that start from now on. Any that linger from an earlier test are ended first. */
async function watchThreads() {
  await Pool.borrow(1000).close();
  const threads: Worker[] = [];
  const remember = (thread: Worker) => threads.push(thread);
  process.on('worker', remember);
  onTestFinished(() => void process.off('worker', remember));
  return threads;
}

it('every task is named after its file, which is how a worker finds it', async () => {
  const files = readdirSync(`${ROOT}/src`, { recursive: true, encoding: 'utf8' }).filter((file) =>
    file.endsWith('.task.ts'),
  );
  expect(files.length).toBeGreaterThan(5);
  for (const file of files)
    expect(`${(await import(`${ROOT}/src/${file}`)).default.name}.task.ts`).toBe(file.replaceAll('\\', '/'));
});

it('a job gets the threads that were asked for or that it repays, and no more than its tasks', () => {
  expect(threadsFor({ seconds: 0, tasks: 100 }, 7)).toBe(7);
  expect(threadsFor({ seconds: 100, tasks: 3 }, 7)).toBe(3);
  expect(threadsFor({ seconds: 0.3, tasks: 100 }, undefined)).toBe(1);
  expect(threadsFor({ seconds: 1e4, tasks: 1e4 }, undefined)).toBe(defaultThreads());
});

describe('a list of tasks', () => {
  it('stays in the calling thread while its pace shows that threads will not pay', async () => {
    const threads = await watchThreads();
    const clock = vi.spyOn(process, 'uptime').mockReturnValue(1);
    onTestFinished(() => clock.mockRestore());
    expect(await runTasks(fitSeries, INPUTS)).toEqual(EXPECTED);
    expect(threads).toHaveLength(0);
  });

  it.skipIf(defaultThreads() < 2)(
    'is shared between this thread and the workers, once short tasks prove many',
    async () => {
      const threads = await watchThreads();
      let seconds = 0;
      const clock = vi.spyOn(process, 'uptime').mockImplementation(() => (seconds += 0.015));
      onTestFinished(() => clock.mockRestore());
      const run = vi.fn(fitSeries.run);
      expect(await runTasks({ ...fitSeries, run }, INPUTS)).toEqual(EXPECTED);
      expect(threads.length).toBeGreaterThan(0);
      expect(run.mock.calls.length).toBeGreaterThan(10);
      expect(run.mock.calls.length).toBeLessThan(INPUTS.length);
    },
  );

  it('leaves its threads for the next job, and ends them if none comes', async () => {
    const threads = await watchThreads();
    expect(await runTasks(fitSeries, INPUTS, { threads: 2 })).toEqual(EXPECTED);
    expect(await runTasks(fitSeries, INPUTS, { threads: 2 })).toEqual(EXPECTED);
    expect(threads).toHaveLength(2);
    await vi.waitUntil(() => threads.every(({ threadId }) => threadId === -1), 20_000);
  });

  it("keeps the type and the code of a worker's InputError", async () => {
    const wrong = INPUTS.map((input) => ({ ...input, options: { model: 'mertn' as never } }));
    await expect(runTasks(fitSeries, wrong, { threads: 2 })).rejects.toMatchObject({
      name: 'InputError',
      code: 'invalid-value',
      option: 'model',
    });
  });

  it('fails when the worker cannot load its task', async () => {
    await expect(runTasks({ ...fitSeries, name: 'absent' }, INPUTS, { threads: 2 })).rejects.toThrow(
      'A worker thread failed',
    );
  });
});
