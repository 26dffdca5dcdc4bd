/**
 * Why a distance to default moved. The score's own model is solved again for every mix of old and new inputs, and a
 * cause's part is its effect averaged over all orders of change: its Shapley value. So the parts add up to the move.
 */
import { Cause } from '../../../src/core/kernel/protocol';
import { Inverter } from '../../estimate/inversion';
import { Terms } from '../../estimate/pricer';
import { newZeros, Vector } from '../../math/vector';
import { Score, ScoredFirm } from './scored-firm';

/** A row whose distance is not given again to three decimals was not made by this model. */
const DISTANCE_TOLERANCE: f64 = 5e-4;

const DRIFT: i32 = 1 << Cause.Drift;

function lastCause(mix: i32): i32 {
  return mix ? 1 << (31 - clz(mix)) : 0;
}

/**
 * Predicts the error of the first guess at a mix's assets, as if its last two causes had additive effects. That is
 * usually so close that one price ends the search.
 */
function likelyMiss(mix: i32, misses: Vector): f64 {
  const last = lastCause(mix);
  const other = lastCause(mix ^ last);
  return other ? misses[mix ^ last] + misses[mix ^ other] - misses[mix ^ last ^ other] : misses[0];
}

function differ(first: Vector, second: Vector): bool {
  for (let at = 0; at < first.length; at++) {
    if (first[at] != second[at] && !(isNaN(first[at]) && isNaN(second[at]))) return true;
  }
  return false;
}

/** A mix is a set of causes that have changed, with a bit for each. */
@final
class Move {
  /** The mix of all the causes that differ between the two rows. */
  readonly whole: i32;
  /** A drift that is just the rate is no cause of its own. */
  private readonly driftFollowsRate: bool;
  private readonly inverter: Inverter = new Inverter();
  private readonly terms: Terms = new Terms();

  constructor(
    private readonly before: ScoredFirm,
    private readonly after: ScoredFirm,
  ) {
    const old = before.score;
    const now = after.score;
    const follows = old.drift == old.rate && now.drift == now.rate;
    this.driftFollowsRate = follows;
    this.whole =
      changed(old.equity, now.equity, Cause.Equity) |
      changed(old.debt, now.debt, Cause.Debt) |
      ((<i32>differ(before.model.parameters, after.model.parameters)) << Cause.Volatility) |
      (follows ? 0 : changed(old.drift, now.drift, Cause.Drift)) |
      (follows || !before.takesBookAssets ? changed(old.rate, now.rate, Cause.Rate) : 0) |
      changed(old.horizon, now.horizon, Cause.Maturity) |
      changed(before.maturity, after.maturity, Cause.Maturity) |
      changed(old.dividendYield, now.dividendYield, Cause.Dividends);
  }

  /** The assets of the mixes without the drift, which plays no part in the price of equity. NaN where there are none. */
  solve(): Vector {
    const assets = newZeros(this.whole + 1);
    const misses = newZeros(this.whole + 1);
    for (let mix = 0; mix <= this.whole; mix++) {
      if (!(mix & (~this.whole | DRIFT))) assets[mix] = this.asset(mix, misses);
    }
    return assets;
  }

  /** `misses` holds how far the first guess at each earlier mix was from its answer, and gets this mix's. */
  private asset(mix: i32, misses: Vector): f64 {
    const terms = this.terms;
    terms.debt = this.end(mix, Cause.Debt).score.debt;
    terms.rate = this.end(mix, Cause.Rate).score.rate;
    terms.maturity = this.end(mix, Cause.Maturity).maturity;
    const kept = Math.exp(-this.end(mix, Cause.Dividends).score.dividendYield * terms.maturity);
    const equity = kept * this.end(mix, Cause.Equity).score.equity;
    const own = this.end(mix, Cause.Volatility);
    if (own.takesBookAssets) return equity + terms.debt;
    // The search starts where the debt keeps the value that it has in the row.
    const debtValue = ((own.score.asset - own.score.equity) * terms.debt) / own.score.debt;
    const unit = terms.discountedDebt();
    const guess = Math.log((equity + debtValue) / unit);
    const x = this.inverter.solve(own.model, equity / unit, terms, guess + likelyMiss(mix, misses));
    misses[mix] = x - guess;
    return unit * Math.exp(x);
  }

  distance(mix: i32, asset: f64): f64 {
    return this.end(mix, Cause.Volatility).distance(
      asset,
      this.end(mix, Cause.Debt).score.debt,
      this.end(mix, Cause.Rate).score.rate,
      this.end(mix, Cause.Maturity).score.horizon,
      this.end(mix, this.driftFollowsRate ? Cause.Rate : Cause.Drift).score.drift,
    );
  }


  @inline
  private end(mix: i32, cause: Cause): ScoredFirm {
    return mix & (1 << cause) ? this.after : this.before;
  }
}

function changed(before: f64, after: f64, cause: Cause): i32 {
  return (<i32>(before != after)) << cause;
}

/** The share of all orders in which a cause changes straight after a given set of others, by the size of that set. */
function sharesOfOrders(causes: i32): Vector {
  const shares = newZeros(Cause.Count);
  shares[0] = 1.0 / <f64>causes;
  for (let size = 1; size < causes; size++) shares[size] = shares[size - 1] * (<f64>size / <f64>(causes - size));
  return shares;
}

/** The Shapley value of each bit, from a quantity's value at every mix. The last is the mix of all the causes that change. */
export function shapleyValues(values: Vector): Vector {
  const whole = values.length - 1;
  const parts = newZeros(Cause.Count);
  const shares = sharesOfOrders(popcnt(whole));
  for (let mix = 0; mix < whole; mix++) {
    if (mix & ~whole) continue;
    const share = shares[popcnt(mix)];
    for (let left = whole ^ mix; left != 0; left &= left - 1) {
      parts[ctz(left)] += share * (values[mix | (left & -left)] - values[mix]);
    }
  }
  return parts;
}

/** The assets by mix, at maturity 1. The rows' own assets are only where the searches start. */
export function mixAssets(oldParameters: Vector, oldScore: Score, newParameters: Vector, newScore: Score): Vector {
  const before = new ScoredFirm(oldParameters, oldScore, false);
  return new Move(before, new ScoredFirm(newParameters, newScore, false)).solve();
}

/** The parts by `Cause`. Null where the rows do not give their own distances again, or a mix has no finite one. */
export function splitMove(
  oldParameters: Vector,
  oldScore: Score,
  newParameters: Vector,
  newScore: Score,
  takesBookAssets: bool,
): Vector | null {
  const before = new ScoredFirm(oldParameters, oldScore, takesBookAssets);
  const after = new ScoredFirm(newParameters, newScore, takesBookAssets);
  before.maturity = before.findMaturity(1.0);
  after.maturity = after.findMaturity(before.maturity);
  if (isNaN(before.maturity + after.maturity)) return null;
  // One maturity is preferred wherever it fits both rows.
  if (after.maturity != before.maturity && before.fits(after.maturity)) before.maturity = after.maturity;

  const move = new Move(before, after);
  const whole = move.whole;
  const drift = whole & DRIFT;
  const assets = move.solve();
  const distances = newZeros(whole + 1);
  for (let mix = 0; mix <= whole; mix++) {
    if (mix & ~(whole ^ drift)) continue;
    const asset = assets[mix];
    if (isNaN(asset)) return null;
    distances[mix] = move.distance(mix, asset);
    if (drift) distances[mix | drift] = move.distance(mix | drift, asset);
    if (!isFinite(distances[mix] + distances[mix | drift])) return null;
  }
  const misfit = max(abs(distances[0] - oldScore.dd), abs(distances[whole] - newScore.dd));
  if (!(misfit < DISTANCE_TOLERANCE) || (whole == 0 && oldScore.dd != newScore.dd)) return null;
  distances[0] = oldScore.dd;
  distances[whole] = newScore.dd;
  return shapleyValues(distances);
}
