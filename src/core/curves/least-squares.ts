/**
 * Levenberg-Marquardt in the unit cube, with geodesic acceleration (Transtrum & Sethna) for the long curved valleys
 * of spread curves. It holds a coordinate that presses on a bound and solves for the rest: the packages that merely
 * clip their step stall there, and most of these optima lie on a bound.
 */
import linearAlgebra from '../lazy/linear-algebra.cjs';
import type { Interval } from './types.js';

/** Undefined where the model cannot be computed. */
export type Residuals = (point: readonly number[]) => number[] | undefined;

interface Evaluation {
  point: number[];
  residuals: number[];
  /** The root mean square of the residuals. */
  error: number;
}

const DIFFERENCE_STEP = 1e-7;
const FIRST_DAMPING = 1e-2;
const LEAST_DAMPING = 1e-15;
const MOST_DAMPING = 1e8;
/** The share of a step at which its curvature is probed. */
const PROBE = 0.1;
/** A search has settled when its last few steps lowered the error, in mean spreads, by less than this. */
const SETTLED = { steps: 8, gain: 1e-7 };
const POINTS_SCREENED_PER_START = 8;
const RACE_STEPS = 15;
/** One start in this many is continued after its first `RACE_STEPS` steps. */
const STARTS_PER_FINALIST = 4;
const MOST_STEPS = 1000;
/** A coordinate is unidentified when its standard error is over this share of its range. */
const WIDEST_ERROR = 0.25;
/** Quotes are assumed to have noise of at least this share of their mean, however well they are fitted. */
const LEAST_NOISE = 1e-3;

function dot(first: readonly number[], second: readonly number[]): number {
  return first.reduce((sum, value, at) => sum + value * second[at], 0);
}

/** Solves (J'J + ridge I) x = b, given J's columns. NaN where that is singular. */
function normalSolver(columns: readonly number[][], ridge: number): (b: number[]) => number[] {
  const { CholeskyDecomposition, Matrix } = linearAlgebra();
  const factors = new CholeskyDecomposition(
    columns.map((row, i) => columns.map((column, j) => dot(row, column) + (i === j ? ridge : 0))),
  );
  return (b) => (factors.isPositiveDefinite() ? factors.solve(Matrix.columnVector(b)).to1DArray() : b.map(() => NaN));
}

function tryPoint(residualsAt: Residuals, point: number[]): Evaluation | undefined {
  const residuals = residualsAt(point);
  return residuals && { point, residuals, error: Math.sqrt(dot(residuals, residuals) / residuals.length) };
}

/** A column for each coordinate, by a difference that stays inside the cube; zeros where neither side is computable. */
function jacobian(residualsAt: Residuals, { point, residuals }: Evaluation): number[][] {
  return point.map((value, axis) => {
    for (const step of [DIFFERENCE_STEP, -DIFFERENCE_STEP]) {
      const moved = value + step >= 0 && value + step <= 1 && residualsAt(point.with(axis, value + step));
      if (moved) return moved.map((residual, at) => (residual - residuals[at]) / step);
    }
    return residuals.map(() => 0);
  });
}

/** The damped step, in which a coordinate that would leave the cube stops on its face and the others adapt. */
function boundedStep(
  { point, residuals }: Evaluation,
  columns: readonly number[][],
  ridge: number,
): { step: number[]; solve(residuals: readonly number[]): number[] } {
  const step = point.map(() => 0);
  let free = [...point.keys()].filter((axis) => point[axis] !== (dot(columns[axis], residuals) > 0 ? 0 : 1));
  let remaining = residuals;
  while (free.length > 0) {
    const solver = normalSolver(
      free.map((axis) => columns[axis]),
      ridge,
    );
    const solve = (target: readonly number[]): number[] => {
      const solution = solver(free.map((axis) => -dot(columns[axis], target)));
      return point.map((_, axis) => solution[free.indexOf(axis)] ?? 0);
    };
    const wanted = solve(remaining);
    const room = wanted.map((move, axis) => (move > 0 ? 1 - point[axis] : point[axis]) / Math.abs(move));
    const blocked = free.filter((axis) => room[axis] < 1).sort((a, b) => room[a] - room[b])[0];
    if (blocked === undefined) return { step: step.map((move, axis) => move + wanted[axis]), solve };
    step[blocked] = (wanted[blocked] > 0 ? 1 : 0) - point[blocked];
    remaining = remaining.map((residual, at) => residual + columns[blocked][at] * step[blocked]);
    free = free.filter((axis) => axis !== blocked);
  }
  return { step, solve: () => point.map(() => 0) };
}

function tryStep(residualsAt: Residuals, from: Evaluation, columns: number[][], ridge: number): Evaluation | undefined {
  const { step, solve } = boundedStep(from, columns, ridge);
  const moved = (moves: readonly number[]): number[] =>
    from.point.map((value, axis) => Math.min(1, Math.max(0, value + moves[axis])));
  const probe = step.every(Number.isFinite) && residualsAt(moved(step.map((move) => PROBE * move)));
  if (!probe) return undefined;
  const bend = probe.map((residual, at) => {
    const slope = columns.reduce((sum, column, axis) => sum + column[at] * step[axis], 0);
    return ((residual - from.residuals[at]) / PROBE - slope) / PROBE;
  });
  const correction = solve(bend);
  const isSmall = dot(correction, correction) < dot(step, step) / 4;
  return tryPoint(residualsAt, moved(isSmall ? step.map((move, axis) => move + correction[axis]) : step));
}

/** A search from one start. The caller decides how many steps to take. */
class Descent {
  settled = false;
  private readonly earlierErrors: number[] = [];
  private damping = FIRST_DAMPING;

  constructor(
    private readonly residualsAt: Residuals,
    public best: Evaluation,
  ) {}

  advance(steps: number): this {
    for (let taken = 0; taken < steps && !this.settled; taken++) {
      this.earlierErrors.push(this.best.error);
      const next = this.improve();
      this.best = next ?? this.best;
      this.settled = !next || (this.earlierErrors.at(-SETTLED.steps) ?? Infinity) - next.error < SETTLED.gain;
    }
    return this;
  }

  /** A better point, unless no step finds one. */
  private improve(): Evaluation | undefined {
    const columns = jacobian(this.residualsAt, this.best);
    const scale = Math.max(...columns.map((column) => dot(column, column)));
    for (let growth = 2; scale > 0 && this.damping < MOST_DAMPING; this.damping *= growth, growth *= 2) {
      const next = tryStep(this.residualsAt, this.best, columns, this.damping * scale);
      if (!next || !(next.error < this.best.error)) continue;
      this.damping = Math.max(this.damping / 4, LEAST_DAMPING);
      return next;
    }
    return undefined;
  }
}

/** Roberts's additive sequence, which spreads evenly in any dimension and needs no seed. */
function evenPoints(box: readonly Interval[], first: number, count: number): number[][] {
  let ratio = 2;
  for (let iteration = 0; iteration < 40; iteration++) ratio = (1 + ratio) ** (1 / (box.length + 1));
  return Array.from({ length: count }, (_, index) =>
    box.map(([low, high], axis) => low + (high - low) * ((0.5 + (first + index) / ratio ** (axis + 1)) % 1)),
  );
}

/** Each start is the best of its own few points, as the best of all would crowd into one basin. */
function chooseStarts(residualsAt: Residuals, likely: readonly Interval[], count: number): Evaluation[] {
  const whole = likely.map((): Interval => [0, 1]);
  return Array.from({ length: count }).flatMap((_, start) =>
    evenPoints(start % 2 === 0 ? likely : whole, start * POINTS_SCREENED_PER_START, POINTS_SCREENED_PER_START)
      .flatMap((point) => tryPoint(residualsAt, point) ?? [])
      .sort((a, b) => a.error - b.error)
      .slice(0, 1),
  );
}

/**
 * Screens many points, takes a few steps from the best, and runs the most promising to convergence. Half of the starts
 * lie in `likely`, a part of the cube. Undefined if the model cannot be computed anywhere.
 */
export function search(residualsAt: Residuals, likely: readonly Interval[], starts: number): Descent | undefined {
  const byError = (a: Descent, b: Descent): number => a.best.error - b.best.error;
  return chooseStarts(residualsAt, likely, starts)
    .map((start) => new Descent(residualsAt, start).advance(RACE_STEPS))
    .sort(byError)
    .slice(0, Math.ceil(starts / STARTS_PER_FINALIST))
    .map((descent) => descent.advance(MOST_STEPS))
    .sort(byError)[0];
}

/** Of the given coordinates, those that the residuals cannot pin down, the others being held. */
export function looseAxes(residualsAt: Residuals, best: Evaluation, axes: readonly number[]): number[] {
  if (axes.length === 0) return [];
  const count = best.residuals.length;
  const noise = Math.max(LEAST_NOISE, best.error * Math.sqrt(count / Math.max(1, count - axes.length)));
  const columns = jacobian(residualsAt, best).filter((_, axis) => axes.includes(axis));
  // The ridge caps a standard error at the whole range, so that a flat direction leaves the others readable.
  const solve = normalSolver(columns, noise * noise);
  return axes.filter(
    (axis, at) => !(noise * Math.sqrt(solve(axes.map((other) => Number(other === axis)))[at]) < WIDEST_ERROR),
  );
}
