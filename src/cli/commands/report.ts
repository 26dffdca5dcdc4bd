import type { Command } from 'commander';
import { InputError } from '../../errors.js';
import type { Table } from '../../tables/table.js';
import { outputFile } from '../../tables/write/index.js';
import type { Content } from '../../report/page.js';
import { scoresContent } from '../../report/score-page/content.js';
import { readScoreRows } from '../../report/score-page/rows.js';
import { validationInPassing } from '../../report/validation.js';
import { addFileOptions } from '../input-options.js';
import { writePage } from '../report/pages.js';
import { addColumnOption, checkHasRows, checkNamedColumns, openTable, printNotes } from '../statistics/columns.js';
import type { ColumnFlags } from '../statistics/columns.js';
import { readEvents } from '../statistics/read-scores.js';

interface Flags extends ColumnFlags {
  output?: string;
  previous?: string;
  events?: string;
}

async function makeContent(path: string, flags: Flags): Promise<Content> {
  const open = (name?: string): Promise<Table> | undefined => (name === undefined ? undefined : openTable(name, flags));
  const table = await openTable(path, flags);
  checkHasRows(table);
  const [previousTable, eventTable] = [await open(flags.previous), await open(flags.events)];
  checkNamedColumns(flags, [eventTable]);
  const scores = await readScoreRows(table);
  const previous = previousTable && (await readScoreRows(previousTable));
  const events = eventTable && (await readEvents(eventTable, flags, table));

  const content = scoresContent({ scores, previous, events });
  const extra = events && validationInPassing(scores, events);
  printNotes(content.notes);
  return {
    ...content,
    validation: extra?.validation,
    notes: [table, previousTable, eventTable, content, extra].flatMap((source) => source?.notes ?? []),
    omissions: [...content.omissions, ...(extra?.omissions ?? [])],
  };
}

async function run(path: string, flags: Flags, command: Command): Promise<void> {
  if (outputFile(flags) === undefined && process.stdout.isTTY) {
    throw new InputError('A page cannot be shown on a terminal. Add --output report.html.');
  }
  await writePage(outputFile(flags), await makeContent(path, flags), command);
}

export function define(command: Command): void {
  const example =
    'firmvalue score examples/simulated-panel.csv --every month | firmvalue report - --output report.html';
  command
    .argument('<scores>', 'the output of score, in any of its file formats; - is standard input')
    .option('-o, --output <file>', 'write the page here, whole or not at all (default: standard output)')
    .option('--previous <file>', "earlier scores to compare with (default: each firm's previous date in a history)")
    .option('--events <file>', 'the firm and date of each default; --column names its columns');
  addFileOptions(addColumnOption(command, ['firm', 'date']))
    .addHelpText('after', `\nExample:\n  ${example}`)
    .action(run);
}
