import type { Command } from 'commander';
import { InputError } from '../../errors.js';
import { chooseFormat, type OutputOptions } from '../../tables/write/index.js';
import { DEFAULT_SEED, LAW_METHODS, REPLICATES } from '../../stable-law/fit.js';
import type { StableLawMethod } from '../../stable-law/index.js';
import { SEED } from '../../stable-law/sample.js';
import { listOf, numberIn, oneOf, parseDate } from '../arguments.js';
import { fitSample, type FitFlags, type LawResult } from '../fit-law/fit-sample.js';
import { readSample, type SampleFlags } from '../fit-law/read-sample.js';
import { writeResult } from '../fit-law/write-result.js';
import { addFileOptions, type FileFlags } from '../input-options.js';
import { addOutputOptions } from '../output-options.js';
import { addReportOption, reportIfAsked } from '../report-option.js';
import { checkHasRows, openTable, printNotes } from '../statistics/columns.js';

interface Flags extends FileFlags, OutputOptions, SampleFlags, Omit<FitFlags, 'method'> {
  method?: StableLawMethod[];
}

function parseMethods(text: string): StableLawMethod[] {
  const names = listOf(oneOf([...LAW_METHODS, 'all']))(text);
  return names.includes('all') ? [...LAW_METHODS] : (names as StableLawMethod[]);
}

function warnings({ fits }: LawResult): string[] {
  const notes = fits.flatMap(({ law }) => law.message ?? []);
  if (fits.some(({ law }) => law.method === 'density-matching')) {
    notes.push('density-matching is biased: its alpha is about 0.2 too low at 1.7. Use it only for comparison.');
  }
  if (fits.some(({ garch }) => garch && garch.lyapunov >= 0)) {
    notes.push('The fitted GARCH process is not stationary: lyapunov is not negative.');
  }
  return [...new Set(notes)];
}

async function run(path: string, flags: Flags, command: Command): Promise<void> {
  chooseFormat(flags);
  if ((flags.from ?? -Infinity) > (flags.to ?? Infinity)) throw new InputError('--from is after --to. Swap them.');
  const table = await openTable(path, flags);
  checkHasRows(table);
  const sample = await readSample(table, flags);
  printNotes(sample.notes);
  const result = fitSample(sample, { ...flags, method: flags.method ?? ['mle'] });
  await writeResult(result, flags);
  await reportIfAsked(command, (pages) => pages.lawContent(result, warnings(result)));
  printNotes(warnings(result));
}

export function define(command: Command): void {
  const example = 'firmvalue fit-law examples/simulated-panel.csv --firm SIM01 --prices --method all';
  command
    .argument('<file>', 'a table with a column of returns or prices; - is standard input')
    .option('--method <names>', `${LAW_METHODS.join(', ')}, a list with commas, or all (default: mle)`, parseMethods)
    .option('--prices', 'the column holds prices: fit their log returns')
    .option('--garch', 'fit ARMA(1,1)-GARCH(1,1), and the law to its innovations')
    .option('--column <name>', 'the column to fit (default: the only one of numbers, or one such as return or close)')
    .option('--firm <name>', 'the firm to take from a panel')
    .option('--from <date>', 'the first row to use', parseDate)
    .option('--to <date>', 'the last row to use', parseDate)
    .option('--date-column <name>', "the column of dates, or none to keep the file's order (default: one such as date)")
    .option('--bootstrap <samples>', 'add p-values for KS and AD, from so many refitted samples', numberIn(REPLICATES))
    .option('--seed <number>', `for indirect and --bootstrap (default: ${DEFAULT_SEED})`, numberIn(SEED));
  addReportOption(addOutputOptions(addFileOptions(command)))
    .addHelpText('after', `\nExample:\n  ${example}`)
    .action(run);
}
