import { fit, type Fit, type Series } from '../forecast/fit.js';
import type { FitOptions } from '../models/types.js';

export interface FitTask {
  options: FitOptions;
  series: Series[];
}

export default function fitAll({ options, series }: FitTask): Fit[] {
  return series.map((one) => fit(one, options));
}
