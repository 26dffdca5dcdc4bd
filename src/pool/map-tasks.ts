import { SupervisedPool } from './supervised-pool.js';

/** About what a pool takes to start: a job that is done sooner never needs one. */
const MILLISECONDS_ALONE = 150;

/**
 * The result of each task, in order. `run` is the default export of `NAME.worker.ts`: this thread calls it until the job
 * proves long, and a pool takes the rest.
 */
export async function mapTasks<Task, Result>(
  worker: { name: string; run(task: Task): Result },
  tasks: readonly Task[],
  threads: number,
): Promise<Result[]> {
  const results: Result[] = [];
  const began = performance.now();
  for (const task of tasks) {
    const left = tasks.length - results.length;
    if (threads > 1 && left > 1 && performance.now() - began > MILLISECONDS_ALONE) break;
    results.push(worker.run(task));
  }
  const rest = tasks.slice(results.length);
  const pool = new SupervisedPool<Task, Result>(worker.name, Math.min(threads, rest.length));
  try {
    return results.concat(await Promise.all(rest.map((task) => pool.run(task))));
  } finally {
    await pool.close();
  }
}
