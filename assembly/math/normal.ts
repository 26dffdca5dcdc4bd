/** The standard normal law. Tails come from the Mills ratio M(z) = N(-z)/n(z), and keep their relative accuracy. */
import { MILLS_SERIES } from './coefficients';
import { expPair } from './exp-log';
import { eightTerms, firstLane, lanes, multiplyAdd, ONE, secondLane } from './vector';

export const LOG_ROOT_TWO_PI: f64 = 0.9189385332046728;
export const INVERSE_ROOT_TWO_PI: f64 = 0.3989422804014327;

const FIVE: usize = memory.data<f64>([5.0]);
const MINUS_HALF: usize = memory.data<f64>([-0.5]);
const PEAK: usize = memory.data<f64>([0.3989422804014327]);

/** M(z) in both lanes, for finite z >= 0, within 1e-15 relative. */
@inline
export function millsPair(z: v128): v128 {
  const inverse = f64x2.div(lanes(ONE), f64x2.add(z, lanes(FIVE)));
  const t = f64x2.mul(f64x2.sub(z, lanes(FIVE)), inverse);
  const t2 = f64x2.mul(t, t);
  const t4 = f64x2.mul(t2, t2);
  const t8 = f64x2.mul(t4, t4);
  const low = eightTerms(MILLS_SERIES, t);
  const middle = eightTerms(MILLS_SERIES + 64, t);
  const high = eightTerms(MILLS_SERIES + 128, t);
  return f64x2.mul(multiplyAdd(multiplyAdd(high, t8, middle), t8, low), inverse);
}


@inline
export function normalPdfPair(z: v128): v128 {
  return f64x2.mul(expPair(f64x2.mul(f64x2.mul(z, z), lanes(MINUS_HALF))), lanes(PEAK));
}

/** scale N(z) in both lanes, given scale n(z). Passing the two apart lets a huge scale meet a tiny tail. */
@inline
export function scaledCdfPair(z: v128, scale: v128, scaledPdf: v128): v128 {
  const tail = f64x2.mul(scaledPdf, millsPair(f64x2.abs(z)));
  return v128.bitselect(tail, f64x2.sub(scale, tail), f64x2.lt(z, f64x2.splat(0.0)));
}

export function normalPdf(z: f64): f64 {
  return INVERSE_ROOT_TWO_PI * Math.exp(-0.5 * z * z);
}

export function logNormalPdf(z: f64): f64 {
  return -0.5 * z * z - LOG_ROOT_TWO_PI;
}

/** M(z) for any z. It overflows below -37.6. */
export function millsRatio(z: f64): f64 {
  if (z == Infinity) return 0.0;
  const ratio = firstLane(millsPair(f64x2.splat(abs(z))));
  return z >= 0.0 ? ratio : 1.0 / normalPdf(z) - ratio;
}

/** M(z) - M(z + gap), for gap >= 0. Close arguments would cancel, so they take a series about their midpoint. */
export function millsDifference(z: f64, gap: f64): f64 {
  if (gap > 2e-3 * max(1.0, z)) {
    if (z < 0.0 || z + gap == Infinity) return millsRatio(z) - millsRatio(z + gap);
    const ratios = millsPair(f64x2(z, z + gap));
    return firstLane(ratios) - secondLane(ratios);
  }
  const middle = z + 0.5 * gap;
  const square = middle * middle;
  if (middle > 100.0) {
    const w = 1.0 / square;
    return gap * w * (1.0 - 3.0 * w * (1.0 - 5.0 * w * (1.0 - 7.0 * w)) + 0.25 * gap * gap * w * (1.0 - 10.0 * w));
  }
  const ratio = millsRatio(middle);
  const first = middle * ratio - 1.0;
  const third = (square + 2.0) * first + middle * ratio;
  return -gap * (first + (gap * gap * third) / 24.0);
}

export function normalCdf(z: f64): f64 {
  const tail = normalPdf(z) * millsRatio(abs(z));
  return z < 0.0 ? tail : 1.0 - tail;
}

export function logNormalCdf(z: f64): f64 {
  return z < 0.0 ? logNormalPdf(z) + Math.log(millsRatio(-z)) : Math.log1p(-normalCdf(-z));
}

/** The z with ln N(z) = `logProbability`, which must be at most about ln(1/2): pass the smaller tail. */
export function normalQuantileOfLog(logProbability: f64): f64 {
  if (!isFinite(logProbability)) return logProbability;
  // ln N is concave and this start lies left of the root, so Newton's steps rise to it without overshooting.
  let z = -Math.sqrt(-2.0 * logProbability);
  for (let iteration = 0; iteration < 20; iteration++) {
    const step = (logProbability - logNormalCdf(z)) * millsRatio(-z);
    z += step;
    if (abs(step) < 1e-9) break;
  }
  return z;
}
