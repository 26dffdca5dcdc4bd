import { instantiateSync } from '@assemblyscript/loader';
import { kernelBinary } from './binaries.js';

/** What every kernel exports, from assembly/arena.ts. */
interface ArenaExports {
  memory: WebAssembly.Memory;
  releaseAll(): void;
  allocate(count: number): number;
  allocateBytes(count: number): number;
}

/** An address in a kernel's memory. It is valid until that kernel's next `beginCall`. */
export type Pointer = number;

/**
 * One WebAssembly module and its memory. A call is `beginCall`, `write` and `reserve`, one export, then `read`.
 * Each `beginCall` frees all that the last call allocated, so memory never exceeds the needs of the largest call.
 */
export class Kernel<Exports> {
  readonly exports: Exports & ArenaExports;
  private view: Float64Array;

  constructor(name: string) {
    const module = new WebAssembly.Module(kernelBinary(name));
    this.exports = instantiateSync(module, {}).instance.exports as unknown as Exports & ArenaExports;
    this.view = new Float64Array(this.exports.memory.buffer);
  }

  /** All of memory as doubles, where a pointer's index is `pointer / 8`. Take it afresh after any export has run. */
  get doubles(): Float64Array {
    // Growing the memory empties the views of it.
    if (this.view.length === 0) this.view = new Float64Array(this.exports.memory.buffer);
    return this.view;
  }

  /** A `Vector` of zeros. */
  reserve(count: number): Pointer {
    return this.exports.allocate(count) >>> 0;
  }

  /** A `Vector` with these values, or an object whose fields are all doubles. */
  write(values: ArrayLike<number>): Pointer {
    const pointer = this.reserve(values.length);
    this.doubles.set(values, pointer / 8);
    return pointer;
  }

  /** An array of 32-bit integers, or an object whose fields are all such integers or addresses. */
  writeIntegers(values: ArrayLike<number>): Pointer {
    const pointer = this.exports.allocateBytes(4 * values.length) >>> 0;
    new Int32Array(this.doubles.buffer, pointer, values.length).set(values);
    return pointer;
  }

  /** A view, which the kernel's next call overwrites. */
  peek(pointer: Pointer, count: number): Float64Array {
    return this.doubles.subarray(pointer / 8, pointer / 8 + count);
  }

  /** A copy of a few values, which is much quicker than spreading a view. */
  list(pointer: Pointer, count: number): number[] {
    const values: number[] = [];
    for (let at = 0; at < count; at++) values.push(this.doubles[pointer / 8 + at]);
    return values;
  }

  /** A copy, which outlives the call. */
  read(pointer: Pointer, count: number): Float64Array {
    return this.doubles.slice(pointer / 8, pointer / 8 + count);
  }
}

const loaded = new Map<string, Kernel<unknown>>();

/** The kernel built from `assembly/**\/NAME.kernel.ts`, loaded on first use: once for each thread. */
export function loadKernel<Exports>(name: string): Kernel<Exports> {
  let kernel = loaded.get(name);
  if (!kernel) {
    kernel = new Kernel(name);
    loaded.set(name, kernel);
  }
  return kernel as Kernel<Exports>;
}

export function beginCall<Exports>(name: string): Kernel<Exports> {
  const kernel = loadKernel<Exports>(name);
  kernel.exports.releaseAll();
  return kernel;
}
