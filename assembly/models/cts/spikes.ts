import { LikelihoodSearch } from '../../estimate/likelihood-search';
import { copyVector } from '../../math/vector';
import { LevyModel } from '../levy/levy-model';
import { LevyLikelihood } from '../levy/likelihood';

/** A law whose tip is this many times narrower than its body has a spike. The ratio is about 3 for a normal law. */
const SPIKY: f64 = 30.0;
const MAX_CANDIDATES: i32 = 64;
const MAX_ROUNDS: i32 = 4;

/**
 * Where jumps are few and alpha is small, the density has a spike, and the likelihood a peak in the drift wherever that
 * meets a return. So after a climb the spike is set on each return near it, and the search climbs on from the best.
 */
export function climbOtherSpikes(search: LikelihoodSearch, likelihood: LevyLikelihood): void {
  for (let round = 0; round < MAX_ROUNDS && isFinite(search.bestValue); round++) {
    if (!startAtBetterSpike(search, likelihood)) return;
    search.climb();
  }
}

function startAtBetterSpike(search: LikelihoodSearch, likelihood: LevyLikelihood): bool {
  const window = likelihood.window;
  const exponent = (likelihood.model as LevyModel).exponent;
  const step = likelihood.densities.usualStep;
  const last = likelihood.size - 1;
  if (!likelihood.invertAt(search.best, false)) return false;
  const body = 1.0 / exponent.frequencyOfFall(step, 0.5);
  if (body * exponent.frequencyOfFall(step, 4.0) < SPIKY) return false;

  const spike = likelihood.drift + exponent.pace(step);
  let best = NaN;
  let bestValue = search.bestValue + 0.01;
  copyVector(search.start, search.best, likelihood.size);
  for (let link = 0, tried = 0; link < window.linkCount && tried < MAX_CANDIDATES; link++) {
    const shift = likelihood.returns[link] / window.step[link] - spike;
    if (window.weight[link] == 0.0 || abs(shift) * step > 0.25 * body) continue;
    tried++;
    search.start[last] = search.best[last] + shift / likelihood.axes[last].unit;
    const value = search.probe();
    if (!(value > bestValue)) continue;
    bestValue = value;
    best = search.start[last];
  }
  search.start[last] = best;
  return !isNaN(best);
}
