import { logComplement } from '../../math/exp-log';
import { fillHhRatios, hhRatioBound } from '../../math/hh';
import { logNormalCdf, logNormalPdf, millsRatio } from '../../math/normal';
import { newVector, Vector } from '../../math/vector';
import { HUGE, LOG_HUGE, MAX_TERMS, NEGLIGIBLE, NetJumps } from './net-jumps';

/** A difference may lose one digit. */
const LOG_LARGEST_SUBTRAHEND: f64 = -0.1;

/**
 * The outcomes in which the net jump goes to one side, called up here; the other side is its mirror image.
 *
 * Let the normal part, of deviation s, end below a level z s. Then h_i = c^i exp(c^2/2 - c z) Hh_i(c - z)/sqrt(2 pi),
 * with c = s eta, is the chance that exactly i whole jumps fit between the two. So k jumps cross the level if i < k.
 */
@final
export class JumpSide {
  readonly net: NetJumps = new NetJumps();
  /** c. */
  steepness: f64 = NaN;
  /** After `sumCrossings`: ln sum_k w_k (h_0 + .. + h_(k-1)), and ln sum_k w_k h_(k-1). */
  logCrossing: f64 = NaN;
  logLanding: f64 = NaN;
  private hhRatios: Vector = newVector(0);

  /**
   * How many terms leave out less than `tolerance` of the crossings, or of those that fall short. A term is at most
   * the one before times bounds on w_(k+1)/w_k and h_k/h_(k-1), both of which fall with k. A factor that is summed
   * over the earlier terms may stay level, so its bound is at least 1.
   */
  countTerms(z: f64, tolerance: f64, fallsShort: bool): i32 {
    const c = this.steepness;
    let left = 1.0;
    for (let k = 1; k < MAX_TERMS; k++) {
      const weights = this.net.expected / <f64>(k + 1);
      const fits = c * hhRatioBound(c - z, <f64>k);
      const bound = fallsShort ? max(weights, 1.0) * fits : weights * max(fits, 1.0);
      left *= min(bound, 1.0);
      if (left < tolerance * (1.0 - bound)) return k;
    }
    return MAX_TERMS;
  }

  sumCrossings(z: f64): void {
    this.logCrossing = this.logLanding = -Infinity;
    if (this.net.expected == 0.0) return;
    const count = this.prepareTerms(z, false);
    const weightRatios = this.net.ratios;
    let landing = 1.0;
    let crossing = 1.0;
    let landings = 1.0;
    let crossings = 1.0;
    let scalings = 0;
    for (let k = 1; k < count; k++) {
      landing *= weightRatios[k] * this.steepness * this.hhRatios[k];
      crossing = crossing * weightRatios[k] + landing;
      landings += landing;
      crossings += crossing;
      if (crossings < HUGE) continue;
      landing /= HUGE;
      crossing /= HUGE;
      landings /= HUGE;
      crossings /= HUGE;
      scalings++;
    }
    const logUnit = count > 0 ? this.logFirstTerm(z) + <f64>scalings * LOG_HUGE : NaN;
    this.logCrossing = logUnit + Math.log(crossings);
    this.logLanding = logUnit + Math.log(landings);
  }

  /** ln sum_k w_k (h_k + h_(k+1) + ..): the jumps go up, and still the sum ends below the level. */
  logShortfall(z: f64): f64 {
    if (this.net.expected == 0.0) return -Infinity;
    this.sumCrossings(z);
    const logBoth = this.net.logTotal + logNormalCdf(z);
    const logShare = this.logCrossing - logBoth;
    return logShare > LOG_LARGEST_SUBTRAHEND ? this.sumShortfalls(z) : logBoth + logComplement(logShare);
  }

  private sumShortfalls(z: f64): f64 {
    const count = this.prepareTerms(z, true);
    if (count == 0) return NaN;
    const weightRatios = this.net.ratios;
    let newest = 1.0;
    let shortfall = 1.0;
    let shortfalls = 1.0;
    let scalings = 0;
    for (let i = 2; i <= count; i++) {
      const fitRatio = this.steepness * this.hhRatios[i];
      newest *= weightRatios[i - 1] * fitRatio;
      shortfall = shortfall * fitRatio + newest;
      shortfalls += shortfall;
      if (shortfalls < HUGE) continue;
      newest /= HUGE;
      shortfall /= HUGE;
      shortfalls /= HUGE;
      scalings++;
    }
    return this.logFirstTerm(z) + <f64>scalings * LOG_HUGE + Math.log(this.steepness * this.hhRatios[1] * shortfalls);
  }

  /** Fills both kinds of ratios and returns their number, or zero if too many are needed. */
  private prepareTerms(z: f64, fallsShort: bool): i32 {
    const count = this.countTerms(z, NEGLIGIBLE, fallsShort);
    if (count == MAX_TERMS) return 0;
    this.net.extendTo(count);
    if (this.hhRatios.length <= count) this.hhRatios = newVector(2 * count);
    fillHhRatios(this.steepness - z, count, this.hhRatios);
    return count;
  }

  /** ln(w_1 h_0), in the form that does not set a huge exponential against a tiny tail. */
  private logFirstTerm(z: f64): f64 {
    const c = this.steepness;
    const logFit = c > z ? logNormalPdf(z) + Math.log(millsRatio(c - z)) : c * (0.5 * c - z) + logNormalCdf(z - c);
    return this.net.logFirst + logFit;
  }
}
