/** Where the factors are when the book loses most: the means of the importance sampling (Glasserman and Li, 2005). */
import { normalCdf, normalPdf } from '../math/normal';
import { newVector, Vector } from '../math/vector';
import { Book, FIRST_SECTOR, MARKET, MIXING } from './book';

const STEPS: i32 = 20;
/** Defaults that are all but decided by the factors would leave the search no slope. */
const LEAST_OWN_LOADING: f64 = 0.3;
const MIXING_STEP: f64 = 0.01;

/** A sector's own shift is its market, mixing and sector factor, and then its chance of being drawn. */
export const CHANCE: i32 = 3;
export const SECTOR_SHIFT_SIZE: i32 = 4;

/** Maximises mean + y deviation, of the loss given the factors, over the factors and y on a sphere. */
@final
class WorstCase {
  factors: Vector = newVector(FIRST_SECTOR + this.sectors);
  private meanSlopes: Vector = newVector(FIRST_SECTOR + this.sectors);
  private varianceSlopes: Vector = newVector(FIRST_SECTOR + this.sectors);
  private mean: f64 = 0.0;
  private deviation: f64 = 0.0;

  constructor(
    private book: Book,
    private firstSector: i32,
    private sectors: i32,
  ) {}

  /** Goes halfway to the radius times the unit gradient, again and again. Returns the maximum. */
  climb(radius: f64): f64 {
    const size = FIRST_SECTOR + this.sectors;
    const slopes = this.meanSlopes;
    let y = 0.0;
    for (let step = 0; step < STEPS; step++) {
      this.evaluate();
      if (!(this.deviation > 0.0)) break;
      let squares = this.deviation * this.deviation;
      for (let k = 0; k < size; k++) {
        slopes[k] += (y * this.varianceSlopes[k]) / (2.0 * this.deviation);
        squares += slopes[k] * slopes[k];
      }
      const scale = radius / Math.sqrt(squares);
      for (let k = 0; k < size; k++) this.factors[k] = 0.5 * (this.factors[k] + scale * slopes[k]);
      y = 0.5 * (y + scale * this.deviation);
    }
    return this.mean + y * this.deviation;
  }

  private evaluate(): void {
    const book = this.book;
    const factors = this.factors;
    const mixing = book.mixing(factors[MIXING]);
    const mixingSlope = (book.mixing(factors[MIXING] + MIXING_STEP) - mixing) / MIXING_STEP;
    this.meanSlopes.fill(0.0);
    this.varianceSlopes.fill(0.0);
    let mean = 0.0;
    let variance = 0.0;
    for (let k = 0; k < this.sectors; k++) {
      const end = book.startOf(this.firstSector + k + 1);
      for (let i = book.startOf(this.firstSector + k); i < end; i++) {
        const loss = book.losses[i];
        const own = max(book.ownLoading(i), LEAST_OWN_LOADING);
        const common = book.marketLoadings[i] * factors[MARKET] + book.sectorLoadings[i] * factors[FIRST_SECTOR + k];
        const x = (book.thresholds[i] * mixing - common) / own;
        const chance = normalCdf(x);
        const meanSlope = (loss * normalPdf(x)) / own;
        const varianceSlope = meanSlope * loss * (1.0 - 2.0 * chance);
        mean += loss * chance;
        variance += loss * loss * chance * (1.0 - chance);
        this.addSlopes(MARKET, -book.marketLoadings[i], meanSlope, varianceSlope);
        this.addSlopes(MIXING, book.thresholds[i] * mixingSlope, meanSlope, varianceSlope);
        this.addSlopes(FIRST_SECTOR + k, -book.sectorLoadings[i], meanSlope, varianceSlope);
      }
    }
    this.mean = mean;
    this.deviation = Math.sqrt(variance);
  }

  private addSlopes(factor: i32, rate: f64, ofMean: f64, ofVariance: f64): void {
    this.meanSlopes[factor] += rate * ofMean;
    this.varianceSlopes[factor] += rate * ofVariance;
  }
}

/** Each sector's own shift, and after them the whole book's, which is a vector of factors. */
export function findShifts(book: Book, radius: f64): Vector {
  const sectors = book.sectors;
  const shifts = new StaticArray<f64>(SECTOR_SHIFT_SIZE * sectors + FIRST_SECTOR + sectors);
  let total = 0.0;
  for (let k = 0; k < sectors; k++) {
    const alone = new WorstCase(book, k, 1);
    total += shifts[SECTOR_SHIFT_SIZE * k + CHANCE] = alone.climb(radius);
    for (let j = 0; j < CHANCE; j++) shifts[SECTOR_SHIFT_SIZE * k + j] = alone.factors[j];
  }
  for (let k = 0; k < sectors; k++) {
    const at = SECTOR_SHIFT_SIZE * k + CHANCE;
    shifts[at] = total > 0.0 ? shifts[at] / total : 1.0 / <f64>sectors;
  }
  const whole = new WorstCase(book, 0, sectors);
  whole.climb(radius);
  for (let k = 0; k < FIRST_SECTOR + sectors; k++) shifts[SECTOR_SHIFT_SIZE * sectors + k] = whole.factors[k];
  return shifts;
}
