import { Claims, DefaultRisk, Terms } from '../../estimate/pricer';
import { Vector } from '../../math/vector';
import { Equation, findRoot } from '../../solve/root';
import { Model } from '../model';
import { preparedModel } from '../registry';

const FIT_TOLERANCE: f64 = 1e-8;
const FARTHEST_FACTOR: f64 = 64.0;
const MATURITY_TOLERANCE: f64 = 1e-13;

/** The numbers of a row of scores. The host writes them as a vector, in this order. */
@final
export class Score {
  equity: f64;
  debt: f64;
  asset: f64;
  drift: f64;
  rate: f64;
  horizon: f64;
  dividendYield: f64;
  dd: f64;
}

/** A row of scores, and the model that gives its distance to default again. As an equation, it is in the maturity. */
@final
export class ScoredFirm extends Equation {
  readonly model: Model;
  /** A row names its horizon, but not this. See `findMaturity`. */
  maturity: f64 = 1.0;
  private readonly terms: Terms = new Terms();
  private readonly claims: Claims = new Claims();
  private readonly risk: DefaultRisk = new DefaultRisk();

  constructor(
    parameters: Vector,
    readonly score: Score,
    /** Assets are equity plus debt, and nothing is solved. */
    readonly takesBookAssets: bool,
  ) {
    super();
    this.model = preparedModel(parameters);
    this.model.takesHalleySteps = true;
  }

  distance(asset: f64, debt: f64, rate: f64, horizon: f64, drift: f64): f64 {
    const terms = this.terms.set(debt, rate, horizon);
    this.model.defaultRisk(terms.moneyness(asset), terms, drift, this.risk);
    return this.risk.dd;
  }

  fits(maturity: f64): bool {
    return abs(this.residual(maturity)) < FIT_TOLERANCE;
  }

  /** The maturity at which the model prices the row's assets at the row's equity. NaN where there is none. */
  findMaturity(likely: f64): f64 {
    if (this.fits(likely)) return likely;
    if (this.fits(this.score.horizon)) return this.score.horizon;
    let maturity = NaN;
    // Ever farther from one year, so that the pair around the maturity is met before any extreme one is priced.
    for (let far = 1.0; far <= FARTHEST_FACTOR && isNaN(maturity); far *= 2.0) {
      maturity = this.rootBetween(far, 2.0 * far);
      if (isNaN(maturity)) maturity = this.rootBetween(0.5 / far, 1.0 / far);
    }
    return maturity;
  }

  /** With book assets, only the dividends that are set aside show the maturity, and only in the distance. */
  residual(maturity: f64): f64 {
    const score = this.score;
    const payout = score.dividendYield;
    const asset = score.asset + score.equity * Math.expm1(-payout * maturity);
    if (this.takesBookAssets) {
      return payout == 0.0 ? 0.0 : this.distance(asset, score.debt, score.rate, score.horizon, score.drift) - score.dd;
    }
    const terms = this.terms.set(score.debt, score.rate, maturity);
    this.model.equity(terms.moneyness(asset), terms, this.claims);
    return (terms.discountedDebt() * this.claims.equity * Math.exp(payout * maturity)) / score.equity - 1.0;
  }

  private rootBetween(short: f64, long: f64): f64 {
    return findRoot(this, short, this.residual(short), long, this.residual(long), MATURITY_TOLERANCE * short);
  }
}
