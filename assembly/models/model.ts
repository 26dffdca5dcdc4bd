import { Estimate } from '../estimate/estimate';
import { Claims, Pricer, Terms } from '../estimate/pricer';
import { Window } from '../estimate/window';
import { Random } from '../math/random';
import { Vector } from '../math/vector';

/** The host writes the fields as a vector, in this order. */
@final
export class PathPlan {
  asset: f64;
  drift: f64;
  /** Zero where none was given. */
  debt: f64;
  stepCount: f64;
  step: f64;
  seed: f64;
  firstPath: f64;

  get steps(): i32 {
    return <i32>this.stepCount;
  }
}

/** What a model is to exports.ts: beside what its fit needs, its Greeks, its paths and the fit itself. */
export abstract class Model extends Pricer {
  /** ln of a debt value too small for a double to hold in full. NaN where the model cannot tell. */
  logTinyDebtValue(_x: f64, _terms: Terms): f64 {
    return NaN;
  }

  /** Fills `greeks` by `GreekSlot`, in money. */
  abstract greeks(asset: f64, terms: Terms, greeks: Vector): void;

  /** Fills `path` with `steps + 1` asset values. Returns the step at which the firm is absorbed, or -1. */
  abstract simulatePath(plan: PathPlan, random: Random, path: Vector): i32;

  /** On entry `parameters` holds the fixed values and NaN elsewhere. Returns an `Outcome`; see `Estimate`. */
  abstract fit(window: Window, estimate: Estimate): i32;

  /** Fixes what `price` and `greeks` take from the asset value when a setting is left out. */
  anchorAt(_asset: f64): void {
    return;
  }

  /** Sets at least `claims.equity`, as exactly as `value` does. */
  equity(x: f64, terms: Terms, claims: Claims): void {
    this.value(x, terms, claims);
  }
}
