import { newVector, Vector } from '../../math/vector';

/** Running sums are scaled down by this when they pass it. A power of two, so that scaling is exact. */
export const HUGE: f64 = 1.2676506002282294e30;
export const LOG_HUGE: f64 = 100.0 * Math.LN2;
/** A series is cut where what is left is below this share of its sum. */
export const NEGLIGIBLE: f64 = 1e-18;
/** Enough for about a million jumps to be expected. Longer series give NaN. */
export const MAX_TERMS: i32 = 1 << 21;

/**
 * Exponential jumps have no memory, so opposite ones cancel in pairs, and what is left is a sum of k whole jumps to
 * one side. This holds the chances w_k of that, for one side, as ratios: w_k itself underflows at 700 expected jumps.
 *
 * With P_k the Poisson chances of this side's jumps, w_k = sum_j J_j P_(k+j), where J_j is the chance that the other
 * side cancels j of them. The generating function of w gives a recurrence that has only positive terms when run down
 * in k, so all the weights cost as much as one.
 */
@final
export class NetJumps {
  /** The expected number of jumps to this side. */
  expected: f64 = 0.0;
  /** How many weights are known. */
  count: i32 = 0;
  /** w_(k+1)/w_k at position k, from 1. */
  ratios: Vector = newVector(0);
  /** ln w_1, and ln of the sum of all w_k. */
  logFirst: f64 = NaN;
  logTotal: f64 = NaN;
  /** t, the chance that an opposite jump outlasts one of this side. */
  private outlasted: f64 = NaN;
  private opposite: f64 = NaN;
  /** b = t (1 - t) times the expected opposite jumps. */
  private coupling: f64 = NaN;
  /**
   * The recurrence at some k, in units of P_k J_0 HUGE^scalings: w_k, b sum_m t^m w_(k+1+m) and
   * b sum_m (m + 1) t^m w_(k+2+m).
   */
  private weight: f64 = NaN;
  private firstSum: f64 = NaN;
  private secondSum: f64 = NaN;
  private scalings: i32 = 0;

  reset(expected: f64, eta: f64, opposite: f64, oppositeEta: f64): void {
    this.expected = expected;
    this.opposite = opposite;
    this.outlasted = eta / (eta + oppositeEta);
    this.coupling = (opposite * this.outlasted * oppositeEta) / (eta + oppositeEta);
    this.count = 0;
    this.logFirst = this.logTotal = -Infinity;
  }

  /** Makes the first `count` weights known. `logTotal` sums only those, so ask for all that matter. */
  extendTo(count: i32): void {
    if (count <= this.count || this.expected == 0.0) return;
    if (this.ratios.length <= count) this.ratios = newVector(2 * count);
    this.count = count;
    this.sumDirectly(count);
    this.recurDown(count);
  }

  /** The state at k, from the definition. Every running term carries its factor P_(k+j)/P_k. */
  private sumDirectly(k: i32): void {
    const t = this.outlasted;
    let term = 1.0;
    let first = 0.0;
    let second = 0.0;
    this.weight = 1.0;
    this.firstSum = this.secondSum = 0.0;
    this.scalings = 0;
    let fall = this.expected / <f64>(k + 1);
    for (let j = 1; j < MAX_TERMS; j++) {
      first = fall * (this.coupling * term + t * first);
      second = first + fall * t * second;
      term = second / <f64>j;
      fall = this.expected / <f64>(k + j + 1);
      this.weight += term;
      this.firstSum += first;
      this.secondSum += fall * second;
      if (second <= NEGLIGIBLE * this.firstSum) return;
      if (this.weight < HUGE) continue;
      this.scaleDown();
      term /= HUGE;
      first /= HUGE;
      second /= HUGE;
    }
    this.weight = NaN;
  }

  private recurDown(count: i32): void {
    const t = this.outlasted;
    const expected = this.expected;
    // The sum of the weights from k on, over w_k and HUGE^totalScalings.
    let total = 1.0;
    let unit = 1.0;
    let totalScalings = 0;
    for (let k = count - 1; k >= 1; k--) {
      const inverse = 1.0 / <f64>(k + 1);
      const above = this.weight;
      const gain = inverse * (this.firstSum + t * this.secondSum);
      this.firstSum = expected * inverse * (this.coupling * above + t * this.firstSum);
      this.secondSum = expected * gain;
      this.weight = above + gain;
      const ratio = (expected * inverse * above) / this.weight;
      this.ratios[k] = ratio;
      if (this.weight > HUGE) this.scaleDown();
      total = unit + ratio * total;
      if (total < HUGE) continue;
      total /= HUGE;
      unit /= HUGE;
      totalScalings++;
    }
    this.ratios[count] = 0.0;
    this.logFirst = <f64>this.scalings * LOG_HUGE - this.opposite * t - expected + Math.log(this.weight * expected);
    this.logTotal = this.logFirst + <f64>totalScalings * LOG_HUGE + Math.log(total);
  }

  private scaleDown(): void {
    this.weight /= HUGE;
    this.firstSum /= HUGE;
    this.secondSum /= HUGE;
    this.scalings++;
  }
}
