import { withFields } from '../option-names.js';

/** The reader and the engine word their cures for the command line. Here they are reworded for a request. */

const FIELD_OF_FLAG = new Map([
  ['fix', 'fixed'],
  ['column', 'columns'],
  ['horizon', 'horizons'],
]);

function fieldOf(flag: string): string {
  return FIELD_OF_FLAG.get(flag) ?? flag.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

/** `--as-of` becomes `asOf`, and `--column firm=NAME` becomes `columns.firm=NAME`. */
export function withFieldNames(message: string): string {
  return withFields(message)
    .replace(/--column (?=[a-z_]+[=:])/g, 'columns.')
    .replace(/--rate ([\d.]+)%/g, (_, percent: string) => `rate=${Number(`${percent}e-2`)}`)
    .replace(/(--[a-z]+) FILE/g, '$1 as rows in a JSON body')
    .replace(/(--[a-z]+) NUMBER/g, '$1=NUMBER')
    .replace(/(?<=^|[ (])--([a-z][a-z-]*)/g, (_, flag: string) => fieldOf(flag));
}
