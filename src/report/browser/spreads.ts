import * as Plot from '@observablehq/plot';
import type { FittedCurve, MarketCurve, SpreadsSection } from '../spreads.js';
import { across, axis, COLOURS, figure, hover, seriesKey, strokeOf, type Key } from './chart.js';
import { tags } from './firm-table-columns.js';
import { box, note, section, type Child } from './dom.js';
import * as format from './format.js';
import { groupedTable, numberColumn, textColumn } from './table.js';

const MARKET: Key = { name: 'Market', colour: COLOURS.ink, shape: 'dot' };
const { BASIS_POINTS } = format;

interface Entry {
  curve: string;
  fit: FittedCurve;
}

function curveChart({ name, maturities, spreads, fits }: MarketCurve): HTMLElement {
  const lines = fits
    .map((fit, at) => ({ ...fit, key: seriesKey(fit.model, at) }))
    .filter(({ status }) => status === 'ok');
  const quotes = [...maturities.keys()];
  const along = (values: readonly number[]): Record<'x' | 'y', (at: number) => number> => ({
    x: (at) => maturities[at],
    y: (at) => BASIS_POINTS * values[at],
  });
  const title = (at: number): string =>
    [
      format.years(maturities[at]),
      ...[{ model: 'market', fitted: spreads }, ...lines].map(
        ({ model, fitted }) => `${model}: ${format.basisPoints(fitted[at])} bp`,
      ),
    ].join('\n');
  return figure({ title: name, keys: [MARKET, ...lines.map(({ key }) => key)] }, () => ({
    x: across('Maturity, years', { zero: true, insetRight: 6 }),
    y: axis('Spread, basis points', { grid: true, zero: true, nice: true }),
    marks: [
      lines.map(({ fitted, key }) => Plot.line(quotes, { ...along(fitted), ...strokeOf(key) })),
      Plot.dot(quotes, { ...along(spreads), r: 3.5, fill: MARKET.colour }),
      hover(quotes, { ...along(spreads), title }, Plot.pointerX),
    ],
  }));
}

function describe({ fit }: Entry): Child {
  const values = fit.parameters.map(([name, value]) => `${name}\u00a0${format.general(value)}`).join(', ');
  return [tags(fit.status === 'ok' ? fit.flags : [fit.status]), fit.message ?? values];
}

export function spreadsSections({ curves }: SpreadsSection): Child {
  const columns = [
    textColumn<Entry>('Curve', ({ curve }) => curve, 'name'),
    textColumn<Entry>('Model', ({ fit }) => fit.model),
    numberColumn<Entry>('Mean error, bp', ({ fit }) => BASIS_POINTS * fit.errors.aae, format.fixed(2)),
    numberColumn<Entry>('RMSE, bp', ({ fit }) => BASIS_POINTS * fit.errors.rmse, format.fixed(2)),
    numberColumn<Entry>('Error / spread', ({ fit }) => fit.errors.ape, format.percent(1)),
    textColumn<Entry>('Flags and parameters', describe, 'prose wide'),
  ];
  const groups = curves.map(({ name, fits }) => ({ rows: fits.map((fit) => ({ curve: name, fit })) }));
  return [
    section(
      'Market and fitted spreads',
      note("Lines join each model's spreads at the quoted maturities."),
      box('grid', curves.map(curveChart)),
    ),
    section('Errors and parameters', groupedTable(columns, groups)),
  ];
}
