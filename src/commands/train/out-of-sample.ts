/** Judges a trained model on rows that it was not trained on. */
import { isPresent } from '../../core/stats/samples.js';
import { fromCalendar, toCalendar } from '../../dates.js';
import { isInputError } from '../../errors.js';
import type { JudgedColumn, TableValidation } from '../validate/types.js';
import { DEFAULTS, validateTable } from '../validate/validate-table.js';
import type { TrainingRun } from './command.js';
import { walkForward, type Walk } from './walk-forward.js';

export const TRAINED = 'trained';
export const BUILT_IN = 'built-in';

export interface OutOfSample {
  walk: Walk;
  /** Its series are `TRAINED` and, where the table has that forecast, `BUILT_IN`. */
  validation: TableValidation;
}

/** Retrains yearly, from the year of the middle row, or from the first later year with enough defaults before it. */
function defaultWalk(run: TrainingRun): Walk {
  const days = run.training.days.filter(isPresent).sort();
  const lastYear = toCalendar(Math.min(run.training.until, days[days.length - 1])).year;
  for (let { year } = toCalendar(days[days.length >> 1]); ; year++) {
    try {
      return walkForward(run, fromCalendar(year, 1, 1) as number, 'year', 1);
    } catch (error) {
      if (!isInputError(error) || year >= lastYear) throw error;
    }
  }
}

function judged(name: string, values: Float64Array): JudgedColumn {
  return { name, riskier: 'high', values, pd: { name, values } };
}

async function builtInColumn({ table, horizon }: TrainingRun['table'], { rows }: Walk): Promise<JudgedColumn[]> {
  if (!table.find('pd_forecast') || !table.find('forecast_tier')) return [];
  const pds = await table.numbers('pd_forecast');
  const tiers = await table.text('forecast_tier');
  const values = Float64Array.from(rows, ({ row, horizon: years }) =>
    tiers[row] !== 'trained' && horizon[row] === years ? pds[row] : NaN,
  );
  return values.some(Number.isFinite) ? [judged(BUILT_IN, values)] : [];
}

/** Validates the run's walk forward, or else a default one. Throws an InputError if there is too little to judge. */
export async function judgeOutOfSample(run: TrainingRun): Promise<OutOfSample> {
  const { table, events, training, walk = defaultWalk(run) } = run;
  const texts = [table.firm, table.model, table.method, table.flags, table.rating];
  const [firm, model, method, flags, rating] = texts.map((column) => walk.rows.map(({ row }) => column[row]));
  const day = Float64Array.from(walk.rows, ({ row }) => table.day[row]);
  const horizon = Float64Array.from(walk.rows, (row) => row.horizon);
  const pds = Float64Array.from(walk.rows, ({ pd }) => pd);
  const columns = [judged(TRAINED, pds), ...(await builtInColumn(table, walk))];
  // Firms that defaulted before the first cut are not missing from the scores.
  const firms = new Set(firm);
  const defaults = new Map([...events.defaults].filter(([name]) => firms.has(name)));
  const outcomes = { events: defaults, until: training.until, completeOnly: true };
  const scores = { firm, day, model, method, horizon, flags, rating, columns, outcomes };
  return { walk, validation: validateTable(scores, { ...DEFAULTS, horizons: [...new Set(horizon)] }) };
}
