/** Sine and cosine in both lanes, within 5e-16 absolute for angles up to a million. */
import { lanes, multiplyAdd, twelveTerms } from './vector';

export const PI: usize = memory.data<f64>([Math.PI]);
export const INVERSE_PI: usize = memory.data<f64>([0.3183098861837907]);
// Pi in two parts, the first short enough for its multiples to be exact.
const PI_HIGH: usize = memory.data<f64>([3.1415926534682512]);
const PI_LOW: usize = memory.data<f64>([1.2154201013012384e-10]);
// Adding 1.5 * 2^52 rounds to an integer and leaves its parity in the lowest bit.
const ROUNDING_SHIFT: usize = memory.data<f64>([6755399441055744.0]);

/** Taylor's series of sin(r)/r and of cos r, in r^2. */
export const SINE_SERIES: usize = memory.data<f64>([
  1.0, -0.16666666666666666, 0.008333333333333333, -0.0001984126984126984, 2.7557319223985893e-6, -2.505210838544172e-8,
  1.6059043836821613e-10, -7.647163731819816e-13, 2.8114572543455206e-15, -8.22063524662433e-18, 1.9572941063391263e-20,
  -3.868170170630684e-23,
]);
export const COSINE_SERIES: usize = memory.data<f64>([
  1.0, -0.5, 0.041666666666666664, -0.001388888888888889, 2.48015873015873e-5, -2.755731922398589e-7,
  2.08767569878681e-9, -1.1470745597729725e-11, 4.779477332387385e-14, -1.5619206968586225e-16, 4.110317623312165e-19,
  -8.896791392450574e-22,
]);


@inline
function shiftedHalfTurns(angle: v128): v128 {
  return multiplyAdd(angle, lanes(INVERSE_PI), lanes(ROUNDING_SHIFT));
}

/** The angle less its nearest multiple of pi. */
@inline
function remainder(angle: v128, shifted: v128): v128 {
  const halfTurns = f64x2.sub(shifted, lanes(ROUNDING_SHIFT));
  return f64x2.sub(f64x2.sub(angle, f64x2.mul(halfTurns, lanes(PI_HIGH))), f64x2.mul(halfTurns, lanes(PI_LOW)));
}

/** The series at r, with its sign turned for an odd number of half turns. */
@inline
function signedSeries(series: usize, r: v128, shifted: v128): v128 {
  return v128.xor(twelveTerms(series, f64x2.mul(r, r)), i64x2.shl(shifted, 63));
}


@inline
export function sinPair(angle: v128): v128 {
  const shifted = shiftedHalfTurns(angle);
  const r = remainder(angle, shifted);
  return f64x2.mul(r, signedSeries(SINE_SERIES, r, shifted));
}


@inline
export function cosPair(angle: v128): v128 {
  const shifted = shiftedHalfTurns(angle);
  return signedSeries(COSINE_SERIES, remainder(angle, shifted), shifted);
}
