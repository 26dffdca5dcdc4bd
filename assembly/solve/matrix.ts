import { newVector, Vector } from '../math/vector';

/** A small square matrix. */
@final
export class Matrix {
  readonly entries: Vector = newVector(this.size * this.size);

  constructor(readonly size: i32) {}


  @inline
  at(row: i32, column: i32): f64 {
    return this.entries[row * this.size + column];
  }


  @inline
  put(row: i32, column: i32, value: f64): void {
    this.entries[row * this.size + column] = value;
  }

  putSymmetric(row: i32, column: i32, value: f64): void {
    this.put(row, column, value);
    this.put(column, row, value);
  }

  rowTimes(row: i32, vector: Vector): f64 {
    let sum = 0.0;
    for (let column = 0; column < this.size; column++) sum += this.at(row, column) * vector[column];
    return sum;
  }
}

export function dot(a: Vector, b: Vector, count: i32): f64 {
  let sum = 0.0;
  for (let i = 0; i < count; i++) sum += a[i] * b[i];
  return sum;
}

/** Solves symmetric positive definite systems, on the rows and columns that are marked free. */
@final
export class Cholesky {
  readonly free: StaticArray<bool>;
  private readonly lower: Matrix;

  constructor(size: i32) {
    this.free = new StaticArray<bool>(size);
    this.lower = new Matrix(size);
  }

  /** False if that part of the matrix is not positive definite, with `ridge` added to its diagonal. */
  factor(matrix: Matrix, ridge: f64 = 0.0): bool {
    const lower = this.lower;
    for (let i = 0; i < lower.size; i++) {
      for (let j = 0; j <= i; j++) {
        let sum = this.free[i] && this.free[j] ? matrix.at(i, j) : i == j ? 1.0 : 0.0;
        if (i == j) sum += ridge;
        for (let k = 0; k < j; k++) sum -= lower.at(i, k) * lower.at(j, k);
        if (i == j && !(sum > 0.0)) return false;
        lower.put(i, j, i == j ? Math.sqrt(sum) : sum / lower.at(j, j));
      }
    }
    return true;
  }

  /** Replaces the right-hand side by the solution, with zeros in the rows that are not free. */
  solve(vector: Vector): void {
    const lower = this.lower;
    for (let i = 0; i < lower.size; i++) {
      let sum = this.free[i] ? vector[i] : 0.0;
      for (let k = 0; k < i; k++) sum -= lower.at(i, k) * vector[k];
      vector[i] = sum / lower.at(i, i);
    }
    for (let i = lower.size - 1; i >= 0; i--) {
      let sum = vector[i];
      for (let k = i + 1; k < lower.size; k++) sum -= lower.at(k, i) * vector[k];
      vector[i] = sum / lower.at(i, i);
    }
  }
}
