/**
 * Two estimators by way of a two-piece t fitted to the sample. Both are least-squares problems. Their residuals are
 * handed to the maximizer as its terms, which makes its first curvature that of Gauss and Newton.
 */
import { Random } from '../math/random';
import { clamp, copyVector, newVector, Vector } from '../math/vector';
import { dot, Matrix } from '../solve/matrix';
import { Maximizer } from '../solve/maximizer';
import { StableLaw } from './law';
import { LawLikelihood } from './likelihood';
import { ALPHA, BETA, climbPastNormal, COORDINATES, LawObjective, LEAST_ALPHA, LOCATION, LOG_SCALE } from './search';
import { TwoPieceStudent } from './student';

const PARTS: i32 = 4;
const DRAWS_PER_VALUE: i32 = 10;
const MAX_DRAWS: i32 = 2_000_000;
/** Apart from the streams of `sample`, so that no seed makes the simulation a copy of the data. */
const SIMULATION_STREAM: f64 = -1.0;
const GOLDEN_SHARE: f64 = 0.6180339887498949;
const TOLERANCE: f64 = 1e-7;
/** A mismatch of scores, in squared standard errors, that only a bound can excuse. */
const LARGEST_MISMATCH: f64 = 1.0;
/** A value of (2 - alpha)(1 - |beta|), about the weight of the lighter tail, that is as good as on a bound. */
const FAINT_TAIL: f64 = 0.05;
const AS_GOOD_AS_NORMAL: f64 = 1.995;

/** The gap between the mean auxiliary scores of a simulated sample and of the data, in the data's standard errors. */
@final
class ScoreGap extends LawObjective {
  private readonly law: StableLaw = new StableLaw();
  private readonly parts: Vector = newVector(PARTS);
  private readonly observed: Vector = newVector(PARTS);
  /** Turns a gap into uncorrelated residuals of unit variance. */
  private readonly whitener: Matrix = new Matrix(PARTS);
  private readonly gap: Vector = newVector(PARTS);
  private readonly uniforms: Vector;
  private readonly logExponentials: Vector;
  private readonly draws: Vector;

  constructor(
    private readonly auxiliary: TwoPieceStudent,
    private readonly drawCount: i32,
    seed: f64,
  ) {
    super(PARTS);
    this.uniforms = newVector(drawCount);
    this.logExponentials = newVector(drawCount);
    this.draws = newVector(drawCount);
    const random = new Random();
    random.restart(seed, SIMULATION_STREAM);
    // A lattice, shifted by the seed. The error of independent draws would pass as a bias into every fit with this seed.
    let level = random.uniform();
    for (let i = 0; i < drawCount; i++) {
      level += level > 1.0 - GOLDEN_SHARE ? GOLDEN_SHARE - 1.0 : GOLDEN_SHARE;
      this.uniforms[i] = (i + 0.5) / drawCount;
      this.logExponentials[i] = Math.log(-Math.log(clamp(level, f64.EPSILON, 1.0 - f64.EPSILON)));
    }
  }

  /** Measures the data's mean score, and whitens its parts by Gram and Schmidt's method. */
  observe(sample: Vector, count: i32): void {
    this.meanParts(sample, count, 0.0, 1.0, this.observed);
    const columns = new StaticArray<Vector>(PARTS);
    for (let j = 0; j < PARTS; j++) columns[j] = newVector(count);
    for (let i = 0; i < count; i++) {
      this.auxiliary.scoreParts(sample[i], this.parts);
      for (let j = 0; j < PARTS; j++) columns[j][i] = (this.parts[j] - this.observed[j]) / count;
    }
    const whitener = this.whitener;
    for (let j = 0; j < PARTS; j++) {
      whitener.put(j, j, 1.0);
      for (let k = 0; k < j; k++) {
        const overlap = dot(columns[j], columns[k], count);
        for (let i = 0; i < count; i++) columns[j][i] -= overlap * columns[k][i];
        for (let m = 0; m <= k; m++) whitener.put(j, m, whitener.at(j, m) - overlap * whitener.at(k, m));
      }
      const norm = Math.sqrt(dot(columns[j], columns[j], count));
      for (let i = 0; i < count; i++) columns[j][i] /= norm;
      for (let m = 0; m <= j; m++) whitener.put(j, m, whitener.at(j, m) / norm);
    }
  }

  evaluate(point: Vector, residuals: Vector, _nearby: bool): f64 {
    if (this.law.set(point[ALPHA], point[BETA])) {
      for (let i = 0; i < this.drawCount; i++)
        this.draws[i] = this.law.draw(this.uniforms[i], this.logExponentials[i], false);
    }
    this.meanParts(this.draws, this.drawCount, point[LOCATION], Math.exp(point[LOG_SCALE]), this.gap);
    for (let j = 0; j < PARTS; j++) this.gap[j] -= this.observed[j];
    for (let j = 0; j < PARTS; j++) residuals[j] = this.whitener.rowTimes(j, this.gap);
    return -0.5 * dot(residuals, residuals, PARTS);
  }

  private meanParts(values: Vector, count: i32, location: f64, scale: f64, means: Vector): void {
    means.fill(0.0);
    for (let i = 0; i < count; i++) {
      this.auxiliary.scoreParts(location + scale * values[i], this.parts);
      for (let j = 0; j < PARTS; j++) means[j] += this.parts[j];
    }
    for (let j = 0; j < PARTS; j++) means[j] /= count;
  }
}

/** Indirect inference: moves `estimate` to where simulated draws have the data's mean auxiliary score. */
export function matchScores(sample: Vector, estimate: Vector, seed: f64): bool {
  const count = sample.length;
  const auxiliary = new TwoPieceStudent(sample);
  if (!auxiliary.fit()) return false;
  const gap = new ScoreGap(auxiliary, max(count, min(DRAWS_PER_VALUE * count, MAX_DRAWS)), seed);
  gap.observe(sample, count);
  const maximizer = new Maximizer(gap);
  if (!climbPastNormal(maximizer, estimate, TOLERANCE)) return false;
  copyVector(estimate, maximizer.point, COORDINATES);
  if (-2.0 * maximizer.value < LARGEST_MISMATCH || estimate[ALPHA] == LEAST_ALPHA) return true;
  if ((2.0 - estimate[ALPHA]) * (1.0 - abs(estimate[BETA])) > FAINT_TAIL) return false;
  // The data ask for a lighter tail than any stable law has. The few draws in that tail stop the search just short.
  const beta = copysign(1.0, estimate[BETA]);
  gap.setBounds(BETA, beta, beta);
  if (estimate[ALPHA] > AS_GOOD_AS_NORMAL) gap.setBounds(ALPHA, 2.0, 2.0);
  if (!maximizer.climb(estimate, TOLERANCE)) return false;
  copyVector(estimate, maximizer.point, COORDINATES);
  return true;
}

/** The differences between the stable and the auxiliary density at the sample's values. */
@final
class DensityGap extends LawLikelihood {
  constructor(
    sorted: Vector,
    private readonly targets: Vector,
  ) {
    super(sorted);
  }

  evaluate(point: Vector, residuals: Vector, nearby: bool): f64 {
    super.evaluate(point, residuals, nearby);
    // The factor makes the curvature about that of a log-likelihood, for which the maximizer is tuned.
    for (let i = 0; i < this.termCount; i++) residuals[i] = 10.0 * (Math.exp(residuals[i]) - this.targets[i]);
    return -0.5 * dot(residuals, residuals, this.termCount);
  }
}

/** Mo's density matching. It is biased: it fits the t's centre, where the data lie, and so misjudges the tails. */
export function matchDensities(sorted: Vector, estimate: Vector): bool {
  const auxiliary = new TwoPieceStudent(sorted);
  if (!auxiliary.fit()) return false;
  const targets = auxiliary.logDensities;
  for (let i = 0; i < sorted.length; i++) targets[i] = Math.exp(targets[i]);
  const maximizer = new Maximizer(new DensityGap(sorted, targets));
  if (!climbPastNormal(maximizer, estimate, TOLERANCE)) return false;
  copyVector(estimate, maximizer.point, COORDINATES);
  return true;
}
