import { extname } from 'node:path';
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';

export const FORMATS = ['table', 'csv', 'json', 'jsonl', 'parquet', 'arrow'] as const;
export type Format = (typeof FORMATS)[number];

export interface OutputOptions {
  /** A file; standard output when absent or `-`. */
  output?: string;
  format?: Format;
}

const BY_EXTENSION: Record<string, Format> = {
  '.json': 'json',
  '.jsonl': 'jsonl',
  '.ndjson': 'jsonl',
  '.parquet': 'parquet',
  '.pq': 'parquet',
  '.arrow': 'arrow',
  '.feather': 'arrow',
  '.ipc': 'arrow',
};

const BINARY_NAMES: Partial<Record<Format, string>> = { parquet: 'Parquet', arrow: 'Arrow' };

/** CSV under one of these names would mislead the program that opens it. */
const NOT_WRITTEN = ['.xlsx', '.xls', '.tsv', '.html', '.zip'];

export function outputFile({ output }: OutputOptions): string | undefined {
  return output === '-' ? undefined : output;
}

/** `format` comes first, then the file's extension. Standard output gets a table on a terminal, and otherwise CSV. */
export function chooseFormat(options: OutputOptions): Format {
  const file = outputFile(options);
  const isTerminal = file === undefined && process.stdout.isTTY;
  const binary = options.format && BINARY_NAMES[options.format];
  if (binary && isTerminal) {
    const message = `${binary} cannot be shown on a terminal. Add ${option('output', 'FILE')}.`;
    throw new InputError(message, 'missing-option', 'output');
  }
  if (options.format) return options.format;
  if (isTerminal) return 'table';
  const extension = extname(file?.toLowerCase().replace(/\.gz$/, '') ?? '');
  if (!NOT_WRITTEN.includes(extension)) return BY_EXTENSION[extension] ?? 'csv';
  const cure = 'End the name in .csv, .json, .jsonl, .parquet or .arrow';
  throw new InputError(`Cannot write ${extension} files. ${cure}.`, 'unsupported-format', 'output');
}
