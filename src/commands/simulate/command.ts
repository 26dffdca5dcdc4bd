import { POSITIVE, wholeNumber } from '../../checks.js';
import { checkFixed } from '../../core/models/parameters.js';
import { DATE, number, OUTPUT_FILE, rate } from '../../core/options/kinds.js';
import { formatDate, isWeekday, parseIsoDate, toCalendar } from '../../dates.js';
import { isTextFormat, type Chunk } from '../../io/write/index.js';
import { mapTasks } from '../../workers/map-tasks.js';
import { THREADS } from '../../workers/threads.js';
import { defineCommand } from '../definition.js';
import { givenParams, MODEL_OPTIONS } from '../price/model-options.js';
import { rangesOf } from '../../workers/task.js';
import { fieldsOf, tabulate, type Fields } from '../records.js';
import simulateFirms, { PANEL_COLUMNS } from './simulate-firms.task.js';
import { count } from '../../wording.js';

const TYPES: Fields = { ...fieldsOf('text', 'firm model event'), date: 'date' };
const ROWS_PER_TASK = 25_000;

/** Lists `count` weekdays, and counts how many of them fall in each calendar quarter. */
function tradingCalendar(start: number, count: number): { dates: string[]; quarters: number[] } {
  const dates: string[] = [];
  const quarters: number[] = [];
  let lastQuarter = -1;
  for (let day = start; dates.length < count; day++) {
    if (!isWeekday(day)) continue;
    const quarter = Math.ceil(toCalendar(day).month / 3);
    if (quarter !== lastQuarter) quarters.push(0);
    lastQuarter = quarter;
    quarters[quarters.length - 1]++;
    dates.push(formatDate(day));
  }
  return { dates, quarters };
}

export default defineCommand({
  help: `This command makes up firms whose true parameters are known, and reads no file. It writes a panel, which is a
    table of each firm's market capitalisation, debt and interest rate on each weekday, for firmvalue score to read. A
    parameter of the model that you do not give is drawn at random for each firm.`,
  options: {
    firms: {
      heading: 'Market',
      kind: number(wholeNumber(1, 10_000_000)),
      help: 'Simulate this many firms.',
      default: 100,
    },
    days: {
      kind: number(wholeNumber(1, 1_000_000)),
      help: "Simulate this many weekdays. A firm's rows end sooner if it defaults.",
      default: 253,
    },
    seed: {
      kind: number(wholeNumber(0)),
      help: 'Seed the random numbers with this whole number. The same seed gives the same panel.',
      default: 1,
    },
    start: { kind: DATE, help: 'Start on this date (YYYY-MM-DD), or on the next weekday.', default: '2020-01-01' },
    rate: {
      kind: rate(),
      help: 'Use this continuously compounded risk-free rate, such as 4.5% or 0.045.',
      default: 0.03,
    },
    maturity: {
      kind: number(POSITIVE),
      placeholder: 'years',
      help: "Give each firm's debt this maturity, in years.",
      default: 1,
    },
    ...MODEL_OPTIONS,
  },
  flags: {
    truth: {
      kind: OUTPUT_FILE,
      help: "Also write each firm's true parameters, and its true risk on its last date, to this file.",
    },
    events: { kind: OUTPUT_FILE, help: 'Also write the firm and date of each default to this file.' },
    threads: THREADS,
  },
  example: 'firmvalue simulate --model merton --firms 3 --days 5 --seed 7',
  run(_, options) {
    const { model, rate, maturity, seed, firms, days, threads, format = 'csv' } = options;
    const params = givenParams(options);
    checkFixed(model, params);
    const { dates, quarters } = tradingCalendar(parseIsoDate(options.start) as number, days);
    const market = { model, params, rate, maturity, seed, quarters };
    const shared = { market, dates, firms, format, wantsTruth: options.truth !== undefined };
    const tasks = rangesOf(firms, Math.ceil(ROWS_PER_TASK / days)).map((range) => ({ ...shared, ...range }));
    // Binary formats use one thread, because their rows take longer to pass between threads than to simulate.
    return mapTasks(simulateFirms, tasks, { threads: isTextFormat(format) ? threads : 1 });
  },
  *tables(market, { model, firms, truth, events }, context) {
    const truths: object[] = [];
    const defaults: object[] = [];
    async function* panel(): AsyncGenerator<Chunk> {
      for await (const piece of market) {
        defaults.push(...piece.defaults);
        truths.push(...piece.truths);
        yield piece.panel;
      }
    }
    yield { columns: PANEL_COLUMNS, chunks: panel() };
    if (truth !== undefined)
      yield { ...tabulate({ fields: TYPES, records: truths }, Object.keys(truths[0]).join(' ')), file: truth };
    if (events !== undefined)
      yield { ...tabulate({ fields: TYPES, records: defaults }, 'firm date event'), file: events };
    context.note(`Simulated ${count(firms, 'firm')} under ${model}; ${defaults.length} defaulted.`, 'log');
  },
});
