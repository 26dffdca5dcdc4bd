import { logGamma } from '../math/gamma';
import { newVector, Vector } from '../math/vector';
import { Side } from './side';

const MAX_TERMS: i32 = 24;
const LARGEST_RATIO: f64 = 0.2;
const TOLERANCE: f64 = 1e-15;

/** Bergström's series for a side's far tail, in powers of (x - zeta)^-alpha. It is only asymptotic for alpha > 1. */
@final
export class TailSeries {
  logDensity: f64 = NaN;
  beyond: f64 = NaN;
  private readonly sizes: Vector = newVector(MAX_TERMS + 1);
  private readonly sines: Vector = newVector(MAX_TERMS + 1);
  private knownTerms: i32 = 0;

  constructor(private readonly side: Side) {}

  /** To be called when the side's parameters change. */
  forget(): void {
    this.knownTerms = 0;
  }

  /**
   * False unless a term, even without its sine, becomes negligible beside the first. That also bounds the exponentially
   * small part that the series lacks, which is all there is in a light tail.
   */
  sum(distance: f64): bool {
    const alpha = this.side.alpha;
    const logDistance = Math.log(distance);
    const logRatio = -alpha * logDistance - this.side.logC;
    const ratio = Math.exp(logRatio);
    if (ratio > LARGEST_RATIO) return false;
    let density = 0.0;
    let beyond = 0.0;
    let power = 1.0;
    let lastSize = Infinity;
    for (let k = 1; k <= MAX_TERMS; k++) {
      if (k > this.knownTerms) this.addTerm(k);
      const size = this.sizes[k] * power;
      if (size < TOLERANCE * density) {
        this.logDensity = Math.log(density / Math.PI) + logRatio - logDistance;
        this.beyond = (beyond / Math.PI) * ratio;
        return true;
      }
      if (size >= lastSize) break;
      density += size * this.sines[k];
      beyond += (size * this.sines[k]) / (alpha * k);
      power *= ratio;
      lastSize = size;
    }
    return false;
  }

  private addTerm(k: i32): void {
    const side = this.side;
    const angle = side.alpha * side.length;
    this.sizes[k] = Math.exp(logGamma(side.alpha * k + 1.0) - logGamma(k + 1.0));
    this.sines[k] = side.angleGap < angle ? Math.sin(side.angleGap * k) : (k & 1 ? 1.0 : -1.0) * Math.sin(angle * k);
    this.knownTerms = k;
  }
}
