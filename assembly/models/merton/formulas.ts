/** Merton (1974): assets follow dV = mu V dt + sigma V dW, and default is V_T < D. Here s = sigma sqrt(T). */
import { Claims } from '../../estimate/pricer';
import { logSum } from '../../math/exp-log';
import { logNormalCdf, millsDifference, normalCdf, normalPdf } from '../../math/normal';

/** N(-z) - exp(y) N(-z - s) with y = s z + s^2/2: an option out of the money, in units of its strike. */
function outOfTheMoney(z: f64, s: f64): f64 {
  return normalPdf(z) * millsDifference(z, s);
}

/** d2, the risk-neutral distance to default. */
export function mertonDistance(x: f64, s: f64): f64 {
  return x / s - 0.5 * s;
}

export function mertonLogDebtValue(x: f64, s: f64): f64 {
  const d1 = x / s + 0.5 * s;
  return logSum(x + logNormalCdf(-d1), logNormalCdf(d1 - s));
}

/** The `equity` of `mertonClaims`. For a firm that is not in distress it takes half the work. */
export function mertonEquity(x: f64, s: f64, claims: Claims): void {
  const d2 = x / s + 0.5 * s - s;
  if (x > 0.0 && d2 > -1.0) claims.equity = Math.expm1(x) + outOfTheMoney(d2, s);
  else mertonClaims(x, s, claims);
}

export function mertonClaims(x: f64, s: f64, claims: Claims): void {
  const d1 = x / s + 0.5 * s;
  const d2 = d1 - s;
  const asset = Math.exp(x);
  const tail = normalCdf(-abs(d1));
  claims.delta = d1 < 0.0 ? tail : 1.0 - tail;
  claims.debtValue = asset * (d1 > 0.0 ? tail : 1.0 - tail) + normalCdf(d2);
  // The option that is out of the money comes first, as the other follows from it by adding positive numbers.
  if (x > 0.0) {
    claims.loss = d2 > -1.0 ? outOfTheMoney(d2, s) : 1.0 - claims.debtValue;
    claims.equity = Math.expm1(x) + claims.loss;
  } else {
    claims.equity = d1 < 1.0 ? asset * outOfTheMoney(-d1, s) : asset - claims.debtValue;
    claims.loss = claims.equity - Math.expm1(x);
  }
}
