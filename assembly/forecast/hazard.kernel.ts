/**
 * The sums of a complementary log-log regression. The host orders the rows so that each regression is on the first
 * `rows` of them, of which those from `firstEvent` on had the event.
 */
import { expPair } from '../math/exp-log';
import { loadPair, multiplyAdd, newVector, splatOnce, storePair, sumLanes, Vector } from '../math/vector';

export * from '../arena';

/** Rows are summed in blocks that stay in the processor's first cache. A multiple of `STRIDE`. */
const BLOCK: i32 = 256;
/** The rows that one turn of `dot` reads. Columns are padded with zeros for it. */
const STRIDE: i32 = 8;
/** Beyond this intensity the event is certain, and its row says nothing. */
const CERTAIN: f64 = 700.0;


@inline
function from(vector: Vector, index: i32): Vector {
  return changetype<Vector>(changetype<usize>(vector) + ((<usize>index) << 3));
}

function dot(a: Vector, b: Vector, count: i32): f64 {
  let first = f64x2.splat(0.0);
  let second = first;
  let third = first;
  let fourth = first;
  for (let at = 0; at < count; at += STRIDE) {
    first = multiplyAdd(loadPair(a, at), loadPair(b, at), first);
    second = multiplyAdd(loadPair(a, at + 2), loadPair(b, at + 2), second);
    third = multiplyAdd(loadPair(a, at + 4), loadPair(b, at + 4), third);
    fourth = multiplyAdd(loadPair(a, at + 6), loadPair(b, at + 6), fourth);
  }
  return sumLanes(f64x2.add(f64x2.add(first, second), f64x2.add(third, fourth)));
}


@final
class Design {
  readonly columns: StaticArray<Vector>;
  /** Of the block last weighed: the log-likelihood's first derivative in the log intensity, and minus its second. */
  readonly slopes: Vector = newVector(BLOCK + STRIDE);
  readonly weights: Vector = newVector(BLOCK + STRIDE);
  readonly weighted: Vector = newVector(BLOCK + STRIDE);

  constructor(rows: i32, terms: i32) {
    this.columns = new StaticArray<Vector>(terms);
    for (let term = 0; term < terms; term++) this.columns[term] = newVector(rows + STRIDE);
  }

  /** Fills `slopes` and `weights` for `count` rows from `start`, and returns their log-likelihood. */
  weigh(coefficients: Vector, start: i32, count: i32, firstEvent: i32): f64 {
    const slopes = this.slopes;
    const weights = this.weights;
    memory.fill(changetype<usize>(weights), 0, (<usize>BLOCK) << 3);
    for (let term = 0; term < coefficients.length; term++) {
      const column = from(this.columns[term], start);
      const factor = splatOnce(coefficients[term]);
      for (let at = 0; at < count; at += 2) {
        storePair(weights, at, multiplyAdd(loadPair(column, at), factor, loadPair(weights, at)));
      }
    }
    for (let at = 0; at < count; at += 2) {
      const intensity = expPair(loadPair(weights, at));
      storePair(weights, at, intensity);
      storePair(slopes, at, f64x2.neg(intensity));
    }
    for (let at = count; at < count + STRIDE; at++) slopes[at] = weights[at] = 0.0;

    const survivors = min(max(firstEvent - start, 0), count);
    let logLikelihood = 0.0;
    for (let at = 0; at < survivors; at++) logLikelihood += slopes[at];
    for (let at = survivors; at < count; at++) {
      const intensity = min(weights[at], CERTAIN);
      const slope = intensity / Math.expm1(intensity);
      logLikelihood += Math.log(-Math.expm1(-intensity));
      slopes[at] = slope;
      weights[at] = slope * (slope + intensity - 1.0);
    }
    return logLikelihood;
  }
}

export function openDesign(rows: i32, terms: i32): Design {
  return new Design(rows, terms);
}

export function columnOf(design: Design, term: i32): Vector {
  return design.columns[term];
}

/**
 * The log-likelihood, on as many terms as there are coefficients. It adds the gradient to `gradient`, and the lower
 * triangle of the observed information to the square `information`.
 */
export function evaluate(
  design: Design,
  rows: i32,
  firstEvent: i32,
  coefficients: Vector,
  gradient: Vector,
  information: Vector,
): f64 {
  const terms = coefficients.length;
  const weights = design.weights;
  const weighted = design.weighted;
  let logLikelihood = 0.0;
  for (let start = 0; start < rows; start += BLOCK) {
    const count = min(BLOCK, rows - start);
    const padded = (count + STRIDE - 1) & -STRIDE;
    logLikelihood += design.weigh(coefficients, start, count, firstEvent);
    for (let term = 0; term < terms; term++) {
      const column = from(design.columns[term], start);
      gradient[term] += dot(column, design.slopes, count);
      for (let at = 0; at < padded; at += 2) {
        storePair(weighted, at, f64x2.mul(loadPair(column, at), loadPair(weights, at)));
      }
      for (let other = 0; other <= term; other++) {
        information[term * terms + other] += dot(weighted, from(design.columns[other], start), count);
      }
    }
  }
  return logLikelihood;
}

/** Adds the lower triangle of the sum of s s' to the square `products`, where s is a firm's summed score. */
export function sumFirmScores(
  design: Design,
  rows: i32,
  firstEvent: i32,
  coefficients: Vector,
  firmOfRow: Vector,
  scores: Vector,
  products: Vector,
): void {
  const terms = coefficients.length;
  memory.fill(changetype<usize>(scores), 0, (<usize>scores.length) << 3);
  for (let start = 0; start < rows; start += BLOCK) {
    const count = min(BLOCK, rows - start);
    design.weigh(coefficients, start, count, firstEvent);
    for (let at = 0; at < count; at++) {
      const score = from(scores, <i32>firmOfRow[start + at] * terms);
      const slope = design.slopes[at];
      for (let term = 0; term < terms; term++) score[term] += slope * design.columns[term][start + at];
    }
  }
  for (let first = 0; first + terms <= scores.length; first += terms) {
    for (let term = 0; term < terms; term++) {
      for (let other = 0; other <= term; other++) {
        products[term * terms + other] += scores[first + term] * scores[first + other];
      }
    }
  }
}
