/** The AUC of resamples of whole firms. The rows stay in rank order, and one pass over them serves 16 resamples. */
import { loadPair, storePair, Vector } from '../math/vector';

export * from '../arena';

const LANES = 16;
/** A firm's copies take a byte, so this many rows add up within 16 bits. */
const ROWS_IN_16_BITS = 256;

/** How often each firm is drawn: a byte for each of the 16 resamples. */
@final
class Copies {
  readonly counts: StaticArray<u8>;

  constructor(
    firms: i32,
    private state: u32,
  ) {
    this.counts = new StaticArray<u8>(firms * LANES);
  }

  /** As many draws as there are firms, from a Weyl sequence through MurmurHash3's finaliser. */
  draw(firms: StaticArray<i32>, lane: i32): void {
    const counts = this.counts;
    let state = this.state;
    for (let draw = 0; draw < firms.length; draw++) {
      state += 0x9e3779b9;
      let bits = (state ^ (state >> 16)) * 0x85ebca6b;
      bits = (bits ^ (bits >> 13)) * 0xc2b2ae35;
      counts[firms[<i32>((<u64>(bits ^ (bits >> 16)) * <u64>firms.length) >> 32)] * LANES + lane]++;
    }
    this.state = state;
  }

  /** Adds the copies of the firms of these rows to each resample's total. */
  addUp(rowFirms: StaticArray<i32>, start: i32, end: i32, totals: StaticArray<i32>): void {
    const counts = changetype<usize>(this.counts);
    while (start < end) {
      let low = i16x8.splat(0);
      let high = low;
      for (const stop = min(end, start + ROWS_IN_16_BITS); start < stop; start++) {
        const firm = counts + <usize>(rowFirms[start] * LANES);
        low = i16x8.add(low, v128.load8x8_u(firm));
        high = i16x8.add(high, v128.load8x8_u(firm, 8));
      }
      addEight(changetype<usize>(totals), low);
      addEight(changetype<usize>(totals) + 32, high);
    }
  }
}


@inline
function addEight(totals: usize, sums: v128): void {
  v128.store(totals, i32x4.add(v128.load(totals), i32x4.extend_low_i16x8_u(sums)));
  v128.store(totals, i32x4.add(v128.load(totals, 16), i32x4.extend_high_i16x8_u(sums)), 16);
}


@inline
function loadTwo(integers: StaticArray<i32>, at: i32): v128 {
  return v128.load64_zero(changetype<usize>(integers) + <usize>(4 * at));
}

/**
 * Fills `aucs`. The firms that have a defaulting row are drawn apart from the others. `survivors` has the firm of
 * each survivor, from the riskiest. `defaulters` has three numbers for each defaulter, also from the riskiest: its firm,
 * and the start and end of the survivors that tie with it. Pairs are counted in doubles, which is exact up to 2^52.
 */
export function resample(
  defaulting: StaticArray<i32>,
  others: StaticArray<i32>,
  survivors: StaticArray<i32>,
  defaulters: StaticArray<i32>,
  firmCount: i32,
  seed: u32,
  aucs: Vector,
): void {
  const copies = new Copies(firmCount, seed);
  const riskier = new StaticArray<i32>(LANES);
  const notSafer = new StaticArray<i32>(LANES);
  const weights = new StaticArray<f64>(LANES);
  const doubledErrors = new StaticArray<f64>(LANES);
  for (let first = 0; first < aucs.length; first += LANES) {
    copies.counts.fill(0);
    for (let lane = 0; lane < LANES; lane++) {
      copies.draw(defaulting, lane);
      copies.draw(others, lane);
    }
    riskier.fill(0);
    notSafer.fill(0);
    weights.fill(0.0);
    doubledErrors.fill(0.0);
    let from = 0;
    let to = 0;
    for (let at = 0; at < defaulters.length; at += 3) {
      if (defaulters[at + 1] > from) {
        copies.addUp(survivors, to, defaulters[at + 1], notSafer);
        memory.copy(changetype<usize>(riskier), changetype<usize>(notSafer), 4 * LANES);
        to = from = defaulters[at + 1];
      }
      copies.addUp(survivors, to, defaulters[at + 2], notSafer);
      to = defaulters[at + 2];
      const firm = changetype<usize>(copies.counts) + <usize>(defaulters[at] * LANES);
      for (let lane = 0; lane < LANES; lane += 2) {
        const counts = i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load_splat<u16>(firm + <usize>lane)));
        const weight = f64x2.convert_low_i32x4_s(counts);
        const errors = f64x2.convert_low_i32x4_s(i32x4.add(loadTwo(riskier, lane), loadTwo(notSafer, lane)));
        storePair(weights, lane, f64x2.add(loadPair(weights, lane), weight));
        storePair(doubledErrors, lane, f64x2.add(loadPair(doubledErrors, lane), f64x2.mul(weight, errors)));
      }
    }
    copies.addUp(survivors, to, survivors.length, notSafer);
    for (let lane = 0; lane < min(LANES, aucs.length - first); lane++) {
      const pairs = weights[lane] * <f64>notSafer[lane];
      aucs[first + lane] = (pairs - 0.5 * doubledErrors[lane]) / pairs;
    }
  }
}
