import { RequestSlot } from '../../../../src/core/kernel/protocol';
import { Estimate } from '../../../estimate/estimate';
import { Observations } from '../../../estimate/observations';
import { Terms } from '../../../estimate/pricer';
import { ChebyshevSeries } from '../../../math/chebyshev';
import { clamp, newVector, Vector } from '../../../math/vector';
import { History } from '../../registry';
import { publishFit } from '../../valuer';
import { ImpliedPath } from '../implied-path';
import { mertonAt } from '../merton';
import { Method } from '../methods';
import { Expansion, SigmaEquation } from '../sigma-equation';
import {
  ACCRUED,
  BLOCK_ROWS,
  JACOBIAN,
  MONEYNESS,
  OctaveBlock,
  octavePath,
  ROW_SIZE,
  SQUARES,
  TOTAL,
} from './octave-block';
import { RunningSums } from './running-sums';

/** The octaves cover sigmas from 2^-14 to 2^3. */
const FIRST_OCTAVE: i32 = -14;
const OCTAVE_COUNT: i32 = 17;
const MAX_STEPS: i32 = 12;
/** Of the last terms of a series, relative to the sum of squares or to sigma. */
const LAST_TERMS: f64 = 1e-8;

/**
 * `kmv` and `mle` on many overlapping windows of evenly spaced rows. A fit needs only three sums over its rows, each
 * smooth in ln sigma. So every row is inverted once, for a fixed ladder of sigmas, and a window subtracts running sums.
 * The results are those of lone fits to about 1e-8.
 */
@final
export class SlidingFit extends SigmaEquation implements History {
  private readonly step: f64;
  private readonly running: RunningSums;
  /** On the window's last row. */
  private x: f64 = NaN;
  private accruedDrift: f64 = NaN;
  private readonly octaves: StaticArray<ImpliedPath | null> = new StaticArray<ImpliedPath | null>(OCTAVE_COUNT);
  private readonly blocks: StaticArray<OctaveBlock | null>;
  private readonly sums: Vector = newVector(ROW_SIZE);
  private readonly totalSeries: ChebyshevSeries = new ChebyshevSeries();
  private readonly squaresSeries: ChebyshevSeries = new ChebyshevSeries();
  private readonly jacobianSeries: ChebyshevSeries = new ChebyshevSeries();
  private readonly xSeries: ChebyshevSeries = new ChebyshevSeries();
  private readonly accruedSeries: ChebyshevSeries = new ChebyshevSeries();
  private readonly scratch: Expansion = new Expansion();

  constructor(private readonly series: Observations) {
    super();
    this.step = series.time[1];
    this.running = new RunningSums(series);
    this.blocks = new StaticArray<OctaveBlock | null>(OCTAVE_COUNT * (series.rows / BLOCK_ROWS + 1));
  }

  fit(first: i32, last: i32, changeRow: i32, request: Vector, record: Vector): bool {
    if (request[RequestSlot.IncludeEquityJumps] == 0.0 && this.running.hasJumpToDrop(first, last)) return false;
    if (!this.solve(<i32>request[RequestSlot.Method] == Method.Mle, first, last)) return false;
    const series = this.series;
    const estimate = new Estimate(request, record);
    this.report(estimate);
    estimate.driftBias = this.drift - this.accruedDrift;
    this.running.publish(first, last, changeRow, record);
    const terms = new Terms(series.debt[last], series.rate[last], series.maturity[last]);
    publishFit(mertonAt(this.sigma), estimate, this.x, terms);
    return true;
  }

  /** False for a window that is in any way out of the ordinary, which is left to a fit of its own. */
  private solve(isMle: bool, first: i32, last: i32): bool {
    if (!this.running.isOrdinary(first, last)) return false;
    this.isMle = isMle;
    this.returnCount = <f64>(last - first);
    this.years = this.returnCount * this.step;
    let t = 0.5 * Math.log(this.running.risklessVariance(first, last) / this.step);
    let summedOctave = NaN;
    for (let count = 0; count < MAX_STEPS; count++) {
      const octave = Math.floor(t * Math.LOG2E);
      if (!(octave >= <f64>FIRST_OCTAVE && octave < <f64>(FIRST_OCTAVE + OCTAVE_COUNT))) return false;
      if (octave != summedOctave && !this.sumWindow(<i32>octave - FIRST_OCTAVE, first, last)) return false;
      summedOctave = octave;

      const position = 2.0 * (t * Math.LOG2E - octave) - 1.0;
      this.sigma = Math.exp(t);
      expand(this.totalSeries, position, 1.0, this.total);
      expand(this.squaresSeries, position, 1.0 / this.step, this.squares);
      if (isMle) expand(this.jacobianSeries, position, 1.0, this.jacobian);
      const change = this.nextChange();
      if (this.isLast(change)) return this.finish(position, change, last);
      t += clamp(change, -1.0, 1.0);
    }
    return false;
  }

  private finish(position: f64, change: f64, last: i32): bool {
    if (!this.isMle) expand(this.jacobianSeries, position, 1.0, this.jacobian);
    this.jacobian.value += 0.5 * this.returnCount * Math.log(this.step);
    expand(this.xSeries, position, 1.0, this.scratch);
    this.x = this.scratch.after(change);
    const isAccurate =
      this.squaresSeries.lastTerms() < LAST_TERMS * this.squares.value * this.step &&
      this.xSeries.lastTerms() < LAST_TERMS * this.sigma;
    if (!isAccurate || !this.conclude(change)) return false;
    expand(this.accruedSeries, position, 1.0 / this.years, this.scratch);
    this.accruedDrift = this.series.rate[last] + this.scratch.after(change) + 0.5 * this.sigma * this.sigma;
    return true;
  }

  private sumWindow(octave: i32, first: i32, last: i32): bool {
    const sums = this.sums.fill(0.0);
    const firstBlock = first / BLOCK_ROWS;
    const lastBlock = (last - 1) / BLOCK_ROWS;
    if (!this.block(octave, firstBlock).addTo(sums, first % BLOCK_ROWS, MONEYNESS, -1.0)) return false;
    for (let block = firstBlock; block < lastBlock; block++) {
      if (!this.block(octave, block).addTo(sums, BLOCK_ROWS, MONEYNESS, 1.0)) return false;
    }
    if (!this.block(octave, lastBlock).addTo(sums, last - lastBlock * BLOCK_ROWS, ROW_SIZE, 1.0)) return false;
    this.totalSeries.fit(sums, TOTAL);
    this.squaresSeries.fit(sums, SQUARES);
    this.jacobianSeries.fit(sums, JACOBIAN);
    this.accruedSeries.fit(sums, ACCRUED);
    this.xSeries.fit(sums, MONEYNESS);
    return true;
  }

  private block(octave: i32, index: i32): OctaveBlock {
    const at = index * OCTAVE_COUNT + octave;
    if (!this.octaves[octave]) this.octaves[octave] = octavePath(FIRST_OCTAVE + octave);
    if (!this.blocks[at]) {
      this.blocks[at] = new OctaveBlock(this.series, this.octaves[octave] as ImpliedPath, index * BLOCK_ROWS);
    }
    return this.blocks[at] as OctaveBlock;
  }
}

/** `scale` times a series and its derivatives in t, of which an octave spans ln 2. */
function expand(series: ChebyshevSeries, position: f64, scale: f64, out: Expansion): void {
  const pace = 2.0 * Math.LOG2E;
  series.evaluate(position);
  out.put(scale * series.value, scale * pace * series.slope, scale * pace * pace * series.bend);
}
