/** The user's own rating buckets. */
import { safetySign } from '../../core/stats/ranking.js';
import { InputError } from '../../errors.js';
import { isProbability, knownDirection, MEASURE_COLUMNS } from '../score-directions.js';

/** `bound` is the riskiest score that still earns the grade. NaN, in the worst grade alone, takes all the rest. */
type Grade = { name: string; bound: number };

/** A table of grades, such as `{ grade: 'A', max_pd: 0.001 }` for each. */
export type GradeRows = readonly Readonly<Record<string, string | number | null | undefined>>[];

export interface GradeScale {
  /** What messages call the scale. */
  source: string;
  /** The column that is graded. */
  score: string;
  /** A score times this rises with the risk. */
  sign: number;
  /** From the best to the worst, whose bound is infinite. */
  grades: Grade[];
}

/** The scores that come with the forecast. */
export const FORECAST_SCORES: readonly string[] = ['pd_forecast', 'pd_through_cycle'];

/** The names that the column of bounds may have, and the score that each bounds. */
export const BOUND_COLUMNS: ReadonlyMap<string, string> = new Map(
  [...MEASURE_COLUMNS.keys(), 'pd_empirical', ...FORECAST_SCORES].map((score) => [
    `${knownDirection(score) === 'low' ? 'min' : 'max'}_${score}`,
    score,
  ]),
);

/** Grades may come in any order. They must leave no score without a grade. `source` names them in messages. */
export function buildGradeScale(score: string, given: readonly Grade[], source: string): GradeScale {
  const refuse = (problem: string): never => {
    throw new InputError(`${source}: ${problem}`, 'invalid-grades', 'grades');
  };
  const sign = -safetySign(knownDirection(score));
  const isPd = isProbability(score);
  const outside = given.find(({ bound }) => isPd && (bound < 0 || bound > 1));
  if (outside) refuse(`${outside.name} ends at a PD of ${outside.bound}. Write PDs from 0 to 1, or with a % sign.`);
  if (given.some(({ name }) => name === '')) refuse('a grade has no name. Name each one.');
  const grades = given
    .map(({ name, bound }) => ({ name, bound: Number.isNaN(bound) || (isPd && bound === 1) ? sign * Infinity : bound }))
    .sort((a, b) => sign * (a.bound - b.bound) || 0);
  const repeat = grades.findIndex(({ bound }, index) => index > 0 && bound === grades[index - 1].bound);
  if (repeat > 0)
    refuse(`${grades[repeat - 1].name} and ${grades[repeat].name} have the same bound. Give each its own.`);
  if (grades.at(-1)?.bound !== sign * Infinity) {
    refuse('the riskiest firms would have no grade. Leave the bound of the worst grade empty, so that it takes them.');
  }
  return { source, score, sign, grades };
}

/** The best grade whose bound the score meets; '' for NaN. */
export function gradeOf({ sign, grades }: GradeScale, value: number): string {
  return grades.find(({ bound }) => sign * value <= sign * bound)?.name ?? '';
}
