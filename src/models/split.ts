import { callSplit, type ScoredFirm } from '../kernel/model-kernel.js';
import type { ModelName } from './table.js';

export type { ScoredFirm };

/** These take assets to be equity plus debt, and solve nothing. */
const BOOK_METHODS = ['proxy', 'naive'];

/** Each cause's part of the move between two scores, valid until the model's next call. assembly/models/split has the method. */
export function splitMove(
  model: ModelName,
  method: string,
  before: ScoredFirm,
  after: ScoredFirm,
): Float64Array | undefined {
  return callSplit(model, before, after, BOOK_METHODS.includes(method));
}
