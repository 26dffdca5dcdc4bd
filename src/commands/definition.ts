/** What a command is. Its flags, help, library function, route, OpenAPI entry and page all follow from this. */
import type { Kind } from '../core/options/kinds.js';
import { settleOptions, type OptionsOf, type OptionTable, type SettledOptions } from '../core/options/table.js';
import type { Content } from '../io/write/destination.js';
import type { Chunk, Column, Format } from '../io/write/index.js';
import type { PageContent } from '../report/page.js';
import type { Route } from './route.js';

/** How a running command reaches its caller. */
export interface Context {
  /**
   * Gives the user a note. The terminal prints a caution after the result, as `note: ...`, and a line of the log at
   * once. Name options through `option()`, so that each caller can spell them in its own way.
   */
  note(text: string | readonly string[], kind?: 'caution' | 'log'): void;
  /** Reports the share of the work that is done. At 1 the progress bar is removed. */
  progress(share: number): unknown;
}

/** The flags that the command line adds to a command with `tables` or a `page`. No other caller gives them. */
export interface OutputFlags {
  output?: string;
  /** The format that was chosen from the flag, the file's extension or the terminal. */
  format?: Format;
  report?: string;
}

/** A table or a text, for `file` or else for the command's own output. */
export type Output = { file?: string } & (
  { columns: readonly Column[]; chunks: Iterable<Chunk> | AsyncIterable<Chunk> } | { text: Content }
);

export interface Command<
  Input = unknown,
  Options extends OptionTable = OptionTable,
  Result = unknown,
  Flags extends OptionTable = OptionTable,
  Value = unknown,
> {
  /** The help opens with these two or three sentences, which say what the command reads and what it writes. */
  help: string;
  /** The positional input, spelt as in the help: `<file>`, `<files...>` or `[names...]`. Without a kind it names files. */
  input?: { usage: string; help: string; kind?: Kind<Input> };
  /** The options that the command line, the library and the service share. */
  options: Options;
  /** The options that only the command line has, such as --strict. */
  flags?: Flags;
  /** Lines for a shell, which the tests run. */
  example: string;
  /** The word beside the progress bar. */
  activity?: string;
  /** The options have been checked, and have their defaults. */
  run(input: Input, options: Given<Options, Flags>, context: Context): Result | Promise<Result>;
  /** Each output is written in full before the next is requested, so a generator can clean up after a `yield`. */
  tables?(result: Result, options: Given<Options, Flags>, context: Context): Iterable<Output> | AsyncIterable<Output>;
  /** The text that replaces the tables in the format `table`. If it returns undefined, the tables are written. */
  view?(result: Result, options: Given<Options, Flags>): Content | undefined;
  /** Whether the flag `strict` ends the run with exit code 1. */
  failsStrict?(result: Result): boolean;
  /**
   * Builds the page for --report, or the output of a command without tables. It should import its builder lazily, so
   * that commands start fast.
   */
  page?(result: Result, cautions: string[]): PageContent | Promise<PageContent>;
  /** What the library and the service give beside the notes, where that is not the result itself. */
  returns?(result: Result, options: Given<Options, Flags>): Value | Promise<Value>;
  /** Adds `POST /v1/NAME` to the service. */
  route?: Route;
}

export type Given<Options extends OptionTable, Flags extends OptionTable> = SettledOptions<Options> &
  Partial<SettledOptions<Flags>> &
  OutputFlags;

/** Only infers the types, so that `tables` and the rest know what `run` returns. */
export function defineCommand<
  Input,
  Options extends OptionTable,
  Result,
  Flags extends OptionTable = Record<never, never>,
  Value = Result,
>(command: Command<Input, Options, Result, Flags, Value>): typeof command {
  return command;
}

/** A command as a function, which checks its options and returns the notes beside the result. */
export function libraryFunction<Input, Options extends OptionTable, Result, Flags extends OptionTable, Value>(
  command: Command<Input, Options, Result, Flags, Value>,
): (input: Input, options?: OptionsOf<Options>) => Promise<Value & { notes: string[] }> {
  return async (input, given = {}) => {
    const options = settleOptions(given, command.options) as Given<Options, Flags>;
    const notes: string[] = [];
    const note: Context['note'] = (texts) => [texts].flat().forEach((text) => notes.push(text));
    const result = await command.run(input, options, { note, progress: () => {} });
    return { notes, ...(await (command.returns?.(result, options) ?? (result as unknown as Value))) };
  };
}
