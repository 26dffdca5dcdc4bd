import { withFlags } from '../option-names.js';
import { printable } from '../wording.js';

/** One line on standard error. All go through here, so that no text of a user's commands the terminal or forges a line. */
export function say(line: string): void {
  // eslint-disable-next-line no-restricted-syntax
  process.stderr.write(`${printable(withFlags(line))}\n`);
}
