import { fit, type Fit, type Series } from '../../core/forecast/fit.js';
import type { FitOptions } from '../../core/models/types.js';
import { defineTask } from '../../workers/task.js';

export default defineTask({
  name: 'score/engine/fit-series',
  run: ({ options, series }: { options: FitOptions; series: Series[] }): Fit[] =>
    series.map((one) => fit(one, options)),
});
