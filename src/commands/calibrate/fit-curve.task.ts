/** One model on one curve. A curve that cannot be fitted gets a status. */
import { calibrateSpreads, shortage, withoutFit } from '../../core/curves/calibrate.js';
import type { Calibration, CalibrationOptions, CurveModel, SpreadCurve } from '../../core/curves/types.js';
import { isInputError } from '../../errors.js';
import { defineTask } from '../../workers/task.js';
import type { NamedCurve } from './read-curves.js';

interface CurveTask extends Pick<SpreadCurve, 'rate' | 'recovery'> {
  curve: NamedCurve;
  model: CurveModel;
  options: CalibrationOptions;
}

export interface CurveFit extends CurveTask, Omit<Calibration, 'status'> {
  status: Calibration['status'] | 'too-few-observations' | 'invalid-input';
}

function fitCurve(task: CurveTask): CurveFit {
  const { curve, model, options, rate, recovery } = task;
  const { maturities, spreads } = curve;
  try {
    const tooFew = shortage(model, spreads.length, options);
    if (tooFew) return { ...task, ...withoutFit(spreads), status: 'too-few-observations', message: tooFew };
    return { ...task, ...calibrateSpreads(model, { maturities, spreads, rate, recovery }, options) };
  } catch (error) {
    if (!isInputError(error)) throw error;
    return { ...task, ...withoutFit(spreads), status: 'invalid-input', message: error.message };
  }
}

export default defineTask({ name: 'commands/calibrate/fit-curve', run: fitCurve });
