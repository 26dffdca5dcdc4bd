/** Splits the moves in distance and in forecast among their causes, on any thread. */
import { reasonOf } from '../../score/changes/reason.js';
import { FACTORS, splitChange } from '../../score/changes/split.js';
import { splitForecast, WHY_FACTORS } from '../../score/changes/why.js';
import type { ScoreRows } from '../../score/files/read-scores.js';
import { defineTask } from '../../workers/task.js';

export const PART_NAMES = [...FACTORS.map((name) => `part_${name}`), ...WHY_FACTORS.map((name) => `why_${name}`)];

/** Row n of each side is move n. `parts` has the `PART_NAMES` of one move after another, with NaN for any unsplit. */
function splitMoves([before, now]: ScoreRows[]): { parts: Float64Array; reasons: string[] } {
  const parts = new Float64Array(PART_NAMES.length * now.model.length).fill(NaN);
  const reasons = now.model.map((_, row) => {
    const previous = { rows: before, row };
    const latest = { rows: now, row };
    const whys = splitForecast(previous, latest);
    parts.set(splitChange(previous, latest) ?? [], PART_NAMES.length * row);
    parts.set(whys ?? [], PART_NAMES.length * row + FACTORS.length);
    return reasonOf(previous, latest, whys);
  });
  return { parts, reasons };
}

export default defineTask({ name: 'commands/changes/split-moves', run: splitMoves });
