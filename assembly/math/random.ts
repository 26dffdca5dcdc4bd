import { Vector } from './vector';

// Marsaglia and Tsang's ziggurat of 256 layers: where its tail begins, and the area of each layer.
const LAYERS: i32 = 256;
const TAIL_START: f64 = 3.654152885361009;
const LAYER_AREA: f64 = 0.004928673233974658;
const EDGES: usize = memory.data((LAYERS + 1) * 8, 8);
/** Each edge over 2^52, the scale of a draw's 53 signed bits. */
const WIDTHS: usize = memory.data((LAYERS + 1) * 8, 8);
const HEIGHTS: usize = memory.data((LAYERS + 1) * 8, 8);

/** Each rejection has a chance below 0.6, so this many in a row never happen. */
const MAX_REJECTIONS: i32 = 1000;
const TWO_TO_MINUS_52: f64 = 2.220446049250313e-16;
const GOLDEN_GAMMA: u64 = 0x9e3779b97f4a7c15;


@inline
function layerValue(table: usize, layer: i32): f64 {
  return load<f64>(table + ((<usize>layer) << 3));
}

/** The layer takes the lowest 8 bits and the position the highest 53, so the two are independent. */
@inline
function layerOf(bits: u64): i32 {
  return (<i32>bits) & (LAYERS - 1);
}


@inline
function positionIn(layer: i32, bits: u64): f64 {
  return <f64>((<i64>bits) >> 11) * load<f64>((<usize>layer) << 3, WIDTHS);
}


@inline
function isInRectangle(layer: i32, z: f64): bool {
  return abs(z) < load<f64>((<usize>layer) << 3, EDGES + 8);
}

function buildZiggurat(): void {
  let edge = TAIL_START;
  store<f64>(EDGES, LAYER_AREA / Math.exp(-0.5 * edge * edge));
  for (let layer = 1; layer <= LAYERS; layer++) {
    const height = Math.exp(-0.5 * edge * edge);
    store<f64>(EDGES + ((<usize>layer) << 3), edge);
    store<f64>(HEIGHTS + ((<usize>layer) << 3), height);
    edge = layer < LAYERS - 1 ? Math.sqrt(-2.0 * Math.log(height + LAYER_AREA / edge)) : 0.0;
  }
  for (let layer = 0; layer < LAYERS; layer++) {
    store<f64>(WIDTHS + ((<usize>layer) << 3), TWO_TO_MINUS_52 * layerValue(EDGES, layer));
  }
}

/** SplitMix64's output function, a bijection that scatters neighbouring inputs. */
function scatter(input: u64): u64 {
  let z = (input ^ (input >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

/** Blackman and Vigna's xoshiro256++, which passes BigCrush, with a stream for each (seed, stream) pair. */
@final
export class Random {
  s0: u64 = 0;
  s1: u64 = 0;
  s2: u64 = 0;
  s3: u64 = 0;

  constructor() {
    if (layerValue(EDGES, 0) == 0.0) buildZiggurat();
  }

  /** Both are whole numbers below 2^53 in size. Different pairs give different states. */
  restart(seed: f64, stream: f64): void {
    const key = scatter(<u64>(<i64>seed) + GOLDEN_GAMMA);
    this.s1 = scatter(key + <u64>(<i64>stream) * GOLDEN_GAMMA);
    this.s0 = scatter(this.s1 + GOLDEN_GAMMA);
    this.s2 = scatter(this.s0 ^ key);
    this.s3 = scatter(this.s2 + GOLDEN_GAMMA);
  }


  @inline
  bits(): u64 {
    const s0 = this.s0;
    const s1 = this.s1;
    const s3 = this.s3;
    const mixed2 = this.s2 ^ s0;
    const mixed3 = s3 ^ s1;
    this.s0 = s0 ^ mixed3;
    this.s1 = s1 ^ mixed2;
    this.s2 = mixed2 ^ (s1 << 17);
    this.s3 = rotl<u64>(mixed3, 45);
    return rotl<u64>(s0 + s3, 23) + s0;
  }

  /** Strictly between 0 and 1. */
  uniform(): f64 {
    return (<f64>(<i64>(this.bits() >> 12)) + 0.5) * TWO_TO_MINUS_52;
  }

  exponential(): f64 {
    return -Math.log(this.uniform());
  }


  @inline
  normal(): f64 {
    const bits = this.bits();
    const layer = layerOf(bits);
    const z = positionIn(layer, bits);
    return isInRectangle(layer, z) ? z : this.normalAtEdge(layer, z);
  }

  /** The draws of `normal`, from index `first` on. The state is kept in locals, for speed. */
  fillNormal(target: Vector, first: i32, end: i32): void {
    for (let i = first; i < end; i++) {
      let s0 = this.s0;
      let s1 = this.s1;
      let s2 = this.s2;
      let s3 = this.s3;
      let layer = 0;
      let z = 0.0;
      for (; i < end; i++) {
        const bits = rotl<u64>(s0 + s3, 23) + s0;
        const shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = rotl<u64>(s3, 45);
        layer = layerOf(bits);
        z = positionIn(layer, bits);
        if (!isInRectangle(layer, z)) break;
        target[i] = z;
      }
      this.s0 = s0;
      this.s1 = s1;
      this.s2 = s2;
      this.s3 = s3;
      if (i < end) target[i] = this.normalAtEdge(layer, z);
    }
  }

  /** The 1.5% of draws that fall outside a layer's inner rectangle. */
  private normalAtEdge(firstLayer: i32, firstDraw: f64): f64 {
    let layer = firstLayer;
    let z = firstDraw;
    for (let attempt = 0; attempt < MAX_REJECTIONS; attempt++) {
      if (layer == 0) return copysign(this.normalTail(), z);
      const low = layerValue(HEIGHTS, layer);
      if (low + this.uniform() * (layerValue(HEIGHTS, layer + 1) - low) < Math.exp(-0.5 * z * z)) return z;
      layer = (<i32>this.bits()) & (LAYERS - 1);
      z = (2.0 * this.uniform() - 1.0) * layerValue(EDGES, layer);
      if (isInRectangle(layer, z)) return z;
    }
    return NaN;
  }

  private normalTail(): f64 {
    for (let attempt = 0; attempt < MAX_REJECTIONS; attempt++) {
      const excess = this.exponential() / TAIL_START;
      if (2.0 * this.exponential() > excess * excess) return TAIL_START + excess;
    }
    return NaN;
  }
}
