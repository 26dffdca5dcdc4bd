/** Calibrations as tables: one whole table for programs, and narrow titled ones for people. */
import { isFirmModel, unknownNames } from '../../core/curves/curve-models.js';
import { fieldsOf, renderTables, type Fields, type Records, type TitledTable } from '../records.js';
import type { CurveFit } from './fit-curve.task.js';

const BASIS_POINTS = 1e4;
const ERRORS: Fields = {
  ...fieldsOf('text', 'curve model status'),
  ...fieldsOf('number', 'aaeBp ape arpe rmseBp'),
  flags: 'text',
};
const POINTS: Fields = { curve: 'text', ...fieldsOf('number', 'maturity spread fitted pd hazard') };

/** The parameter columns depend only on the models, and not on which fits succeed. */
function parameterNames(fits: readonly CurveFit[]): string[] {
  const models = new Set(fits.map(({ model }) => model));
  return [...new Set([...models].flatMap((model) => (model === 'piecewise' ? 'hazard' : unknownNames(model))))];
}

function fitRecord(fit: CurveFit): object {
  const { curve, model, params, errors, rate, recovery = 0 } = fit;
  return {
    ...fit,
    ...params,
    ...errors,
    ...(isFirmModel(model) ? { rate, recovery: NaN } : { rate: NaN, recovery }),
    curve: curve.name,
    points: curve.spreads.length,
    aaeBp: errors.aae * BASIS_POINTS,
    rmseBp: errors.rmse * BASIS_POINTS,
  };
}

function pointRecords({ curve, model, params, fitted, pd }: CurveFit): object[] {
  return curve.maturities.map((maturity, at) => ({
    ...{ curve: curve.name, model, maturity, spread: curve.spreads[at], fitted: fitted[at], pd: pd[at] },
    ...('hazards' in params && typeof params.hazards === 'object' && { hazard: params.hazards[at] }),
  }));
}

/** A row for each fit in a summary. Otherwise a row for each maturity, which repeats the figures of its fit. */
export function wholeTable(fits: readonly CurveFit[], summary: boolean = false): Records {
  const fields: Fields = {
    ...fieldsOf('text', 'curve model status flags'),
    ...(!summary && fieldsOf('number', 'maturity spread fitted pd')),
    points: 'integer',
    ...fieldsOf('number', ['rate recovery', ...parameterNames(fits), 'aae ape arpe rmse'].join(' ')),
    ...fieldsOf('text', 'atBound unidentified message'),
  };
  const records = fits.flatMap((fit) => {
    const whole = fitRecord(fit);
    if (summary) return whole;
    const points = pointRecords(fit);
    return points.length === 0 ? { ...whole, fitted: NaN, pd: NaN } : points.map((point) => ({ ...whole, ...point }));
  });
  return { fields, records };
}

export function view(all: readonly CurveFit[], { summary }: { summary?: boolean }): AsyncGenerator<string> {
  const tables: TitledTable[] = [['Errors', { fields: ERRORS, records: all.map(fitRecord) }]];
  const fitted = all.filter(({ status }) => status === 'ok');
  for (const model of new Set(fitted.map((fit) => fit.model))) {
    const fits = fitted.filter((fit) => fit.model === model);
    const parameters = ['curve', ...parameterNames(fits), 'atBound unidentified'].join(' ');
    if (model !== 'piecewise') tables.push([`Parameters of ${model}`, wholeTable(fits, true), parameters]);
    const records = summary ? [] : fits.flatMap(pointRecords);
    tables.push([`Spreads and risk-neutral PD under ${model}`, { fields: POINTS, records }]);
  }
  return renderTables(tables);
}
