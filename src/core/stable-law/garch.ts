import { callFitGarch } from '../kernel/stable-law-kernel.js';
import { checkFitOptions, failedLawFit, fitStableLaw } from './fit.js';
import { checkSample } from './sample.js';
import type { StableGarchFit, StableGarchParams, StableLawFit, StableLawFitOptions } from './types.js';

/** Ten values for each parameter. */
const LEAST_SERIES = 100;
/** The kernel's bound on |a|, |b| and b1. */
const LARGEST_ROOT = 0.999;
/**
 * The kernel's series is scaled to have quartiles 2 apart. On that scale, this a0 counts as on its bound, and this s²
 * as 0.
 */
const NEGLIGIBLE_A0 = 1e-7;
const COLLAPSED_SQUARED_SCALE = 1e-4;

function failedGarchFit(law: StableLawFit): StableGarchFit {
  return {
    ...{ status: 'not-converged', message: law.message, flags: [], law },
    params: { c: NaN, a: NaN, b: NaN, a0: NaN, a1: NaN, b1: NaN },
    ...{ degreesOfFreedom: NaN, innovationScale: NaN, lyapunov: NaN },
    ...{ innovations: new Float64Array(), scales: new Float64Array() },
  };
}

/** On a run of equal values the shocks can all be 0, and the likelihood then grows without limit as the scale shrinks. */
function collapsedAt(values: Float64Array, squaredScales: Float64Array): number {
  return squaredScales.findIndex((squared, t) => squared < COLLAPSED_SQUARED_SCALE && values[t] === values[t - 1]);
}

function flagsOf({ a, b, a1, b1 }: StableGarchParams, standardA0: number, count: number): StableGarchFit['flags'] {
  const flags: StableGarchFit['flags'] = [];
  if (Math.max(Math.abs(a), Math.abs(b), b1) >= LARGEST_ROOT || a1 < 1e-8 || b1 === 0 || standardA0 < NEGLIGIBLE_A0)
    flags.push('at-bound');
  // a + b is about the first autocorrelation, whose standard error is 1/sqrt(count).
  if (Math.abs(a + b) * Math.sqrt(count) < 3) flags.push('unidentified');
  return flags;
}

/**
 * Mo's three steps: fits ARMA(1,1)-GARCH(1,1) with Student t innovations, extracts the innovations, and fits the stable
 * law to them. The options are those of that last fit.
 */
export function fitStableGarch(series: ArrayLike<number>, options: StableLawFitOptions = {}): StableGarchFit {
  const { method, seed } = checkFitOptions(options);
  const { centre, unit } = checkSample('series', series, LEAST_SERIES);
  const values = new Float64Array(series);
  const filter = callFitGarch(values.map((y) => (y - centre) / unit));
  if (!filter) {
    const message = 'The ARMA-GARCH fit did not converge. Give returns, not prices, and look for runs of equal values.';
    return failedGarchFit(failedLawFit(method, values.length - 1, message));
  }
  const collapse = collapsedAt(values, filter.squaredScales);
  if (collapse >= 0) {
    const message = `The ARMA-GARCH likelihood has no maximum: its scale falls to 0 on the run of equal values around index ${collapse}. Leave that run out.`;
    return failedGarchFit(failedLawFit(method, values.length - 1, message));
  }
  const [c, a, b, a0, a1, b1, degreesOfFreedom] = filter.estimate;
  const residuals = filter.shocks.map((shock, t) => (Math.sign(unit) * shock) / Math.sqrt(filter.squaredScales[t]));
  const unscaled = fitStableLaw(residuals, { method, seed });
  if (unscaled.status !== 'ok') return failedGarchFit(unscaled);

  // The innovations' scale trades off against a0 and a1, so it is moved into them.
  const innovationScale = unscaled.params.scale;
  const innovations = residuals.map((residual) => residual / innovationScale);
  const law = fitStableLaw(innovations, options);
  if (law.status !== 'ok') return failedGarchFit(law);
  const params = {
    c: unit * c + centre * (1 - a),
    a,
    b,
    a0: a0 * (unit * innovationScale) ** 2,
    a1: a1 * innovationScale ** 2,
    b1,
  };
  return {
    ...{ status: 'ok', flags: flagsOf(params, a0, values.length), params, law, degreesOfFreedom, innovationScale },
    lyapunov: residuals.reduce((sum, residual) => sum + Math.log(b1 + a1 * residual ** 2), 0) / residuals.length,
    innovations,
    scales: filter.squaredScales.map((squared) => Math.abs(unit) * innovationScale * Math.sqrt(squared)),
  };
}
