/** Mo (2016), Tables 8 and 9: estimators of the stable law on simulated samples. */
import { fitStableLaw, stableLaw } from '../../core/stable-law/index.js';
import { runTasks } from '../../workers/map-tasks.js';
import { defineTask, rangesOf, type Range } from '../../workers/task.js';
import { printWrong, type Explanation, type Reproduction } from './comparison.js';
import { compareSimulation, MOST_PATHS, type Estimates, type PrintedEstimator } from './sampling.js';
import type { SamplingOptions, Statistic } from './sampling.js';

const TRUTH = { alpha: 1.2, beta: 0.5, scale: 1, location: 0, parameterization: 'S1' } as const;
const PARAMETERS = ['alpha', 'beta', 'scale', 'location'] as const;
const SAMPLES_IN_PRINT = 100;
const SAMPLES_PER_BATCH = 2;
const STATISTICS: readonly Statistic[] = ['mean', 'sd'];
const COLUMNS = {
  mcculloch: 'MC',
  'kogon-williams': 'CFE',
  mle: 'MLE',
  'density-matching': 'IndIn',
  indirect: 'IndIn',
} as const;
const METHODS = Object.keys(COLUMNS) as Method[];

type Method = keyof typeof COLUMNS;
/** In the order of `STATISTICS`. */
type PrintedTable = Record<(typeof COLUMNS)[Method], PrintedEstimator['printed']>;

const TABLE_8: PrintedTable = {
  MC: { alpha: [1.1961, 0.059], beta: [0.4999, 0.074], scale: [0.9875, 0.0495], location: [-1.5424, 0.0554] },
  CFE: { alpha: [1.1956, 0.0464], beta: [0.4925, 0.1057], scale: [0.9932, 0.0444], location: [-1.5421, 0.0534] },
  MLE: { alpha: [1.2015, 0.0492], beta: [0.4939, 0.0597], scale: [0.9971, 0.0346], location: [-0.1829, 0.0512] },
  IndIn: { alpha: [1.3025, 0.1384], beta: [0.3434, 0.3861], scale: [1.1054, 0.1953], location: [-1.405, 0.5693] },
};

const TABLE_9: PrintedTable = {
  MC: { alpha: [1.1974, 0.1925], beta: [0.4742, 0.2496], scale: [1.0091, 0.1753], location: [-1.523, 0.1854] },
  CFE: { alpha: [1.2094, 0.1771], beta: [0.4901, 0.2767], scale: [1.0107, 0.1616], location: [-1.5058, 0.1648] },
  MLE: { alpha: [1.2056, 0.1665], beta: [0.4743, 0.2225], scale: [1.0006, 0.1212], location: [1.7595, 0.1512] },
  IndIn: { alpha: [1.2449, 0.1861], beta: [0.2005, 0.3448], scale: [1.051, 0.1966], location: [-1.3621, 0.3188] },
};

const METHOD_GAPS: Partial<Record<Method, string>> = {
  'density-matching':
    "This is the paper's IndIn as it is described, and it does not give the printed column: it is biased towards a low alpha. The paper's search is not specified, so the cause is unknown.",
  indirect:
    "This is indirect inference by simulation, which is consistent. The paper's IndIn matches densities instead, so the two need not agree.",
};

function explain(method: Method, parameter: string, statistic: Statistic): Explanation | undefined {
  if (method === 'mle' && parameter === 'location' && statistic === 'mean') {
    return printWrong(
      'The printed mean fits neither convention: the truth is -1.539 in S0 and 0 in S1, and the printed sd is that of an S0 location.',
    );
  }
  const reason = METHOD_GAPS[method];
  return reason === undefined ? undefined : { verdict: 'differs', reason };
}

/** By method. A sample depends on the seed and its number alone. */
function estimateBatch({ seed, size, first, count }: Range & { seed: number; size: number }): Estimates[] {
  const seeds = Array.from({ length: count }, (_, at) => 2 * (seed * MOST_PATHS + first + at));
  const samples = seeds.map((own) => stableLaw.sample(size, { ...TRUTH, seed: own }));
  return METHODS.map((method) => {
    // Indirect inference simulates too, and must not draw the very numbers that it is fitting.
    const fits = samples.map((sample, at) => fitStableLaw(sample, { method, seed: seeds[at] + 1 }).params);
    return Object.fromEntries(PARAMETERS.map((name) => [name, fits.map((fit) => fit[name])]));
  });
}

const task = defineTask({ name: 'commands/reproduce/mo-estimators', run: estimateBatch });
export default task;

export async function compareEstimators(size: 1000 | 100, options: SamplingOptions): Promise<Reproduction> {
  const { seed, paths = SAMPLES_IN_PRINT, threads } = options;
  const batches = rangesOf(paths, SAMPLES_PER_BATCH).map((batch) => ({ ...batch, seed, size }));
  const estimators = METHODS.map((method): PrintedEstimator => ({
    case: `${method} (${COLUMNS[method]})`,
    name: method,
    printed: (size === 1000 ? TABLE_8 : TABLE_9)[COLUMNS[method]],
    explain: (parameter, statistic) => explain(method, parameter, statistic),
  }));
  const { alpha, beta, scale, location } = TRUTH;
  const notes = [
    `${paths} samples of ${size} values, seed ${seed}. Alpha ${alpha}, beta ${beta}, scale ${scale}, location ${location} in S1.`,
    'Estimates are in S0, where that location is -1.539: the printed means near -1.54 are no bias.',
  ];
  const estimates = await runTasks(task, batches, { threads });
  return compareSimulation(estimators, estimates, { count: SAMPLES_IN_PRINT, statistics: STATISTICS, notes });
}
