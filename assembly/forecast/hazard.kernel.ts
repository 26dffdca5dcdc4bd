/**
 * The sums of a complementary log-log regression. The host orders the rows so that each regression is on the first
 * `rows` of them, of which those from `firstEvent` on had the event.
 */
import { expPair } from '../math/exp-log';
import { loadPair, multiplyAdd, newVector, splatOnce, storePair, sumLanes, Vector, viewOf } from '../math/vector';

export * from '../arena';

/** Rows are summed in blocks that stay in the processor's first cache. */
const BLOCK: i32 = 256;
/** Beyond this intensity the event is certain, and its row says nothing. */
const CERTAIN: f64 = 700.0;

/** The dot products of `vector` with four others. Loads are the bottleneck, and so each serves four. */
function fourDots(sums: Vector, vector: Vector, a: Vector, b: Vector, c: Vector, d: Vector, count: i32): void {
  let withA = f64x2.splat(0.0);
  let withB = withA;
  let withC = withA;
  let withD = withA;
  for (let at = 0; at < count; at += 2) {
    const pair = loadPair(vector, at);
    withA = multiplyAdd(pair, loadPair(a, at), withA);
    withB = multiplyAdd(pair, loadPair(b, at), withB);
    withC = multiplyAdd(pair, loadPair(c, at), withC);
    withD = multiplyAdd(pair, loadPair(d, at), withD);
  }
  sums[0] = sumLanes(withA);
  sums[1] = sumLanes(withB);
  sums[2] = sumLanes(withC);
  sums[3] = sumLanes(withD);
}


@final
class Design {
  readonly columns: StaticArray<Vector>;
  /** Of the block last weighed: the log-likelihood's first derivative in the log intensity, and minus its second. */
  readonly slopes: Vector = newVector(BLOCK);
  readonly weights: Vector = newVector(BLOCK);
  readonly weighted: Vector = newVector(BLOCK);
  private readonly dots: Vector = newVector(4);

  constructor(rows: i32, terms: i32) {
    this.columns = new StaticArray<Vector>(terms);
    for (let term = 0; term < terms; term++) this.columns[term] = newVector(rows);
  }

  /** Adds to `sums`, from `first` on, the dot products of a block's `vector` with the first columns. */
  addDots(sums: Vector, first: i32, vector: Vector, terms: i32, start: i32, count: i32): void {
    const columns = this.columns;
    const last = terms - 1;
    for (let term = 0; term < terms; term += 4) {
      const a = viewOf(columns[term], start);
      const b = viewOf(columns[min(term + 1, last)], start);
      const c = viewOf(columns[min(term + 2, last)], start);
      const d = viewOf(columns[min(term + 3, last)], start);
      fourDots(this.dots, vector, a, b, c, d, count);
      for (let at = 0; at < min(4, terms - term); at++) sums[first + term + at] += this.dots[at];
    }
  }

  /** Fills `slopes` and `weights` for `count` rows from `start`, and returns their log-likelihood. */
  weigh(coefficients: Vector, start: i32, count: i32, firstEvent: i32): f64 {
    const slopes = this.slopes;
    const weights = this.weights;
    memory.fill(changetype<usize>(weights), 0, (<usize>BLOCK) << 3);
    for (let term = 0; term < coefficients.length; term++) {
      const column = viewOf(this.columns[term], start);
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
    slopes[count] = weights[count] = 0.0;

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
    logLikelihood += design.weigh(coefficients, start, count, firstEvent);
    design.addDots(gradient, 0, design.slopes, terms, start, count);
    for (let term = 0; term < terms; term++) {
      const column = viewOf(design.columns[term], start);
      for (let at = 0; at < count; at += 2) {
        storePair(weighted, at, f64x2.mul(loadPair(column, at), loadPair(weights, at)));
      }
      design.addDots(information, term * terms, weighted, term + 1, start, count);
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
      const first = <i32>firmOfRow[start + at] * terms;
      const slope = design.slopes[at];
      for (let term = 0; term < terms; term++) scores[first + term] += slope * design.columns[term][start + at];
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
