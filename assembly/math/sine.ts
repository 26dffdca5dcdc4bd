import { cubic, lanes, multiplyAdd } from './vector';

/** Taylor's series of (sin x - x)/x^3 in x^2. */
const SINE_SERIES: usize = memory.data<f64>([
  -1.0 / 6.0,
  1.0 / 120.0,
  -1.0 / 5040.0,
  1.0 / 362880.0,
  -1.0 / 39916800.0,
  1.0 / 6227020800.0,
  -1.0 / 1307674368000.0,
  1.0 / 355687428096000.0,
  -1.0 / 121645100408832000.0,
  1.0 / 51090942171709440000.0,
]);

/** sin in both lanes, for |x| <= pi/2 only, where the series is cut at 2e-18. */
@inline
export function sinPair(x: v128): v128 {
  const w = f64x2.mul(x, x);
  const w2 = f64x2.mul(w, w);
  const w4 = f64x2.mul(w2, w2);
  const last = multiplyAdd(lanes(SINE_SERIES + 72), w, lanes(SINE_SERIES + 64));
  const series = multiplyAdd(multiplyAdd(last, w4, cubic(SINE_SERIES + 32, w, w2)), w4, cubic(SINE_SERIES, w, w2));
  return multiplyAdd(f64x2.mul(x, w), series, x);
}
