import { move, transferableSymbol, valueSymbol } from 'piscina';
import { unpack } from './body.js';
import { answerJson } from './json-routes.js';
import { WORK_OF, type Answer, type FirmRoute } from './one-firm.js';
import { preparePanel, scoreLines } from './panel-job.js';
import { asRefusal, type ErrorBody } from './refusal.js';

function answerFirm({ route, body, bodyLimit }: { route: FirmRoute; body: Uint8Array; bodyLimit: number }): Answer {
  return WORK_OF[route](unpack(body, bodyLimit)).run();
}

const TASKS = { answerFirm, answerJson, preparePanel, scoreLines };

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskResult<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

export interface Task {
  name: TaskName;
  input: unknown;
}

/** A refusal is returned, because the pool takes whatever is thrown for a failure of the thread. */
export type Outcome = { result: unknown } | { refusal: ErrorBody };

export default async function runTask({ name, input }: Task): Promise<unknown> {
  try {
    const result = await TASKS[name](input as never);
    // A panel is handed over, so that the main thread need not copy it.
    const handedOver = 'bytes' in result ? [result.bytes.buffer] : [];
    return move({ [transferableSymbol]: handedOver, [valueSymbol]: { result } satisfies Outcome } as never);
  } catch (error) {
    const refusal = asRefusal(error);
    if (!refusal) throw error;
    return { refusal: refusal.body } satisfies Outcome;
  }
}
