/** Runs a command, and writes its result, its notes and its page. */
import type { Command, Output, OutputFlags } from '../commands/definition.js';
import { InputError } from '../errors.js';
import { chooseFormat, outputFile, streamTable, writeOutput } from '../io/write/index.js';
import type { NamedFile } from './named-files.js';
import { say, Terminal } from './terminal.js';

type Options = OutputFlags & Record<string, unknown>;

const EXIT_STRICT = 1;

function write(output: Output, options: OutputFlags): Promise<void> {
  const place = output.file === undefined ? options : { output: output.file };
  return 'text' in output
    ? writeOutput(outputFile(place), output.text)
    : streamTable(output.columns, output.chunks, place);
}

async function writeResult(command: Command, result: unknown, options: Options, terminal: Terminal): Promise<void> {
  const isTextTable = options.format === 'table';
  terminal.mayShowProgress = isTextTable || outputFile(options) !== undefined || !process.stdout.isTTY;
  const text = isTextTable ? command.view?.(result, options) : undefined;
  if (text) return write({ text }, options);
  for await (const output of command.tables?.(result, options, terminal) ?? []) await write(output, options);
}

export async function perform(command: Command, input: unknown, given: Options, inputs: NamedFile[]): Promise<void> {
  const isPageAlone = command.page && !command.tables;
  if (isPageAlone && outputFile(given) === undefined && process.stdout.isTTY) {
    throw new InputError('A page cannot be shown on a terminal. Add --output report.html.', 'missing-option', 'output');
  }
  // A wrong format is refused before a long run.
  const options: Options = { ...given, format: command.tables && chooseFormat(given) };
  const terminal = new Terminal(command.activity);
  // The code that reads tables reports through `log` how it read each file.
  if (command.options.log) options.log = (line: string) => terminal.note(line, 'log');
  let result: unknown;
  try {
    result = await command.run(input, options, terminal);
    await writeResult(command, result, options, terminal);
  } finally {
    await terminal.progress(1);
  }
  for (const caution of terminal.cautions) say(`note: ${caution}`);
  if (command.page && (isPageAlone || options.report !== undefined)) {
    const { writePage } = await import('./page.js');
    await writePage(options.report ?? options.output, await command.page(result, terminal.cautions), inputs);
  }
  if (options.strict && command.failsStrict?.(result)) process.exitCode = EXIT_STRICT;
}
