import { callDistances, callDraw, callFitLaw, type LawDistances } from '../kernel/stable-law-kernel.js';
import { standardize } from './sample.js';
import type { StableLawFit } from './types.js';

const STATISTICS = ['ks', 'ad', 'adQuadratic'] as const;
/** If a larger share of the refits fails, those that are left may not be typical. */
const MOST_FAILURES = 0.1;

export interface BootstrapPlan {
  replicates: number;
  seed: number;
  /** Stops once so many replicates have reached the observed KS distance. Only the p-value of KS is then valid. */
  enoughExceedances?: number;
}

function replicate(
  { params, observations, method }: StableLawFit,
  seed: number,
  stream: number,
): LawDistances | undefined {
  const standardized = standardize(callDraw({ ...params, fromZeta: false }, observations, seed, stream));
  if (typeof standardized === 'string') return undefined;
  // Each refit by simulation needs draws of its own.
  const refit = callFitLaw(method, standardized.sorted, seed + stream, false);
  return refit && callDistances(standardized.sorted, refit.point);
}

/**
 * P-values by the parametric bootstrap. The textbook ones are far too large here, because a fitted law lies closer to
 * its sample than the true one does. Early stopping follows Besag and Clifford (1991). NaN if many refits fail.
 */
export function bootstrapPValues(
  fit: StableLawFit,
  { replicates, seed, enoughExceedances }: BootstrapPlan,
): LawDistances {
  const reached = { ks: 0, ad: 0, adQuadratic: 0 };
  let fitted = 0;
  let tried = 0;
  while (tried < replicates && reached.ks !== enoughExceedances) {
    const distances = replicate(fit, seed, ++tried);
    if (!distances) continue;
    fitted++;
    for (const name of STATISTICS) if (distances[name] >= fit[name]) reached[name]++;
  }
  const itself = reached.ks === enoughExceedances ? 0 : 1;
  const pValue = (count: number): number =>
    tried - fitted > MOST_FAILURES * tried ? NaN : (count + itself) / (fitted + itself);
  return { ks: pValue(reached.ks), ad: pValue(reached.ad), adQuadratic: pValue(reached.adQuadratic) };
}
