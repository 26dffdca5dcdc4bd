import { FlagBit, Outcome } from '../../../src/core/kernel/protocol';
import { Estimate } from '../../estimate/estimate';
import { LikelihoodSearch } from '../../estimate/likelihood-search';
import { copyVector } from '../../math/vector';
import { Maximizer } from '../../solve/maximizer';
import { PROFILE_DROP } from '../../solve/profile';
import { MertonStart } from '../merton/start';
import { LevyLikelihood } from './likelihood';

/** Equity this many times as volatile as Merton's assets leaves room for a second peak. */
const HIGH_GEARING: f64 = 4.0;
/** Peaks whose last log assets differ by this tell different stories. */
const FAR_APART: f64 = 0.2;
/** A firm this many deviations from default is sound in Merton's eyes. */
const SOUND_DISTANCE: f64 = 1.0;
const ROUGH_TOLERANCE: f64 = 0.02;

/**
 * Heavy tails give a highly geared firm a second explanation: assets below the debt that move as equity does, with equity
 * the value of a jump up. That peak is blind to noise in the debt and the rate, and so can be the higher for a sound bank.
 * It therefore never overrules a first peak, climbed from Merton's assets, at which the firm is likely to survive.
 */
@final
export class Peaks {
  readonly search: LikelihoodSearch;
  private mertonDistance: f64 = NaN;

  /** The window must hold the assets of `merton`. */
  constructor(
    private readonly likelihood: LevyLikelihood,
    merton: MertonStart,
  ) {
    this.search = new LikelihoodSearch(likelihood);
    const deviation = merton.sigma * Math.sqrt(likelihood.window.lastTerms.maturity);
    this.mertonDistance = this.lastMoneyness() / deviation - 0.5 * deviation;
  }

  mayHaveSecond(): bool {
    return this.likelihood.equityBulk.volatility > HIGH_GEARING * this.likelihood.assetBulk.volatility;
  }

  /** Climbs from the start, after the first climb. Flags a different peak that the data do not rule out. */
  trySecond(estimate: Estimate): void {
    const search = this.search;
    const likelihood = this.likelihood;
    const wasSound = isFinite(search.bestValue) && likelihood.invertAt(search.best, false) && !this.isFailing();
    const firstX = this.lastMoneyness();
    const second = new Maximizer(likelihood);
    second.climb(search.start, ROUGH_TOLERANCE);
    if (!(second.value > search.bestValue - PROFILE_DROP) || !likelihood.invertAt(second.point, false)) return;
    const contradicts = wasSound && this.isFailing();
    if (contradicts || abs(this.lastMoneyness() - firstX) > FAR_APART) estimate.flags |= FlagBit.Unidentified;
    if (contradicts || second.value <= search.bestValue) return;
    copyVector(search.start, second.point, likelihood.size);
    search.climb();
  }

  /** Where there was no first peak, the climb from Merton's assets has slid to the second. That is flagged too. */
  finish(estimate: Estimate): i32 {
    const outcome = this.search.finish(estimate);
    if (outcome == Outcome.Ok && this.mayHaveSecond() && this.mertonDistance > SOUND_DISTANCE && this.isFailing()) {
      estimate.flags |= FlagBit.Unidentified;
    }
    return outcome;
  }

  /** Whether default is more likely than not, at the parameters last inverted. */
  private isFailing(): bool {
    return this.likelihood.model.neutralRisk(this.lastMoneyness(), this.likelihood.window.lastTerms).pd > 0.5;
  }

  private lastMoneyness(): f64 {
    const window = this.likelihood.window;
    return window.points.x[window.linkCount];
  }
}
