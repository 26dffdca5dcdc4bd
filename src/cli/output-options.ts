import type { Command } from 'commander';
import { FORMATS, outputFile, type OutputOptions } from '../tables/write/formats.js';
import { oneOf } from './arguments.js';

/** Before any work is done, so that no long run is wasted and no input is replaced. */
async function checkOutput(command: Command): Promise<void> {
  const readsFile = command.registeredArguments[0]?.required;
  if (!readsFile || !outputFile(command.opts<OutputOptions>())) return;
  (await import('./report/files.js')).checkDestination(command, 'output');
}

/** Adds --output and --format. The parsed options are the `OutputOptions` that `writeTable` takes. */
export function addOutputOptions(command: Command): Command {
  return command
    .option('-o, --output <file>', 'write here, whole or not at all (default: standard output)')
    .option(
      '--format <format>',
      `${FORMATS.join(', ')} (default: by the extension; a table on a terminal; else csv)`,
      oneOf(FORMATS),
    )
    .hook('preAction', checkOutput);
}
