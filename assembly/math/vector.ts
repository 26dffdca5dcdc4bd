/** Arrays of doubles, read and written two lanes at a time. */

export type Vector = StaticArray<f64>;

const LONGEST_CLEARED_BY_LOOP: i32 = 64;

/** Zeros, with room for a pair to be read or written at any index below `count`. */
export function newVector(count: i32): Vector {
  return newZeros(count + 2);
}

/** Exactly `count` of them. `new` would call out of WebAssembly to clear them, which costs more than a short loop. */
export function newZeros(count: i32): Vector {
  if (count > LONGEST_CLEARED_BY_LOOP) return new StaticArray<f64>(count);
  const vector = changetype<Vector>(__new((<usize>count) << 3, idof<Vector>()));
  for (let i = 0; i + 1 < count; i += 2) storePair(vector, i, f64x2.splat(0.0));
  if (count > 0) vector[count - 1] = 0.0;
  return vector;
}

/** Like `newVector`, but only the padding is zeroed: for vectors whose every entry is written before it is read. */
export function newScratch(count: i32): Vector {
  const vector = changetype<Vector>(__new((<usize>(count + 2)) << 3, idof<Vector>()));
  storePair(vector, count, f64x2.splat(0.0));
  return vector;
}


@inline
export function loadPair(vector: Vector, index: i32): v128 {
  return v128.load(changetype<usize>(vector) + ((<usize>index) << 3));
}


@inline
export function storePair(vector: Vector, index: i32, pair: v128): void {
  v128.store(changetype<usize>(vector) + ((<usize>index) << 3), pair);
}

export function copyVector(target: Vector, source: Vector, count: i32): void {
  memory.copy(changetype<usize>(target), changetype<usize>(source), (<usize>count) << 3);
}

/** A new vector with `count` of the values, from position `first` on. */
export function copyOf(source: Vector, count: i32, first: i32 = 0): Vector {
  const copy = newScratch(count);
  copyVector(copy, viewOf(source, first), count);
  return copy;
}

/** The vector from position `at` on, for `copyVector` and `loadPair` alone: it has no length of its own. */
@inline
export function viewOf(vector: Vector, at: i32): Vector {
  return changetype<Vector>(changetype<usize>(vector) + ((<usize>at) << 3));
}

/** A constant made by `memory.data`, in both lanes. V8 rebuilds a splat literal at each use, which is slower. */
@inline
export function lanes(address: usize): v128 {
  return v128.load_splat<f64>(address);
}

export const HALF: usize = memory.data<f64>([0.5]);
export const ONE: usize = memory.data<f64>([1.0]);


@inline
export function firstLane(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0);
}


@inline
export function secondLane(pair: v128): f64 {
  return f64x2.extract_lane(pair, 1);
}


@inline
export function sumLanes(pair: v128): f64 {
  return firstLane(pair) + secondLane(pair);
}

/** a b + c, rounded twice: WebAssembly has no fused form that gives the same bits everywhere. */
@inline
export function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}

const SINK: usize = memory.data(16, 16);

/**
 * Makes V8 compute a value here. It keeps loads and stores in order but delays arithmetic until a store needs it,
 * so a long formula would load all its constants first and spill them to the stack.
 */
@inline
export function settle(pair: v128): v128 {
  v128.store(SINK, pair);
  return pair;
}

/** A computed value in both lanes, for use in a loop. Unless it is settled first, V8 may compute it on every turn. */
@inline
export function splatOnce(value: f64): v128 {
  return settle(f64x2.splat(value));
}

/** Four terms of a polynomial in t. Sums of such blocks have shorter dependency chains than Horner's rule. */
@inline
export function cubic(coefficients: usize, t: v128, tSquared: v128): v128 {
  const low = multiplyAdd(lanes(coefficients + 8), t, lanes(coefficients));
  const high = multiplyAdd(lanes(coefficients + 24), t, lanes(coefficients + 16));
  return settle(multiplyAdd(high, tSquared, low));
}

/** Longer polynomials from such blocks. The compiler finds each power of t once. */
@inline
export function eightTerms(coefficients: usize, t: v128): v128 {
  const t2 = f64x2.mul(t, t);
  return multiplyAdd(cubic(coefficients + 32, t, t2), f64x2.mul(t2, t2), cubic(coefficients, t, t2));
}


@inline
export function twelveTerms(coefficients: usize, t: v128): v128 {
  const t2 = f64x2.mul(t, t);
  return multiplyAdd(eightTerms(coefficients + 32, t), f64x2.mul(t2, t2), cubic(coefficients, t, t2));
}


@inline
export function clamp(value: f64, low: f64, high: f64): f64 {
  return min(max(value, low), high);
}
