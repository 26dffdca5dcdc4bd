/** One thread's share of a file that streams: it reads pieces, and scores the firms that lie within each. */
import type { PieceSource } from '../io/pieces.js';
import type { Panel } from '../panel/panel.js';
import { buffersOf, reopenPieces } from '../io/scan.task.js';
import { PiecePanels, type JoinedFiles, type PieceSummary } from '../panel/piece-panels.js';
import { defineTask } from '../workers/task.js';
import { claimAll, claimPieces, type SharedCounter } from '../workers/shared-counter.js';
import { BATCH_SECONDS, batchSizeFor } from './batch-size.js';
import { cutBatches } from './batches.js';
import type { Plan } from './plan.js';
import { scoreBatch, type BatchResult } from './score-batch.js';
import { packResult, type SentResult } from './score-batch.task.js';
import { firmsOfShard } from './shard.js';

interface PiecesJob {
  plan: Plan;
  files: JoinedFiles;
  source: PieceSource;
  counter: SharedCounter;
}

/** The results are packed as they are made, so that the calling thread does not wait for that at the end. */
type ScoredPiece = PieceSummary & { results: SentResult[] };

function scorePiece(panel: Panel, plan: Plan): BatchResult[] {
  const firms = panel.batches(firmsOfShard(panel.firms, plan.shard));
  const results = Array.from(cutBatches(firms, plan, batchSizeFor(plan, BATCH_SECONDS)), scoreBatch);
  // The piece's rows will be gone when the faults are shown.
  for (const fault of results.flatMap(({ faults }) => faults)) fault.source ??= panel.locate(fault.firm, fault.day);
  return results;
}

/**
 * Scores pieces until none is left. It returns undefined, and stops the other threads, if the file has to be read
 * whole.
 */
export async function scorePieces(
  panels: PiecePanels,
  { plan, counter }: PiecesJob,
): Promise<ScoredPiece[] | undefined> {
  const scored: ScoredPiece[] = [];
  try {
    for await (const piece of claimPieces(counter)) {
      const read = await panels.read(piece);
      if (!read) return undefined;
      scored.push({ ...read.summary, results: read.panel ? scorePiece(read.panel, plan).map(packResult) : [] });
    }
    return scored;
  } finally {
    claimAll(counter);
  }
}

export default defineTask({
  name: 'score/score-pieces',
  run: async (job: PiecesJob) => scorePieces(new PiecePanels(job.files, await reopenPieces(job.source)), job),
  send(scored): [ScoredPiece[] | undefined, ArrayBufferLike[]] {
    const buffers = scored?.flatMap(({ held, results }) => [
      ...buffersOf(held),
      ...results.map(({ table }) => table.numbers.buffer),
    ]);
    return [scored, buffers ?? []];
  },
});
