/** The risk premium of the indicative CDS spread. */
import { normalCdf, normalQuantileOfLog } from '../math/normal';

export * from '../arena';

/** ln(1 - N(N^-1(pd) + shift)), which keeps its accuracy at both ends. */
export function shiftedLogSurvival(pd: f64, shift: f64): f64 {
  const z = shift + (pd < 0.5 ? normalQuantileOfLog(Math.log(pd)) : -normalQuantileOfLog(Math.log1p(-pd)));
  return z < 0.0 ? Math.log1p(-normalCdf(z)) : Math.log(normalCdf(-z));
}
