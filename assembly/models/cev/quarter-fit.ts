/** Su's two estimators, which fit the CEV parameters by least squares to Merton's asset volatilities of eight quarters. */
import { FlagBit, Outcome } from '../../../src/core/kernel/protocol';
import { Estimate } from '../../estimate/estimate';
import { Window } from '../../estimate/window';
import { expRatio } from '../../math/exp-remainders';
import { newVector, Vector } from '../../math/vector';
import { Equation, findRisingRoot, findRoot } from '../../solve/root';
import { BETA, Cev, REFERENCE_ASSET, SIGMA } from './cev';
import { WIDEST_BETA_ERROR } from './likelihood-fit';
import { Quarters } from './quarters';

/** Wider than the box of the likelihood, as these estimates are biased away from 1. */
const BETA_REACH: f64 = 8.0;
const BETA_STRIDE: f64 = 0.25;
const SLOPE_STEP: f64 = 1e-4;
const QUARTERS_FOR_BETA: i32 = 4;

/** Whether one sum of squares is below another by more than rounding. */
function isClearlyLess(squares: f64, other: f64): bool {
  return squares < other * (1.0 - 1e-12) - 1e-22;
}

/** The misfits of the quarters for one beta. As an equation, it is the slope of their squares in ln sigma. */
abstract class Misfit extends Equation {
  constructor(readonly quarters: Quarters) {
    super();
  }

  /** sigma is the local volatility at `reference`. */
  abstract prepare(beta: f64, reference: f64): void;

  abstract squares(logSigma: f64): f64;

  /** Near the ln sigma with the least squares. */
  abstract guess(): f64;
}

/** Su's eq 19: ln sigma_A = ln sigma + (beta - 1) ln(V/reference). */
@final
class RegressionMisfit extends Misfit {
  /** Per quarter: the ln sigma that would fit it exactly. */
  private readonly wanted: Vector;

  constructor(quarters: Quarters) {
    super(quarters);
    this.wanted = newVector(quarters.count);
  }

  prepare(beta: f64, reference: f64): void {
    const quarters = this.quarters;
    for (let i = 0; i < quarters.count; i++) {
      this.wanted[i] = Math.log(quarters.assetVol[i]) - (beta - 1.0) * Math.log(quarters.asset[i] / reference);
    }
  }

  squares(logSigma: f64): f64 {
    let sum = 0.0;
    for (let i = 0; i < this.quarters.count; i++) sum += (logSigma - this.wanted[i]) * (logSigma - this.wanted[i]);
    return sum;
  }

  guess(): f64 {
    let sum = 0.0;
    for (let i = 0; i < this.quarters.count; i++) sum += this.wanted[i];
    return sum / <f64>this.quarters.count;
  }

  residual(logSigma: f64): f64 {
    return logSigma - this.guess();
  }
}

/** Su's eq 14, the implied volatility of Hagan & Woodward at the debt, with the scale of the forward value's process. */
@final
class EquivalentVolMisfit extends Misfit {
  /** Per quarter: the implied volatility is linear sigma + cubic sigma^3. */
  private readonly linear: Vector;
  private readonly cubic: Vector;
  private start: f64 = NaN;

  constructor(quarters: Quarters) {
    super(quarters);
    this.linear = newVector(quarters.count);
    this.cubic = newVector(quarters.count);
  }

  prepare(beta: f64, reference: f64): void {
    const quarters = this.quarters;
    const series = quarters.series;
    const bend = 1.0 - beta;
    let overlap = 0.0;
    let norm = 0.0;
    for (let i = 0; i < quarters.count; i++) {
      const row = quarters.row[i];
      const interest = series.rate[row] * series.maturity[row];
      const forward = quarters.asset[i] * Math.exp(interest);
      const middle = 0.5 * (forward + series.debt[row]);
      const distance = (forward - series.debt[row]) / middle;
      const scale = Math.pow(middle / reference, -bend) * Math.sqrt(expRatio(2.0 * bend * interest));
      const skew = 1.0 + (bend * (2.0 + beta) * distance * distance) / 24.0;
      // Far from beta = 1 the expansion turns negative, and any fit through its cubic term would be spurious.
      this.linear[i] = skew > 0.0 ? scale * skew : NaN;
      this.cubic[i] = (scale * scale * scale * bend * bend * series.maturity[row]) / 24.0;
      overlap += scale * quarters.assetVol[i];
      norm += scale * scale;
    }
    this.start = Math.log(overlap / norm);
  }

  squares(logSigma: f64): f64 {
    const sigma = Math.exp(logSigma);
    let sum = 0.0;
    for (let i = 0; i < this.quarters.count; i++) sum += this.miss(i, sigma) * this.miss(i, sigma);
    return sum;
  }

  guess(): f64 {
    return this.start;
  }

  residual(logSigma: f64): f64 {
    const sigma = Math.exp(logSigma);
    let sum = 0.0;
    for (let i = 0; i < this.quarters.count; i++) {
      sum += this.miss(i, sigma) * (this.linear[i] + 3.0 * this.cubic[i] * sigma * sigma);
    }
    return sum;
  }

  private miss(i: i32, sigma: f64): f64 {
    return sigma * (this.linear[i] + this.cubic[i] * sigma * sigma) - this.quarters.assetVol[i];
  }
}

/** The least squares at each beta. As an equation, it is their slope in beta. */
@final
class BetaSearch extends Equation {
  private readonly fixedSigma: f64;
  private readonly fixedReference: f64;

  constructor(
    private readonly model: Cev,
    private readonly window: Window,
    private readonly misfit: Misfit,
  ) {
    super();
    this.fixedSigma = model.parameters[SIGMA];
    this.fixedReference = model.parameters[REFERENCE_ASSET];
  }

  /** Sets the model to this beta, with the best sigma unless that is held. NaN if there is none. */
  leastSquares(beta: f64): f64 {
    const parameters = this.model.parameters;
    const misfit = this.misfit;
    parameters[BETA] = beta;
    if (isNaN(this.fixedSigma)) {
      parameters[REFERENCE_ASSET] = misfit.quarters.asset[0];
      misfit.prepare(beta, parameters[REFERENCE_ASSET]);
      parameters[SIGMA] = Math.exp(findRisingRoot(misfit, misfit.guess(), 0.05, 1e-13));
    } else {
      if (isNaN(this.fixedReference) && !this.model.anchorAtLastRow(this.window)) return NaN;
      misfit.prepare(beta, parameters[REFERENCE_ASSET]);
    }
    return misfit.squares(Math.log(parameters[SIGMA]));
  }

  residual(beta: f64): f64 {
    return this.leastSquares(beta + SLOPE_STEP) - this.leastSquares(beta - SLOPE_STEP);
  }

  /** The squares can have several valleys, so the whole box is scanned. Ties go to the beta nearest to 1. */
  findBeta(): f64 {
    let best = 1.0;
    let least = Infinity;
    for (let distance = 0.0; distance <= BETA_REACH; distance += BETA_STRIDE) {
      for (let side = -1.0; side <= 1.0; side += 2.0) {
        const squares = this.leastSquares(1.0 + side * distance);
        if (!isClearlyLess(squares, least)) continue;
        least = squares;
        best = 1.0 + side * distance;
      }
    }
    const slope = this.residual(best);
    const neighbour = best - copysign(BETA_STRIDE, slope);
    if (abs(neighbour - 1.0) > BETA_REACH) return best;
    const refined = findRoot(this, best, slope, neighbour, this.residual(neighbour), 1e-10);
    return isClearlyLess(this.leastSquares(refined), least) ? refined : best;
  }

  /** As `FlagBit`s. The standard error of beta treats the quarters as independent, so it errs on the low side. */
  flagsAt(beta: f64): i32 {
    if (abs(beta - 1.0) == BETA_REACH) return FlagBit.AtBound;
    const least = this.leastSquares(beta);
    const rise = 0.5 * (this.leastSquares(beta + BETA_STRIDE) + this.leastSquares(beta - BETA_STRIDE)) - least;
    const noise = max(least, f64.EPSILON) / <f64>(this.misfit.quarters.count - 2);
    return BETA_STRIDE * Math.sqrt(noise / rise) <= WIDEST_BETA_ERROR ? 0 : FlagBit.Unidentified;
  }
}

/** Neither method estimates a drift, so it is the last row's rate. */
export function fitToQuarters(model: Cev, window: Window, isRegression: bool, estimate: Estimate): i32 {
  const parameters = model.parameters;
  const reference = parameters[REFERENCE_ASSET];
  const isSigmaFree = isNaN(parameters[SIGMA]);
  const isBetaFree = isNaN(parameters[BETA]);
  const quarters = new Quarters(window.series);
  estimate.rowsNeeded = isBetaFree ? QUARTERS_FOR_BETA : <i32>isSigmaFree;
  quarters.gather(estimate.rowsNeeded);
  if (quarters.count < estimate.rowsNeeded) {
    return window.checkInformative(2) == Outcome.ConstantEquity ? Outcome.ConstantEquity : Outcome.TooFewQuarters;
  }

  const misfit: Misfit = isRegression ? <Misfit>new RegressionMisfit(quarters) : new EquivalentVolMisfit(quarters);
  const search = new BetaSearch(model, window, misfit);
  const beta = isBetaFree ? search.findBeta() : parameters[BETA];
  if (isBetaFree) estimate.flags |= search.flagsAt(beta);
  if (isNaN(search.leastSquares(beta))) return Outcome.NoConvergence;

  model.prepare();
  if (!model.invert(window.points, true)) return Outcome.NoAssetValue;
  if (isSigmaFree) model.moveReference(isNaN(reference) ? window.lastAsset() : reference);
  return Outcome.Ok;
}
