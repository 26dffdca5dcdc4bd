import type { Command } from 'commander';
import { POSITIVE, wholeNumber } from '../../checks.js';
import { formatDate, parseIsoDate, toCalendar } from '../../dates.js';
import { price } from '../../models/index.js';
import { checkFixed } from '../../models/parameters.js';
import { simulateFirm, type Market, type SimulatedFirm } from '../../models/simulated-firm.js';
import {
  columnsOf,
  snakeCase,
  streamTable,
  writeTable,
  type OutputOptions,
  type Row,
} from '../../tables/write/index.js';
import { numberIn, parseDate, parseRate } from '../arguments.js';
import { say } from '../log.js';
import { addModelOptions, givenParams, type ModelFlags } from '../model-options.js';
import { OutputOption } from '../named-files.js';
import { addOutputOptions } from '../output-options.js';

interface SimulateFlags extends ModelFlags, OutputOptions {
  firms: number;
  days: number;
  seed: number;
  start?: number;
  rate: number;
  maturity: number;
  truth?: string;
  events?: string;
}

const DEFAULT_START = '2020-01-01';
const MAX_DAYS = 1_000_000;
const MAX_FIRMS = 10_000_000;
const PANEL_COLUMNS = [
  ...columnsOf('text', 'firm'),
  ...columnsOf('date', 'date'),
  ...columnsOf('number', 'equity', 'debt', 'rate'),
];
const EVENT_COLUMNS = [...columnsOf('text', 'firm'), ...columnsOf('date', 'date'), ...columnsOf('text', 'event')];

/** `count` weekdays, and how many of them fall in each calendar quarter. */
function tradingCalendar(start: number, count: number): { dates: string[]; quarters: number[] } {
  const dates: string[] = [];
  const quarters: number[] = [];
  let lastQuarter = -1;
  for (let day = start; dates.length < count; day++) {
    // Day 0 was a Thursday.
    if ((((day + 3) % 7) + 7) % 7 > 4) continue;
    const quarter = Math.ceil(toCalendar(day).month / 3);
    if (quarter !== lastQuarter) quarters.push(0);
    lastQuarter = quarter;
    quarters[quarters.length - 1]++;
    dates.push(formatDate(day));
  }
  return { dates, quarters };
}

/** The parameters, and the state and risk on the last row. */
function truthOf(market: Market, { params, last }: SimulatedFirm): Record<string, number> {
  const { dd, pd, ddRiskNeutral, pdRiskNeutral } = price(market.model, params, last);
  return { ...params, drift: last.drift, asset: last.asset, debt: last.debt, dd, pd, ddRiskNeutral, pdRiskNeutral };
}

async function run(flags: SimulateFlags): Promise<void> {
  const { model, rate, maturity, seed } = flags;
  const params = givenParams(flags);
  checkFixed(model, params);
  const { dates, quarters } = tradingCalendar(flags.start ?? (parseIsoDate(DEFAULT_START) as number), flags.days);
  const market: Market = { model, params, rate, maturity, seed, quarters };
  const truths: Row[] = [];
  const events: Row[] = [];
  let truthNames: string[] = [];

  function* firms(): Generator<Row[]> {
    for (let index = 0; index < flags.firms; index++) {
      const name = `SIM${String(index + 1).padStart(String(flags.firms).length, '0')}`;
      const firm = simulateFirm(market, index);
      if (firm.defaulted) events.push([name, dates[firm.equity.length], 'simulated default']);
      if (flags.truth !== undefined) {
        const truth = truthOf(market, firm);
        truthNames = Object.keys(truth).map(snakeCase);
        truths.push([name, dates[firm.equity.length - 1], model, ...Object.values(truth)]);
      }
      yield firm.equity.map((equity, row) => [name, dates[row], equity, firm.debt[row], rate]);
    }
  }

  await streamTable(PANEL_COLUMNS, firms(), flags);
  if (flags.truth !== undefined) {
    const columns = [
      ...PANEL_COLUMNS.slice(0, 2),
      ...columnsOf('text', 'model'),
      ...columnsOf('number', ...truthNames),
    ];
    await writeTable(columns, truths, { output: flags.truth });
  }
  if (flags.events !== undefined) await writeTable(EVENT_COLUMNS, events, { output: flags.events });
  say(`Simulated ${flags.firms} firms under ${model}; ${events.length} defaulted.`);
}

export function define(command: Command): void {
  command
    .optionsGroup('Market:')
    .option('--firms <count>', 'number of firms', numberIn(wholeNumber(1, MAX_FIRMS)), 100)
    .option('--days <count>', 'weekdays for each firm that survives', numberIn(wholeNumber(1, MAX_DAYS)), 253)
    .option('--seed <number>', 'the same seed gives the same panel', numberIn(wholeNumber(0)), 1)
    .option('--start <date>', `first date (default: ${DEFAULT_START})`, parseDate)
    .option('--rate <rate>', 'riskless rate, as 0.045 or 4.5%', parseRate, 0.03)
    .option('--maturity <years>', 'maturity of the debt', numberIn(POSITIVE), 1);
  addModelOptions(command);
  addOutputOptions(command.optionsGroup('Output:'))
    .addOption(
      new OutputOption('--truth <file>', "also write each firm's true parameters, and its risk on its last row"),
    )
    .addOption(new OutputOption('--events <file>', 'also write the defaults'))
    .addHelpText(
      'after',
      '\nA parameter that is not given is drawn for each firm.\n\nExample:\n  firmvalue simulate --model merton --firms 3 --days 5 --seed 7',
    )
    .action(run);
}
