/** The allowance as tables, for programs and for a terminal. */
import { largestRows } from '../../core/stats/sort-order.js';
import type { ColumnChunk } from '../../io/write/index.js';
import { leftOutLine } from '../../io/write/terminal-table.js';
import type { Output } from '../definition.js';
import { fieldsOf, renderTables, tabulate, type Fields } from '../records.js';
import { loanAt, type LoanTable } from './loan-table.js';
import type { Provisions } from './provide.js';

export const SECTIONS = ['loans', 'stages', 'sectors'] as const;
export type Section = (typeof SECTIONS)[number];

const LOANS_AT_ONCE = 10_000;
const MOST_LOANS_VIEWED = 20;

const LOSSES = fieldsOf('number', 'ecl_12m eclLifetime provision coverage');
const TOTALS: Fields = { loans: 'integer', exposure: 'number', ...LOSSES };
const CHANGE = fieldsOf('number', 'previousProvision changeNew changeRepaid changeStage changeOther change');
const LOAN: Fields = {
  ...fieldsOf('text', 'loan firm sector'),
  exposure: 'number',
  stage: 'integer',
  reason: 'text',
  ...fieldsOf('number', 'pd_12m pdLifetime'),
  ...LOSSES,
  flags: 'text',
};

/** `snakeCase` puts no underscore before a digit, so these two fields are copied under their columns' names. */
function spelt(record: { ecl12m: unknown; pd12m?: unknown }): object {
  return { ...record, ecl_12m: record.ecl12m, pd_12m: record.pd12m };
}

function* loanChunks(table: LoanTable): Generator<ColumnChunk> {
  const columns = spelt(table) as Record<string, ColumnChunk['cells'][number]>;
  for (let first = 0; first < table.loan.length; first += LOANS_AT_ONCE) {
    const cells = Object.keys(LOAN).map((name) => columns[name].slice(first, first + LOANS_AT_ONCE));
    yield { length: cells[0].length, cells };
  }
}

export function sectionTable({ loans, stages, sectors, largestMoves }: Provisions, section: Section): Output {
  if (section === 'loans') return { ...tabulate({ fields: LOAN, records: [] }), chunks: loanChunks(loans) };
  if (section === 'sectors') return tabulate({ fields: { sector: 'text', ...TOTALS }, records: sectors.map(spelt) });
  return tabulate({ fields: { stage: 'integer', ...TOTALS, ...(largestMoves && CHANGE) }, records: stages.map(spelt) });
}

export async function* summaryView({ loans, stages, total, largestMoves }: Provisions): AsyncGenerator<string> {
  const records = [...stages, { ...total, stage: 'total' }].map(spelt);
  const largest = largestRows(loans.provision, MOST_LOANS_VIEWED).map((row) => spelt(loanAt(loans, row)));
  const shown = 'loan firm exposure stage reason pd_12m provision coverage flags';
  yield* renderTables([
    ['Allowance', { fields: { stage: 'text', ...TOTALS }, records }],
    ['Why it moved', { fields: { stage: 'text', ...CHANGE }, records: largestMoves ? records : [] }],
    ['Largest provisions', { fields: LOAN, records: largest }, shown],
  ]);
  if (largest.length < total.loans) yield `${leftOutLine(largest.length, total.loans, 'largest')}\n`;
}
