/**
 * Each firm's latest scores, in one table. Staleness and defaults depend on the market's last date, so they are added
 * when a score is read.
 */
import { idIn } from '../../io/grid.js';
import { rowPicker, type Cells, type ColumnChunk } from '../../io/write/chunks.js';
import { scoresPerDate } from '../batch-size.js';
import { toScore, type PanelScore } from '../panel-score.js';
import type { Plan } from '../plan.js';
import { placeOf, scoreColumns } from '../score-columns.js';
import { settleScores } from '../score-table.js';

function withRoom(numbers: Float64Array | undefined, length: number): Float64Array {
  if (numbers && numbers.length >= length) return numbers;
  const larger = new Float64Array(2 * length);
  larger.set(numbers ?? []);
  return larger;
}

export class LatestScores {
  /** The day of each known default. */
  readonly defaults = new Map<string, number>();
  private readonly cells: Cells[] = [];
  private readonly positions = new Map<string, number>();
  private readonly rowsPerFirm: number;

  /** The market's last day changes as it is updated. */
  constructor(
    private readonly plan: Plan,
    private readonly market: { lastDay: number },
  ) {
    this.rowsPerFirm = scoresPerDate(plan);
  }

  /** Takes a table from `scoreBatch`, with one date for each firm. */
  store({ length, cells }: ColumnChunk): void {
    const { positions, rowsPerFirm } = this;
    const places = (cells[placeOf(this.plan, 'firm')] as string[]).map(
      (firm, row) => rowsPerFirm * idIn(positions, firm) + (row % rowsPerFirm),
    );
    const needed = positions.size * rowsPerFirm;
    cells.forEach((column, at) => {
      // The two loops are alike, but each sees only one kind of array, which keeps it fast in V8.
      if (column instanceof Float64Array) {
        const target = withRoom(this.cells[at] as Float64Array, needed);
        for (let row = 0; row < length; row++) target[places[row]] = column[row];
        this.cells[at] = target;
      } else {
        const target = (this.cells[at] ??= []);
        for (let row = 0; row < length; row++) target[places[row]] = column[row];
      }
    });
  }

  /** A firm's scores. The list is empty if the firm has never been scored. */
  of(firm: string): PanelScore[] {
    const position = this.positions.get(firm);
    if (position === undefined) return [];
    const rows = new Int32Array(this.rowsPerFirm).map((_, at) => position * this.rowsPerFirm + at);
    return this.settle(rowPicker([{ length: this.positions.size * this.rowsPerFirm, cells: this.cells }])(rows));
  }

  /** Turns a table into score objects with their final flags. It marks defaults in the table itself. */
  settle(table: ColumnChunk): PanelScore[] {
    const { plan, defaults } = this;
    const { cells } = settleScores(table, plan, defaults, plan.asOf ?? this.market.lastDay);
    const chunk = { columns: scoreColumns(plan), cells };
    return Array.from({ length: table.length }, (_, row) => toScore(chunk, row));
  }
}
