import { describe, expect, it } from 'vitest';
import {
  FINANCIALS,
  forecastOn,
  healthyQuarters,
  scoresOf,
  skillOf,
  US_ANNUAL,
  US_DAILY,
} from '../../bench/forecast-checks.js';
import { sharedFile } from '../support/optional.js';

const folder = sharedFile('data')!;

describe.skipIf(!folder)('the built-in forecast on real panels', () => {
  it.each([
    ['US annual', US_ANNUAL, 0.885, 0.06],
    ['US daily', US_DAILY, 0.98, 0.25],
  ])('ranks, beats a constant and has the right level: %s', async (_, trial, leastAuc, leastSkill) => {
    const [skill] = await skillOf(folder, trial, await scoresOf(folder, trial), { score: 'pd_forecast' });
    expect(skill.auc).toBeGreaterThan(leastAuc);
    expect(skill.brierSkill).toBeGreaterThan(leastSkill);
    expect(skill.meanPd / skill.defaultRate).toBeGreaterThan(0.8);
    expect(skill.meanPd / skill.defaultRate).toBeLessThan(1.25);
  });

  it('is calm about healthy financial firms, and not about Lehman', async () => {
    const scores = await scoresOf(folder, FINANCIALS);
    const healthy = healthyQuarters(scores);
    expect(healthy).toHaveLength(680);
    expect(healthy.filter((pd) => pd > 0.02).length / healthy.length).toBeLessThanOrEqual(0.02);
    expect(forecastOn(scores, 'LEH', '2008-08-29')).toBeGreaterThan(0.1);
  });
});
