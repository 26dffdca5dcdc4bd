import { defineCommand, libraryFunction } from '../definition.js';
import { tabulate, type Fields } from '../records.js';
import { BODY_ROWS, figures, listOf, NOTES, shape, STRING } from '../route.js';
import { view } from './matrices.js';
import { countTransitions, ENDS, TRANSITION_OPTIONS } from './transitions.js';

const FIELDS: Fields = { from: 'text', to: 'text', count: 'integer', share: 'number' };
const RATING = { ...STRING, enum: ENDS };

const command = defineCommand({
  help: `This command reads a history of ratings, and follows each cohort, which is the set of firms that had a rating
    at the end of one calendar period. It writes a transition matrix: the count and share of firms that moved from
    each rating to each other, to default (D), or to no longer rated (NR).`,
  input: {
    usage: '<scores...>',
    help: `These files or folders hold the output of firmvalue score --every, or any table with the columns firm, date
      and rating. Give - for standard input.`,
  },
  options: TRANSITION_OPTIONS,
  example: 'firmvalue score examples/simulated-panel.csv --every month | firmvalue transitions - --every month',
  run: countTransitions,
  tables: ({ rows }, { by }) => [
    tabulate({ fields: by === undefined ? FIELDS : { group: 'text', ...FIELDS }, records: rows }),
  ],
  view,
  page: async (transitions, cautions) => (await import('./page.js')).transitionContent(transitions, cautions),
  route: {
    summary: 'Count how ratings moved over a history',
    fields: { scores: { kind: BODY_ROWS, isRequired: true }, events: { kind: BODY_ROWS } },
    answer: shape({
      ...figures('years'),
      cohorts: listOf(STRING),
      rows: listOf(shape({ from: RATING, to: RATING, ...figures('count share') }, { group: STRING })),
      notes: NOTES,
    }),
  },
});
export default command;

/** Counts how ratings moved over a history. It returns a row for each pair of a first and a last rating. */
export const transitionMatrix = libraryFunction(command);
