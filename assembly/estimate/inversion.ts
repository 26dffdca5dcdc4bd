/** From equity to assets, for any model. */
import { Claims, Pricer, Terms } from './pricer';

const MAX_ITERATIONS: i32 = 200;
/** Errors in ln e below which one last Newton step ends the search: with a secant to carry delta along, and without. */
const CLOSE: f64 = 1e-7;
const EXACT: f64 = 1e-12;
/** What is accepted where neighbouring doubles of x straddle the root, as they can beside a barrier. */
const LOOSEST: f64 = 1e-6;
/** A last step of Halley's, against the width over which the price bends. It leaves its square in ln delta. */
const LAST_HALLEY_STEP: f64 = 3e-6;

/** Newton's method on ln e, which stays quick when equity is a sliver of the debt, inside a shrinking bracket. */
@final
export class Inverter {
  logDelta: f64 = NaN;
  private readonly claims: Claims = new Claims();

  /** The x at which equity is worth e, or NaN if there is none. It also sets `logDelta`. `guess` may be NaN. */
  solve(model: Pricer, equity: f64, terms: Terms, guess: f64 = NaN, exact: bool = true): f64 {
    const claims = this.claims;
    let low = model.lowestMoneyness(equity, terms);
    let high = model.highestMoneyness(equity, terms);
    let x = guess > low && guess < high ? guess : high;
    let lastX = NaN;
    let lastLogDelta = NaN;
    let lastMove = Infinity;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      claims.deltaGrowth = NaN;
      if (exact) model.value(x, terms, claims);
      else model.valueForSearch(x, terms, claims);
      if (isNaN(claims.equity)) return NaN;
      const excess = claims.equity > 0.0 ? Math.log(claims.equity / equity) : -Infinity;
      const logDelta = Math.log(claims.delta);
      const inverseSlope = Math.exp(-x - logDelta);
      let step = -excess * claims.equity * inverseSlope;
      if (model.takesHalleySteps && isFinite(claims.deltaGrowth + step)) {
        const elasticity = 1.0 / (claims.equity * inverseSlope);
        step /= max(1.0 + 0.5 * step * (1.0 + claims.deltaGrowth - elasticity), 0.5);
        if (max(abs(excess), abs(step * claims.deltaGrowth)) < LAST_HALLEY_STEP) {
          this.logDelta = logDelta + step * claims.deltaGrowth;
          return x + step;
        }
      }
      if (excess > 0.0) high = x;
      else low = x;

      const hasSecant = abs(x - lastX) < 1e4 * CLOSE && abs(x - lastX) > abs(step) && isFinite(lastLogDelta);
      const isPinned = high - low <= 4.0 * f64.EPSILON * abs(x);
      if (abs(excess) < (isPinned ? LOOSEST : hasSecant ? CLOSE : EXACT)) {
        const root = isPinned ? x : x + step;
        this.logDelta = hasSecant ? logDelta + (step * (logDelta - lastLogDelta)) / (x - lastX) : logDelta;
        return isFinite(root) && isFinite(this.logDelta) ? root : NaN;
      }
      if (isPinned) return NaN;

      lastX = x;
      lastLogDelta = logDelta;
      // Newton's step can cycle where equity is not log-concave, so later steps must shrink to be taken.
      const isSound = x + step > low && x + step < high && (iteration < 8 || abs(step) < 0.5 * lastMove);
      x = isSound ? x + step : 0.5 * (low + high);
      lastMove = abs(x - lastX);
    }
    return NaN;
  }
}
