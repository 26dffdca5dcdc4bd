#!/usr/bin/env node
import { inspect } from 'node:util';
import { Command, CommanderError } from 'commander';
import type { Command as Definition } from '../commands/definition.js';
import { COMMANDS, loadCommand } from '../commands/list.js';
import { isInputError } from '../errors.js';
import { packageVersion } from '../package-files.js';
import { writeOutput } from '../io/write/destination.js';
import { declare, flagsOf, optionsOf } from './flags.js';
import { checkNamedFiles, namedFiles } from './named-files.js';
import { perform } from './perform.js';
import { say } from './terminal.js';

const DESCRIPTION =
  "This program measures the credit risk of listed firms with structural models, such as Merton's. It reads their " +
  'market capitalisation and debt, and writes scores: probabilities of default, ratings and distances to default. ' +
  'Start with the command score. The first four groups below are for daily work, and the next two for research.';

const EXIT_WRONG_USAGE = 2;
/** Node's own code for a crash is 1, which --strict uses. */
const EXIT_BUG = 3;

/** A run that writes a file, or whose exit code --strict decides, must go on even if its standard output is closed. */
let mustFinish = false;

function act(definition: Definition, command: Command): Promise<void> {
  const [input] = command.processedArgs;
  const options = optionsOf(command, flagsOf(definition));
  const files = namedFiles(definition, input, options);
  checkNamedFiles(files);
  mustFinish = files.outputs.length > 0 || options.strict === true;
  return perform(definition, input, options, files.inputs);
}

function sayLines(text: string): void {
  text.trimEnd().split('\n').forEach(say);
}

/** Commander quotes users' text without escaping it, so only its own suggestion is allowed to start a new line. */
function sayUsageError(text: string): void {
  text
    .trimEnd()
    .split(/\n(?=\(Did you mean)/)
    .forEach(say);
}

async function run(args: string[]): Promise<void> {
  const help: string[] = [];
  const program = new Command('firmvalue')
    .description(DESCRIPTION)
    .version(packageVersion(), '-V, --version', 'Show the version number.')
    .helpOption('-h, --help', 'Show this help.')
    .addHelpText('after', '\nExample:\n  firmvalue score examples/simulated-panel.csv')
    .configureOutput({ writeOut: (text) => help.push(text), writeErr: sayLines, outputError: sayUsageError })
    .exitOverride();
  const called = args[0] === 'help' ? args[1] : args[0];
  for (const [name, [group, summary]] of Object.entries(COMMANDS)) {
    const command = program.command(name).summary(summary).helpGroup(`${group}:`);
    if (name !== called) continue;
    const definition = await loadCommand(name);
    declare(command, definition).action(() => act(definition, command));
  }
  program.commandsGroup('Help:').helpCommand('help [command]', "Show a command's options and an example.");
  await program.parseAsync(args, { from: 'user' }).finally(() => writeOutput(undefined, help));
}

// A pipe that is closed early, as by `| head`, is not a failure. The code that writes reports any other error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE' && !mustFinish) process.exit();
});
// A failure to write to standard error does not stop the run.
process.stderr.on('error', () => {});

function crash(error: unknown): never {
  sayLines(`error: This is a bug in firmvalue ${packageVersion()}.\n${inspect(error)}`);
  process.exit(EXIT_BUG);
}
process.on('uncaughtException', crash);

function reportFailure(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_WRONG_USAGE;
  } else if (isInputError(error)) {
    say(`error: ${error.message}`);
    process.exitCode = EXIT_WRONG_USAGE;
  } else {
    crash(error);
  }
}

let isFinished = false;
void run(process.argv.slice(2))
  .catch(reportFailure)
  .then(() => (isFinished = true));

process.once('beforeExit', () => {
  // Node would end with 0 here, as if all had gone well.
  if (!isFinished) throw new Error('The command stopped before its work was done.');
  // This skips the slow teardown of the heap.
  process.exit();
});
