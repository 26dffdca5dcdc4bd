import { InputError } from '../../errors.js';
import { BLOCK } from '../../core/kernel/portfolio-protocol.js';
import { option } from '../../option-names.js';
import { settleOptions } from '../../core/options/table.js';
import { groupRows, sum } from '../../core/stats/samples.js';
import { baselCapital } from './basel.js';
import { LossSample, shareShortfall } from './loss-sample.js';
import { checkObligors, sectorOf } from './obligors.js';
import { LOSS_OPTIONS, type LossOptions, type LossSettings } from './options.js';
import { packBook } from './pack-book.js';
import { ScenarioRunner } from './scenarios.task.js';
import type { LossFlag, LossLevel, Obligor, PortfolioLoss } from './types.js';

const MOST_LEVELS = 10;

function checkSettings(options: LossOptions): LossSettings {
  const settings = settleOptions(options, LOSS_OPTIONS) as LossSettings;
  const { levels, scenarios } = settings;
  if (levels.length === 0 || levels.length > MOST_LEVELS) {
    const message = `${option('levels')} has ${levels.length} levels. Give 1 to ${MOST_LEVELS}.`;
    throw new InputError(message, 'invalid-value', 'levels');
  }
  // A standard error needs at least two blocks.
  return { ...settings, scenarios: BLOCK * Math.max(2, Math.ceil(scenarios / BLOCK)) };
}

/**
 * The distribution of a book's default loss over one horizon, each obligor's contribution to its tail, and Basel's
 * capital.
 */
export async function portfolioLoss(obligors: readonly Obligor[], options: LossOptions = {}): Promise<PortfolioLoss> {
  const settings = checkSettings(options);
  checkObligors(obligors);
  const { book, places } = packBook(obligors, settings.degreesOfFreedom);
  const byObligor = (values: Float64Array): number[] => Array.from(places, (place) => (place < 0 ? 0 : values[place]));
  const pds = obligors.map(({ pd }, at) => (places[at] < 0 ? 0 : pd));
  const runner = new ScenarioRunner(book, settings);
  const drawn = await runner.draw();
  const sample = new LossSample(drawn, byObligor(book.losses), pds);
  const tails = settings.levels.map((level) => sample.tail(1 - level));
  const edges = tails.flatMap((tail) => tail.edges ?? []);
  const replayed = await runner.replay(drawn, edges);

  // The sample leaves out the obligors whose default is certain.
  const certain = obligors.map(({ exposure, lgd, pd }) => (pd === 1 ? exposure * lgd : 0));
  const certainLoss = sum(certain);
  const sectors = [...groupRows([...obligors.keys()], obligors.map(sectorOf))];
  const levels = tails.map(({ valueAtRisk, expectedShortfall, isThin, contributions: exact }, at): LossLevel => {
    const [ifFails, ifSurvives] = exact ? [] : replayed.splice(0, 2);
    const parts = exact ?? byObligor(shareShortfall(book.losses, ifFails, ifSurvives, expectedShortfall.value));
    const contributions = parts.map((part, index) => part + certain[index]);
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
  const deviation = sample.deviation();
  const distribution = sample.distribution(1 - Math.max(...settings.levels));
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
