import { fit } from '../models/index.js';
import type { Fit, FitOptions, Series } from '../models/types.js';

export interface FitTask {
  options: FitOptions;
  series: Series[];
}

export default function fitAll({ options, series }: FitTask): Fit[] {
  return series.map((one) => fit(one, options));
}
