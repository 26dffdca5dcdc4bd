import { clamp, Vector } from '../math/vector';
import { LANES, MIXING_NODES_PER_UNIT, MIXING_REACH } from '../../src/core/kernel/portfolio-protocol';

/** Where a vector of factors holds each: the market, the normal score of W, and then the sectors. */
export const MARKET: i32 = 0;
export const MIXING: i32 = 1;
export const FIRST_SECTOR: i32 = 2;

/**
 * Obligors by sector, each sector padded to whole groups of `LANES` with obligors that lose nothing.
 * One defaults when market M + sector S + c e < threshold W. The host writes the addresses of the fields, in this order.
 */
@final
export class Book {
  losses!: Vector;
  thresholds!: Vector;
  marketLoadings!: Vector;
  sectorLoadings!: Vector;
  private sectorEnds!: Vector;
  /** ln W on a grid of its normal score. Empty under the Gaussian copula, where W is 1. */
  private logMixing!: Vector;

  get sectors(): i32 {
    return this.sectorEnds.length;
  }

  get groups(): i32 {
    return this.losses.length / LANES;
  }

  startOf(sector: i32): i32 {
    return sector == 0 ? 0 : <i32>this.sectorEnds[sector - 1];
  }

  ownLoading(obligor: i32): f64 {
    const market = this.marketLoadings[obligor];
    const sector = this.sectorLoadings[obligor];
    return Math.sqrt(1.0 - (market * market + sector * sector));
  }

  /** W at a normal score, by the cubic through four nodes. */
  mixing(score: f64): f64 {
    const nodes = this.logMixing;
    if (nodes.length == 0) return 1.0;
    const place = clamp((score + MIXING_REACH) * MIXING_NODES_PER_UNIT, 1.0, <f64>(nodes.length - 3));
    const at = <i32>place;
    const t = place - <f64>at;
    const inner = 0.5 * (t + 1.0) * (t - 2.0) * ((t - 1.0) * nodes[at] - t * nodes[at + 1]);
    const outer = (t * (t - 1.0) * ((t + 1.0) * nodes[at + 2] - (t - 2.0) * nodes[at - 1])) / 6.0;
    return Math.exp(inner + outer);
  }
}
