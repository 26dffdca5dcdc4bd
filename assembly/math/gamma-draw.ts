import { Random } from './random';

/** Each rejection has a chance below 0.05, so this many in a row never happen. */
const MAX_REJECTIONS: i32 = 1000;

/** A draw from the gamma law of scale 1, by Marsaglia and Tsang's method. */
export function drawGamma(random: Random, shape: f64): f64 {
  if (shape < 1.0) return drawGamma(random, shape + 1.0) * Math.exp(-random.exponential() / shape);
  const centre = shape - 1.0 / 3.0;
  const spread = 1.0 / Math.sqrt(9.0 * centre);
  for (let attempt = 0; attempt < MAX_REJECTIONS; attempt++) {
    const z = random.normal();
    const move = spread * z;
    if (move <= -1.0) continue;
    const chance = random.uniform();
    const isAccepted =
      chance < 1.0 - 0.0331 * z * z * z * z ||
      Math.log(chance) < 3.0 * centre * (Math.log1p(move) - move * (1.0 - move * (0.5 - move / 3.0)));
    if (isAccepted) return centre * (1.0 + move) * (1.0 + move) * (1.0 + move);
  }
  return NaN;
}
