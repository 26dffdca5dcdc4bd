/** The scenario loop: who defaults, given the factors. It tests four obligors at a time, in single precision. */
import { LANES } from '../../src/core/kernel/portfolio-protocol';
import { TAIL_ROOT_SERIES } from '../math/coefficients';
import { newVector, settle, storePair, sumLanes, Vector } from '../math/vector';
import { FIRST_SECTOR, MARKET, MIXING } from './book';
import { Scenarios } from './scenarios';

// A group's bytes: its thresholds and two loadings, each over the own loading, and its losses as doubles.
const MARKET_AT: usize = 16;
const SECTOR_AT: usize = 32;
const LOSSES_AT: usize = 48;
const GROUP_BYTES: usize = 80;

/** The series is within 2e-5 relative up to 6.5, and 6% here, where the chance is 1e-19. */
const FARTHEST: usize = memory.data<f32>([9.0]);
/** Uniform draws have 31 bits. */
const PER_DRAW: usize = memory.data<f32>([4.656612873077393e-10]);
const CERTAIN: usize = memory.data<f32>([2147483648.0]);
const LOWEST_BIT: usize = memory.data<u32>([1]);


@inline
function quad(address: usize): v128 {
  return v128.load_splat<f32>(address);
}


@inline
function line(term: usize, x: v128): v128 {
  return f32x4.add(f32x4.mul(quad(TAIL_ROOT_SERIES + 4 * term + 4), x), quad(TAIL_ROOT_SERIES + 4 * term));
}


@inline
function square(x: v128): v128 {
  return f32x4.mul(x, x);
}

/** 2^31 N(-|x|). */
@inline
function scaledTail(argument: v128): v128 {
  const x = f32x4.pmin(f32x4.abs(argument), quad(FARTHEST));
  const x2 = square(x);
  const high = f32x4.add(f32x4.mul(quad(TAIL_ROOT_SERIES + 24), x2), line(4, x));
  const root = f32x4.add(f32x4.mul(f32x4.add(f32x4.mul(high, x2), line(2, x)), x2), line(0, x));
  return square(square(square(square(square(root)))));
}


@final
export class Defaults {
  /** By obligor, after `replay`: its chance of default given the factors, and what it lost. */
  chances: Vector;
  lost: Vector;
  private groups: StaticArray<u8>;

  constructor(private scenarios: Scenarios) {
    const book = scenarios.book;
    const count = book.losses.length;
    this.chances = newVector(count);
    this.lost = newVector(count);
    this.groups = new StaticArray<u8>(book.groups * <i32>GROUP_BYTES);
    for (let i = 0; i < count; i++) {
      const group = this.groupOf(i);
      const lane = <usize>(i % LANES);
      const own = book.ownLoading(i);
      store<f32>(group + 4 * lane, <f32>(book.thresholds[i] / own));
      store<f32>(group + 4 * lane, <f32>(book.marketLoadings[i] / own), MARKET_AT);
      store<f32>(group + 4 * lane, <f32>(book.sectorLoadings[i] / own), SECTOR_AT);
      store<f64>(group + 8 * lane, book.losses[i], LOSSES_AT);
    }
  }

  /** The book's loss in the scenario last drawn. */
  loss(): f64 {
    return this.test(false);
  }

  /** The same defaults as `loss` finds, kept by obligor. */
  replay(): void {
    this.test(true);
  }

  private groupOf(obligor: i32): usize {
    return changetype<usize>(this.groups) + <usize>(obligor / LANES) * GROUP_BYTES;
  }


  @inline
  private test(keeps: bool): f64 {
    const book = this.scenarios.book;
    const chances = this.chances;
    const lost = this.lost;
    const factors = this.scenarios.factors;
    const random = this.scenarios.random;
    // Four lanes of Blackman and Vigna's xoshiro128+.
    let s0 = i64x2(random.bits(), random.bits());
    let s1 = i64x2(random.bits(), random.bits());
    let s2 = i64x2(random.bits(), random.bits());
    let s3 = i64x2(random.bits(), random.bits());
    const mixing = settle(f32x4.splat(<f32>book.mixing(factors[MIXING])));
    const market = settle(f32x4.splat(<f32>factors[MARKET]));
    let total = f64x2.splat(0.0);
    let group = this.groupOf(0);
    let i = 0;
    for (let k = 0; k < book.sectors; k++) {
      const sector = settle(f32x4.splat(<f32>factors[FIRST_SECTOR + k]));
      for (const end = book.startOf(k + 1); i < end; i += LANES, group += GROUP_BYTES) {
        const common = f32x4.add(
          f32x4.mul(v128.load(group, MARKET_AT), market),
          f32x4.mul(v128.load(group, SECTOR_AT), sector),
        );
        const x = f32x4.sub(f32x4.mul(v128.load(group), mixing), common);
        const tail = scaledTail(x);
        // Odd draws are the middles of their cells, so a chance far below one cell stays a chance of nothing.
        const draw = f32x4.convert_i32x4_s(v128.or(i32x4.shr_u(i32x4.add(s0, s3), 1), quad(LOWEST_BIT)));
        const shifted = i32x4.shl(s1, 9);
        s2 = v128.xor(s2, s0);
        s3 = v128.xor(s3, s1);
        s1 = v128.xor(s1, s2);
        s0 = v128.xor(s0, s3);
        s2 = v128.xor(s2, shifted);
        s3 = v128.or(i32x4.shl(s3, 11), i32x4.shr_u(s3, 21));

        // Where default is the likelier end, the tail is the chance of survival.
        const isUnlikely = i32x4.shr_s(x, 31);
        const fails = v128.xor(f32x4.le(tail, draw), isUnlikely);
        const first = v128.and(v128.shuffle<u32>(fails, fails, 0, 0, 1, 1), v128.load(group, LOSSES_AT));
        const second = v128.and(v128.shuffle<u32>(fails, fails, 2, 2, 3, 3), v128.load(group, LOSSES_AT + 16));
        if (keeps) {
          const chance = f32x4.mul(v128.bitselect(tail, f32x4.sub(quad(CERTAIN), tail), isUnlikely), quad(PER_DRAW));
          storePair(chances, i, f64x2.promote_low_f32x4(chance));
          storePair(chances, i + 2, f64x2.promote_low_f32x4(v128.shuffle<u32>(chance, chance, 2, 3, 2, 3)));
          storePair(lost, i, first);
          storePair(lost, i + 2, second);
        } else {
          total = f64x2.add(total, f64x2.add(first, second));
        }
      }
    }
    return sumLanes(total);
  }
}
