/** The files that a command names. */
import { realpathSync, statSync, type Stats } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../errors.js';

/** Each may name a file to read. Some may be a number instead. */
const INPUT_OPTIONS = ['previous', 'events', 'debt', 'rate', 'shares', 'links', 'pdMap', 'grades'];
const OUTPUT_OPTIONS = ['output', 'saveMap'];

export interface NamedFile {
  role: string;
  name: string;
}

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function filesOf(command: Command, options: readonly string[]): NamedFile[] {
  return command.options.flatMap((option) => {
    const name: unknown = command.getOptionValue(option.attributeName());
    return options.includes(option.attributeName()) && typeof name === 'string'
      ? { role: `--${option.name()}`, name }
      : [];
  });
}

export function inputsOf(command: Command): NamedFile[] {
  return [{ role: command.registeredArguments[0].name(), name: command.args[0] }, ...filesOf(command, INPUT_OPTIONS)];
}

function identity(path: string): string {
  return statOf(path)?.isFile() ? realpathSync(path) : resolve(path);
}

/** Refuses a page that could not be written, or that would replace another file of the same command. */
export function checkDestination(command: Command, option: 'report' | 'output'): void {
  const path = command.getOptionValue(option) as string;
  if (path === '' || path === '-') throw new InputError(`--${option} needs a file. Give one, such as report.html.`);
  if (statOf(path)?.isDirectory()) throw new InputError(`--${option} ${path} is a folder. Name a file.`);
  if (!statOf(dirname(path))?.isDirectory()) {
    throw new InputError(`The folder of --${option} ${path} does not exist. Create it first.`);
  }
  const others = [
    ...inputsOf(command),
    ...filesOf(
      command,
      OUTPUT_OPTIONS.filter((other) => other !== option),
    ),
  ];
  const clash = others.find(({ name }) => identity(name) === identity(path));
  if (clash)
    throw new InputError(`--${option} ${path} would replace the file given as ${clash.role}. Choose another name.`);
}
