/**
 * The loss distribution of the weighted scenarios. Weights are not normalised, and tails are summed from the largest
 * loss down.
 */
import type { ScenarioSample } from '../../core/kernel/portfolio-kernel.js';
import { BLOCK } from '../../core/kernel/portfolio-protocol.js';
import { bisect } from '../../core/roots.js';
import { countBelow, mean, sum, variance } from '../../core/stats/samples.js';
import { countUpTo } from '../../dates.js';

interface Estimate {
  value: number;
  error: number;
}

export interface Tail {
  valueAtRisk: Estimate;
  expectedShortfall: Estimate;
  isThin: boolean;
  /** Each obligor's part of the shortfall, where that is known exactly. */
  contributions?: number[];
  /** Otherwise, what a replay needs: the losses between which the tail begins, and the share of those that is in it. */
  edges?: [low: number, high: number, tieShare: number];
}

/** Losses that differ by less than this share of the greatest possible loss count as equal. */
const TIE = 1e-12;
/**
 * The fewest scenarios beyond the value at risk that can be trusted. With 9, an expected shortfall has been off by five
 * standard errors.
 */
const LEAST_BEYOND = 100;
/** A standard error from fewer blocks is itself uncertain by a fifth or more. */
const LEAST_BLOCKS = 16;
/** An expected shortfall with a larger relative error rests on a few scenarios, however many lie in the tail. */
const MOST_ERROR = 0.25;

const POINTS_PER_DECADE = 24;
const LOG_ODDS_REACH = 80;
const BISECTIONS = 50;

export class LossSample {
  /** The distinct losses, falling, and the chance of a greater loss than each. */
  private readonly steps: Float64Array;
  private readonly exceedances: Float64Array;
  private readonly greatestLoss: number;
  /** Losses within this of each other are the same loss, summed in another order. */
  private readonly tie: number;

  /** `stakes` and `pds` are what each obligor can lose and its chance of that. Both are 0 if it is not at risk. */
  constructor(
    private readonly sample: ScenarioSample,
    private readonly stakes: readonly number[],
    private readonly pds: readonly number[],
  ) {
    this.greatestLoss = sum(stakes);
    this.tie = TIE * this.greatestLoss;
    const { losses, weights } = sample;
    const sorted = losses.slice().sort();
    let distinct = 0;
    for (const loss of sorted) if (distinct === 0 || loss > sorted[distinct - 1]) sorted[distinct++] = loss;
    const rising = sorted.subarray(0, distinct);
    const masses = new Float64Array(distinct);
    for (let at = 0; at < losses.length; at++) masses[countBelow(rising, losses[at])] += weights[at];
    this.steps = rising.reverse();
    // The masses are overwritten with the exceedances, which saves their memory.
    this.exceedances = masses.reverse();
    let above = 0;
    masses.forEach((mass, step) => {
      masses[step] = above / losses.length;
      above += mass;
    });
  }

  /** The mean of a function of the loss. Its error comes from the means of blocks, which are independent. */
  private expect(term: (loss: number) => number): Estimate {
    const { losses, weights } = this.sample;
    const means = new Float64Array(losses.length / BLOCK);
    for (let block = 0; block < means.length; block++) {
      let total = 0;
      for (let at = block * BLOCK; at < (block + 1) * BLOCK; at++) total += weights[at] * term(losses[at]);
      means[block] = total / BLOCK;
    }
    return { value: mean(means), error: Math.sqrt(variance(means) / means.length) };
  }

  /** The smallest loss that is exceeded with at most this probability, and the probability that it is exceeded. */
  private pointAt(chance: number): { loss: number; exceedance: number } {
    const step = Math.max(0, countUpTo(this.exceedances, chance) - 1);
    return { loss: this.steps[step], exceedance: Math.min(1, this.exceedances[step]) };
  }

  /** The error from a large obligor that is too safe to default in any scenario, which no variance can show. */
  private unseen(term: (loss: number) => number): number {
    const rarest = 1 / this.sample.losses.length;
    return this.stakes.reduce((most, loss, at) => Math.max(most, term(loss) * Math.min(this.pds[at], rarest)), 0);
  }

  deviation(): Estimate {
    const expectedLoss = sum(this.stakes.map((loss, at) => loss * this.pds[at]));
    const square = this.expect((loss) => (loss - expectedLoss) ** 2);
    const unseen = this.unseen((loss) => loss * loss);
    const error = Math.hypot(square.error, unseen);
    const value = Math.sqrt(square.value);
    return { value, error: error > 0 ? error / (Math.sqrt(square.value + error) + value) : 0 };
  }

  /** Points of the distribution, down to a tenth of this chance. */
  distribution(chance: number): { loss: number; exceedance: number }[] {
    const length = Math.ceil(POINTS_PER_DECADE * (1 - Math.log10(chance))) + 1;
    const points = Array.from({ length }, (_, at) => this.pointAt(10 ** (-at / POINTS_PER_DECADE)));
    return points.filter(({ loss }, at) => loss !== points[at - 1]?.loss);
  }

  /** The value at risk and expected shortfall of the worst outcomes, which together have this probability. */
  tail(chance: number): Tail {
    const edge = this.pointAt(chance).loss;
    const low = edge - this.tie;
    const high = edge + this.tie;
    const above = this.expect((loss) => Number(loss > high));
    const from = this.expect((loss) => Number(loss >= low));
    const excess = this.expect((loss) => (loss > high ? (loss - edge) / chance : 0));
    const width = this.pointAt(chance - 2 * above.error).loss - this.pointAt(chance + 2 * from.error).loss;
    const edgeError = width > this.tie ? width / 4 : 0;
    // If the value at risk could be either of two atoms, the error of the excess over the chosen one misses that
    // uncertainty.
    const doubt = (2 * edgeError * Math.max(above.error, edge > this.tie ? from.error : 0)) / chance;
    const sampledError = Math.hypot(excess.error, doubt);
    let scenariosBeyond = 0;
    for (const loss of this.sample.losses) scenariosBeyond += Number(loss > high);
    const areFew = scenariosBeyond < LEAST_BEYOND || this.sample.losses.length < LEAST_BLOCKS * BLOCK;
    if (edge <= this.tie) {
      // Where the value at risk is zero, every default lies in the tail, so the contributions are exact.
      const contributions = this.stakes.map((loss, at) => loss * Math.min(1, this.pds[at] / chance));
      const isSure = sum(this.pds) <= chance;
      return {
        valueAtRisk: { value: 0, error: isSure ? 0 : edgeError },
        expectedShortfall: { value: sum(contributions), error: isSure || edgeError === 0 ? 0 : sampledError },
        isThin: !isSure && areFew,
        contributions,
      };
    }
    const unseen = this.unseen((loss) => Math.max(0, loss - edge) / chance);
    const shortfall = { value: edge + excess.value, error: Math.hypot(sampledError, unseen) };
    return {
      valueAtRisk: { value: edge, error: edgeError },
      expectedShortfall: shortfall,
      isThin: (areFew && edge < this.greatestLoss - this.tie) || shortfall.error > MOST_ERROR * shortfall.value,
      edges: [low, high, Math.min(1, Math.max(0, (chance - above.value) / (from.value - above.value)))],
    };
  }
}

/**
 * Shares an expected shortfall among obligors. Each gets its loss times its chance of default in the tail, with all odds
 * scaled by the one factor that makes the parts add up. So none is negative, and none exceeds what the obligor can lose.
 */
export function shareShortfall(
  losses: Float64Array,
  ifFails: Float64Array,
  ifSurvives: Float64Array,
  shortfall: number,
): Float64Array {
  const parts = new Float64Array(losses.length);
  function totalAt(logFactor: number): number {
    const factor = Math.exp(logFactor);
    let total = 0;
    for (let at = 0; at < losses.length; at++) {
      const fails = factor * ifFails[at];
      parts[at] = fails > 0 ? losses[at] * (fails / (fails + ifSurvives[at])) : 0;
      total += parts[at];
    }
    return total;
  }
  // The upper end of the bracket is used, so that the final scaling can only lower each part.
  const [, high] = bisect((logFactor) => totalAt(logFactor) < shortfall, -LOG_ODDS_REACH, LOG_ODDS_REACH, BISECTIONS);
  const scale = shortfall / totalAt(high);
  return parts.map((part) => part * scale);
}
