/** The entry of every worker thread. It loads the code of a task when it is first given that task. */
import { move, transferableSymbol, valueSymbol } from 'piscina';
import { isInputError } from '../errors.js';
import type { Reply } from './pool.js';
import type { Task } from './task.js';

export default async function runTask({ name, input }: { name: string; input: unknown }): Promise<unknown> {
  const { default: task } = (await import(`../${name}.task.ts`)) as { default: Task<unknown, unknown> };
  try {
    const output = await task.run(input);
    const [sent, buffers] = task.send?.(output) ?? [output, []];
    const reply: Reply<unknown> = { output: sent };
    return move({ [transferableSymbol]: buffers, [valueSymbol]: reply } as never);
  } catch (error) {
    if (!isInputError(error)) throw error;
    return error.toJSON() satisfies Reply<unknown>;
  }
}
