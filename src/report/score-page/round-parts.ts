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
