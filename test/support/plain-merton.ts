/** Merton's formulas, written from the textbook with Cephes and bisection, and sharing nothing with the kernels. */
import { createRequire } from 'node:module';

const { ndtr } = createRequire(import.meta.url)('cephes');

/** ln(V/Z) at which equity is worth e = E/Z, with s = sigma sqrt(T). */
export function moneyness(e: number, s: number) {
  let [low, high] = [Math.log(e), Math.log1p(e)];
  for (let count = 0; count < 60; count++) {
    const x = (low + high) / 2;
    if (Math.exp(x) * ndtr(x / s + s / 2) - ndtr(x / s - s / 2) > e) high = x;
    else low = x;
  }
  return (low + high) / 2;
}

export function sum(values: ArrayLike<number>) {
  return Array.from(values).reduce((total, value) => total + value, 0);
}
