import type { CurveFit } from './fit-curve.task.js';
import { isFirmModel } from '../../core/curves/curve-models.js';
import { groupBy, mean } from '../../core/stats/samples.js';
import { snakeCase } from '../../io/write/index.js';
import { COLOURS, seriesChart, seriesKey } from '../../report/charts.js';
import * as format from '../../report/format.js';
import { box, conclusion, note, section, tags } from '../../report/markup.js';
import { cutShort } from '../../report/numbers.js';
import type { Child, Key, PageContent, Point } from '../../report/page.js';
import { groupedTable, numberColumn, textColumn } from '../../report/tables.js';

const MOST_CURVES = 100;
const MARKET: Key = { name: 'Market', colour: COLOURS.ink, shape: 'dot' };
const { BASIS_POINTS } = format;

function curveChart(fits: readonly CurveFit[]): Child {
  const { name, maturities, spreads } = fits[0].curve;
  const along = (values: readonly number[]): Point[] =>
    maturities.map((x, at) => ({ x, y: BASIS_POINTS * values[at] }));
  const lines = fits.flatMap(({ model, status, fitted }, at) =>
    status === 'ok' ? { key: seriesKey(model, at), points: along(fitted) } : [],
  );
  return seriesChart({
    title: name,
    x: { label: 'Maturity, years', text: format.years, zero: true, insetRight: 6 },
    y: { label: 'Spread, basis points', text: (spread) => `${format.fixed(1)(spread)} bp`, zero: true, nice: true },
    series: [{ key: MARKET, points: along(spreads), style: { r: 3.5 } }, ...lines],
  });
}

function describe({ model, params, asset, rate, recovery = 0, status, flags, message }: CurveFit): Child {
  const values = Object.entries({ ...params, ...(isFirmModel(model) ? { asset, rate } : { recovery }) })
    .filter(([, value]) => Number.isFinite(value))
    .map(([name, value]) => `${snakeCase(name)}\u00a0${format.general(Number(value))}`);
  return [tags(status === 'ok' ? flags : [status]), message ?? values.join(', ')];
}

/** Models are compared on the curves that each of them fitted. */
function conclude(curves: readonly CurveFit[][]): string {
  const all = curves.flat();
  const models = [...new Set(all.filter(({ status }) => status === 'ok').map(({ model }) => model))];
  const common = curves.filter((fits) => fits.filter(({ status }) => status === 'ok').length === models.length);
  const failed = all.filter(({ status }) => status !== 'ok').length;
  const failures = failed > 0 ? ` ${format.counted(failed, 'fit')} failed.` : '';
  if (models.length === 0 || common.length === 0) return `No curve was fitted by every model.${failures}`;
  const errorOf = (model: string): number =>
    mean(common.map((fits) => Number(fits.find((fit) => fit.model === model)?.errors.aae)));
  // The piecewise model fits every quote by construction, so it is left out of the ranking.
  const ranked = models.length > 1 ? models.filter((model) => model !== 'piecewise') : models;
  const [best, ...others] = ranked.toSorted((a, b) => errorOf(a) - errorOf(b));
  const miss = (model: string): string => `${format.fixed(1)(BASIS_POINTS * errorOf(model))} bp`;
  const rivals = others.map((model) => `${miss(model)} for ${model}`).join(', ');
  const over = `a mean error of ${miss(best)} over ${format.counted(common.length, 'curve')}`;
  return `${rivals ? `${best} fits best, with ${over}, against ${rivals}` : `${best} fits with ${over}`}.${failures}`;
}

export function spreadsContent(fits: readonly CurveFit[]): PageContent {
  const curves = [...groupBy(fits, ({ curve }) => curve.name).values()];
  const shown = curves.slice(0, MOST_CURVES);
  const groups = shown.map((rows) => ({ rows }));
  const errors = groupedTable(groups, [
    textColumn('Curve', ({ curve }) => curve.name, 'name'),
    textColumn('Model', 'model'),
    numberColumn('Mean error, bp', ({ errors }) => BASIS_POINTS * errors.aae, format.fixed(2)),
    numberColumn('RMSE, bp', ({ errors }) => BASIS_POINTS * errors.rmse, format.fixed(2)),
    numberColumn('Error / spread', ({ errors }) => errors.ape, format.percent(1)),
    textColumn('Flags and parameters', describe, 'prose wide'),
  ]);
  const charts = [
    note("Lines join each model's spreads at the quoted maturities."),
    box('grid', shown.map(curveChart)),
  ];
  return {
    title: 'Spread calibration report',
    body: [
      conclusion(conclude(curves)),
      section('Market and fitted spreads', charts),
      section('Errors and parameters', errors),
    ],
    omissions: cutShort(curves, MOST_CURVES, 'curves'),
  };
}
