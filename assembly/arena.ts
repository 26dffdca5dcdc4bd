/**
 * Every kernel re-exports this file. Memory is an arena: `new` moves a pointer, and the host releases everything
 * before each call. So nothing made with `new` may be kept at module level, and loops allocate nothing.
 */
export { newZeros as allocate } from './math/vector';

export function releaseAll(): void {
  heap.reset();
}

/** Unlike `allocate` it clears nothing, so pages that are never used cost nothing. The bytes may serve as any array. */
export function allocateBytes(count: usize): usize {
  return __new(count, idof<ArrayBuffer>());
}
