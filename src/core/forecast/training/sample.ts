/** The training rows, clipped, scaled and put in the order that the regressions need. */
import { addMonths, formatDate } from '../../../dates.js';
import { InputError } from '../../../errors.js';
import { option } from '../../../option-names.js';
import { remembered } from '../../../remember.js';
import { count, present, quote } from '../../../wording.js';
import { HazardDesign } from '../../kernel/hazard-kernel.js';
import { INTERCEPT_UNITS, standardise, type Units } from '../../stats/design.js';
import { isPresent, pick, rowsWhere } from '../../stats/samples.js';
import { clamp } from '../inputs.js';
import type { Covariate } from '../model.js';
import { describeCovariate } from './bounds.js';
import type { Training } from './history.js';

/** Rows at risk in one year. The last `defaults` of them default in it, and the `exits` before those exit. */
type RiskSet = Record<'rows' | 'defaults' | 'exits', number>;

export interface TrainingSample {
  design: HazardDesign;
  covariates: Covariate[];
  units: Units[];
  /** In the design's order. */
  firmOfRow: Int32Array;
  /** One for each year. */
  sets: RiskSet[];
  /** The rows at risk that lack a covariate, and a note on them. */
  leftOut: number;
  leftOutNote: string | false;
}

const CENSORED = 0;
const EXITED = 1;
const DEFAULTED = 2;
const ENDINGS = 3;

/**
 * How each row's time at risk ends, as a rank: rows at risk for more years come first, and within a year those that
 * default come last. -1 for a row that is never at risk. A year that ends after `until` is dropped whatever happened
 * in it, as keeping its defaults alone would overstate the PD.
 */
function rankEndings({ firmOfRow, days, eventDays, areExits, years, until }: Training): Int32Array {
  const yearEnds = remembered((day: number) =>
    Array.from({ length: years + 1 }, (_, year) => addMonths(day, 12 * year)),
  );
  return firmOfRow.map((firm, row) => {
    const ends = yearEnds(days[row]);
    let lastYear = 0;
    while (lastYear < years && eventDays[firm] > ends[lastYear] && ends[lastYear + 1] <= until) lastYear++;
    const ending = eventDays[firm] > ends[lastYear] ? CENSORED : areExits[firm] ? EXITED : DEFAULTED;
    return lastYear === 0 ? -1 : ENDINGS * (years - lastYear) + ending;
  });
}

/** Sorts `rows` by rank. Each year's risk set is then a prefix of the order, so no regression has to copy rows. */
function orderByEnding(rows: Int32Array, ranks: Int32Array, years: number): { order: Int32Array; sets: RiskSet[] } {
  const starts = new Int32Array(ENDINGS * years + 1);
  for (let at = 0; at < rows.length; at++) starts[ranks[rows[at]] + 1]++;
  for (let rank = 1; rank < starts.length; rank++) starts[rank] += starts[rank - 1];
  const sets = Array.from({ length: years }, (_, year) => {
    const [, exited, defaulted, end] = starts.subarray(ENDINGS * (years - 1 - year));
    return { rows: end, defaults: end - defaulted, exits: defaulted - exited };
  });
  const order = new Int32Array(rows.length);
  for (let at = 0; at < rows.length; at++) order[starts[ranks[rows[at]]]++] = rows[at];
  return { order, sets };
}

function rowsAtRisk({ days, until }: Training, ranks: Int32Array): Int32Array {
  const rows = rowsWhere(ranks.length, (row) => ranks[row] >= 0);
  if (rows.length > 0) return rows;
  const message = days.some(isPresent)
    ? `No row is a year or more before ${formatDate(until)} and before its firm's event, so no outcome is known. Give earlier rows, or a later ${option('outcomesUntil')}.`
    : 'There is no row with a firm and a date to train on. Give a history of scores.';
  throw new InputError(message, 'no-data');
}

export function buildSample(training: Training): TrainingSample {
  const given = training.covariates;
  const ranks = rankEndings(training);
  const atRisk = rowsAtRisk(training, ranks);
  const blanks = given.map(({ values, clip }) => {
    let found = 0;
    for (let at = 0; at < atRisk.length; at++) {
      // An infinite value can be used only if a bound will take its place.
      if (clip ? isPresent(values[atRisk[at]]) : Number.isFinite(values[atRisk[at]])) continue;
      ranks[atRisk[at]] = -1;
      found++;
    }
    return found;
  });
  const rows = rowsWhere(ranks.length, (row) => ranks[row] >= 0);
  if (rows.length === 0) {
    const worst = blanks.indexOf(Math.max(...blanks));
    const cause = `${quote(given[worst].name)} is empty on ${blanks[worst]} of ${count(atRisk.length, 'row')}`;
    throw new InputError(`No row has every covariate: ${cause}. Leave it out of ${option('x')}.`, 'no-data', 'x');
  }
  const room = new Float64Array(rows.length);
  const covariates = given.map((column) => describeCovariate(column, rows, room));
  const { order, sets } = orderByEnding(rows, ranks, training.years);
  const firmOfRow = pick(training.firmOfRow, order);
  const design = new HazardDesign(firmOfRow, training.eventDays.length, given.length + 1);
  design.column(0).fill(1);
  const units = covariates.map(({ low = -Infinity, high = Infinity, median }, term) => {
    const column = design.column(term + 1);
    const { values } = given[term];
    for (let at = 0; at < order.length; at++) column[at] = clamp(values[order[at]], low, high);
    return standardise(column, median);
  });
  const leftOut = atRisk.length - rows.length;
  const causes = present(given.map(({ name }, at) => blanks[at] > 0 && `${quote(name)} on ${blanks[at]}`)).join(', ');
  const leftOutNote =
    leftOut > 0 && `Left out of training: ${count(leftOut, 'row')} with a missing covariate (${causes}).`;
  return { design, covariates, units: [INTERCEPT_UNITS, ...units], firmOfRow, sets, leftOut, leftOutNote };
}
