import type { CurveFit } from './fit-curve.task.js';
import { isFirmModel } from '../../core/curves/curve-models.js';
import { groupBy } from '../../core/stats/samples.js';
import { snakeCase } from '../../io/write/index.js';
import { cutShort } from '../../report/numbers.js';
import type { PageContent } from '../../report/page.js';

const MOST_CURVES = 100;

export type ShownFit = CurveFit & { parameters: [name: string, value: number][] };

function withParameters(fit: CurveFit): ShownFit {
  const { model, params, asset, rate, recovery = 0 } = fit;
  const values = Object.entries({ ...params, ...(isFirmModel(model) ? { asset, rate } : { recovery }) });
  const numbers = values.filter(([, value]) => Number.isFinite(value));
  return { ...fit, parameters: numbers.map(([name, value]) => [snakeCase(name), Number(value)]) };
}

/** The section has a list of fits for each curve. */
export function spreadsContent(fits: readonly CurveFit[]): PageContent {
  const curves = [...groupBy(fits, ({ curve }) => curve.name).values()];
  const sections = { calibrate: curves.slice(0, MOST_CURVES).map((own) => own.map(withParameters)) };
  return { title: 'Spread calibration report', sections, omissions: cutShort(curves, MOST_CURVES, 'curves') };
}
