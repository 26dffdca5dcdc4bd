/**
 * A global search of the unit cube. It screens many points, takes a few steps from the best, and runs the most
 * promising to convergence.
 */
import { Descent, jacobian, normalSolver, tryPoint, type Residuals, type Evaluation } from './least-squares.js';
import type { Interval } from './types.js';

const POINTS_SCREENED_PER_START = 8;
const RACE_STEPS = 15;
/** One start in this many is continued after its first `RACE_STEPS` steps. */
const STARTS_PER_FINALIST = 4;
const MOST_STEPS = 1000;
/** A coordinate is unidentified when its standard error is over this share of its range. */
const WIDEST_ERROR = 0.25;
/** Quotes are assumed to have noise of at least this share of their mean, however well they are fitted. */
const LEAST_NOISE = 1e-3;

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

/** Half of the starts lie in `likely`, a part of the cube. Undefined if the model cannot be computed anywhere. */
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
