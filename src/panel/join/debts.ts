/** The default point of each statement or row, with blank parts taken from the one before. */
import { INCOMPLETE } from '../debt-marks.js';
import type { Debt, DefaultPoint } from '../default-point.js';
import { numbersAt, type Records } from '../records/records.js';
import { carryStatements, isSparse } from './accounts.js';
import type { Draft } from './draft.js';
import type { Statement, StatementRules } from './statements.js';

/** A placeholder for a statement with blank parts, until `withDebts` fills them from the statements before it. */
const HAS_BLANKS = Infinity;

function withDebts(records: Records, point: DefaultPoint, statements: readonly Statement[]): Statement[] {
  const found: Statement[] = [];
  let latest: Statement | undefined;
  let before: Debt | undefined;
  let end = 0;
  for (let first = 0; first < statements.length; first = end) {
    const { from, period, problem } = statements[first];
    // Several rows may make one statement, as when its items are spread over two files.
    while (statements[end]?.from === from && statements[end].period === period) end++;
    const rows = statements.slice(first, end);
    const numbers = rows.map(({ ref }) => numbersAt(records, ref));
    const known = numbers.reduce((one, next) => one.map((value, slot) => (Number.isNaN(value) ? next[slot] : value)));
    const debts = numbers.map((own) => point.debtOf((slot) => (Number.isNaN(own[slot]) ? known : own)[slot], before));
    const [debt] = debts;
    if (debt || problem) {
      rows.forEach((row, at) => found.push({ ...row, value: debts[at]?.value ?? NaN, marks: debt?.marks }));
      if (latest && period < latest.period) continue;
      latest = found.at(-1);
      before = !problem && debts.every((each) => each?.value === debt?.value) ? debt : undefined;
    } else if (latest && before && period > latest.period) {
      // A balance sheet that gives no debt leaves the last one in force, until that expires.
      found.push({ ...latest, from, marks: (latest.marks ?? 0) | INCOMPLETE });
    }
  }
  return found;
}

export function debtRules(records: Records, point: DefaultPoint): StatementRules {
  const [first, second, other] = point.slots;
  return {
    noun: 'debt',
    valueOf(numbers) {
      const value = point.combine(numbers[first], numbers[second], numbers[other]);
      return Number.isNaN(value) && point.isBalanceSheet((slot) => numbers[slot]) ? HAS_BLANKS : value;
    },
    restate: (all) => (all.some(({ value }) => value === HAS_BLANKS) ? withDebts(records, point, all) : all),
    describe: point.describe,
  };
}

function combined(draft: Draft, point: DefaultPoint): Float64Array {
  const { columns } = draft.series;
  const [first, second, other] = point.slots.map((slot) => columns[slot]);
  const values = draft.filled(NaN);
  let before: Debt | undefined;
  let lastComplete = -1;
  for (let row = 0; row < values.length; row++) {
    values[row] = point.combine(first[row], second[row], other[row]);
    if (!Number.isNaN(values[row])) {
      lastComplete = row;
      continue;
    }
    if (lastComplete >= 0) before = point.debtOf((slot) => columns[slot][lastComplete]);
    lastComplete = -1;
    const debt = point.debtOf((slot) => columns[slot][row], draft.isDated ? before : undefined);
    if (!debt) continue;
    before = debt;
    values[row] = debt.value;
    draft.markDebt(row, row + 1, debt.marks);
  }
  return values;
}

/**
 * The debt from the panel's own columns. Rows before the first value are skipped. Later blanks stay NaN, unless they
 * are so many that the column is evidently filled only at the ends of periods.
 */
export function ownDebt(draft: Draft, point: DefaultPoint): Float64Array {
  const debt = point.isPlain ? draft.series.columns[point.slots[0]] : combined(draft, point);
  if (draft.isDated && !draft.panel.isComplete && isSparse(debt)) {
    draft.debtMarks?.forEach((_, row, marks) => {
      if (Number.isNaN(debt[row])) marks[row] = marks[row - 1];
    });
    carryStatements(debt, draft.days);
  }
  if (Number.isNaN(debt[0])) {
    for (let row = debt.findIndex((value) => !Number.isNaN(value)) - 1; row >= 0; row--) draft.skip(row);
  }
  return debt;
}
