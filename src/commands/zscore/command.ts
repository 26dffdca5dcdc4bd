import { inChunks, toObjects } from '../../io/carry.js';
import { defineCommand, libraryFunction } from '../definition.js';
import { ZSCORE_OPTIONS, zscoreColumns } from './zscore.js';

const command = defineCommand({
  help: `This command reads annual financial statements with market capitalisation. It writes them again with two
    accounting scores, Altman's Z (z) and Chou & Wang's ZETA (zeta), and the zone of risk that each falls in. A low
    score means a high risk.`,
  input: {
    usage: '<statements...>',
    help: `These files or folders have a row for each firm and year, with the items listed under --column. Give - for
      standard input.`,
  },
  options: ZSCORE_OPTIONS,
  example: 'firmvalue zscore examples/simulated-statements.csv',
  run: zscoreColumns,
  tables: (columns) => [inChunks(columns)],
  returns: (columns) => ({ rows: toObjects(columns) }),
});
export default command;

/** Returns the statements, or the rows of `join`, each with Altman's Z and Chou & Wang's ZETA. */
export const zscore = libraryFunction(command);
