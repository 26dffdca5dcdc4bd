import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { expectRefusal, parseLines, startService } from './support.js';

const { post, postCsv } = await startService();
const ROW = { firm: 'Doğan', equity: 3, debt: 10, rate: 0.05, equity_vol: 0.8, sector: 'Basın' };
const CSV = `${Object.keys(ROW)}\n${Object.values(ROW)}\n`;

it.each([
  ['text/csv; charset=windows-1254', CSV],
  ['application/json;charset="windows-1254"', JSON.stringify([ROW])],
])('a body of %s is read so, and its columns can be kept', async (type, text) => {
  const body = iconv.encode(text, 'windows-1254');
  const answer = await post('/v1/score?keep=sector', body, { headers: { 'content-type': type } });
  expect(parseLines(await answer.text())).toMatchObject([{ firm: 'Doğan', sector: 'Basın', status: 'ok' }]);
});

it.each([
  ['/v1/portfolio', '{"book":[{"firm":NESTED,"exposure":1}]}'],
  ['/v1/portfolio', '{"obligors":[{"sector":NESTED,"exposure":1,"lgd":1,"pd":0.1}]}'],
  ['/v1/changes', '{"scores":[{"firm":NESTED}]}'],
  ['/v1/stress', '{"panel":[],"shocks":[{"shock":NESTED}]}'],
])('%s refuses a cell of nested lists in %s', (path, body) =>
  expectRefusal(post(path, body.replace('NESTED', '['.repeat(20_000) + ']'.repeat(20_000))), 400, /nested over 100/),
);

it('a body of nested lists is a bad request', async () => {
  expect((await postCsv('/v1/score', '['.repeat(20_000) + ']'.repeat(20_000))).status).toBe(400);
});
