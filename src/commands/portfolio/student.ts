/** Student's copula: obligors share W = sqrt(chi-square / n), and their thresholds are Student's quantiles. */
import { normalCdf, normalQuantile } from '../../core/kernel/portfolio-kernel.js';
import { MIXING_NODES_PER_UNIT, MIXING_REACH } from '../../core/kernel/portfolio-protocol.js';
import cephes from '../../core/lazy/cephes.cjs';
import { bisect } from '../../core/roots.js';
import { mean } from '../../core/stats/samples.js';
import { chiSquareLowerTail, chiSquareTail, twoSidedStudentTail } from '../../core/stats/tails.js';

const BISECTIONS = 48;
const NEWTON_STEPS = 40;

/** ln W where W's own normal score is `score`. */
function logMixingAt(score: number, degrees: number): number {
  const tail = normalCdf(-Math.abs(score));
  // Chernoff's bounds on the two tails, at the farthest score.
  const reach = MIXING_REACH / Math.sqrt(degrees);
  const isBelow = (logMixing: number): boolean => {
    const x = degrees * Math.exp(2 * logMixing);
    return score < 0 ? chiSquareLowerTail(x, degrees) < tail : chiSquareTail(x, degrees) > tail;
  };
  return mean(bisect(isBelow, -reach * (1 + reach), reach, BISECTIONS));
}

export function logMixingTable(degrees: number): Float64Array {
  const length = 2 * MIXING_REACH * MIXING_NODES_PER_UNIT + 1;
  return Float64Array.from({ length }, (_, node) => logMixingAt(node / MIXING_NODES_PER_UNIT - MIXING_REACH, degrees));
}

/** By Newton's method on the logarithms of the tail and of the distance, in which the tail is concave and almost straight. */
export function studentQuantile(probability: number, degrees: number): number {
  const normal = normalQuantile(probability);
  // This near the median, the two quantiles give default probabilities that are equal in single precision.
  if (Math.abs(normal) < 1e-7) return normal;
  const { lgam } = cephes();
  const logPeak = lgam((degrees + 1) / 2) - lgam(degrees / 2) - 0.5 * Math.log(Math.PI * degrees);
  const target = Math.min(probability, 1 - probability);
  let t = Math.abs(normal);
  for (let iteration = 0; iteration < NEWTON_STEPS; iteration++) {
    const tail = twoSidedStudentTail(t, degrees) / 2;
    const density = Math.exp(logPeak - ((degrees + 1) / 2) * Math.log1p((t * t) / degrees));
    const step = (Math.log(tail / target) * tail) / (t * density);
    t *= Math.exp(step);
    if (Math.abs(step) < 1e-6) break;
  }
  return Math.sign(normal) * t;
}
