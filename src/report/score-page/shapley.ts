function factorial(n: number): number {
  return n < 2 ? 1 : n * factorial(n - 1);
}

function countBits(mask: number): number {
  return mask === 0 ? 0 : (mask & 1) + countBits(mask >> 1);
}

/**
 * Each factor's effect, averaged over all the orders in which the factors could change. `outcomes[mask]` is the result
 * when the factors whose bits are set have changed. The effects add up to the last outcome less the first.
 */
export function shapleyValues(outcomes: readonly number[]): number[] {
  const count = Math.log2(outcomes.length);
  const effects = new Array<number>(count).fill(0);
  const weights = effects.map((_, others) => (factorial(others) * factorial(count - others - 1)) / factorial(count));
  outcomes.forEach((outcome, mask) => {
    const weight = weights[countBits(mask)];
    for (let factor = 0; factor < count; factor++) {
      const changed = mask | (1 << factor);
      if (changed !== mask) effects[factor] += weight * (outcomes[changed] - outcome);
    }
  });
  return effects;
}

/** Whole numbers near the parts that add up to `total`, by largest remainder. A part of exactly 0 stays 0. */
export function roundToTotal(parts: readonly number[], total: number): number[] {
  const rounded = parts.map(Math.round);
  const missing = rounded.reduce((rest, part) => rest - part, total);
  const step = Math.sign(missing);
  const remainder = (at: number): number => step * (parts[at] - rounded[at]);
  const movable = [...parts.keys()].filter((at) => parts[at] !== 0).sort((a, b) => remainder(b) - remainder(a));
  for (const at of movable.slice(0, Math.abs(missing))) rounded[at] += step;
  return rounded;
}
