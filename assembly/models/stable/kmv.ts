import { FlagBit, Outcome } from '../../../src/kernel/protocol';
import { EquityLikelihood } from '../../estimate/equity-likelihood';
import { Estimate } from '../../estimate/estimate';
import { LikelihoodSearch } from '../../estimate/likelihood-search';
import { clamp, copyVector, newVector, Vector } from '../../math/vector';
import { Likelihood } from '../../solve/likelihood';
import { CLIMB_TOLERANCE, Maximizer } from '../../solve/maximizer';

const MAX_PASSES: i32 = 200;
const SETTLED: f64 = 1e-6;

/** The likelihood of the asset returns that were last implied, taken as if they had been observed. */
@final
class HeldReturns extends Likelihood {
  constructor(private readonly whole: EquityLikelihood) {
    super(whole.size, whole.termCount);
    copyVector(this.lower, whole.lower, whole.size);
    copyVector(this.upper, whole.upper, whole.size);
  }

  evaluate(point: Vector, terms: Vector, nearby: bool): f64 {
    this.whole.decode(point);
    this.whole.model.prepare();
    let sum = this.whole.logDensities(terms, nearby);
    for (let link = 0; link < this.termCount; link++) sum += terms[link];
    return sum;
  }
}

/** The extended KMV method: imply the assets, fit the law to their returns, and repeat until nothing moves. */
export function iterateKmv(search: LikelihoodSearch, estimate: Estimate): i32 {
  const likelihood = search.likelihood;
  const maximizer = new Maximizer(new HeldReturns(likelihood));
  const size = likelihood.size;
  const point = newVector(size);
  for (let i = 0; i < size; i++) point[i] = clamp(search.start[i], likelihood.lower[i], likelihood.upper[i]);
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    if (!likelihood.invertAt(point, false)) return Outcome.NoAssetValue;
    if (!maximizer.climb(point, CLIMB_TOLERANCE) || !maximizer.polish()) return Outcome.NoConvergence;
    let move = 0.0;
    for (let i = 0; i < size; i++) move = max(move, abs(maximizer.point[i] - point[i]));
    copyVector(point, maximizer.point, size);
    if (move > SETTLED) continue;
    for (let i = 0; i < size; i++) {
      if (!likelihood.isFixed(i) && !maximizer.curvature.isInterior(i)) estimate.flags |= FlagBit.AtBound;
    }
    return search.report(point, estimate);
  }
  return Outcome.NoConvergence;
}
