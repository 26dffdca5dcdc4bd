/** The map between a model's unknowns and the unit cube in which they are sought. */
import { checkKeys, checkNumber, show } from '../../checks.js';
import { InputError } from '../../errors.js';
import type { Params } from '../models/types.js';
import { unknownsOf, type Unknown } from './curve-models.js';
import type { CalibrationOptions, CurveModel, Interval } from './types.js';

export interface Axis {
  name: string;
  /** The part of [0, 1] that holds the likely values. */
  likely: Interval;
  /** Exactly the bounds at 0 and 1. */
  valueAt(position: number): number;
}

export interface SearchSpace {
  axes: Axis[];
  /** The fixed values too. */
  valuesAt(point: readonly number[]): Params;
}

/** Logarithmic far from 0 and linear near it, so that a range may span orders of magnitude and still include 0. */
function toAxis(name: string, [low, high]: Interval, likely: Interval): Axis {
  const unit = low > 0 ? low : Math.max(-likely[0], likely[1]) / 4;
  const stretch = (value: number): number => Math.asinh(value / unit);
  const start = stretch(low);
  const length = stretch(high) - stretch(low);
  const within = (value: number): number => Math.min(high, Math.max(low, value));
  const [from, to] = likely.map((value) => (stretch(within(value)) - start) / length);
  return {
    name,
    likely: from < to ? [from, to] : [0, 1],
    valueAt: (position) => {
      if (position === 0 || position === 1) return position === 0 ? low : high;
      return within(unit * Math.sinh(start + length * position));
    },
  };
}

function checkBounds({ name, domain }: Unknown, bounds: unknown): Interval {
  const refuse = (fault: string): never => {
    throw new InputError(`The bounds of ${name} ${fault}.`, 'invalid-value', 'bounds');
  };
  if (!Array.isArray(bounds) || bounds.length !== 2) return refuse(`must be [low, high], but are ${show(bounds)}`);
  const [low, high] = bounds.map((bound) => checkNumber(`Each bound of ${name}`, bound, domain));
  return low < high ? [low, high] : refuse(`are ${low} and ${high}. Put the lower first, or fix ${name} instead`);
}

export function searchSpace(model: CurveModel, { fixed = {}, bounds = {} }: CalibrationOptions): SearchSpace {
  if (model === 'piecewise' && Object.keys({ ...fixed, ...bounds }).length > 0) {
    const message = 'piecewise has a hazard for each maturity, and nothing to fix or bound. Leave those out.';
    throw new InputError(message, 'conflicting-options', 'fixed');
  }
  const unknowns = unknownsOf(model);
  const namesOf = (list: Unknown[]): string[] => list.map(({ name }) => name);
  checkKeys(`the fixed parameters of ${model}`, fixed, namesOf(unknowns));
  checkKeys(`the bounds of ${model}`, bounds, namesOf(unknowns.filter((unknown) => unknown.bounds)));
  const axes: Axis[] = [];
  const held: Params = {};
  for (const unknown of unknowns) {
    const { name, domain, likely } = unknown;
    if (fixed[name] !== undefined) {
      if (bounds[name] !== undefined)
        throw new InputError(`${name} is both fixed and bounded. Keep one of the two.`, 'conflicting-options', 'fixed');
      held[name] = checkNumber(name, fixed[name], domain);
    } else if (likely) {
      held[name] = NaN;
      axes.push(toAxis(name, checkBounds(unknown, bounds[name] ?? unknown.bounds), likely));
    }
  }
  const valuesAt = (point: readonly number[]): Params => {
    const values = { ...held };
    axes.forEach((axis, at) => (values[axis.name] = axis.valueAt(point[at])));
    return values;
  };
  return { axes, valuesAt };
}
