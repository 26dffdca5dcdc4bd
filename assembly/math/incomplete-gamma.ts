const MAX_TERMS: i32 = 500;

/**
 * The upper incomplete gamma function over its leading factor: Gamma(a, y) exp(y)/y^a, for y >= a + 1.
 * Legendre's continued fraction, summed by the differences of its convergents. NaN if it does not converge.
 */
export function scaledUpperGamma(a: f64, y: f64): f64 {
  let denominator = y + 1.0 - a;
  let ratio = 1.0 / denominator;
  let term = ratio;
  let sum = term;
  for (let n = 1.0; n < <f64>MAX_TERMS; n += 1.0) {
    const pull = n * (n - a) * ratio;
    denominator += 2.0;
    ratio = 1.0 / (denominator - pull);
    term *= pull * ratio;
    sum += term;
    if (abs(term) <= f64.EPSILON * sum) return sum;
  }
  return NaN;
}
