const MOST_ITERATIONS = 200;

/**
 * The Illinois method, on a function that is below 0 at `low` and not below it at `high`. It yields each point, is
 * given the function's value there, and returns the root or NaN. So a caller can run many searches in step.
 */
export function* rootSteps(low: number, high: number): Generator<number, number, number> {
  let older = low;
  let newer = high;
  let atOlder = yield low;
  let atNewer = yield high;
  for (let iteration = 0; iteration < MOST_ITERATIONS && !Number.isNaN(atNewer); iteration++) {
    const next = newer - (atNewer * (newer - older)) / (atNewer - atOlder);
    if (next === newer || next === older) return next;
    const atNext = yield next;
    if (atNext < 0 === atNewer < 0) {
      atOlder /= 2;
    } else {
      older = newer;
      atOlder = atNewer;
    }
    newer = next;
    atNewer = atNext;
  }
  return NaN;
}

export function findRoot(excess: (x: number) => number, low: number, high: number): number {
  const steps = rootSteps(low, high);
  let step = steps.next();
  while (!step.done) step = steps.next(excess(step.value));
  return step.value;
}

/** Halves a bracket `steps` times. `isBelow` says whether a point lies below the root. */
export function bisect(isBelow: (x: number) => boolean, low: number, high: number, steps: number): [number, number] {
  for (let step = 0; step < steps; step++) {
    const middle = (low + high) / 2;
    if (isBelow(middle)) low = middle;
    else high = middle;
  }
  return [low, high];
}
