/** npx tsx bench/studies/cev-quarters.ts: the quartiles of beta by each CEV method, on the same simulated firms. */
import type { MethodName, Series } from '../../src/index.js';
import { library } from '../library.js';

const { fit, price, simulate } = library;
const FIRMS = 200;
const DAYS_PER_QUARTER = 63;
const DAYS = 15 * DAYS_PER_QUARTER;
const TERMS = { debt: 50, rate: 0.03, maturity: 1 };
const BETAS = [0.5, 1.14, 1.5];

interface SimulatedFirm {
  prices: Series;
  /** The last eight quarter-ends, each with the model's own instantaneous volatility of equity. */
  exactQuarters: Series;
}

/** The firms whose assets stay above half of the debt. */
function survivors(beta: number): SimulatedFirm[] {
  const params = { sigma: 0.25, beta, referenceAsset: 100 };
  const firms: SimulatedFirm[] = [];
  for (let firstPath = 0; firms.length < FIRMS && firstPath < 100 * FIRMS; firstPath++) {
    const { assets } = simulate('cev', params, { asset: 100, drift: 0.08, paths: 1, steps: DAYS, seed: 1, firstPath });
    if (assets.some((asset) => asset < TERMS.debt / 2)) continue;
    const values = Array.from(assets, (asset) => price('cev', params, { ...TERMS, asset }));
    const ends = Array.from({ length: 8 }, (_, quarter) => DAYS - (7 - quarter) * DAYS_PER_QUARTER);
    const equityVol = ends.map(
      (day) => (params.sigma * 100 * (assets[day] / 100) ** beta * values[day].delta) / values[day].equity,
    );
    firms.push({
      prices: { ...TERMS, equity: values.map(({ equity }) => equity) },
      exactQuarters: { ...TERMS, equity: ends.map((day) => values[day].equity), equityVol },
    });
  }
  return firms;
}

function quartiles(series: Series[], method: MethodName): string {
  const betas = series
    .map((firm) => fit(firm, { model: 'cev', method, penalty: false }).params.beta)
    .sort((a, b) => a - b);
  if (!betas.every(Number.isFinite)) throw new Error(`A fit by ${method} failed.`);
  const [low, median, high] = [0.25, 0.5, 0.75].map((share) => betas[Math.floor(share * betas.length)].toFixed(2));
  return `${median} (${low} to ${high})`;
}

const RUNS: [MethodName, keyof SimulatedFirm, string][] = [
  ['mle', 'prices', 'daily prices'],
  ['equivalent-vol', 'prices', 'daily prices'],
  ['vol-regression', 'prices', 'daily prices'],
  ['equivalent-vol', 'exactQuarters', 'exact volatilities'],
  ['vol-regression', 'exactQuarters', 'exact volatilities'],
];
const samples = BETAS.map(survivors);
const header = ['Method', 'Data', ...BETAS.map((beta) => `True beta ${beta}`)];
const rows = RUNS.map(([method, data, label]) => [
  `\`${method}\``,
  label,
  ...samples.map((firms) =>
    quartiles(
      firms.map((firm) => firm[data]),
      method,
    ),
  ),
]);
console.log([header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n'));
