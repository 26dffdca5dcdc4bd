import { printable } from './wording.js';

/** Every code of an `InputError`, and what it means. A code, once released, keeps its meaning. */
export const ERROR_CODES = {
  'invalid-input': 'Input that is wrong in a way that has no code of its own',
  'invalid-value': 'An option or argument has the wrong type, or is out of range',
  'unknown-option': 'No such option or field exists',
  'missing-option': 'An option that is needed was left out',
  'conflicting-options': 'Options that cannot go together',
  'conflicting-files': 'Files to be read as one table differ in their columns or units',
  'missing-column': 'A table lacks a column that is needed',
  'ambiguous-column': 'Several columns could serve; name one',
  'ambiguous-decimal': 'The decimal mark cannot be told from the thousands separator',
  'ambiguous-unit': 'The unit of some numbers is in doubt',
  'invalid-cell': 'A cell does not hold what its column needs',
  'no-data': 'Too little data is left to work on',
  'no-shared-firms': 'Two tables to be joined have no firm in common',
  'too-large': 'The input or the work asked for is over a limit',
  'malformed-body': 'The body of a request is not valid JSON or gzip',
  'malformed-file': 'A file is damaged, or not of its format',
  'unreadable-file': 'A file cannot be opened, or its format is not read',
  'unwritable-file': 'An output cannot be written',
  'unsupported-format': 'An output format that is not written',
  'output-replaces-input': 'An output is another file of the same command',
  'newer-version': 'A file was written by a later release',
  'invalid-pd-map': 'A PD map breaks the rules of its format',
  'invalid-grades': 'A table of grades breaks the rules of its format',
  'invalid-shock': 'A stress scenario cannot be read or applied',
  'invalid-obligor': "A portfolio's row is incomplete or out of range",
  'missing-pd': 'An obligor has no PD',
  'inconsistent-quotes': 'No hazard rate gives the quoted spreads',
  'redundant-covariate': 'A regressor is constant, or a combination of the others',
  'too-few-defaults': 'There are too few defaults to train on',
  'not-converged': 'A regression found no maximum',
  'out-of-reach': 'A value cannot be computed accurately at these inputs',
  'missing-package': 'An optional package is not installed',
  bundled: "The work needs the package's own files, which a bundle left behind",
  'cannot-listen': 'The service cannot take its address',
  'queue-unavailable': 'Redis or its workers do not answer, or refuse',
  'batch-failed': 'A batch failed on the workers, or was damaged in Redis',
};

export type ErrorCode = keyof typeof ERROR_CODES;

/**
 * A wrong option, a wrong parameter or unreadable input. The message names the cause and the cure, and names options
 * through `option()` of option-names.ts. The command line prints it alone and exits with 2; the service answers 400.
 */
export class InputError extends Error {
  override name = 'InputError';
  /** The kind of fault, in kebab case. Unlike the message, it stays the same between releases. */
  readonly code: ErrorCode;
  /** The option or argument at fault, by the library's name. */
  declare readonly option?: string;

  constructor(message: string, code: ErrorCode, option?: string) {
    super(printable(message));
    this.code = code;
    if (option !== undefined) this.option = option;
  }

  /** A thread would drop the error's own fields, so this travels instead. */
  toJSON(): Pick<InputError, 'message' | 'code' | 'option'> {
    return { message: this.message, code: this.code, option: this.option };
  }
}

/** By name, because each bundle of the package has a class of its own. */
export function isInputError(error: unknown): error is InputError {
  return error instanceof Error && error.name === 'InputError';
}
