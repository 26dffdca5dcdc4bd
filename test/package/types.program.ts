/** Compiled, never run. Each line under `@ts-expect-error` must be refused, and all others accepted. */
import {
  fit,
  greeks,
  impliedAsset,
  InputError,
  openMarket,
  price,
  readPanel,
  scorePanel,
  simulate,
  solveSnapshot,
} from 'firmvalue';
import type { Fit, FitOptions, ForecastModel, ModelName, ModelParams, Panel, PanelScore, Params } from 'firmvalue';
import * as core from 'firmvalue/core';

const firm = { asset: 100, debt: 70, rate: 0.03, maturity: 1 };
const series = { equity: [30, 31, 29], debt: 70, rate: 0.03 };
const plan = { asset: 100, drift: 0, paths: 1, steps: 1, seed: 1 };
const kou: ModelParams<'kou'> = { sigma: 0.2, lambda: 5, p: 0.3, eta1: 40, eta2: 20 };

// Types follow the model.
price('kou', kou, firm);
price('barrier', { sigma: 0.2, barrierRatio: 0.5 }, firm);
price('barrier', { sigma: 0.2, barrierRatio: 0.5, rebate: 1 }, firm);
// @ts-expect-error: four parameters are missing
price('kou', { sigma: 0.2 }, firm);
// @ts-expect-error: in the core too
core.price('kou', { sigma: 0.2 }, firm);
// @ts-expect-error: no parameter of Merton's
price('merton', { sigma: 0.2, lambda: 5 }, firm);
// @ts-expect-error: misspelt
greeks('cev', { sigma: 0.2, bta: 0.5 }, firm);
// @ts-expect-error: no number
impliedAsset('merton', { sigma: '0.2' }, { ...firm, equity: 30 });
// @ts-expect-error: another model's
simulate('stable', kou, plan);

export const lambda: number = fit(series, { model: 'kou' }).params.lambda;
export const beta: number = core.fit(series, { model: 'cev', horizons: [1] }).params.beta;
export const forecast: number = core.solveSnapshot({ ...firm, equity: 3, equityVol: 0.8 }).pdForecast;
// @ts-expect-error: a setting may be absent
export const rebate: number = fit(series, { model: 'barrier' }).params.rebate;

export const fitted: ModelParams<'kou'> = fit(series, { model: 'kou' }).params;

// A value typed Params is checked only at run time.
declare const [model, params, record, options]: [ModelName, Params, Record<string, number>, FitOptions];
price(model, params, firm);
price(model, { sigma: 0.2 }, firm);
price('kou', record, firm);
price('kou', { ...kou, sigma: 0.3 }, firm);
price('kou', JSON.parse('{}'), firm);
price('kou', Object.fromEntries([['sigma', 0.2]]), firm);
price('kou', fit(series, { model: 'kou' }).params, firm);
price('kou', { ...fit(series, { model: 'kou' }).params, lambda: 0 }, firm);
greeks('merton', solveSnapshot({ ...firm, equity: 3, equityVol: 0.8 }).params, firm);
simulate(model, fit(series, { model, fixed: record }).params, plan);

export const fits: Fit[] = [fit(series), fit(series, { model: 'cts' }), ...[series].map((one) => fit(one, options))];
export const byName = (name: string): number | undefined => fit(series, { model: 'kou' }).params[name];
export const values: number[] = Object.values({ ...params, ...record });
export const entries: [string, number][] = Object.entries(fit(series, { model: 'kou' }).params);
export const plain: Record<string, number> = params;
export const given: Parameters<typeof price> = ['kou', record, firm];
export const returned: ReturnType<typeof fit> = fit(series, { model: 'kou' });
export const pricer: (model: ModelName, params: Params, on: typeof firm) => { pd: number } = price;

export function best(models: ModelName[]): Fit {
  let leader = fit(series);
  for (const each of models) leader = fit(series, { model: each });
  return leader;
}

export function priceAny<Name extends ModelName>(name: Name, values: Params): number {
  return price(name, values, firm).pd;
}

export function wrap<Own extends Params, Plain extends Record<string, number>>(own: Own, plain: Plain): number {
  simulate('kou', own, plan);
  greeks(model, plain, firm);
  return price('kou', own, firm).pd + impliedAsset('kou', plain, { ...firm, equity: 30 });
}

export function wrapKnown<Known extends { sigma: number }>(known: Known): number {
  return price('merton', known, firm).pd;
}

declare const panel: Panel;
export const scores: AsyncGenerator<PanelScore> = scorePanel(panel, { ...options, threads: 1 });
export const refusal: Error = new InputError('A message.', 'invalid-value');

// A score knows its fields, and its status says whether it has numbers.
for await (const score of scorePanel(await readPanel('panel.csv', { keep: ['sector', 'book_value'] }))) {
  const kept: unknown[] = [score.sector, score.bookValue, score.sigmaSe, score.lambdaPlus];
  if (score.status === 'ok') kept.push(score.dd.toFixed(2));
  // @ts-expect-error: it may have no numbers
  score.dd.toFixed(2);
  // @ts-expect-error: misspelt
  kept.push(score.pdForcast);
}
for await (const { sector } of scorePanel('panel.csv', { rate: 0.03, keep: ['sector'], every: 'year' })) String(sector);

// Rows may be typed by an interface, and a literal may have kept columns.
interface Tick {
  firm: string;
  date: string;
  equity: number;
}
declare const ticks: Tick[];
const market = await openMarket({ records: ticks });
await market.update(ticks);
await market.update([{ firm: 'A', date: '2024-01-02', equity: 1, sector: 'Banks' }]);
// @ts-expect-error: text for a number
await market.update([{ firm: 'A', date: '2024-01-02', equity: '1' }]);

declare const trained: ForecastModel;
export const fill: 'median' | undefined = trained.fill;
