import { expect, it } from 'vitest';
import { bookLoss, transitionMatrix } from '../../src/index.js';
import { file, provide } from '../provision/support.js';

const BOOK = 'firm,exposure,lgd,maturity\nX,1000,0.5,1\n';

/** X is rated D, and the other firms have the other grades. */
function scoresWith(grades: string, pd: string, column = 'note') {
  const others = grades.split(' ').map((grade) => `Firm ${grade},0.01,${grade},\n`);
  return file(`firm,pd_forecast,rating,${column}\nX,${pd},D,\n${others.join('')}`, 'pds.csv');
}

async function losses(scores) {
  const { expectedLoss } = await bookLoss(file(BOOK), { scores, scenarios: 512, threads: 1 });
  const [{ stage, provision }] = (await provide(BOOK, { scores })).loans;
  return { expectedLoss, stage, provision };
}

it('takes the PD of a D on a scale that goes on to E, also beside the output of score', async () => {
  const own = scoresWith('A B C E', '0.08');
  const scored = file('firm,pd_forecast,rating,forecast_tier\nY,0.01,BB,market\n', 'scores.csv');
  for (const scores of [own, [scored, own]])
    expect(await losses(scores)).toEqual({ expectedLoss: 40, stage: 1, provision: expect.closeTo(40, 9) });
});

it.each([
  ["an agency's scale", scoresWith('AA- BBB+ C', '0.08')],
  ['the output of score', scoresWith('A B', '0.08', 'forecast_tier')],
  ['a row with a PD of 1', scoresWith('A B C', '1')],
  ['a row without a PD', scoresWith('A B C', '')],
])('takes D for a default in %s', async (_, scores) => {
  expect(await losses(scores)).toEqual({ expectedLoss: 500, stage: 3, provision: 500 });
});

it('refuses a D that may be either', async () => {
  const scores = scoresWith('A B C', '0.08');
  const message = /pds.csv line 2: the rating is D, but the PD is 0.08.*rename the column/;
  await expect(bookLoss(file(BOOK), { scores })).rejects.toThrow(message);
  await expect(provide(BOOK, { scores })).rejects.toThrow(message);
});

it.each(['ABCD', 'ABDE'])('counts no transitions on the scale %s', async (grades) => {
  const rows = [...grades].map((rating, at) => ({ firm: 'X', date: `202${at}-12-31`, rating }));
  await expect(transitionMatrix(rows)).rejects.toThrow(/rating is "[CE]".*D means default/);
});
