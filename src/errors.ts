/**
 * A wrong option, a wrong parameter or unreadable input. The message names the cause and the cure.
 * The command line prints it alone and exits with 2; the service answers 400.
 */
export class InputError extends Error {
  override name = 'InputError';
}

/** By name, because an error that crossed from a worker thread has lost its class. */
export function isInputError(error: unknown): error is InputError {
  return error instanceof Error && error.name === 'InputError';
}
