/**
 * Spreads scenarios over threads. The tasks depend only on the book and are added in order, so the number of threads
 * changes no result.
 */
import { drawScenarios, findShifts, normalQuantile, replayScenarios } from '../../core/kernel/portfolio-kernel.js';
import type { PackedBook, Sampling, ScenarioSample } from '../../core/kernel/portfolio-kernel.js';
import { BLOCK } from '../../core/kernel/portfolio-protocol.js';
import { mapTasks } from '../../workers/map-tasks.js';
import { defineTask, rangesOf, type Range } from '../../workers/task.js';
import type { LossSettings } from './options.js';

// Work is counted in tests of one obligor, which take about a nanosecond.
const SCENARIO_OVERHEAD = 400;
const SECTOR_OVERHEAD = 30;
const TASK_WORK = 5e7;
/** Setting up a task costs what about 50 of its scenarios do. */
const LEAST_TASK_BLOCKS = 4;

/** A range of scenarios to draw. With `replay`, they are drawn again to find the contributions. */
interface ScenarioTask extends Range {
  sampling: Sampling;
  replay?: { sample: ScenarioSample; edges: readonly number[] };
}

function runScenarios({ sampling, first, count, replay }: ScenarioTask): ScenarioSample | Float64Array {
  return replay ? replayScenarios(sampling, first, replay.sample, replay.edges) : drawScenarios(sampling, first, count);
}

const scenarioTask = defineTask({ name: 'commands/portfolio/scenarios', run: runScenarios });
export default scenarioTask;

/** The mean of a standard normal beyond its quantile. */
function radiusOf(level: number): number {
  return Math.exp(-0.5 * normalQuantile(level) ** 2) / Math.sqrt(2 * Math.PI) / (1 - level);
}

export class ScenarioRunner {
  /** There are none if no obligor is at risk, and then every scenario loses 0. */
  private readonly tasks: ScenarioTask[] = [];
  private tasksDone = 0;

  constructor(
    private readonly book: PackedBook,
    private readonly settings: LossSettings,
  ) {
    if (book.losses.length === 0) return;
    const { levels, seed, scenarios } = settings;
    const far = radiusOf(Math.max(...levels));
    const sampling = { book, shifts: findShifts(book, far), nearShare: radiusOf(Math.min(...levels)) / far, seed };
    const work = book.losses.length + SECTOR_OVERHEAD * book.sectorEnds.length + SCENARIO_OVERHEAD;
    const size = BLOCK * Math.max(LEAST_TASK_BLOCKS, Math.round(TASK_WORK / (BLOCK * work)));
    this.tasks = rangesOf(scenarios, size).map((range) => ({ ...range, sampling }));
  }

  async draw(): Promise<ScenarioSample> {
    const { scenarios } = this.settings;
    const whole = { losses: new Float64Array(scenarios), weights: new Float64Array(scenarios) };
    let first = 0;
    for await (const { losses, weights } of this.run<ScenarioSample>(this.tasks)) {
      whole.losses.set(losses, first);
      whole.weights.set(weights, first);
      first += losses.length;
    }
    return whole;
  }

  /** The sums of `replayScenarios` over the whole sample: two columns for each level of `edges`. */
  async replay({ losses, weights }: ScenarioSample, edges: readonly number[]): Promise<Float64Array[]> {
    if (edges.length === 0) return [];
    const size = this.book.losses.length;
    const total = new Float64Array((2 * size * edges.length) / 3);
    const withSample = (task: ScenarioTask): ScenarioTask => {
      const range = [task.first, task.first + task.count];
      const sample = { losses: losses.slice(...range), weights: weights.slice(...range) };
      return { ...task, replay: { sample, edges } };
    };
    for await (const sums of this.run<Float64Array>(this.tasks.map(withSample))) {
      for (let at = 0; at < total.length; at++) total[at] += sums[at];
    }
    return rangesOf(total.length, size).map(({ first }) => total.subarray(first, first + size));
  }

  private async *run<Result>(tasks: readonly ScenarioTask[]): AsyncGenerator<Result> {
    const { threads, signal, onProgress } = this.settings;
    for await (const result of mapTasks(scenarioTask, tasks, { threads, signal })) {
      this.tasksDone++;
      await onProgress?.(this.tasksDone / (2 * tasks.length));
      yield result as Result;
    }
  }
}
