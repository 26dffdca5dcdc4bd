/** The file that holds a trained forecast. Users keep these for years: every version ever written must stay readable. */
import { show, wrongValue } from '../../checks.js';
import { InputError, isInputError, type ErrorCode } from '../../errors.js';
import { DATE } from '../options/kinds.js';
import { parseJson, record } from '../shapes.js';
import { MODEL, MODEL_FORMAT, MODEL_VERSION, type ForecastModel, type HazardFit } from './model.js';

export function formatForecast(model: ForecastModel): string {
  return `${JSON.stringify(checkForecast(model), undefined, 2)}\n`;
}

/** `lengths` are the numbers of coefficients that the fit may have. */
function checkLengths(path: string, { coefficients: { length }, errors }: HazardFit, lengths: readonly number[]): void {
  const wanted = `${lengths[0]}, one more than the covariates`;
  if (!lengths.includes(length)) throw wrongValue(`The length of ${path}.coefficients`, wanted, length);
  if (errors && errors.length !== length) throw wrongValue(`The length of ${path}.errors`, `${length}`, errors.length);
}

function checkContents(value: unknown): ForecastModel {
  const model = record<ForecastModel>(MODEL)('', value);
  DATE.check('outcomesUntil', model.outcomesUntil);
  model.covariates.forEach(({ low = -Infinity, high = Infinity, median }, at) => {
    if (median < low || median > high) throw wrongValue(`covariates[${at}].median`, 'between low and high', median);
  });
  const terms = model.covariates.length + 1;
  model.years.forEach(({ year, exit, default: fit }, at) => {
    if (year !== at + 1) throw wrongValue(`years[${at}].year`, String(at + 1), year);
    checkLengths(`years[${at}].default`, fit, [terms]);
    if (exit) checkLengths(`years[${at}].exit`, exit, [terms, 1]);
  });
  return model;
}

/** Checks a parsed model, and gives a copy. `name` stands for it in messages. */
export function checkForecast(value: unknown, name: string = 'The model'): ForecastModel {
  const refuse = (problem: string, code: ErrorCode = 'malformed-file'): InputError =>
    new InputError(`${name} ${problem}`, code, 'forecast');
  const { format, version } = (value ?? {}) as Record<string, unknown>;
  if (format === 'firmvalue-pd-map') throw refuse('is a PD map, not a forecast model. Write one with firmvalue train.');
  if (format !== MODEL_FORMAT) throw refuse('is not a forecast model. Write one with firmvalue train.');
  if (typeof version === 'number' && version > MODEL_VERSION) {
    const cause = `has format version ${version}, which is newer than the version ${MODEL_VERSION} that this release reads.`;
    throw refuse(`${cause} Upgrade firmvalue, or train the model again.`, 'newer-version');
  }
  try {
    if (version !== MODEL_VERSION) throw new InputError(`Its version is ${show(version)}.`, 'invalid-value');
    return checkContents(value);
  } catch (error) {
    throw isInputError(error) ? refuse(`is damaged. ${error.message} Restore it, or train the model again.`) : error;
  }
}

/** `name` stands for the text in messages. */
export function parseForecast(text: string, name: string = 'The text'): ForecastModel {
  const value = parseJson(text);
  if (value !== undefined) return checkForecast(value, name);
  const problem = String(text).includes(MODEL_FORMAT)
    ? 'is damaged: its JSON is broken or cut short. Restore it, or train the model again.'
    : `is not a forecast model: it is ${String(text).trim() === '' ? 'empty' : 'not JSON'}. Write one with firmvalue train.`;
  throw new InputError(`${name} ${problem}`, 'malformed-file', 'forecast');
}
