/** Trains the hazard model: a regression for each year ahead and each outcome. */
import { formatDate } from '../../../dates.js';
import { InputError } from '../../../errors.js';
import { option } from '../../../option-names.js';
import { count, present, quote } from '../../../wording.js';
import type { EventKind } from '../../event-types.js';
import type { HazardSample } from '../../kernel/hazard-kernel.js';
import { errorsInOwnUnits, inOwnUnits } from '../../stats/design.js';
import { MODEL_FORMAT, MODEL_VERSION, type ForecastModel, type HazardFit, type HazardYear } from '../model.js';
import type { Training } from './history.js';
import { fitHazard, inspectColumns, type Moments } from './regression.js';
import { buildSample, type TrainingSample } from './sample.js';

/** With fewer firms that had the event, a year's slopes are not fitted. */
const FEWEST_EVENT_FIRMS = 5;
const DEFAULTERS_PER_COVARIATE = 10;
export const FEW_DEFAULTERS = `under ${DEFAULTERS_PER_COVARIATE} defaulted firms for each covariate`;
const CONSTANT_ALONE: Moments = { means: [1], deviations: [0] };

export function hasFewDefaulters(year: HazardYear, covariates: number): boolean {
  return year.default.eventFirms < DEFAULTERS_PER_COVARIATE * covariates;
}

function refuseRedundant({ covariates, design, sets }: TrainingSample, term: number, year: number): never {
  const { name, low, high } = covariates[term - 1];
  const values = design.column(term).subarray(0, sets[year - 1].rows);
  const isClippedFlat = low !== undefined && low === high;
  const problem = values.every((value) => value === values[0])
    ? `constant${isClippedFlat ? ' once it is clipped at its 1st and 99th percentiles' : ''}`
    : 'collinear: a combination of the covariates before it';
  const where = year === 1 ? '' : `In the rows at risk in year ${year}, `;
  const bounds = isClippedFlat ? `, or give it bounds with ${option('clip')}` : '';
  const cure = `Leave it out of ${option('x')}${year > 1 ? `, or give ${option('years', year - 1)}` : bounds}.`;
  throw new InputError(`${where}${quote(name)} is ${problem}. ${cure}`, 'redundant-covariate', 'x');
}

/** Fits one year after another. `obstacle` says why the next could not be fitted, if it could not. */
function fitYears(
  sample: TrainingSample,
  firmCount: number,
): { years: HazardYear[]; notes: string[]; obstacle?: string } {
  const { design, covariates, units, firmOfRow } = sample;
  const years: HazardYear[] = [];
  const notes: string[] = [];
  // The last estimates of each outcome start the next year's search.
  const latest: Partial<Record<EventKind, number[]>> = {};

  function countFirms(firstRow: number, endRow: number): number {
    const isCounted = new Uint8Array(firmCount);
    let firms = 0;
    for (let row = firstRow; row < endRow; row++) {
      firms += 1 - isCounted[firmOfRow[row]];
      isCounted[firmOfRow[row]] = 1;
    }
    return firms;
  }

  function fit(outcome: EventKind, year: number, part: HazardSample, moments: Moments): HazardFit {
    const found = fitHazard(design, part, moments, latest[outcome]);
    if (!found) {
      const cause = `The regression of ${outcome}s in year ${year} does not converge, even with a penalty.`;
      throw new InputError(`${cause} Clip the covariates, or give fewer.`, 'not-converged');
    }
    const { estimates, logLikelihood, covariance } = found;
    latest[outcome] = estimates;
    const firms = countFirms(0, part.rows);
    const eventFirms = countFirms(part.rows - part.events, part.rows);
    const fitted = { ...part, firms, eventFirms, logLikelihood, coefficients: inOwnUnits(units, estimates) };
    if (covariance)
      return { ...fitted, errors: errorsInOwnUnits(units, covariance.mul(firms / Math.max(firms - 1, 1))) };
    const cause = `the covariates all but separate the ${outcome}s from the other rows`;
    notes.push(`In year ${year} ${cause}, so its slopes are penalised and have no errors.`);
    return { ...fitted, penalised: true };
  }

  function fitExits(year: number, part: HazardSample): HazardFit {
    const leavers = countFirms(part.rows - part.events, part.rows);
    const moments = leavers < FEWEST_EVENT_FIRMS ? undefined : inspectColumns(design, part.rows, units.length);
    if (typeof moments === 'object') return fit('exit', year, part, moments);
    const cause = moments
      ? `${quote(covariates[moments - 1].name)} adds nothing among the firms that did not default`
      : `only ${count(leavers, 'firm')} exited`;
    notes.push(`In year ${year} ${cause}, so every firm gets one intensity of exit.`);
    return fit('exit', year, part, CONSTANT_ALONE);
  }

  for (const { rows, defaults, exits } of sample.sets) {
    const year = years.length + 1;
    const defaulters = countFirms(rows - defaults, rows);
    const few = `only ${count(defaulters, 'firm')} defaulted in year ${year} after a row, of the ${FEWEST_EVENT_FIRMS} needed`;
    if (defaulters < FEWEST_EVENT_FIRMS) return { years, notes, obstacle: few };
    if (defaults + exits === rows) return { years, notes, obstacle: `no firm survived year ${year} after a row` };
    const moments = inspectColumns(design, rows, units.length);
    if (typeof moments === 'number') refuseRedundant(sample, moments, year);
    const fitted = { year, default: fit('default', year, { rows, events: defaults }, moments) };
    years.push(exits === 0 ? fitted : { ...fitted, exit: fitExits(year, { rows: rows - defaults, events: exits }) });
  }
  return { years, notes };
}

export function trainModel(training: Training): ForecastModel {
  const sample = buildSample(training);
  const { covariates, leftOut, leftOutNote } = sample;
  const { years, notes, obstacle } = fitYears(sample, training.eventDays.length);
  const outcomesUntil = formatDate(training.until);
  if (years.length === 0) {
    const problem = `Too few defaults or survivors to train on: up to ${outcomesUntil}, ${obstacle}.`;
    const cure = `Give more history, check that the events name the table's firms, or use the built-in forecast.`;
    throw new InputError(present([problem, leftOutNote, cure]).join(' '), 'too-few-defaults');
  }
  const thin = years.filter((year) => hasFewDefaulters(year, covariates.length));
  const counts = thin.map((year) => `${year.default.eventFirms} in year ${year.year}`).join(', ');
  const unreliable = `There are ${FEW_DEFAULTERS} (${counts}), so the coefficients are unreliable. Use fewer covariates, or more defaults.`;
  const stop = obstacle && `The curve stops at year ${years.length}, which later years repeat: ${obstacle}.`;
  return {
    format: MODEL_FORMAT,
    version: MODEL_VERSION,
    outcomesUntil,
    ...(Object.keys(training.kind).length > 0 && { trainedOn: training.kind }),
    covariates,
    ...(training.fill && { fill: training.fill }),
    years,
    leftOut,
    notes: present([leftOutNote, counts && unreliable, ...notes, stop]),
  };
}
