/** Warns of runs that were scored with different settings or forecasts, which moves PDs where no firm has changed. */
import { describeSettings, settingsOfCells, storedSettings } from '../../core/models/settings.js';
import { count, present } from '../../wording.js';
import type { ScoreRows } from '../files/read-scores.js';
import type { Pair } from './pairs.js';

type Describe = (rows: ScoreRows, row: number) => string;

function settingsOf({ driftRule, equityJumps, table }: ScoreRows, row: number): string {
  const settings = settingsOfCells(driftRule[row], equityJumps[row], (name) => table.find(name) !== undefined);
  return describeSettings(storedSettings(settings));
}

/** Names the forecast that made a row. The name is empty if the row does not record it. */
function forecastOf({ forecastTier, debtBasis }: ScoreRows, row: number): string {
  if (forecastTier[row] === '') return '';
  if (forecastTier[row] === 'trained') return 'a trained forecast';
  return debtBasis[row] === '' ? "an earlier release's forecast" : 'the built-in forecast';
}

/** Cautions about the pairs whose two rows had different settings or forecasts. */
export function noteUnlikeRuns(now: ScoreRows, before: ScoreRows, pairs: readonly Pair[]): string[] {
  const both = pairs.filter((pair) => pair.now >= 0 && pair.before >= 0);
  const caution = (describe: Describe, columns: readonly (keyof ScoreRows)[]): string | false => {
    const sides = (pair: Pair): string[] => [describe(before, pair.before), describe(now, pair.now)];
    const cells = columns.map((name) => [before[name], now[name]] as string[][]);
    // The raw cells are compared first, so that descriptions are built only for the few pairs that differ.
    const unlike = both
      .filter((pair) => cells.some(([earlier, later]) => earlier[pair.before] !== later[pair.now]))
      .map(sides)
      .filter(([earlier, later]) => earlier !== later && earlier !== '' && later !== '');
    return (
      unlike.length > 0 &&
      `In ${count(unlike.length, 'comparison')} the earlier score has ${unlike[0][0]}, and the later ${unlike[0][1]}. ` +
        'That alone can move a PD and raise alerts. Score both dates in the same way.'
    );
  };
  return present([
    caution(settingsOf, ['driftRule', 'equityJumps']),
    caution(forecastOf, ['forecastTier', 'debtBasis']),
  ]);
}
