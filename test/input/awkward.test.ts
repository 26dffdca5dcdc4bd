import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { firmvalue, parseCsv, ROOT } from '../support/cli.js';

const CASES = join(ROOT, 'test/fixtures/awkward');

it.each(readdirSync(CASES).filter((name) => name !== 'README.md'))('%s scores as its tidy panel does', (name) => {
  const cwd = join(CASES, name);
  const { args, orRefusal } = JSON.parse(readFileSync(join(cwd, 'case.json'), 'utf8'));
  const run = (words: string[]) => firmvalue(['score', ...words], { cwd });
  const scored = (stdout: string) =>
    parseCsv(stdout)
      .filter(({ status }) => status === 'ok')
      .map(({ firm, date, equity, debt, rate, asset_vol, dd, pd }) => [
        firm,
        date,
        equity,
        debt,
        rate,
        asset_vol,
        dd,
        pd,
      ]);
  const { status, stdout, stderr } = run(args);
  if (orRefusal && status === 2) return expect(stderr).toMatch(new RegExp(orRefusal));
  const asOf = args.includes('--as-of') ? args.slice(args.indexOf('--as-of')).slice(0, 2) : [];
  expect(scored(stdout), stderr).not.toEqual([]);
  expect(scored(stdout)).toEqual(scored(run(['tidy.csv', ...asOf]).stdout));
});
