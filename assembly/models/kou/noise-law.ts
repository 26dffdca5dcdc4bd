import { logComplement, logSum } from '../../math/exp-log';
import { logNormalCdf, logNormalPdf } from '../../math/normal';
import { JumpSide } from './jump-side';
import { JumpProcess } from './process';

/** The law of the noise X over a span of time. It works in logs and adds only positive terms, so far tails are exact. */
@final
export class NoiseLaw {
  readonly up: JumpSide = new JumpSide();
  readonly down: JumpSide = new JumpSide();
  /** s, the deviation of the normal part. */
  deviation: f64 = NaN;
  logNoJump: f64 = NaN;
  /** After `splitAt`: ln P(X < level) and ln P(X > level). */
  logBelow: f64 = NaN;
  logAbove: f64 = NaN;
  private mean: f64 = NaN;

  reset(process: JumpProcess, years: f64): void {
    const ups = process.upRate * years;
    const downs = process.downRate * years;
    this.deviation = process.sigma * Math.sqrt(years);
    this.logNoJump = -ups - downs;
    this.mean = process.mean() * years;
    this.up.net.reset(ups, process.etaUp, downs, process.etaDown);
    this.down.net.reset(downs, process.etaDown, ups, process.etaUp);
    this.up.steepness = this.deviation * process.etaUp;
    this.down.steepness = this.deviation * process.etaDown;
  }

  /** Sums the smaller tail, which is nearly always the one away from the mean, and takes the other from it. */
  splitAt(level: f64): void {
    let isAbove = level > this.mean;
    let logTail = this.logTail(level, isAbove);
    if (logTail > -0.1) logTail = this.logTail(level, (isAbove = !isAbove));
    this.logAbove = isAbove ? logTail : logComplement(logTail);
    this.logBelow = isAbove ? logComplement(logTail) : logTail;
  }

  logDensity(level: f64): f64 {
    const z = level / this.deviation;
    this.up.sumCrossings(z);
    this.down.sumCrossings(-z);
    const logUp = this.up.logLanding + Math.log(this.up.steepness);
    const logDown = this.down.logLanding + Math.log(this.down.steepness);
    return logSum(this.logNoJump + logNormalPdf(z), logSum(logUp, logDown)) - Math.log(this.deviation);
  }

  private logTail(level: f64, isAbove: bool): f64 {
    const outward = isAbove ? this.up : this.down;
    const inward = isAbove ? this.down : this.up;
    const z = (isAbove ? level : -level) / this.deviation;
    outward.sumCrossings(z);
    const logAlreadyOut = logSum(this.logNoJump, outward.net.logTotal) + logNormalCdf(-z);
    return logSum(logSum(logAlreadyOut, outward.logCrossing), inward.logShortfall(-z));
  }
}
