/**
 * ARMA(1,1)-GARCH(1,1) with Student t innovations of unit scale, the first step of Mo's stable fit:
 *
 *     y_t = c + a y_(t-1) + b e_(t-1) + e_t,    e_t = s_t eps_t,    s_t^2 = a0 + a1 e_(t-1)^2 + b1 s_(t-1)^2.
 *
 * The series has median 0 and quartiles 2 apart. Its first value is y_0, with e_0 = 0.
 */
import { copyVector, newVector, Vector } from '../math/vector';
import { Likelihood } from '../solve/likelihood';
import { CLIMB_TOLERANCE, Maximizer } from '../solve/maximizer';
import { LEAST_DEGREES, logStudentPeak, MOST_DEGREES } from './student';

const CONSTANT: i32 = 0;
const AR: i32 = 1;
const MA: i32 = 2;
const LOG_A0: i32 = 3;
const ROOT_A1: i32 = 4;
const B1: i32 = 5;
const LOG_DEGREES: i32 = 6;
const COORDINATES: i32 = 7;

const LARGEST_ROOT: f64 = 0.999;
const LOG_A0_LIMIT: f64 = 20.0;
/** s_1 is the median size of so many first values. A mean square would be at the mercy of one outlier. */
const OPENING_VALUES: i32 = 30;
/** Starts (a, b1), with b = -a. The likelihood has several peaks along that line. */
const STARTS: StaticArray<f64> = [0.0, 0.85, 0.0, 0.3, 0.7, 0.85, -0.7, 0.85];

function openingScale(series: Vector): f64 {
  const sizes = new StaticArray<f64>(min(series.length, OPENING_VALUES));
  for (let i = 0; i < sizes.length; i++) sizes[i] = abs(series[i]);
  const median = sizes.sort()[sizes.length >> 1];
  return median > 0.0 ? median : 1.0;
}


@final
class GarchLikelihood extends Likelihood {
  private readonly firstScale: f64;

  /** Each evaluation leaves e_t in `shocks` and s_t^2 in `squaredScales`, for t from 1. */
  constructor(
    private readonly series: Vector,
    private readonly shocks: Vector,
    private readonly squaredScales: Vector,
  ) {
    super(COORDINATES, series.length - 1);
    this.firstScale = openingScale(series);
    this.setBounds(CONSTANT, -100.0, 100.0);
    this.setBounds(AR, -LARGEST_ROOT, LARGEST_ROOT);
    this.setBounds(MA, -LARGEST_ROOT, LARGEST_ROOT);
    this.setBounds(LOG_A0, -LOG_A0_LIMIT, LOG_A0_LIMIT);
    this.setBounds(ROOT_A1, 0.0, 10.0);
    this.setBounds(B1, 0.0, LARGEST_ROOT);
    this.setBounds(LOG_DEGREES, Math.log(LEAST_DEGREES), Math.log(MOST_DEGREES));
  }

  evaluate(point: Vector, terms: Vector, _nearby: bool): f64 {
    const series = this.series;
    const degrees = Math.exp(point[LOG_DEGREES]);
    const logPeak = logStudentPeak(degrees);
    const a0 = Math.exp(point[LOG_A0]);
    const a1 = point[ROOT_A1] * point[ROOT_A1];
    let shock = 0.0;
    let squaredScale = this.firstScale * this.firstScale;
    let sum = 0.0;
    for (let t = 0; t < this.termCount; t++) {
      shock = series[t + 1] - point[CONSTANT] - point[AR] * series[t] - point[MA] * shock;
      this.shocks[t] = shock;
      this.squaredScales[t] = squaredScale;
      const logDecay = (degrees + 1.0) * Math.log(1.0 + (shock * shock) / (degrees * squaredScale));
      terms[t] = logPeak - 0.5 * (Math.log(squaredScale) + logDecay);
      sum += terms[t];
      squaredScale = a0 + a1 * shock * shock + point[B1] * squaredScale;
    }
    return sum;
  }
}

/** Sets `estimate` to c, a, b, a0, a1, b1 and the degrees of freedom. False if no start converges. */
export function fitGarch(series: Vector, estimate: Vector, shocks: Vector, squaredScales: Vector): bool {
  const maximizer = new Maximizer(new GarchLikelihood(series, shocks, squaredScales));
  const start = newVector(COORDINATES);
  start[ROOT_A1] = 0.2;
  start[LOG_DEGREES] = 1.5;
  let best = -Infinity;
  for (let i = 0; i < STARTS.length; i += 2) {
    start[AR] = STARTS[i];
    start[MA] = -STARTS[i];
    start[B1] = STARTS[i + 1];
    start[LOG_A0] = Math.log(1.0 - start[B1]);
    if (!maximizer.climb(start, CLIMB_TOLERANCE) || !maximizer.polish() || !(maximizer.value > best)) continue;
    best = maximizer.value;
    copyVector(estimate, maximizer.point, COORDINATES);
  }
  if (best == -Infinity) return false;
  maximizer.moveTo(estimate);
  estimate[LOG_A0] = Math.exp(estimate[LOG_A0]);
  estimate[ROOT_A1] *= estimate[ROOT_A1];
  estimate[LOG_DEGREES] = Math.exp(estimate[LOG_DEGREES]);
  return true;
}
