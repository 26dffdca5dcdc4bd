import { loadPair, newVector, storePair, Vector } from './vector';

/** X_k = Sum_j x_j exp(-2 pi i j k / size), for a size that is a power of two. Call `clear`, `put`, then `transform`. */
@final
export class Fft {
  readonly real: Vector = newVector(this.size);
  readonly imaginary: Vector = newVector(this.size);
  /** The stage that joins blocks of length h finds its h factors from index h on. */
  private readonly cosines: Vector = newVector(this.size);
  private readonly sines: Vector = newVector(this.size);
  private readonly reversed: StaticArray<i32> = new StaticArray<i32>(this.size);

  constructor(readonly size: i32) {
    const half = size >> 1;
    for (let j = 1; j < size; j++) this.reversed[j] = (this.reversed[j >> 1] >> 1) | (j & 1 ? half : 0);
    for (let j = 0; j < half; j++) {
      this.cosines[half + j] = Math.cos((Math.PI * j) / half);
      this.sines[half + j] = -Math.sin((Math.PI * j) / half);
    }
    for (let j = half - 1; j > 0; j--) {
      this.cosines[j] = this.cosines[2 * j];
      this.sines[j] = this.sines[2 * j];
    }
  }

  clear(): void {
    memory.fill(changetype<usize>(this.real), 0, (<usize>this.size) << 3);
    memory.fill(changetype<usize>(this.imaginary), 0, (<usize>this.size) << 3);
  }

  put(index: i32, real: f64, imaginary: f64): void {
    this.real[this.reversed[index]] = real;
    this.imaginary[this.reversed[index]] = imaginary;
  }

  transform(): void {
    this.joinNeighbours(this.real);
    this.joinNeighbours(this.imaginary);
    for (let half = 2; half < this.size; half <<= 1) this.joinBlocks(half);
  }

  private joinNeighbours(part: Vector): void {
    for (let j = 0, size = this.size; j < size; j += 2) {
      const odd = part[j + 1];
      part[j + 1] = part[j] - odd;
      part[j] += odd;
    }
  }

  private joinBlocks(half: i32): void {
    const real = this.real;
    const imaginary = this.imaginary;
    for (let block = 0; block < this.size; block += 2 * half) {
      for (let j = 0; j < half; j += 2) {
        const even = block + j;
        const odd = even + half;
        const cosine = loadPair(this.cosines, half + j);
        const sine = loadPair(this.sines, half + j);
        const oddReal = loadPair(real, odd);
        const oddImaginary = loadPair(imaginary, odd);
        const turnedReal = f64x2.sub(f64x2.mul(oddReal, cosine), f64x2.mul(oddImaginary, sine));
        const turnedImaginary = f64x2.add(f64x2.mul(oddReal, sine), f64x2.mul(oddImaginary, cosine));
        storePair(real, odd, f64x2.sub(loadPair(real, even), turnedReal));
        storePair(real, even, f64x2.add(loadPair(real, even), turnedReal));
        storePair(imaginary, odd, f64x2.sub(loadPair(imaginary, even), turnedImaginary));
        storePair(imaginary, even, f64x2.add(loadPair(imaginary, even), turnedImaginary));
      }
    }
  }
}
