import { FINITE, NOT_NEGATIVE } from '../../checks.js';
import { InputError } from '../../errors.js';
import { checkCurveLists } from './arguments.js';

/** A step function: `levels[i]` holds on (times[i - 1], times[i]], and the last level for ever. */
export interface Steps {
  times: number[];
  levels: number[];
}

/** Checks a `ForwardCurve` or a `HazardCurve`, by the name of its levels. */
export function checkSteps(curve: object, name: 'forwards' | 'hazards'): Steps {
  const [times, levels] = checkCurveLists(curve, 'times', name, name === 'hazards' ? NOT_NEGATIVE : FINITE);
  const at = times.findIndex((time, index) => time <= times[index - 1]);
  if (at >= 0)
    throw new InputError(`times must rise, but ${times[at]} follows ${times[at - 1]}.`, 'invalid-value', 'times');
  return { times, levels };
}

export function levelAt({ times, levels }: Steps, time: number): number {
  return levels.at(times.findIndex((end) => time <= end)) as number;
}

export function integrate({ times, levels }: Steps, from: number, to: number): number {
  return levels.reduce((sum, level, at) => {
    const end = at === levels.length - 1 ? to : Math.min(times[at], to);
    return sum + level * Math.max(0, end - Math.max(times[at - 1] ?? 0, from));
  }, 0);
}
