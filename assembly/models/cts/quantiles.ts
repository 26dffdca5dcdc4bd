import { DENSITY, Quantity, TAILS } from '../levy/exact-values';
import { LevyModel } from '../levy/levy-model';

/** The error allowed in the log-odds at a cell's middle. The two halves that are then used are 16 times as close. */
const ODDS_ERROR: f64 = 1e-5;
/** The relative error allowed in a knot's smaller tail. */
const TAIL_ERROR: f64 = 1e-7;
/** With a small alpha much of the law lies on one point, as far as doubles can tell. Cells end at this width. */
const NARROWEST: f64 = 1e-14;
/** Minus the log of a chance below that of the least uniform number. */
const BEYOND_DRAWS: f64 = 38.0;

/** A point of the quantile function, with its slope in the log-odds of the probability. */
@final
class Knot {
  constructor(
    readonly y: f64,
    readonly logOdds: f64,
    readonly slope: f64,
  ) {}
}


@final
class Cell {
  lower: Cell | null = null;
  upper: Cell | null = null;

  constructor(
    readonly from: Knot,
    readonly to: Knot,
    readonly isFinal: bool,
  ) {}

  /** Hermite's cubic. */
  interpolate(logOdds: f64): f64 {
    const span = this.to.logOdds - this.from.logOdds;
    const rise = this.to.y - this.from.y;
    const t = (logOdds - this.from.logOdds) / span;
    const bulge = (1.0 - t) * (this.from.slope * span - rise) - t * (this.to.slope * span - rise);
    return this.from.y + t * (rise + (1.0 - t) * bulge);
  }
}

/**
 * The quantile function of X over one step. Cells are halved until a cubic fits them, but only when a draw lands in
 * them: a short path pays for few, and no value depends on the draws before it.
 */
@final
export class Quantiles {
  private readonly root: Cell;

  constructor(
    private readonly model: LevyModel,
    private readonly years: f64,
  ) {
    // Chernoff's bound P(X > y) <= exp(T kappa(z) - z y) gives two ends that no draw passes.
    const exponent = model.exponent;
    const reach = 8.0 * exponent.frequencyOfFall(years, 0.5);
    const left = -min(exponent.below, reach);
    const right = min(1.0 + exponent.above, reach);
    const lowest = new Knot((years * exponent.realPart(0.9 * left) + BEYOND_DRAWS) / (0.9 * left), -Infinity, NaN);
    const highest = new Knot((years * exponent.realPart(0.9 * right) + BEYOND_DRAWS) / (0.9 * right), Infinity, NaN);
    this.root = new Cell(lowest, highest, false);
  }

  /** NaN where the law cannot be computed. */
  at(probability: f64): f64 {
    const logOdds = Math.log(probability / (1.0 - probability));
    let cell = this.root;
    while (!cell.isFinal) {
      if (cell.to.y - cell.from.y < NARROWEST * max(1.0, abs(cell.to.y))) return cell.to.y;
      if (!cell.lower && !this.halve(cell)) return NaN;
      const lower = cell.lower as Cell;
      cell = logOdds < lower.to.logOdds ? lower : (cell.upper as Cell);
    }
    return cell.interpolate(logOdds);
  }

  private halve(cell: Cell): bool {
    const middle = this.knot(0.5 * (cell.from.y + cell.to.y));
    if (isNaN(middle.logOdds)) return false;
    const span = cell.to.logOdds - cell.from.logOdds;
    const fits = span < 1.0 && abs(cell.interpolate(middle.logOdds) - middle.y) < ODDS_ERROR * middle.slope;
    cell.lower = new Cell(cell.from, middle, fits);
    cell.upper = new Cell(middle, cell.to, fits);
    return true;
  }

  private knot(y: f64): Knot {
    for (let attempt = 0; attempt < 2; attempt++) {
      const sums = this.model.priceHyperbolas(this.years).integrate(y, this.years, attempt);
      const above = sums.first;
      const below = 1.0 - above;
      if (sums.error < TAIL_ERROR * min(above, below))
        return new Knot(y, Math.log(below / above), (above * below) / sums.third);
    }
    const exact = this.model.exact;
    exact.compute(y, this.years, TAILS | DENSITY);
    const logBelow = exact.log(Quantity.Pd);
    const logAbove = exact.log(Quantity.Survival);
    return new Knot(y, logBelow - logAbove, Math.exp(logBelow + logAbove - exact.log(Quantity.Density)));
  }
}
