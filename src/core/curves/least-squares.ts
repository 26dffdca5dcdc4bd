/**
 * Levenberg-Marquardt in the unit cube, with geodesic acceleration (Transtrum & Sethna) for the long curved valleys
 * of spread curves. It holds a coordinate that presses on a bound and solves for the rest: the packages that merely
 * clip their step stall there, and most of these optima lie on a bound.
 */
import linearAlgebra from '../lazy/linear-algebra.cjs';

/** Undefined where the model cannot be computed. */
export type Residuals = (point: readonly number[]) => number[] | undefined;

export interface Evaluation {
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

function dot(first: readonly number[], second: readonly number[]): number {
  return first.reduce((sum, value, at) => sum + value * second[at], 0);
}

/** Solves (J'J + ridge I) x = b, given J's columns. NaN where that is singular. */
export function normalSolver(columns: readonly number[][], ridge: number): (b: number[]) => number[] {
  const { CholeskyDecomposition, Matrix } = linearAlgebra();
  const factors = new CholeskyDecomposition(
    columns.map((row, i) => columns.map((column, j) => dot(row, column) + (i === j ? ridge : 0))),
  );
  return (b) => (factors.isPositiveDefinite() ? factors.solve(Matrix.columnVector(b)).to1DArray() : b.map(() => NaN));
}

export function tryPoint(residualsAt: Residuals, point: number[]): Evaluation | undefined {
  const residuals = residualsAt(point);
  return residuals && { point, residuals, error: Math.sqrt(dot(residuals, residuals) / residuals.length) };
}

/** A column for each coordinate, by a difference that stays inside the cube; zeros where neither side is computable. */
export function jacobian(residualsAt: Residuals, { point, residuals }: Evaluation): number[][] {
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
export class Descent {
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
