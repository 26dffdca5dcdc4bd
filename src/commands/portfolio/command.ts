import { choice } from '../../core/options/kinds.js';
import { InputError } from '../../errors.js';
import type { RowSource } from '../../io/row-source.js';
import { defineCommand, libraryFunction } from '../definition.js';
import { withRateUnit } from '../../panel/options.js';
import { BODY_ROWS, FIGURE, figures, listOf, shape, STRING, type Route, type Rows } from '../route.js';
import { simulateBook } from './book-loss.js';
import { portfolioLoss } from './loss.js';
import { BOOK_OPTIONS, oversizeBook } from './options.js';
import { SECTIONS, sectionTable, summaryView, TAIL, type Section } from './sections.js';
import type { Obligor } from './types.js';

const LEVEL = shape({
  ...figures(`level ${TAIL}`),
  contributions: listOf(FIGURE),
  sectors: listOf(shape({ sector: STRING, contribution: FIGURE })),
});

const ROUTE: Route<{ obligors?: Obligor[]; book?: Rows; options?: object }> = {
  summary: "Simulate a book's loss",
  fields: {
    book: { kind: BODY_ROWS },
    obligors: { kind: BODY_ROWS },
  },
  answer: shape({
    ...figures('exposure expectedLoss standardDeviation standardDeviationError capital'),
    loadings: { ...STRING, enum: ['given', 'estimated', 'basel'] },
    flags: listOf(STRING),
    levels: listOf(LEVEL),
  }),
  // That many scenarios take 128 MB of memory.
  limits: [{ name: 'maxScenarios', most: 2 ** 22, unit: "scenarios of a portfolio's loss", option: 'scenarios' }],
  oversize: ({ obligors, book }, maxFirms) => oversizeBook(obligors ?? book ?? [], maxFirms),
  run({ obligors, book, options }) {
    // The request already runs on a thread of the service's pool, so it starts no others.
    const settings = { ...options, threads: 1 };
    if (book && !obligors) return bookLoss(book, settings);
    if (obligors && !book) return portfolioLoss(obligors, settings);
    throw new InputError('The body must have either obligors or book.', 'invalid-value');
  },
};

const command = defineCommand({
  help: `This command reads a book of loans and each borrower's one-year probability of default (PD), and simulates a
    year of correlated defaults. It writes the expected loss, value at risk, expected shortfall and Basel's IRB
    capital, for the book or by borrower or sector.`,
  input: {
    usage: '<book...>',
    help: `These files have the columns firm and exposure. They may also have pd, pd_through_cycle, lgd, sector,
      market_loading, sector_loading, maturity (in years), large_financial (1 or 0) and sales (in millions of euros).`,
  },
  options: BOOK_OPTIONS,
  flags: {
    section: {
      kind: choice(Object.keys(SECTIONS) as Section[]),
      help: `Choose the table to write: "summary" covers the whole book, while "obligors" and "sectors" give each one's
        contribution to the risk. The default is summary.`,
    },
  },
  example:
    'firmvalue score examples/simulated-panel.csv --output scores.csv && firmvalue portfolio examples/made-up-book.csv --scores scores.csv',
  activity: 'Simulating',
  run: (book: RowSource, options, context) => simulateBook(book, withRateUnit(options), context),
  tables: (loss, { section = 'summary' }) => [sectionTable(loss, section)],
  view: (loss, { section = 'summary' }) => (section === 'summary' ? summaryView(loss) : undefined),
  page: async (loss) => (await import('./page.js')).portfolioContent(loss),
  route: ROUTE,
});
export default command;

/** Computes a book's loss, as `firmvalue portfolio` does. The book is a file, or an object for each loan. */
export const bookLoss = libraryFunction(command);
