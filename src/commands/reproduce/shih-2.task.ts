/** Shih (2005), Table 2: four estimators of Merton's model on simulated firms. */
import { callEquityPath } from '../../core/kernel/model-kernel.js';
import { FitSlot } from '../../core/kernel/protocol.js';
import { toFitRequest } from '../../core/models/fit-request.js';
import { firstRows, fitWindows } from '../../core/models/fit-windows.js';
import { TEXTBOOK_SETTINGS } from '../../core/models/settings.js';
import { simulate } from '../../core/models/simulate.js';
import { runTasks } from '../../workers/map-tasks.js';
import { defineTask, rangesOf, type Range } from '../../workers/task.js';
import { printWrong, type Explanation, type Reproduction } from './comparison.js';
import { compareSimulation, type Estimates, type PrintedEstimator } from './sampling.js';
import type { SamplingOptions, Statistic } from './sampling.js';

const TRUTH = { asset: 10_000, drift: 0.1, sigma: 0.3, rate: 0.06, steps: 253 } as const;
export const DEBTS = [3000, 5000, 7000] as const;
const METHODS = ['two-equation', 'kmv', 'proxy', 'mle'] as const;
const PATHS_IN_PRINT = 5000;
const PATHS_PER_BATCH = 50;
const STATISTICS: readonly Statistic[] = ['mean', 'median', 'sd'];

type Method = (typeof METHODS)[number];
type PathBatch = Range & { seed: number };
type Observed = Record<'equity' | 'maturity' | 'time', Float64Array> & Record<'debt' | 'rate', number>;

/** In the order of `STATISTICS`. */
const PRINTED: Record<number, Record<Method, PrintedEstimator['printed']>> = {
  3000: {
    'two-equation': { sigma: [0.2975, 0.2991, 0.0251], 'asset error': [0.2542, 0.0, 1.8459] },
    kmv: { drift: [0.1008, 0.0949, 0.2972], sigma: [0.2999, 0.3, 0.0134], 'asset error': [-0.0083, 0.0, 0.5064] },
    proxy: {
      drift: [0.0395, 0.0315, 0.292],
      sigma: [0.2925, 0.2942, 0.0257],
      'asset error': [175.0257, 174.7085, 2.056],
    },
    mle: { drift: [0.1008, 0.0948, 0.2971], sigma: [0.2999, 0.3, 0.0137], 'asset error': [-0.0376, 0.0, 0.6147] },
  },
  5000: {
    'two-equation': { sigma: [0.2917, 0.2967, 0.048], 'asset error': [15.9458, 0.0828, 56.2363] },
    kmv: { drift: [0.1009, 0.0958, 0.2973], sigma: [0.3, 0.3, 0.0146], 'asset error': [-0.1692, 0.0, 10.221] },
    proxy: {
      drift: [0.0297, 0.0182, 0.2828],
      sigma: [0.2825, 0.2882, 0.0499],
      'asset error': [314.3872, 293.6056, 64.7591],
    },
    mle: {
      drift: [0.1041, 0.0948, 0.2964],
      sigma: [0.3113, 0.3101, 0.0188],
      'asset error': [-7.1959, -0.2892, 19.7715],
    },
  },
  7000: {
    'two-equation': { sigma: [0.2749, 0.2833, 0.077], 'asset error': [119.8667, 12.1483, 273.2714] },
    kmv: { drift: [0.1011, 0.0953, 0.2973], sigma: [0.3002, 0.3, 0.0185], 'asset error': [-0.9099, 0.0002, 49.5603] },
    proxy: {
      drift: [0.0229, -0.036, 0.2545],
      sigma: [0.2556, 0.2652, 0.0824],
      'asset error': [595.5345, 472.2824, 305.9758],
    },
    mle: {
      drift: [0.1127, 0.1118, 0.2986],
      sigma: [0.3268, 0.3275, 0.0241],
      'asset error': [-40.2969, -23.9145, 79.2341],
    },
  },
};

function explain(debt: number, method: Method, quantity: string, statistic: Statistic): Explanation | undefined {
  if (debt === 7000 && method === 'proxy' && quantity === 'drift' && statistic === 'median') {
    return printWrong('A misprint, probably of -0.0036: it is the only figure of the table with three decimals.');
  }
  if (method !== 'mle' || debt === 3000 || quantity === 'drift') return undefined;
  return printWrong(
    "The printed MLE overstates sigma at this debt, and its asset value errs with it. The likelihood's maximum lies beside the KMV estimate.",
  );
}

const TIME = Float64Array.from({ length: TRUTH.steps + 1 }, (_, step) => step / TRUTH.steps);
const MATURITY = TIME.map((time) => 2 - time);

/** A path depends on the seed and its number alone. */
export function assetPaths({ seed, first, count }: PathBatch): Float64Array[] {
  const { asset, drift, sigma, steps } = TRUTH;
  const plan = { asset, drift, steps, step: 1 / steps, seed, paths: count, firstPath: first };
  const { assets } = simulate('merton', { sigma }, plan);
  return Array.from({ length: count }, (_, path) => assets.subarray(path * TIME.length, (path + 1) * TIME.length));
}

export function observe(assets: Float64Array, debt: number): Observed {
  const { sigma, rate } = TRUTH;
  const equity = callEquityPath('merton', [sigma], assets, { debt, rate, maturities: MATURITY });
  return { equity, debt, rate, maturity: MATURITY, time: TIME };
}

/** By debt, then by method. As in the paper, the same paths serve every debt. */
function estimateBatch(batch: PathBatch): Estimates[] {
  const paths = assetPaths(batch);
  const requests = METHODS.map((method) => toFitRequest({ ...TEXTBOOK_SETTINGS, method, penalty: false }));
  return DEBTS.flatMap((debt) => {
    const firms = paths.map((assets) => observe(assets, debt));
    return requests.map((request) => {
      const fits = firms.map((series) => fitWindows(request, series, firstRows(TIME.length)).record(0));
      return {
        drift: fits.map((fit) => fit[FitSlot.Drift]),
        sigma: fits.map((fit) => fit[FitSlot.AssetVol]),
        'asset error': fits.map((fit, path) => fit[FitSlot.Asset] - paths[path][TRUTH.steps]),
      };
    });
  });
}

const task = defineTask({ name: 'commands/reproduce/shih-2', run: estimateBatch });
export default task;

export async function shih2({ seed, paths = PATHS_IN_PRINT, threads }: SamplingOptions): Promise<Reproduction> {
  const batches = rangesOf(paths, PATHS_PER_BATCH).map((batch) => ({ ...batch, seed }));
  const estimators = DEBTS.flatMap((debt) =>
    METHODS.map((method): PrintedEstimator => ({
      case: `debt ${debt}, ${method}`,
      name: `${method} at debt ${debt}`,
      printed: PRINTED[debt][method],
      explain: (quantity, statistic) => explain(debt, method, quantity, statistic),
    })),
  );
  const { asset, drift, sigma, rate, steps } = TRUTH;
  const notes = [
    `${paths} paths of ${steps} days, seed ${seed}. Assets ${asset}, drift ${drift}, sigma ${sigma}, rate ${rate}, maturity from 2 years down to 1.`,
    "two-equation is the paper's JMR-RV and proxy its EHH. The asset error is the estimate less the truth on the last day.",
  ];
  const estimates = await runTasks(task, batches, { threads });
  return compareSimulation(estimators, estimates, { count: PATHS_IN_PRINT, statistics: STATISTICS, notes });
}
