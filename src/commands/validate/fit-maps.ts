/** A PD map for each model, method and horizon of a table of scores. */
import { storedSettings } from '../../core/models/settings.js';
import { pick } from '../../core/stats/samples.js';
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';
import type { ScoreKeys } from '../../score/files/read-scores.js';
import { fitPdMap, type PdMap } from '../../score/grading/pd-map.js';
import { cohortsOf, statusOf } from './cohorts.js';
import type { ScoreTable } from './types.js';

export async function fitMaps(
  scores: ScoreTable & ScoreKeys,
  horizons: readonly number[],
  limits: { floor: number; cap: number },
): Promise<{ maps: PdMap[]; notes: string[] }> {
  const maps: PdMap[] = [];
  const notes: string[] = [];
  // This column is empty on rows that were fitted without priors.
  const priorShares = scores.table.find('prior_share') ? await scores.table.numbers('prior_share') : [];
  const pooled = { ...scores, groups: undefined, outcomes: { ...scores.outcomes, completeOnly: true } };
  for (const cohort of cohortsOf(pooled, horizons)) {
    const { horizon } = cohort.key;
    for (const series of cohort.series) {
      const { name, ...key } = series.key;
      const [scoreHorizon, ...others] = series.scoreHorizons;
      if (others.length > 0) {
        const cause = `A PD map needs scores of one horizon, but ${name} has several.`;
        throw new InputError(`${cause} Score with ${option('horizons', horizon)}.`, 'conflicting-options', 'horizons');
      }
      const used = series.used.filter((at) => Number.isFinite(series.values[at]));
      if (statusOf(cohort, used) !== 'ok') {
        notes.push(`${name} has no PD map for horizon ${horizon}: its completed rows lack defaulters or survivors.`);
        continue;
      }
      const priors = priorShares.some((share, row) => share >= 0 && scores.model[row] === key.model);
      const scope = { ...key, horizon, scoreHorizon: scoreHorizon === horizon ? undefined : scoreHorizon, priors };
      const options = { ...scope, ...limits, ...storedSettings(scores.settings) };
      const map = fitPdMap(pick(series.values, used), pick(cohort.outcomes, used), options);
      const cure = `Check ${option('riskier')}, the floor and the cap.`;
      const isFlat = map.points.every(({ pd }) => pd === map.points[0].pd);
      if (isFlat) notes.push(`The PD map of ${name} for horizon ${horizon} is flat. ${cure}`);
      maps.push(map);
    }
  }
  if (maps.length > 0) return { maps, notes: scores.groups ? [...notes, 'The PD map pools all the groups.'] : notes };
  throw new InputError(`${notes[0]} Give a longer history, or a later ${option('outcomesUntil')}.`, 'no-data');
}
