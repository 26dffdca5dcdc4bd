import { expPair, logPair } from '../../assembly/math/exp-log';
import { Random } from '../../assembly/math/random';
import { secondLane } from '../../assembly/math/vector';

export { logGamma } from '../../assembly/math/gamma';
export { logNormalCdf, millsDifference, millsRatio, normalCdf, normalQuantileOfLog } from '../../assembly/math/normal';

export function exp(x: f64): f64 {
  return secondLane(expPair(f64x2(0.0, x)));
}

export function log(x: f64): f64 {
  return secondLane(logPair(f64x2(1.0, x)));
}

/** The generator's output number `index`, from the state 1, 2, 3, 4. */
export function xoshiro(index: i32): u64 {
  const random = new Random();
  random.s0 = 1;
  random.s1 = 2;
  random.s2 = 3;
  random.s3 = 4;
  for (let i = 0; i < index; i++) random.bits();
  return random.bits();
}
