/**
 * Every kernel re-exports this file. Memory is an arena: `new` moves a pointer, and the host releases everything
 * before each call. So nothing made with `new` may be kept at module level, and loops allocate nothing.
 */
import { newZeros } from './math/vector';

export function releaseAll(): void {
  heap.reset();
}

export function allocate(count: i32): StaticArray<f64> {
  return newZeros(count);
}
