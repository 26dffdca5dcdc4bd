/** Merton's estimators that need one row and the volatility of equity. Here s_E = sigma_E sqrt(T). */
import { Claims } from '../../estimate/pricer';
import { logNormalCdf, normalCdf } from '../../math/normal';
import { Equation, findRisingRoot } from '../../solve/root';
import { mertonClaims } from './formulas';

const LARGEST_MONEYNESS: f64 = 700.0;

/** The price and s_E e = s exp(x) N(d1) together. Both s and x follow from d2, which leaves one equation. */
@final
export class TwoEquations extends Equation {
  x: f64 = NaN;
  /** sigma sqrt(T). */
  s: f64 = NaN;
  private equity: f64 = NaN;
  private equityDeviation: f64 = NaN;
  private readonly claims: Claims = new Claims();

  /** Sets `x` and `s` from e and s_E. False if there is no answer. */
  solve(equity: f64, equityDeviation: f64): bool {
    this.equity = equity;
    this.equityDeviation = equityDeviation;
    const leastS = (equityDeviation * equity) / (1.0 + equity);
    const safeD2 = Math.log1p(equity) / leastS - 0.5 * leastS;
    return abs(this.residual(findRisingRoot(this, safeD2, 0.25 + 1e-9 * abs(safeD2), 1e-15))) < 1e-9;
  }

  residual(d2: f64): f64 {
    this.s = (this.equityDeviation * this.equity) / (this.equity + normalCdf(d2));
    this.x = this.s * (d2 + 0.5 * this.s);
    // Far above the root, exp(x) would overflow.
    mertonClaims(min(this.x, LARGEST_MONEYNESS), this.s, this.claims);
    return Math.log(this.claims.equity / this.equity);
  }
}

/** s exp(x) N(d1) = s_E e at a known x, in ln s. */
@final
class VolatilityEquation extends Equation {
  constructor(
    private readonly x: f64,
    private readonly logLeastS: f64,
  ) {
    super();
  }

  residual(logS: f64): f64 {
    const s = Math.exp(logS);
    return logS + logNormalCdf(this.x / s + 0.5 * s) - this.logLeastS;
  }
}

/** The s that gives equity its volatility when x is taken as known; NaN if there is none. */
export function deviationAtKnownAsset(x: f64, equity: f64, equityDeviation: f64): f64 {
  const logLeastS = Math.log(equityDeviation * equity) - x;
  return Math.exp(findRisingRoot(new VolatilityEquation(x, logLeastS), logLeastS, 0.5, 1e-15));
}
