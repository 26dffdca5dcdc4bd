import { checkChoice, checkKeys, checkNumber, wholeNumber, type Domain } from '../../checks.js';
import { InputError, isInputError } from '../../errors.js';
import { count } from '../../wording.js';
import { mean } from '../stats/samples.js';
import { checkQuotes, RECOVERY, type CheckedQuotes } from './arguments.js';
import { CURVE_MODELS, curveOf, isFirmModel, searchSpace, type FittedPoint } from './curve-models.js';
import { survival } from './bonds.js';
import { looseAxes, search, type Residuals } from './least-squares.js';
import { fitPiecewise } from './piecewise-fit.js';
import type { Calibration, CalibrationFlag, CalibrationOptions, CurveModel, SpreadCurve } from './types.js';

export const DEFAULT_STARTS = 12;
export const STARTS: Domain = wholeNumber(1, 10_000);
export const RATE: Domain = { accepts: (x) => Math.abs(x) < 1, description: 'a decimal between -1 and 1' };
/**
 * A parameter within this share of its range from a bound counts as on it, because a search nears a bound only slowly
 * where the error is flat.
 */
const NEAR_BOUND = 1e-3;

interface CheckedCurve extends CheckedQuotes {
  rate: number;
  recovery: number;
}

type Solution = Pick<Calibration, 'params' | 'asset' | 'atBound' | 'unidentified'> & { points: FittedPoint[] };

function checkCurve(model: CurveModel, curve: SpreadCurve): CheckedCurve {
  checkKeys('the curve', curve, ['maturities', 'spreads', 'rate', 'recovery']);
  const quotes = checkQuotes(curve);
  if (mean(quotes.spreads) === 0)
    throw new InputError('Every spread is 0, so there is no credit risk to fit.', 'no-data');
  if (quotes.spreads.every((spread) => spread >= 1)) {
    throw new InputError(
      'Every spread is 1 or more. Give decimals: 150 basis points are 0.015.',
      'ambiguous-unit',
      'spreads',
    );
  }
  return {
    ...quotes,
    rate: checkNumber('rate', isFirmModel(model) ? curve.rate : (curve.rate ?? 0), RATE),
    recovery: checkNumber('recovery', curve.recovery ?? 0, RECOVERY),
  };
}

function solvePiecewise(market: CheckedCurve): Solution {
  const { maturities, recovery } = market;
  const params = fitPiecewise(market, recovery);
  const points = maturities.map((maturity) => survival('piecewise', params, { maturity, recovery }));
  return { params, asset: NaN, atBound: params.hazards.includes(0) ? ['hazards'] : [], unidentified: [], points };
}

/** Says why a curve with this many points cannot be fitted, if it cannot. Wrong options throw. */
export function shortage(model: CurveModel, points: number, options: CalibrationOptions): string | undefined {
  const free = searchSpace(model, options).axes.map(({ name }) => name);
  if (points >= free.length) return undefined;
  const unknowns = `${free.length} free parameters (${free.join(', ')})`;
  return `The curve has ${count(points, 'point')}, fewer than the ${unknowns} of ${model}. Add maturities, or fix parameters.`;
}

/** The best fit, or why there is none. */
function solveBySearch(model: CurveModel, market: CheckedCurve, options: CalibrationOptions): Solution | string {
  const { maturities, spreads } = market;
  const { axes, valuesAt } = searchSpace(model, options);
  const scale = mean(spreads);
  const residualsAt: Residuals = (point) => {
    try {
      const points = curveOf(model, valuesAt(point), maturities, market);
      const residuals = points.map(({ spread }, at) => (spread - spreads[at]) / scale);
      return residuals.every(Number.isFinite) ? residuals : undefined;
    } catch (error) {
      // The arguments are checked already, so this is a corner of the box where the price is out of reach.
      if (isInputError(error)) return undefined;
      throw error;
    }
  };
  const likely = axes.map((axis) => axis.likely);
  const found = search(residualsAt, likely, options.starts ?? DEFAULT_STARTS);
  if (!found)
    return `${model} cannot be computed at any starting point. Check the maturities, bounds and fixed values.`;
  if (!found.settled) return `The fit of ${model} was still improving when the search ended. Fix a parameter.`;
  const { point } = found.best;
  const inside = [...point.keys()].filter((at) => point[at] > NEAR_BOUND && point[at] < 1 - NEAR_BOUND);
  const { asset = NaN, ...params } = valuesAt(point);
  return {
    params,
    asset,
    atBound: axes.filter((_, at) => !inside.includes(at)).map(({ name }) => name),
    unidentified: looseAxes(residualsAt, found.best, inside).map((at) => axes[at].name),
    points: curveOf(model, valuesAt(point), maturities, market),
  };
}

function describe({ points, ...solution }: Solution, spreads: readonly number[]): Omit<Calibration, 'status'> {
  const flags = new Set<CalibrationFlag>(points.flatMap((point) => point.flags));
  if (solution.atBound.length > 0) flags.add('at-bound');
  if (solution.unidentified.length > 0) flags.add('unidentified');
  const fitted = points.map(({ spread }) => spread);
  const pd = points.map((point) => point.pd);
  const gaps = spreads.map((spread, at) => Math.abs(fitted[at] - spread));
  const errors = {
    aae: mean(gaps),
    ape: mean(gaps) / mean(spreads),
    arpe: mean(gaps.flatMap((gap, at) => (spreads[at] > 0 ? gap / spreads[at] : []))),
    rmse: Math.sqrt(mean(gaps.map((gap) => gap * gap))),
  };
  return { flags: [...flags], ...solution, fitted, pd, errors };
}

/** The parts of a calibration that has no numbers. */
export function withoutFit(spreads: readonly number[]): Omit<Calibration, 'status'> {
  const points = spreads.map(() => ({ spread: NaN, pd: NaN, flags: [] }));
  return describe({ params: {}, asset: NaN, atBound: [], unidentified: [], points }, spreads);
}

/** Fits a firm model or an intensity model to one curve of spreads, by least squares from several starts. */
export function calibrateSpreads<Model extends CurveModel>(
  model: Model,
  curve: SpreadCurve,
  options: CalibrationOptions = {},
): Calibration<Model> {
  const name = checkChoice('model', model, CURVE_MODELS);
  const market = checkCurve(name, curve);
  checkKeys('the options of calibrateSpreads', options, ['fixed', 'bounds', 'starts']);
  checkNumber('starts', options.starts ?? DEFAULT_STARTS, STARTS);
  const tooFew = shortage(name, market.spreads.length, options);
  if (tooFew) throw new InputError(tooFew, 'no-data');
  const solution = name === 'piecewise' ? solvePiecewise(market) : solveBySearch(name, market, options);
  const calibration: Calibration =
    typeof solution === 'string'
      ? { status: 'not-converged', message: solution, ...withoutFit(market.spreads) }
      : { status: 'ok', ...describe(solution, market.spreads) };
  return calibration as Calibration<Model>;
}
