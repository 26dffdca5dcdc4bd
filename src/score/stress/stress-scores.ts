/** The scores of one estimator under each shock, from its one fit. */
import { shockFits, type ShockChanges } from '../../core/models/shock.js';
import { rootSteps } from '../../core/roots.js';
import { BASE_SHOCK } from '../base-shock.js';
import { forecastPds, valuationsOf } from '../score-columns.js';
import { completeScores, type BatchScores } from '../scores.js';
import { changesByShock, type ChangesByWindow } from './shock-rules.js';
import type { Stress } from './stress-plan.js';

/**
 * The logs of the remaining share of equity that are tried in turn to bracket a break-even. The last is under a
 * billionth.
 */
const LOG_SHARES_LEFT = [-0.125, -0.25, -0.5, -1, -1.5, -2, -3, -4, -8, -21];

/** The forecast's own fit stays at the base rate, as a dearer loan must not make a firm look safer. */
function shockedBasis({ basis }: BatchScores, changes: ChangesByWindow): Pick<BatchScores, 'basis' | 'rateChanges'> {
  const withoutRates = changes.map((own) => (own?.rate ? { ...own, rate: 0 } : own));
  return { basis: basis && shockFits(basis, withoutRates), rateChanges: changes.map((own) => own?.rate) };
}

function shocked(base: BatchScores, changes: ChangesByWindow): BatchScores {
  const fits = shockFits(base.fits, changes);
  const isOwnBasis = base.basis === base.fits && !changes.some((own) => own?.rate);
  return completeScores({ ...base, fits, ...(isOwnBasis ? { basis: fits } : shockedBasis(base, changes)) });
}

/** The built-in forecast does not read the user's own model, which then need not be solved again. */
function forecastUnder(base: BatchScores, changes: ChangesByWindow): BatchScores {
  if (base.plan.forecastModel || !base.basis) return shocked(base, changes);
  return completeScores({ ...base, plan: { ...base.plan, cds: false }, ...shockedBasis(base, changes) });
}

/**
 * Searches for the smallest fall in equity that reaches the break-even. It yields the log of the remaining share of
 * equity, and is sent back the log of the PD over the break-even. It tries small falls first, because a trained model
 * need not be monotone.
 */
function* seekFall(): Generator<number, number, number> {
  for (const [at, logShare] of LOG_SHARES_LEFT.entries()) {
    if ((yield logShare) >= 0) return -Math.expm1(yield* rootSteps(LOG_SHARES_LEFT[at - 1] ?? 0, logShare));
  }
  return NaN;
}

/** For each window, the relative fall in equity after `changes` that takes its forecast from `pds` to the target. */
function equityFalls(
  base: BatchScores,
  changes: ChangesByWindow,
  pds: Float64Array,
  valuation: number,
  target: number,
): Float64Array {
  const falls = pds.map((pd) => (pd >= target ? 0 : NaN));
  // All the windows search in step, so that each round is one call into the kernel.
  let searches = [...pds.keys()]
    .filter((window) => pds[window] < target)
    .map((window) => ({ window, steps: seekFall(), excess: NaN }));
  while (searches.length > 0) {
    const trial: ShockChanges[] = [];
    searches = searches.filter(({ window, steps, excess }) => {
      const { done, value } = steps.next(excess);
      if (done) falls[window] = value;
      else trial[window] = { ...changes[window], equity: Math.expm1(Math.log1p(changes[window]?.equity ?? 0) + value) };
      return !done;
    });
    const found = forecastPds(forecastUnder(base, trial), valuation);
    for (const search of searches) search.excess = Math.log(found[search.window] / target);
  }
  return falls;
}

/** The scores without a shock, and then under each. */
export function stressScores(base: BatchScores, stress: Stress, usedRules: Set<number>): BatchScores[] {
  const target = stress.breakEven;
  const all: [string, ChangesByWindow][] = [[BASE_SHOCK, []], ...changesByShock(base, stress, usedRules)];
  return all.map(([shock, changes]) => {
    const scores = shock === BASE_SHOCK ? base : shocked(base, changes);
    if (target === undefined) return { ...scores, shock };
    const falls: Float64Array[] = [];
    for (const valuation of valuationsOf(base.plan)) {
      falls[valuation] = equityFalls(base, changes, forecastPds(scores, valuation), valuation, target);
    }
    return { ...scores, shock, equityFalls: falls };
  });
}
