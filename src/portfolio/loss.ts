import { checkKeys, checkNumber, closedInterval, show, wholeNumber } from '../checks.js';
import { InputError } from '../errors.js';
import { BLOCK } from '../kernel/portfolio-protocol.js';
import { THREAD_COUNT } from '../pool/pool.js';
import { groupRows, sum } from '../stats/samples.js';
import { baselCapital } from './basel.js';
import { checkObligors, sectorOf } from './obligors.js';
import { simulateLoss, type Settings } from './random-loss.js';
import type { LossFlag, LossLevel, LossOptions, Obligor, PortfolioLoss } from './types.js';

export const DEFAULT_LEVELS = [0.99, 0.999];
export const DEFAULT_SCENARIOS = 262_144;
export const LEVEL = closedInterval(0.5, 0.999999);
const MOST_LEVELS = 10;

export const LOSS_DOMAINS = {
  // Each costs 32 bytes.
  scenarios: wholeNumber(1, 2 ** 25),
  seed: wholeNumber(0),
  degreesOfFreedom: closedInterval(1, 1e6),
  // Below this, a short maturity would give negative capital.
  pdFloor: closedInterval(0.0001, 0.5),
  threads: THREAD_COUNT,
};

function checkSettings(options: LossOptions): Settings {
  checkKeys('the options', options, ['levels', ...Object.keys(LOSS_DOMAINS), 'signal', 'onProgress']);
  for (const [name, domain] of Object.entries(LOSS_DOMAINS)) {
    const value = options[name as keyof typeof LOSS_DOMAINS];
    if (value !== undefined) checkNumber(name, value, domain);
  }
  const { levels = DEFAULT_LEVELS, scenarios = DEFAULT_SCENARIOS, seed = 1 } = options;
  if (!Array.isArray(levels) || levels.length === 0 || levels.length > MOST_LEVELS) {
    const given = Array.isArray(levels) ? `has ${levels.length}` : `is ${show(levels)}`;
    throw new InputError(
      `levels must be a list of 1 to ${MOST_LEVELS} numbers, but ${given}.`,
      'invalid-value',
      'levels',
    );
  }
  for (const level of levels) checkNumber('levels', level, LEVEL);
  // An error needs two blocks.
  return { ...options, levels, seed, scenarios: BLOCK * Math.max(2, Math.ceil(scenarios / BLOCK)) };
}

/** The law of what a book loses by defaults within one horizon, who drives its tail, and Basel's capital beside it. */
export async function portfolioLoss(obligors: readonly Obligor[], options: LossOptions = {}): Promise<PortfolioLoss> {
  const settings = checkSettings(options);
  checkObligors(obligors);
  const { deviation, tails, distribution } = await simulateLoss(obligors, settings);
  const certain = obligors.map(({ exposure, lgd, pd }) => (pd === 1 ? exposure * lgd : 0));
  const certainLoss = sum(certain);
  const sectors = [...groupRows([...obligors.keys()], obligors.map(sectorOf))];
  const levels = tails.map(({ valueAtRisk, expectedShortfall, isThin, ...tail }, at): LossLevel => {
    const contributions = tail.contributions.map((part, index) => part + certain[index]);
    return {
      level: settings.levels[at],
      valueAtRisk: certainLoss + valueAtRisk.value,
      valueAtRiskError: valueAtRisk.error,
      expectedShortfall: certainLoss + expectedShortfall.value,
      expectedShortfallError: expectedShortfall.error,
      contributions,
      sectors: sectors.map(([sector, members]) => ({
        sector,
        contribution: sum(members.map((index) => contributions[index])),
      })),
      flags: isThin ? ['few-scenarios'] : [],
    };
  });
  const given = obligors.filter(({ marketLoading }) => marketLoading !== undefined).length;
  const flags = new Set<LossFlag>(levels.flatMap((level) => level.flags));
  if (given > 0 && given < obligors.length) flags.add('mixed-loadings');
  return {
    exposure: sum(obligors.map(({ exposure }) => exposure)),
    expectedLoss: sum(obligors.map(({ exposure, lgd, pd }) => exposure * lgd * pd)),
    standardDeviation: deviation.value,
    standardDeviationError: deviation.error,
    capital: sum(obligors.map((obligor) => baselCapital(obligor, settings.pdFloor))),
    loadings: given === obligors.length ? 'given' : 'basel',
    scenarios: settings.scenarios,
    flags: [...flags],
    levels,
    distribution: distribution.map(({ loss, exceedance }) => ({ loss: certainLoss + loss, exceedance })),
  };
}
