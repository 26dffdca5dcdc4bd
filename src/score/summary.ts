/**
 * What a run reports beside its rows: counts by status, faulty rows, firms without a current row, and unused shocks.
 */
import type { Status } from '../core/models/types.js';
import type { ColumnChunk } from '../io/write/chunks.js';
import { option } from '../option-names.js';
import { compareTexts, count, listSome } from '../wording.js';
import { explainNoNumbers, keepNearest, type FailedScore, type FailedScores, type StatusCounts } from './no-numbers.js';
import type { Plan } from './plan.js';
import type { BatchResult } from './score-batch.js';
import { placeOf } from './score-columns.js';
import type { FirmFault } from './scores.js';
import { noteUnusedRules } from './stress/stress-plan.js';
import { formatDate } from '../dates.js';

const MOST_NAMED = 5;

export class RunSummary {
  readonly counts: StatusCounts = {};
  /** Firms whose last row is older than `maxAge` allows. */
  overdue = 0;
  /** Firms without a row on the as-of date, and the first of them by name. */
  private missing = 0;
  private firstMissing: string[] = [];
  private readonly faultsByKey = new Map<string, FirmFault>();
  private readonly suspectedSplits = new Set<string>();
  private readonly usedRules = new Set<number>();
  private readonly failures: FailedScores = {};

  constructor(private readonly plan: Plan) {}

  /** The input rows whose faults left a score without numbers, each listed once. */
  get faults(): FirmFault[] {
    return [...this.faultsByKey.values()].sort((a, b) => compareTexts(a.firm, b.firm));
  }

  /** Records everything in a batch's result except its table. */
  add({ faults, ends, usedRules }: Omit<BatchResult, 'table'>): void {
    for (const fault of faults) this.faultsByKey.set(`${fault.source}\n${fault.firm}\n${fault.message}`, fault);
    for (const rule of usedRules) this.usedRules.add(rule);
    const { asOf = -Infinity } = this.plan;
    const missing = ends.names.filter((_, firm) => ends.lastDays[firm] !== asOf);
    this.missing += missing.length;
    this.firstMissing = [...this.firstMissing, ...missing].sort().slice(0, MOST_NAMED);
    this.overdue += ends.overdueFrom.filter((day) => day <= asOf).length;
  }

  /** Counts the statuses in a table that `settleScores` has finished, and returns the table. */
  count(table: ColumnChunk): ColumnChunk {
    const { counts, plan } = this;
    const fields = ['firm', 'status', 'flags', 'observations', 'message'];
    const columns = fields.map((name) => table.cells[placeOf(plan, name)]);
    const [firms, statuses, flags] = columns as [string[], Status[], string[]];
    statuses.forEach((status, row) => {
      counts[status] = (counts[status] ?? 0) + 1;
      if (flags[row].includes('split-suspected')) this.suspectedSplits.add(firms[row]);
      if (counts.ok || counts['no-debt']) return;
      const failure = Object.fromEntries(fields.map((name, at) => [name, columns[at][row]]));
      keepNearest(this.failures, failure as unknown as FailedScore);
    });
    return table;
  }

  notes(): string[] {
    const { missing, firstMissing, overdue } = this;
    const { asOf, maxAge, stress, shard } = this.plan;
    const notes: string[] = [];
    if (missing > 0 && asOf !== undefined) {
      const names = listSome(firstMissing, firstMissing.length, missing);
      notes.push(
        `${count(missing, 'firm')} ${missing === 1 ? 'has' : 'have'} no row on ${formatDate(asOf)}: ${names}.`,
      );
    }
    if (overdue > 0)
      notes.push(`${count(overdue, 'firm')} ${overdue === 1 ? 'is' : 'are'} stale by ${option('maxAge', maxAge)}.`);
    if (this.suspectedSplits.size > 0) {
      notes.push(
        `The flag split-suspected is on ${listSome([...this.suspectedSplits])}, as price times shares is far from the ` +
          'public float that was filed. If a firm split after its last filing, its scores are wrong: add a Stock Splits ' +
          'column that runs to the day of the download.',
      );
    }
    // A shard sees only some firms, so a rule that is unused here may match in another shard.
    if (stress && !shard) notes.push(...noteUnusedRules(stress, this.usedRules));
    return [...notes, ...explainNoNumbers(this.counts, this.failures)];
  }
}
