import type { Packer } from './packer.js';

/** Work that any thread can do. It is the default export of a file `src/NAME.task.ts`, where a worker finds it by name. */
export interface Task<Input, Output, Sent = unknown> {
  /** The file's path under src, without `.task.ts`. */
  name: string;
  run(input: Input): Output | Promise<Output>;
  /** Copies the input's arrays for another thread, where they are views of memory that the caller goes on to reuse. */
  pack?(input: Input, packer: Packer): Input;
  /**
   * Prepares an output for the calling thread, and lists the buffers to transfer without copying. `receive` is its
   * inverse.
   */
  send?(output: Output): [sent: Sent, buffers: ArrayBufferLike[]];
  receive?(sent: Sent): Output;
}

export function defineTask<Input, Output, Sent>(task: Task<Input, Output, Sent>): Task<Input, Output> {
  return task;
}

/** A range of numbered items for one task, such as paths, scenarios or firms. */
export interface Range {
  first: number;
  count: number;
}

export function rangesOf(total: number, size: number): Range[] {
  return Array.from({ length: Math.ceil(total / size) }, (_, at) => ({
    first: at * size,
    count: Math.min(size, total - at * size),
  }));
}
