import {
  drawScenarios,
  replayScenarios,
  type ScenarioSample,
  type Sampling,
} from '../../core/kernel/portfolio-kernel.js';
import { defineTask, type Range } from '../../workers/task.js';

/** A range of scenarios to draw. With `replay`, they are drawn again to find the contributions. */
export interface ScenarioTask extends Range {
  sampling: Sampling;
  replay?: { sample: ScenarioSample; edges: readonly number[] };
}

function runScenarios({ sampling, first, count, replay }: ScenarioTask): ScenarioSample | Float64Array {
  return replay ? replayScenarios(sampling, first, replay.sample, replay.edges) : drawScenarios(sampling, first, count);
}

export default defineTask({ name: 'commands/portfolio/scenarios', run: runScenarios });
