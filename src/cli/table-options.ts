/** What the commands that read any table share. */
import type { Command } from 'commander';
import type { OptionsOf, OptionTable } from '../options/table.js';
import { columnsOption, TABLE_OPTIONS } from '../panel/reader-options.js';
import type { RoleOptions } from '../panel/table-roles.js';
import type { FileOptions } from '../tables/options.js';
import { addFlags, optionsOf } from './flags.js';
import { say } from './log.js';

/** A table's options from a command's flags, with which a reader also prints how each file was read. */
export function readerOptions<Table extends OptionTable>(flags: object, table: Table): OptionsOf<Table> {
  return { ...optionsOf(flags, table), log: say };
}

export interface ColumnFlags extends FileOptions {
  column?: Record<string, string[]>;
}

/** These two serve a command that has no table of options. */
export function addColumnOption(command: Command, roles: readonly string[]): Command {
  return addFlags(command, { columns: columnsOption(roles) });
}

export function tableOptions(flags: ColumnFlags): RoleOptions {
  return { ...readerOptions(flags, TABLE_OPTIONS), columns: flags.column };
}

export function printNotes(notes: readonly string[]): void {
  for (const note of notes) say(`note: ${note}`);
}
