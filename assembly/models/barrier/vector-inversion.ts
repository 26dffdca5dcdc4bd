import { Points } from '../../estimate/points';
import { expPair, logPair } from '../../math/exp-log';
import { normalPdfPair, scaledCdfPair } from '../../math/normal';
import { HALF, lanes, loadPair, multiplyAdd, ONE, splatOnce, storePair } from '../../math/vector';

const MAX_STEPS: i32 = 25;
/** A last step, against the width over which the price bends. It leaves its square in ln delta. */
const LAST_STEP: usize = memory.data<f64>([3e-6]);
/** An image whose density is this small beside the call's changes no digit. */
const LOG_NEGLIGIBLE_IMAGE: usize = memory.data<f64>([-60.0]);
const TENTH: usize = memory.data<f64>([0.1]);

/**
 * Inverts the price of down-and-out.ts, without a rebate, two points at a time by Halley's method.
 * False if any point does not settle; the bracketed inversion then takes over.
 */
export function invertBarrierPairs(points: Points, sigma: f64, logRatio: f64): bool {
  const one = lanes(ONE);
  const logStrike = splatOnce(max(logRatio, 0.0));
  const debtOverStrike = splatOnce(Math.exp(-max(logRatio, 0.0)));
  const gap = f64x2.sub(one, debtOverStrike);
  const twoMargin = splatOnce(2.0 * max(-logRatio, 0.0));
  const twoOverVariance = splatOnce(2.0 / (sigma * sigma));
  let interest = f64x2.splat(NaN);
  let mostOwed = one;

  for (let i = 0; i < points.count; i += 2) {
    const equity = loadPair(points.equity, i);
    const rate = loadPair(points.rate, i);
    const maturity = loadPair(points.maturity, i);
    if (v128.any_true(f64x2.ne(f64x2.mul(rate, maturity), interest))) {
      interest = f64x2.mul(rate, maturity);
      const zero = f64x2.splat(0.0);
      const logOwed = f64x2.pmax(f64x2.add(f64x2.splat(logRatio), f64x2.pmax(interest, zero)), zero);
      mostOwed = v128.any_true(f64x2.ne(logOwed, zero)) ? expPair(logOwed) : one;
    }
    const s = f64x2.mul(f64x2.splat(sigma), f64x2.sqrt(maturity));
    const inverseS = f64x2.div(one, s);
    // 2 eta - 1, and its neighbours.
    const power = f64x2.mul(rate, twoOverVariance);
    const upperPower = f64x2.add(power, one);
    const lowerPower = f64x2.sub(power, one);
    const barrier = f64x2.add(f64x2.splat(logRatio), interest);
    const highest = logPair(f64x2.add(equity, mostOwed));
    let x = loadPair(points.x, i);
    x = v128.bitselect(f64x2.pmin(x, highest), highest, f64x2.gt(x, barrier));

    for (let count = 0; ; count++) {
      if (count == MAX_STEPS) return false;
      const depth = f64x2.sub(barrier, x);
      const scaledDepth = f64x2.mul(depth, inverseS);
      const a = multiplyAdd(f64x2.sub(x, logStrike), inverseS, f64x2.mul(s, lanes(HALF)));
      const b = f64x2.add(a, f64x2.add(scaledDepth, scaledDepth));
      const inverseAsset = expPair(f64x2.neg(x));
      const density = normalPdfPair(a);
      // All four terms are per unit of assets.
      const callAsset = scaledCdfPair(a, one, density);
      const callDebt = scaledCdfPair(f64x2.sub(a, s), inverseAsset, f64x2.mul(density, debtOverStrike));
      const logImageShare = f64x2.mul(f64x2.mul(scaledDepth, inverseS), twoMargin);
      let imageDensity = f64x2.splat(0.0);
      let imageAsset = imageDensity;
      let imageDebt = imageDensity;
      const isBehind = f64x2.lt(b, f64x2.splat(0.0));
      if (!i64x2.all_true(v128.and(isBehind, f64x2.lt(logImageShare, lanes(LOG_NEGLIGIBLE_IMAGE))))) {
        imageDensity = f64x2.mul(density, expPair(logImageShare));
        let assetScale = one;
        let debtScale = one;
        if (!i64x2.all_true(isBehind)) {
          assetScale = expPair(f64x2.mul(upperPower, depth));
          debtScale = f64x2.mul(expPair(f64x2.mul(lowerPower, depth)), inverseAsset);
        }
        imageAsset = scaledCdfPair(b, assetScale, imageDensity);
        imageDebt = scaledCdfPair(f64x2.sub(b, s), debtScale, f64x2.mul(imageDensity, debtOverStrike));
      }
      const value = f64x2.sub(f64x2.sub(callAsset, callDebt), f64x2.sub(imageAsset, imageDebt));

      const gapOverS = f64x2.mul(gap, inverseS);
      const lowerDebt = f64x2.mul(lowerPower, imageDebt);
      const kink = f64x2.mul(gapOverS, f64x2.add(density, imageDensity));
      const delta = f64x2.add(f64x2.sub(multiplyAdd(power, imageAsset, callAsset), lowerDebt), kink);
      const callBend = f64x2.mul(density, f64x2.sub(one, f64x2.mul(gapOverS, a)));
      const imageShape = f64x2.sub(f64x2.mul(gapOverS, b), multiplyAdd(gap, f64x2.add(power, power), one));
      const convexity = multiplyAdd(
        multiplyAdd(imageDensity, imageShape, callBend),
        inverseS,
        f64x2.mul(power, f64x2.sub(lowerDebt, f64x2.mul(upperPower, imageAsset))),
      );

      const inverseDelta = f64x2.div(one, delta);
      const deltaGrowth = f64x2.mul(convexity, inverseDelta);
      const newton = f64x2.mul(f64x2.sub(f64x2.mul(equity, inverseAsset), value), inverseDelta);
      const damping = multiplyAdd(f64x2.mul(newton, lanes(HALF)), f64x2.add(deltaGrowth, one), one);
      const step = f64x2.div(newton, f64x2.pmax(damping, lanes(HALF)));
      const nearest = f64x2.sub(barrier, f64x2.mul(depth, lanes(TENTH)));
      x = f64x2.pmin(f64x2.pmax(f64x2.add(x, step), nearest), highest);

      const bending = f64x2.add(f64x2.add(f64x2.abs(deltaGrowth), inverseS), one);
      const isSettled = f64x2.lt(f64x2.mul(f64x2.abs(newton), bending), lanes(LAST_STEP));
      if (i64x2.all_true(v128.and(isSettled, f64x2.gt(delta, f64x2.splat(1e-300))))) {
        storePair(points.x, i, x);
        storePair(points.logDelta, i, multiplyAdd(deltaGrowth, step, logPair(delta)));
        break;
      }
    }
  }
  return true;
}
