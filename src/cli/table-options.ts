/** What the commands that read any table share. */
import { InvalidArgumentError, type Command } from 'commander';
import type { RoleOptions } from '../panel/table-roles.js';
import { oneOf } from './arguments.js';
import { fileOptions, type FileFlags } from './input-options.js';
import { say } from './log.js';

export interface ColumnFlags extends FileFlags {
  /** The headers that the user gave each role. */
  column?: Record<string, string[]>;
}

export function addColumnOption(command: Command, roles: readonly string[]): Command {
  const collect = (text: string, earlier: Record<string, string[]> = {}): Record<string, string[]> => {
    const parts = /^([^=]+)=(.+)$/s.exec(text);
    if (!parts) throw new InvalidArgumentError('Write role=name, as in firm=Ticker.');
    const role = oneOf(roles)(parts[1].trim().toLowerCase().replaceAll('-', '_'));
    return { ...earlier, [role]: [...(earlier[role] ?? []), parts[2]] };
  };
  return command.option('--column <role=name>', `name a column; repeatable. Roles: ${roles.join(', ')}`, collect);
}

/** The readers' options, which also print how each file was read. */
export function tableOptions(flags: ColumnFlags): RoleOptions {
  return { ...fileOptions(flags), columns: flags.column, log: say };
}

export function printNotes(notes: readonly string[]): void {
  for (const note of notes) say(`note: ${note}`);
}
