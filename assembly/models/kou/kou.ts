/**
 * Kou (2002), as Shih (2005) applies it to a firm: ln V is a Brownian motion plus jumps at rate lambda, each
 * +Exp(eta1) with chance p and -Exp(eta2) otherwise. Jump risk is not priced, and default is V_T < D.
 */
import { GreekSlot } from '../../../src/core/kernel/protocol';
import { Estimate } from '../../estimate/estimate';
import { Points } from '../../estimate/points';
import { Claims, DefaultRisk, Terms } from '../../estimate/pricer';
import { Window } from '../../estimate/window';
import { Random } from '../../math/random';
import { Vector } from '../../math/vector';
import { equitySlope, MATURITY } from '../differences';
import { Model, PathPlan } from '../model';
import { brownianLogPath, exponentiatePath } from '../paths';
import { fitKou } from './fit';
import { NoiseLaw } from './noise-law';
import { JumpProcess } from './process';
import { PriceTransform } from './transform';

/** Jumps are drawn one by one, so a path that expects more than this many is refused. */
const MAX_PATH_JUMPS: f64 = 1e8;


@final
export class Kou extends Model {
  readonly process: JumpProcess = new JumpProcess();
  private readonly tiltedProcess: JumpProcess = new JumpProcess();
  /** The noise up to `lawMaturity`, and the same with the assets as numeraire. */
  private readonly law: NoiseLaw = new NoiseLaw();
  private readonly tiltedLaw: NoiseLaw = new NoiseLaw();
  private lawMaturity: f64 = NaN;
  private readonly transform: PriceTransform = new PriceTransform();
  private transformMaturity: f64 = NaN;

  prepare(): void {
    this.process.read(this.parameters);
    this.tiltedProcess.tilt(this.process);
    this.lawMaturity = this.transformMaturity = NaN;
  }

  value(x: f64, terms: Terms, claims: Claims): void {
    const law = this.law;
    const tilted = this.tiltedLaw;
    const level = this.splitAtDefault(x, terms.maturity);
    tilted.splitAt(level - law.deviation * law.deviation);
    claims.delta = Math.exp(tilted.logAbove);
    claims.debtValue = Math.exp(x + tilted.logBelow) + Math.exp(law.logAbove);
    // The option that is out of the money comes first, as the other follows from it by adding positive numbers.
    if (x > 0.0) {
      claims.loss = difference(law.logBelow, x + tilted.logBelow);
      claims.equity = Math.expm1(x) + claims.loss;
    } else {
      claims.equity = difference(x + tilted.logAbove, law.logAbove);
      claims.loss = claims.equity - Math.expm1(x);
    }
  }

  defaultRisk(x: f64, terms: Terms, growth: f64, risk: DefaultRisk): void {
    this.splitAtDefault(x + (growth - terms.rate) * terms.maturity, terms.maturity);
    risk.setLogTails(this.law.logBelow, this.law.logAbove);
  }

  greeks(asset: f64, terms: Terms, greeks: Vector): void {
    const x = terms.moneyness(asset);
    const tilted = this.tiltedLaw;
    const level = this.splitAtDefault(x, terms.maturity) - this.process.sigma * this.process.sigma * terms.maturity;
    tilted.splitAt(level);
    const density = Math.exp(tilted.logDensity(level));
    greeks[GreekSlot.Delta] = Math.exp(tilted.logAbove);
    greeks[GreekSlot.Gamma] = density / asset;
    greeks[GreekSlot.Vega] = this.process.sigma * terms.maturity * asset * density;
    greeks[GreekSlot.Rho] = terms.maturity * terms.discountedDebt() * Math.exp(this.law.logAbove);
    greeks[GreekSlot.Theta] = -equitySlope(this, asset, terms, MATURITY, 2e-4 * terms.maturity);
  }

  assetVolatility(_asset: f64): f64 {
    return Math.sqrt(this.process.variance());
  }

  simulatePath(plan: PathPlan, random: Random, path: Vector): i32 {
    const process = this.process;
    const rate = process.upRate + process.downRate;
    const jumpsPerStep = rate * plan.step;
    if (jumpsPerStep * <f64>plan.steps > MAX_PATH_JUMPS) {
      path.fill(NaN);
      return -1;
    }
    brownianLogPath(plan, process.sigma, random, path);
    const giveBack = (process.compensator() - 0.5 * process.sigma * process.sigma) * plan.step;
    let nextJump = random.exponential() / jumpsPerStep;
    let jumped = 0.0;
    for (let i = 1, steps = plan.steps; i <= steps; i++) {
      for (; nextJump < <f64>i; nextJump += random.exponential() / jumpsPerStep) {
        const eta = random.uniform() * rate < process.upRate ? process.etaUp : -process.etaDown;
        jumped += random.exponential() / eta;
      }
      path[i] += jumped - giveBack * <f64>i;
    }
    exponentiatePath(plan, path);
    return -1;
  }

  fit(window: Window, estimate: Estimate): i32 {
    return fitKou(this, window, estimate);
  }

  valueForSearch(x: f64, terms: Terms, claims: Claims): void {
    if (terms.maturity != this.transformMaturity) this.transform.reset(this.process, terms.maturity);
    this.transformMaturity = terms.maturity;
    if (!this.transform.value(x, claims)) this.value(x, terms, claims);
  }

  /** The transform gives way to the series wherever it is not exact, so it serves the last inversion too. */
  invert(points: Points, _exact: bool): bool {
    return super.invert(points, false);
  }

  /** Splits the law at the noise that takes the assets from x to the debt, and returns that level. */
  private splitAtDefault(x: f64, maturity: f64): f64 {
    if (maturity != this.lawMaturity) {
      this.law.reset(this.process, maturity);
      this.tiltedLaw.reset(this.tiltedProcess, maturity);
      this.lawMaturity = maturity;
    }
    const level = this.process.compensator() * maturity - x;
    this.law.splitAt(level);
    return level;
  }
}

/** exp(logLarger) - exp(logSmaller), which rounding must not make negative. */
function difference(logLarger: f64, logSmaller: f64): f64 {
  return logLarger == -Infinity ? 0.0 : Math.exp(logLarger) * max(-Math.expm1(logSmaller - logLarger), 0.0);
}
