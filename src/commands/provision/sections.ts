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

const TYPES: Fields = { ...fieldsOf('text', 'loan firm sector reason flags'), ...fieldsOf('integer', 'stage loans') };
const LOAN = 'loan firm sector exposure stage reason pd_12m pdLifetime ecl_12m eclLifetime provision coverage flags';
const TOTALS = 'loans exposure ecl_12m eclLifetime provision coverage';
const CHANGE = 'previousProvision changeNew changeRepaid changeStage changeOther change';

/** `snakeCase` puts no underscore before a digit, so these two fields are copied under their columns' names. */
function spelt(record: { ecl12m: unknown; pd12m?: unknown }): object {
  return { ...record, ecl_12m: record.ecl12m, pd_12m: record.pd12m };
}

function* loanChunks(table: LoanTable): Generator<ColumnChunk> {
  const columns = spelt(table) as Record<string, ColumnChunk['cells'][number]>;
  for (let first = 0; first < table.loan.length; first += LOANS_AT_ONCE) {
    const cells = LOAN.split(' ').map((name) => columns[name].slice(first, first + LOANS_AT_ONCE));
    yield { length: cells[0].length, cells };
  }
}

export function sectionTable({ loans, stages, sectors, largestMoves }: Provisions, section: Section): Output {
  if (section === 'loans') return { ...tabulate({ fields: TYPES, records: [] }, LOAN), chunks: loanChunks(loans) };
  if (section === 'sectors') return tabulate({ fields: TYPES, records: sectors.map(spelt) }, `sector ${TOTALS}`);
  const names = largestMoves ? `stage ${TOTALS} ${CHANGE}` : `stage ${TOTALS}`;
  return tabulate({ fields: TYPES, records: stages.map(spelt) }, names);
}

export async function* summaryView({ loans, stages, total, largestMoves }: Provisions): AsyncGenerator<string> {
  const fields: Fields = { ...TYPES, stage: 'text' };
  const records = [...stages, { ...total, stage: 'total' }].map(spelt);
  const largest = largestRows(loans.provision, MOST_LOANS_VIEWED).map((row) => spelt(loanAt(loans, row)));
  const shown = 'loan firm exposure stage reason pd_12m provision coverage flags';
  yield* renderTables([
    ['Allowance', { fields, records }, `stage ${TOTALS}`],
    ['Why it moved', { fields, records: largestMoves ? records : [] }, `stage ${CHANGE}`],
    ['Largest provisions', { fields: TYPES, records: largest }, shown],
  ]);
  if (largest.length < total.loans) yield `${leftOutLine(largest.length, total.loans, 'largest')}\n`;
}
