/** Calibrations as tables: one whole table for programs, and narrow titled ones for people. */
import { isFirmModel, unknownNames } from '../../core/curves/curve-models.js';
import { groupBy } from '../../core/stats/samples.js';
import type { Output } from '../definition.js';
import { fieldsOf, renderTables, tabulate, type Fields, type Records, type TitledTable } from '../records.js';
import type { CurveFit } from './fit-curve.task.js';

const BASIS_POINTS = 1e4;
const ERRORS = 'curve model status aaeBp ape arpe rmseBp flags';
const TYPES: Fields = {
  ...fieldsOf('text', 'curve model status flags atBound unidentified message'),
  points: 'integer',
};

/** The parameter columns depend only on the models, and not on which fits succeed. */
function parameterNames(fits: readonly CurveFit[]): string {
  const models = new Set(fits.map(({ model }) => model));
  const names = [...models].flatMap((model) => (model === 'piecewise' ? 'hazard' : unknownNames(model)));
  return [...new Set(names)].join(' ');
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
export function wholeTable(fits: readonly CurveFit[], summary: boolean = false): Output {
  const records = fits.flatMap((fit) => {
    const whole = fitRecord(fit);
    if (summary) return whole;
    const points = pointRecords(fit);
    return points.length === 0 ? { ...whole, fitted: NaN, pd: NaN } : points.map((point) => ({ ...whole, ...point }));
  });
  const ofFit = `points rate recovery ${parameterNames(fits)} aae ape arpe rmse atBound unidentified message`;
  const names = `curve model status flags ${summary ? ofFit : `maturity spread fitted pd ${ofFit}`}`;
  return tabulate({ fields: TYPES, records }, names);
}

export function view(all: readonly CurveFit[], { summary }: { summary?: boolean }): AsyncGenerator<string> {
  const table = (records: object[]): Records => ({ fields: TYPES, records });
  const tables: TitledTable[] = [['Errors', table(all.map(fitRecord)), ERRORS]];
  const fitted = all.filter(({ status }) => status === 'ok');
  for (const [model, fits] of groupBy(fitted, (fit) => fit.model)) {
    const parameters = `curve ${parameterNames(fits)} atBound unidentified`;
    if (model !== 'piecewise') tables.push([`Parameters of ${model}`, table(fits.map(fitRecord)), parameters]);
    const points = table(summary ? [] : fits.flatMap(pointRecords));
    tables.push([`Spreads and risk-neutral PD under ${model}`, points, 'curve maturity spread fitted pd hazard']);
  }
  return renderTables(tables);
}
