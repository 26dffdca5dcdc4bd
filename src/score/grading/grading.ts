/** Gives a scored row its empirical PD and its grade. */
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { takesPriors } from '../../core/models/table.js';
import { present } from '../../wording.js';
import { gradeOf, type GradeScale } from './grades.js';
import { applyPdMap, type PdMap } from './pd-map.js';
import { isDistance, MEASURE_COLUMNS, type RiskMeasures } from '../score-directions.js';

/** A run's PD maps and grades. They are plain data, so that they can be sent to other threads. */
export interface Grading {
  maps?: PdMap[];
  grades?: GradeScale;
}

/** One kind of row that a job writes. */
export interface ScoreRun {
  model: string;
  method: string;
  /** Undefined where it is each firm's own maturity. */
  horizon?: number;
  penalty?: boolean;
}

/** A map that was fitted on a user's own distance, such as `dd_2019`, is applied to `dd`. */
function measureOf({ score }: PdMap): keyof RiskMeasures | undefined {
  return MEASURE_COLUMNS.get(score) ?? (isDistance(score) ? 'dd' : undefined);
}

/** A score means something else under another model, method or horizon, so a map holds only for its own. */
function mapFor(maps: readonly PdMap[], { model, method, horizon }: ScoreRun): PdMap | undefined {
  const fitting = maps.filter(
    (map) =>
      measureOf(map) !== undefined &&
      (map.model ?? model) === model &&
      (map.method ?? method) === method &&
      (horizon === undefined || (map.scoreHorizon ?? map.horizon) === horizon),
  );
  return fitting.find((map) => map.horizon === horizon) ?? fitting[0];
}

function describeRun({ model, method, horizon }: Partial<ScoreRun>): string {
  const name = [model ?? 'any model', method].filter(Boolean).join(' ');
  return horizon === undefined ? name : `${name} at horizon ${horizon}`;
}

function noteOn(run: ScoreRun, map: PdMap | undefined): string[] {
  const name = describeRun(run);
  if (!map) return [`The PD map does not cover ${name}, so pd_empirical is empty there.`];
  const { score, model, priors = false, horizon } = map;
  const plain = option('penalty', false);
  const mismatch = priors
    ? `under the priors, and is applied to scores with ${plain}`
    : `before the priors, or with ${plain}, and is applied to scores that have them`;
  return present([
    !MEASURE_COLUMNS.has(score) && `The PD map was fitted on ${score}, and is applied to dd.`,
    // Priors shift a model's scores, so a map that was fitted with them is biased without them, and the reverse.
    model &&
      priors !== takesPriors(run) &&
      `The PD map of ${model} was fitted ${mismatch}. Fit it again on scores like these.`,
    run.horizon === undefined
      ? `pd_empirical of ${name} is empty where a row's horizon is not one that the map covers.`
      : horizon !== run.horizon && `pd_empirical of ${name} is the chance of default within ${horizon} years.`,
  ]);
}

/** Warnings about rows that the maps fit badly or not at all. Throws if they fit none. */
export function checkMapsCover(maps: readonly PdMap[], runs: readonly ScoreRun[]): string[] {
  if (runs.some((run) => mapFor(maps, run))) return [...new Set(runs.flatMap((run) => noteOn(run, mapFor(maps, run))))];
  const kinds = maps.map(
    (map) => `${map.score} of ${describeRun({ ...map, horizon: map.scoreHorizon ?? map.horizon })}`,
  );
  const cause = `The PD map was fitted on ${[...new Set(kinds)].join(', ')}, but this run scores ${runs.map(describeRun).join(', ')}.`;
  const cure = `Score as the map was fitted, or fit a map to these scores with validate ${option('saveMap')}.`;
  throw new InputError(`${cause} ${cure}`, 'conflicting-options', 'pdMap');
}

/** NaN and '' where the row has no numbers, or no map covers it. */
export function mapAndGrade(
  { maps, grades }: Grading,
  row: ScoreRun & RiskMeasures & { pdForecast?: number; pdThroughCycle?: number },
): { pdEmpirical: number; grade: string } {
  const map = maps && mapFor(maps, row);
  const mapped = map && measureOf(map);
  const pdEmpirical = map && mapped ? applyPdMap(map, row[mapped]) : NaN;
  if (!grades) return { pdEmpirical, grade: '' };
  if (grades.score === 'pd_forecast') return { pdEmpirical, grade: gradeOf(grades, row.pdForecast ?? NaN) };
  if (grades.score === 'pd_through_cycle') return { pdEmpirical, grade: gradeOf(grades, row.pdThroughCycle ?? NaN) };
  const graded = MEASURE_COLUMNS.get(grades.score);
  return { pdEmpirical, grade: gradeOf(grades, graded ? row[graded] : pdEmpirical) };
}
