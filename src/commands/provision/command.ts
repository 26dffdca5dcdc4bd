import { choice } from '../../core/options/kinds.js';
import type { RowSource } from '../../io/row-source.js';
import { alternatives } from '../../wording.js';
import { defineCommand, libraryFunction } from '../definition.js';
import { oversizeBook } from '../portfolio/options.js';
import { BODY_ROWS, figures, listOf, NOTES, shape, STRING, type Rows } from '../route.js';
import { loanAt } from './loan-table.js';
import { PROVISION_OPTIONS } from './options.js';
import { provide } from './provide.js';
import { SECTIONS, sectionTable, summaryView } from './sections.js';
import { LOAN_FLAGS, REASONS, type BookProvision } from './types.js';

const ALLOWANCE = figures('exposure ecl12m eclLifetime provision coverage');
const LOAN = shape({
  loan: STRING,
  firm: STRING,
  sector: STRING,
  reason: { ...STRING, enum: REASONS },
  ...figures('stage pd12m pdLifetime'),
  ...ALLOWANCE,
  flags: listOf({ ...STRING, enum: LOAN_FLAGS }),
});
const CHANGE = figures('previousProvision change changeNew changeRepaid changeStage changeOther');

const command = defineCommand({
  help: `This command reads a book of loans, and the borrowers' probabilities of default (PDs) from firmvalue score or
    stress. It writes each loan's stage and its allowance for expected credit loss, under IFRS 9 or CECL. Stage 1 is
    performing, stage 2 has had a significant increase in credit risk, and stage 3 is in default.`,
  input: {
    usage: '<book...>',
    help: `These files have a row for each loan, with the columns firm, exposure, and either maturity (in years) or
      maturity_date. The optional columns are listed under --column.`,
  },
  options: PROVISION_OPTIONS,
  flags: {
    section: {
      kind: choice(SECTIONS),
      help: `Write a row for each of the ${alternatives(SECTIONS)}. The default is loans, but a terminal gets a
        summary.`,
    },
  },
  example:
    'firmvalue score examples/simulated-panel.csv --horizon 1,2,3,4,5 --output scores.csv && firmvalue provision examples/made-up-loans.csv --scores scores.csv',
  run: (book: RowSource, options, context) => provide(book, options, context),
  tables: (provisions, { section = 'loans' }) => [sectionTable(provisions, section)],
  view: (provisions, { section }) => (section === undefined ? summaryView(provisions) : undefined),
  page: async (provisions) => (await import('./page.js')).provisionContent(provisions),
  returns: ({ loans, stages, sectors }): Omit<BookProvision, 'notes'> => ({
    loans: loans.loan.map((_, row) => loanAt(loans, row)),
    stages,
    sectors,
  }),
  route: {
    summary: "Compute a book's allowance for expected credit loss",
    fields: { book: { kind: BODY_ROWS, isRequired: true } },
    answer: shape({
      loans: listOf(LOAN),
      stages: listOf(shape({ ...figures('stage loans'), ...ALLOWANCE }, CHANGE)),
      sectors: listOf(shape({ sector: STRING, ...figures('loans'), ...ALLOWANCE })),
      notes: NOTES,
    }),
    oversize: ({ book }: { book: Rows }, maxFirms) => oversizeBook(book, maxFirms),
  },
});
export default command;

/** Computes a book's allowance, as `firmvalue provision` does. The book is a file, or an object for each loan. */
export const provisionBook = libraryFunction(command);
