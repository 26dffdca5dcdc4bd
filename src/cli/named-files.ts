/** Finds and checks the files that a command line names. Each option's kind says whether it reads or writes a file. */
import { dirname, join } from 'node:path';
import type { Command } from '../commands/definition.js';
import { InputError } from '../errors.js';
import { filesUnder } from '../io/formats/members.js';
import { fileIdentity, STANDARD_OUTPUT, statOf } from '../io/write/file-identity.js';
import { flagOf } from '../option-names.js';
import { flagsOf } from './flags.js';

export interface NamedFile {
  role: string;
  name: string;
}

export type NamedFiles = Record<'inputs' | 'outputs', NamedFile[]>;

const STANDARD_STREAM = '-';
const STANDARD_INPUT = 0;

function named(role: string, value: unknown): NamedFile[] {
  return [value].flat().flatMap((name) => (typeof name === 'string' ? { role, name } : []));
}

export function namedFiles(command: Command, input: unknown, options: Record<string, unknown>): NamedFiles {
  const filesOf = (use: 'readsFile' | 'writesFile'): NamedFile[] =>
    Object.entries(flagsOf(command)).flatMap(([name, { kind }]) =>
      kind[use] ? named(`--${flagOf(name)}`, options[name]) : [],
    );
  const given = command.input && !command.input.kind ? named(command.input.usage.replace(/\W/g, ''), input) : [];
  // Standard output is no file. `--report -` stays in, to be refused, because a page cannot share it with a table.
  const outputs = filesOf('writesFile').filter(({ role, name }) => name !== STANDARD_STREAM || role === '--report');
  return { inputs: [...given, ...filesOf('readsFile')], outputs };
}

/** The name `book.xlsx#Sheet` refers to the file `book.xlsx`. */
function withoutSheet(name: string): string {
  return statOf(name) ? name : name.replace(/(\.\w+)#.*$/s, '$1');
}

function pathsUnder(folder: string): string[] {
  try {
    return filesUnder(folder).map((file) => join(folder, file));
  } catch {
    // The code that reads the folder will report why it cannot be listed.
    return [];
  }
}

function identitiesOf({ name }: NamedFile): (string | undefined)[] {
  if (name === STANDARD_STREAM) return [fileIdentity(STANDARD_INPUT)];
  return statOf(name)?.isDirectory() ? pathsUnder(name).map(fileIdentity) : [fileIdentity(withoutSheet(name))];
}

function checkWritable({ role, name }: NamedFile): void {
  if (name === '' || name === STANDARD_STREAM)
    throw new InputError(`${role} needs a file. Give its name.`, 'unwritable-file');
  if (statOf(name)?.isDirectory()) throw new InputError(`${role} ${name} is a folder. Name a file.`, 'unwritable-file');
  if (!statOf(dirname(name))?.isDirectory()) {
    throw new InputError(`The folder of ${role} ${name} does not exist. Create it first.`, 'unwritable-file');
  }
}

/** Before any work, refuses an output that cannot be written or that would replace another file of the command. */
export function checkNamedFiles({ inputs, outputs }: NamedFiles): void {
  const piped = inputs.filter(({ name }) => name === STANDARD_STREAM);
  if (piped.length > 1)
    throw new InputError(`Standard input can be read once. Give ${piped[1].role} a file.`, 'conflicting-options');

  outputs.forEach(checkWritable);
  const written = outputs.map(({ role, name }) => ({ role, label: `${role} ${name}`, identity: fileIdentity(name) }));
  if (!outputs.some(({ role }) => role === '--output')) {
    written.unshift({ role: 'standard output', label: 'Standard output', identity: fileIdentity(STANDARD_OUTPUT) });
  }
  if (written.every(({ identity }) => identity === undefined)) return;

  const taken = new Map<string | undefined, string>();
  for (const input of inputs) {
    const place = `${statOf(input.name)?.isDirectory() ? 'a file in the folder' : 'the file'} given as ${input.role}`;
    for (const identity of identitiesOf(input)) taken.set(identity, place);
  }
  for (const { role, label, identity } of written) {
    if (identity !== undefined && taken.has(identity)) {
      throw new InputError(
        `${label} would replace ${taken.get(identity)}. Choose another name.`,
        'output-replaces-input',
      );
    }
    taken.set(identity, `the file given as ${role}`);
  }
}
