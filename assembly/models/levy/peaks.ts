import { FlagBit } from '../../../src/kernel/protocol';
import { Estimate } from '../../estimate/estimate';
import { LikelihoodSearch } from '../../estimate/likelihood-search';
import { copyVector } from '../../math/vector';
import { Maximizer } from '../../solve/maximizer';
import { PROFILE_DROP } from '../../solve/profile';
import { Bulk } from './bulk';
import { LevyLikelihood } from './likelihood';

/** Equity this many times as volatile as Merton's assets leaves room for a second peak. */
const HIGH_GEARING: f64 = 4.0;
/** Peaks whose last log assets differ by this tell different stories. */
const FAR_APART: f64 = 0.2;
const ROUGH_TOLERANCE: f64 = 0.02;

/**
 * Heavy tails give a highly geared firm a second explanation: assets far below the debt that move as equity does, with
 * equity the value of a jump up. That peak ignores the noise in debt and rate, and so can be the higher for a sound bank.
 * It is taken only if the first peak, climbed from Merton's assets, has them below the debt too.
 */
@final
export class Peaks {
  readonly search: LikelihoodSearch;

  constructor(private readonly likelihood: LevyLikelihood) {
    this.search = new LikelihoodSearch(likelihood);
  }

  mayHaveSecond(): bool {
    return this.likelihood.equityBulk.volatility > HIGH_GEARING * this.likelihood.assetBulk.volatility;
  }

  /** Starts the scale and the centre at those of these returns. */
  startAt(bulk: Bulk): void {
    this.search.setStart(this.likelihood.scaleAxis, bulk.volatility);
    this.search.setStartDrift(bulk.centre);
  }

  /** Climbs from the start, just after the first climb. Flags a distant peak that the data do not rule out. */
  trySecond(estimate: Estimate): void {
    const search = this.search;
    const firstX = this.lastMoneyness();
    const second = new Maximizer(this.likelihood);
    second.climb(search.start, ROUGH_TOLERANCE);
    const isDistant = abs(this.lastMoneyness() - firstX) > FAR_APART;
    if (isDistant && second.value > search.bestValue - PROFILE_DROP) estimate.flags |= FlagBit.Unidentified;
    if (!(second.value > search.bestValue) || (isDistant && firstX > 0.0)) return;
    copyVector(search.start, second.point, this.likelihood.size);
    search.climb();
  }

  private lastMoneyness(): f64 {
    const window = this.likelihood.window;
    return window.points.x[window.linkCount];
  }
}
