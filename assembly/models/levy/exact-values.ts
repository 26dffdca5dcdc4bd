import { logComplement } from '../../math/exp-log';
import { newVector, Vector } from '../../math/vector';
import { Exponent } from './exponent';
import { Path } from './path';
import { Factor, PathIntegrals } from './path-integrals';

/** What is known at k = -x, with money in units of the discounted debt. All are positive. */
export const enum Quantity {
  /** P(X < k), and its complement. */
  Pd,
  Survival,
  Delta,
  /** The put, and its complement. */
  Loss,
  DebtValue,
  Equity,
  /** Of X at k. */
  Density,
  /** The slope of equity in the maturity, with x held. */
  Decay,
  Count,
}

/** Sets of quantities, as bits. */
export const TAILS: i32 = (1 << Quantity.Pd) | (1 << Quantity.Survival);
export const CLAIMS: i32 =
  (1 << Quantity.Delta) | (1 << Quantity.Loss) | (1 << Quantity.DebtValue) | (1 << Quantity.Equity);
export const DENSITY: i32 = 1 << Quantity.Density;
export const DECAY: i32 = 1 << Quantity.Decay;

/** Estimated relative errors: at which no further path is tried, and above which a value is withheld. */
const AIM: f64 = 1e-10;
const LOOSEST: f64 = 5e-9;
const LOG_UNDERFLOW: f64 = -745.0;
/** Angles from the vertical, toward the side on which the integrand should die sooner. Beyond pi/4 it may not die. */
const LEANS: StaticArray<f64> = [Math.PI / 8.0, -Math.PI / 8.0, Math.PI / 32.0, -Math.PI / 32.0];

const enum Crossing {
  Left,
  Between,
  Right,
}

/**
 * The reported values, each with relative accuracy. Which of them a path gives directly depends on where it crosses the
 * real axis; the others follow as complements. Paths are tried in turn, and each quantity keeps its best estimate.
 */
@final
export class ExactValues {
  private readonly logs: Vector = newVector(Quantity.Count);
  private readonly errors: Vector = newVector(Quantity.Count);
  private readonly direct: PathIntegrals;
  private readonly mirrored: PathIntegrals;
  private k: f64 = NaN;
  private years: f64 = NaN;
  private version: i32 = -1;
  /** The value in hand, as a log, and its relative error: `read`, `complement` and `keep` pass it along. */
  private lastLog: f64 = NaN;
  private lastError: f64 = NaN;

  /** `mirror` is kappa(1 - z), whose left side is the right side of `exponent`. */
  constructor(
    private readonly exponent: Exponent,
    mirror: Exponent,
  ) {
    this.direct = new PathIntegrals(new Path(exponent));
    this.mirrored = new PathIntegrals(new Path(mirror));
  }

  /** Finds the quantities in the set `wanted`, unless the call before did. */
  compute(k: f64, years: f64, wanted: i32): void {
    if (k == this.k && years == this.years && this.version == this.exponent.version) {
      if (this.isAccurate(wanted)) return;
    } else {
      this.errors.fill(Infinity);
    }
    this.k = k;
    this.years = years;
    this.version = this.exponent.version;
    const side = k > years * this.exponent.pace(years) ? 1.0 : -1.0;
    for (let attempt = 0; attempt < LEANS.length; attempt++) {
      for (let turn = 0; turn <= Crossing.Right; turn++) {
        this.tryPath(k < 0.0 ? turn : Crossing.Right - turn, side * LEANS[attempt]);
        if (this.isAccurate(wanted)) return;
      }
    }
  }

  /** NaN if it could not be found accurately. */
  log(quantity: Quantity): f64 {
    return this.errorOf(quantity) <= LOOSEST ? this.logs[quantity] : NaN;
  }

  value(quantity: Quantity): f64 {
    return Math.exp(this.log(quantity));
  }

  /** Where a value underflows only its log is used, and needs relative accuracy. */
  private errorOf(quantity: Quantity): f64 {
    const log = this.logs[quantity];
    return log < LOG_UNDERFLOW ? this.errors[quantity] / -log : this.errors[quantity];
  }

  private isAccurate(wanted: i32): bool {
    for (let quantity = 0; quantity < Quantity.Count; quantity++) {
      if (wanted & (1 << quantity) && !(this.errorOf(quantity) <= AIM)) return false;
    }
    return true;
  }

  private tryPath(crossing: Crossing, lean: f64): void {
    const k = this.k;
    const isRight = crossing == Crossing.Right;
    const integrals = isRight ? this.mirrored : this.direct;
    if (crossing == Crossing.Between) integrals.path.passBetweenPoles(k, this.years);
    else integrals.path.passLeftOfPoles(isRight ? -k : k, this.years);
    if (!integrals.integrate(isRight ? -lean : lean)) return;

    // Mirroring z to 1 - z swaps the two poles and takes out a factor of exp(-k).
    const logScale = integrals.path.logScale - (isRight ? k : 0.0);
    this.read(integrals, Factor.One, 1.0, logScale).keep(Quantity.Density);
    this.read(integrals, Factor.Decay, 1.0, logScale).keep(Quantity.Decay);

    this.read(integrals, isRight ? Factor.Share : Factor.Digital, crossing == Crossing.Between ? 1.0 : -1.0, logScale);
    this.keep(crossing == Crossing.Left ? Quantity.Pd : Quantity.Survival);
    this.complement(0.0).keep(crossing == Crossing.Left ? Quantity.Survival : Quantity.Pd);

    this.read(integrals, isRight ? Factor.Digital : Factor.Share, -1.0, logScale + k);
    if (!isRight) this.complement(0.0);
    this.keep(Quantity.Delta);

    this.read(integrals, Factor.Option, crossing == Crossing.Between ? -1.0 : 1.0, logScale);
    if (crossing == Crossing.Left) this.keep(Quantity.Loss).complement(0.0);
    if (isRight) this.keep(Quantity.Equity).complement(-k);
    this.keep(Quantity.DebtValue).complement(-k).keep(Quantity.Equity);
    this.recall(Quantity.DebtValue).complement(0.0).keep(Quantity.Loss);
  }

  private read(integrals: PathIntegrals, factor: Factor, sign: f64, logScale: f64): ExactValues {
    const value = sign * integrals.values[factor];
    this.lastLog = logScale + Math.log(value);
    // An error as large as the value says nothing of its size.
    this.lastError = integrals.errors[factor] < 0.1 * value ? integrals.errors[factor] / value : Infinity;
    return this;
  }

  private recall(quantity: Quantity): ExactValues {
    this.lastLog = this.logs[quantity];
    this.lastError = this.errors[quantity];
    return this;
  }

  /** Takes the last value from exp(logWhole). */
  private complement(logWhole: f64): ExactValues {
    const log = logWhole + logComplement(this.lastLog - logWhole);
    const error = (this.lastError + f64.EPSILON * abs(this.lastLog)) * Math.exp(this.lastLog - log);
    this.lastError = error < 0.1 ? error : Infinity;
    this.lastLog = log;
    return this;
  }

  private keep(quantity: Quantity): ExactValues {
    if (this.lastError < this.errors[quantity]) {
      this.logs[quantity] = this.lastLog;
      this.errors[quantity] = this.lastError;
    }
    return this;
  }
}
