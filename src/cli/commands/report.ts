import type { Command } from 'commander';
import { InputError } from '../../errors.js';
import { checkNamedColumns, namedHeaders } from '../../panel/table-roles.js';
import { readTable } from '../../tables/table.js';
import { outputFile } from '../../tables/write/index.js';
import type { Content } from '../../report/page.js';
import { scoresContent } from '../../report/score-page/content.js';
import { readEvents } from '../../scores/events.js';
import { openScores, readScoreRows, ROW_COLUMNS } from '../../scores/read-scores.js';
import { validationInPassing } from '../../report/validation.js';
import { addFileOptions } from '../input-options.js';
import { writePage } from '../report/pages.js';
import { addColumnOption, printNotes, tableOptions, type ColumnFlags } from '../table-options.js';

interface Flags extends ColumnFlags {
  output?: string;
  previous?: string;
  events?: string;
}

async function makeContent(paths: string[], flags: Flags): Promise<Content> {
  const options = tableOptions(flags);
  const table = await openScores(paths, options, ROW_COLUMNS);
  const previousTable =
    flags.previous === undefined ? undefined : await openScores(flags.previous, options, ROW_COLUMNS);
  const eventTable = flags.events === undefined ? undefined : await readTable(flags.events, options);
  checkNamedColumns(options, [eventTable]);
  const scores = await readScoreRows(table);
  const previous = previousTable && (await readScoreRows(previousTable));
  const columns = { ...flags.column, firm: [...namedHeaders(options, 'firm'), 'firm'] };
  const found = eventTable && (await readEvents(eventTable, table, { columns }));
  const events = found?.defaults;

  const content = scoresContent({ scores, previous, events });
  const extra = events && validationInPassing(scores, events);
  printNotes(content.notes);
  return {
    ...content,
    validation: extra?.validation,
    notes: [table, previousTable, eventTable, found, content, extra].flatMap((source) => source?.notes ?? []),
    omissions: [...content.omissions, ...(extra?.omissions ?? [])],
  };
}

async function run(paths: string[], flags: Flags, command: Command): Promise<void> {
  if (outputFile(flags) === undefined && process.stdout.isTTY) {
    throw new InputError('A page cannot be shown on a terminal. Add --output report.html.');
  }
  await writePage(outputFile(flags), await makeContent(paths, flags), command);
}

export function define(command: Command): void {
  const example =
    'firmvalue score examples/simulated-panel.csv --every month | firmvalue report - --output report.html';
  command
    .argument('<scores...>', 'the output of score: files or a folder, in any of its formats; - is standard input')
    .option('-o, --output <file>', 'write the page here, whole or not at all (default: standard output)')
    .option('--previous <file>', "earlier scores to compare with (default: each firm's previous date in a history)")
    .option('--events <file>', 'the firm and date of each default; --column names its columns');
  addFileOptions(addColumnOption(command, ['firm', 'date']))
    .addHelpText('after', `\nExample:\n  ${example}`)
    .action(run);
}
