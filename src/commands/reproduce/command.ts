import { wholeNumber } from '../../checks.js';
import { choice, list, number, SWITCH, type Kind } from '../../core/options/kinds.js';
import { columnsOf, renderTable } from '../../io/write/index.js';
import { THREADS } from '../../workers/threads.js';
import { alternatives } from '../../wording.js';
import { defineCommand } from '../definition.js';
import { fieldsOf, tabulate } from '../records.js';
import type { ComparedFigure, Reproduction } from './comparison.js';
import { HIGHEST_SEED, MOST_PATHS, type SamplingOptions } from './sampling.js';
import { PAPER_TABLES } from './tables.js';

const NAMES = Object.keys(PAPER_TABLES);
const TYPES = fieldsOf('text', 'table case quantity verdict reason');
const FIGURE = 'case quantity printed computed tolerance verdict';

const TABLE_NAMES: Kind<readonly string[]> = {
  ...list(choice(NAMES)),
  parse: (text, earlier = []) => [
    ...new Set([...earlier, ...(text === 'all' ? NAMES : list(choice(NAMES)).parse(text))]),
  ],
};

function tally(comparisons: readonly ComparedFigure[]): string {
  const count = (verdict: ComparedFigure['verdict']): number =>
    comparisons.filter((one) => one.verdict === verdict).length;
  return `Of ${comparisons.length} figures: ${count('agrees')} agree, ${count('print-wrong')} wrong in print, ${count('differs')} differ otherwise.`;
}

/** Each reason is given once, as a footnote. */
async function render(name: string, { notes, comparisons }: Reproduction): Promise<string> {
  const reasons = [...new Set(comparisons.flatMap(({ reason }) => reason ?? []))];
  const mark = (reason: string): string => `[${reasons.indexOf(reason) + 1}]`;
  const records = comparisons.map((one) => ({
    ...one,
    tolerance: Number(one.tolerance.toPrecision(2)),
    verdict: one.reason ? `${one.verdict} ${mark(one.reason)}` : one.verdict,
  }));
  const { columns, chunks } = tabulate({ fields: TYPES, records }, FIGURE);
  const table = await renderTable(columns, chunks[0]);
  const footnotes = reasons.map((reason) => `${mark(reason)} ${reason}`);
  return [`${name}. ${PAPER_TABLES[name].title}`, ...notes, '', table, ...footnotes, tally(comparisons), ''].join('\n');
}

/** Each table is shown as soon as it is computed. */
async function* view(names: readonly string[], options: SamplingOptions): AsyncGenerator<string> {
  for (const name of names)
    yield `${name === names[0] ? '' : '\n'}${await render(name, await PAPER_TABLES[name].compute(options))}`;
}

export default defineCommand({
  help: `This command recomputes tables from the papers that firmvalue implements, and reads no file. It writes each
    computed figure beside the printed one, and says whether they agree.`,
  input: {
    usage: '[names...]',
    help: `Compute these tables, each named by its author and number: ${alternatives([...NAMES, 'all'])}. The default
      is all.`,
    kind: TABLE_NAMES,
  },
  options: {
    list: { kind: SWITCH, help: 'List the tables with their titles, and compute nothing.' },
    seed: {
      kind: number(wholeNumber(0, HIGHEST_SEED)),
      help: "Seed the simulations' random numbers with this whole number.",
      default: 1,
    },
    paths: {
      kind: number(wholeNumber(2, MOST_PATHS)),
      help: `Simulate this many paths for shih-2, or samples for mo-8 and mo-9. The defaults are the papers' own 5000
        and 100.`,
    },
    threads: THREADS,
  },
  example: 'firmvalue reproduce mo-21',
  run: (names) => (names?.length ? names : NAMES),
  async *tables(names, options, context) {
    if (options.list) {
      const rows = names.map((name) => [name, PAPER_TABLES[name].title]);
      return yield { columns: columnsOf('text', 'table', 'title'), chunks: [rows] };
    }
    const records: object[] = [];
    for (const table of names) {
      const { notes, comparisons } = await PAPER_TABLES[table].compute(options);
      records.push(...comparisons.map((comparison) => ({ table, ...comparison })));
      context.note([...notes, tally(comparisons)].map((note) => `${table}: ${note}`));
    }
    yield tabulate({ fields: TYPES, records }, `table ${FIGURE} reason`);
  },
  view: (names, options) => (options.list ? undefined : view(names, options)),
});
