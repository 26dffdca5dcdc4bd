import { scoreColumns } from '../scores/score-columns.js';
import type { Panel } from '../panel/panel.js';
import { toScore, type PanelScore } from '../scores/panel-score.js';
import type { Row } from '../tables/write/cells.js';
import type { ScorePanelOptions } from './options.js';
import { openScoreRun } from './score-run.js';

/** Scores a panel from `readPanel` as `firmvalue score` does, and yields the rows by firm, then date. */
export async function* scorePanel(panel: Panel, options: ScorePanelOptions = {}): AsyncGenerator<PanelScore> {
  const run = await openScoreRun(panel, options);
  const columns = scoreColumns(run.plan);
  let isComplete = false;
  try {
    for await (const { chunk } of run.results()) {
      for (const row of chunk as Row[]) {
        options.signal?.throwIfAborted();
        yield toScore(columns, row);
      }
    }
    isComplete = true;
  } finally {
    await run.close(isComplete);
  }
}
