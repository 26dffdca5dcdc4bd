import { Claims, Terms } from '../../estimate/pricer';
import { millsDifference, millsRatio, normalCdf, normalPdf } from '../../math/normal';
import { mertonClaims } from '../merton/formulas';

/**
 * exp(logScale) N(z), given exp(logScale) n(z). At small sigma the scale overflows just as N(z) underflows,
 * while their product, and the scaled density, stay modest.
 */
function scaledCdf(z: f64, logScale: f64, scaledPdf: f64): f64 {
  return z < 0.0 ? scaledPdf * millsRatio(-z) : Math.exp(logScale) - scaledPdf * millsRatio(z);
}

/**
 * Equity as a down-and-out call, in units of Z: the call that pays above K = max(D, H), less its image in the barrier.
 * With l = ln(H/V), eta = r/sigma^2 + 1/2 and s = sigma sqrt(T): a = ln(V/K)/s + eta s and b = a + 2l/s.
 */
@final
export class DownAndOut {
  /** V gamma, after `value`. */
  convexity: f64 = NaN;

  /** For a firm above its barrier. `rebate` is in units of Z. */
  value(x: f64, terms: Terms, sigma: f64, logRatio: f64, rebate: f64, claims: Claims): void {
    const s = sigma * Math.sqrt(terms.maturity);
    const twoEta = (2.0 * terms.rate) / (sigma * sigma) + 1.0;
    const depth = logRatio + terms.rate * terms.maturity - x;
    const logStrike = max(logRatio, 0.0);
    const a = (x - logStrike) / s + 0.5 * s;
    const b = a + (2.0 * depth) / s;
    const asset = Math.exp(x);
    const debtOverStrike = Math.exp(-logStrike);
    const gap = -Math.expm1(-logStrike);

    const density = normalPdf(a);
    const imageDensity = density * Math.exp((2.0 * depth * (logStrike - logRatio)) / (s * s));
    const imageAsset = scaledCdf(b, twoEta * depth, imageDensity);
    const imageDebt = scaledCdf(b - s, (twoEta - 2.0) * depth - x, imageDensity * debtOverStrike);
    const image =
      asset * (b < 0.0 ? imageDensity * (millsDifference(-b, s) + gap * millsRatio(s - b)) : imageAsset - imageDebt);

    mertonClaims(x - logStrike, s, claims);
    claims.equity = (claims.equity + gap * normalCdf(a - s)) / debtOverStrike - image;
    claims.loss = (claims.loss - gap * normalCdf(s - a)) / debtOverStrike - image;
    claims.debtValue = asset * normalCdf(-a) + normalCdf(a - s) + image;
    claims.delta += (twoEta - 1.0) * imageAsset - (twoEta - 2.0) * imageDebt + (gap * (density + imageDensity)) / s;
    this.convexity =
      (density / s) * (1.0 - (gap * a) / s) +
      (twoEta - 1.0) * ((twoEta - 2.0) * imageDebt - twoEta * imageAsset) +
      (imageDensity / s) * (1.0 - twoEta + (twoEta - 2.0) * debtOverStrike + gap * (b / s - twoEta));
    if (rebate > 0.0) this.addRebate(rebate, asset, depth, s, twoEta, claims);
  }

  /** The value of a payment at the moment of the hit, and its first two derivatives in l. */
  private addRebate(rebate: f64, asset: f64, depth: f64, s: f64, twoEta: f64, claims: Claims): void {
    const power = twoEta - 1.0;
    const c = depth / s + 0.5 * twoEta * s;
    const density = Math.exp(-depth) * normalPdf(c - twoEta * s);
    const first = scaledCdf(c, power * depth, density);
    const second = scaledCdf(c - twoEta * s, -depth, density);
    const slope = power * first - second + (2.0 * density) / s;
    const bend = power * power * first + second + (density / s) * (3.0 * power - 1.0 - (2.0 * c) / s);
    const value = rebate * (first + second);
    claims.equity += value;
    claims.loss += value;
    claims.debtValue -= value;
    claims.delta -= (rebate * slope) / asset;
    this.convexity += (rebate * (bend + slope)) / asset;
  }
}
