import { LOG_ROOT_TWO_PI } from './normal';

const STIRLING_FROM: f64 = 12.0;

/** ln Gamma(x) less Stirling's (x - 1/2) ln x - x + ln sqrt(2 pi), for x >= 12. */
export function stirlingRemainder(x: f64): f64 {
  const w = 1.0 / (x * x);
  const late = 1.0 / 1680.0 - w * (1.0 / 1188.0 - w * (691.0 / 360360.0 - w / 156.0));
  return (1.0 / 12.0 - w * (1.0 / 360.0 - w * (1.0 / 1260.0 - w * late))) / x;
}

/** ln Gamma(x) for x > 0, within 1e-14 absolute or relative, whichever is larger. */
export function logGamma(argument: f64): f64 {
  if (!(argument > 0.0)) return NaN;
  let x = argument;
  let product = 1.0;
  for (; x < STIRLING_FROM; x += 1.0) product *= x;
  return (x - 0.5) * Math.log(x) - x + LOG_ROOT_TWO_PI + stirlingRemainder(x) - Math.log(product);
}
