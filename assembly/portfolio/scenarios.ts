/** Draws each scenario's factors from a mixture of shifted normal laws, and weighs it by the whole mixture. */
import { BLOCK } from '../../src/core/kernel/portfolio-protocol';
import { normalQuantileOfLog } from '../math/normal';
import { Random } from '../math/random';
import { newVector, Vector } from '../math/vector';
import { Book, FIRST_SECTOR, MARKET, MIXING } from './book';
import { CHANCE, SECTOR_SHIFT_SIZE } from './shift';

// The scenarios of a block: unshifted, which holds every weight to 8; at the lowest level; at the highest; in one sector.
const PLAIN: i32 = 32;
const NEAR: i32 = 48;
const FAR: i32 = 144;
const IN_SECTOR: i32 = BLOCK - PLAIN - NEAR - FAR;


@final
export class Scenarios {
  /** Of the scenario last drawn. What it draws next are the obligors' own risks. */
  random: Random = new Random();
  factors: Vector;
  private size: i32;
  /** The unit vector along the book's shift, and that shift's length. */
  private direction: Vector;
  private length: f64 = 0.0;

  /** `nearShare` is the lowest level's part of the highest level's shift. */
  constructor(
    readonly book: Book,
    private shifts: Vector,
    private nearShare: f64,
    private seed: f64,
  ) {
    const size = FIRST_SECTOR + book.sectors;
    this.size = size;
    this.factors = newVector(size);
    this.direction = newVector(size);
    const first = SECTOR_SHIFT_SIZE * book.sectors;
    let squares = 0.0;
    for (let k = 0; k < size; k++) squares += shifts[first + k] * shifts[first + k];
    this.length = squares > 1e-100 ? Math.sqrt(squares) : 0.0;
    if (this.length == 0.0) this.direction[MARKET] = 1.0;
    else for (let k = 0; k < size; k++) this.direction[k] = shifts[first + k] / this.length;
  }

  draw(index: i32): void {
    this.random.restart(this.seed, <f64>index);
    this.random.fillNormal(this.factors, 0, this.size);
    const place = index % BLOCK;
    if (place < PLAIN) this.stratify(0.0, place, PLAIN);
    else if (place < PLAIN + NEAR) this.stratify(this.nearShare * this.length, place - PLAIN, NEAR);
    else if (place < BLOCK - IN_SECTOR) this.stratify(this.length, place - PLAIN - NEAR, FAR);
    else this.shiftSector((<f64>(BLOCK - 1 - place) + this.random.uniform()) / <f64>IN_SECTOR);
  }

  /** The true density of the factors over the mixture's. */
  weight(): f64 {
    const factors = this.factors;
    let inSector = 0.0;
    for (let k = 0; k < this.book.sectors; k++) {
      const at = SECTOR_SHIFT_SIZE * k;
      const exponent =
        tilt(this.shifts[at + MARKET], factors[MARKET]) +
        tilt(this.shifts[at + MIXING], factors[MIXING]) +
        tilt(this.shifts[at + FIRST_SECTOR], factors[FIRST_SECTOR + k]);
      inSector += this.shifts[at + CHANCE] * Math.exp(exponent);
    }
    const along = this.along();
    const near = Math.exp(tilt(this.nearShare * this.length, along));
    const far = Math.exp(tilt(this.length, along));
    return <f64>BLOCK / (<f64>PLAIN + <f64>NEAR * near + <f64>FAR * far + <f64>IN_SECTOR * inSector);
  }

  private along(): f64 {
    let sum = 0.0;
    for (let k = 0; k < this.size; k++) sum += this.direction[k] * this.factors[k];
    return sum;
  }

  /** Replaces the factors' part along the shift with a draw from one of so many equally likely slices of N(mean, 1). */
  private stratify(mean: f64, slice: i32, slices: i32): void {
    const isUpper = 2 * slice >= slices;
    const tail = (<f64>(isUpper ? slices - 1 - slice : slice) + this.random.uniform()) / <f64>slices;
    const score = normalQuantileOfLog(Math.log(tail));
    const move = mean + (isUpper ? -score : score) - this.along();
    for (let k = 0; k < this.size; k++) this.factors[k] += move * this.direction[k];
  }

  private shiftSector(uniform: f64): void {
    let sector = 0;
    let left = uniform - this.shifts[CHANCE];
    while (left > 0.0 && sector < this.book.sectors - 1) left -= this.shifts[SECTOR_SHIFT_SIZE * ++sector + CHANCE];
    const at = SECTOR_SHIFT_SIZE * sector;
    this.factors[MARKET] += this.shifts[at + MARKET];
    this.factors[MIXING] += this.shifts[at + MIXING];
    this.factors[FIRST_SECTOR + sector] += this.shifts[at + FIRST_SECTOR];
  }
}

/** ln of the density of N(shift, 1) over that of N(0, 1). */
function tilt(shift: f64, z: f64): f64 {
  return shift * (z - 0.5 * shift);
}
