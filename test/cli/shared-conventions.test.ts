import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createEngine } from '../../src/index.js';
import { firmvalue, parseCsv, scratchFolder } from '../support/cli.js';

const cwd = scratchFolder();
const run = (args: string, ...rows: string[]) => firmvalue(args.split(' '), { cwd, input: `${rows.join('\n')}\n` });

describe('a faulty row is named by file and line', () => {
  const history = (firm: string, middle: string) => [
    `${firm},2024-01-02,10,5,0`,
    `${firm},2024-01-03,${middle}`,
    `${firm},2024-01-04,11,5,0`,
  ];
  const HEADER = 'firm,date,equity,debt,rate';

  it('when its value is out of range or missing', () => {
    const rows = [...history('A', '0,5,0'), ...history('B', '9,,0'), ...history('C', 'inf,5,0')];
    const { stderr } = run('score - --min-observations 3', HEADER, ...rows);
    expect(stderr).toContain('standard input line 3: A: equity is 0 on 2024-01-03');
    expect(stderr).toContain('standard input line 6: B: debt is missing');
    expect(stderr).toContain('standard input line 9: C: equity is Infinity');
  });

  it("in a panel without dates, under its column's name", () => {
    const { stderr } = run('score -', 'firm,equity,equity_vol,debt,rate', 'B,3,0.8,10,0', 'A,3,,10,0');
    expect(stderr).toContain('standard input line 3: A: equity_vol is missing');
  });

  it('when --dry-run leaves it out', () => {
    expect(run('score - --dry-run', HEADER, ...history('A', 'abc,5,0')).stderr).toContain('line 3: A: equity on');
  });
});

it.each(['score data.csv', 'score - --debt data.csv', 'fit-law data.csv', 'validate - --events data.csv'])(
  '%s does not let --output replace its input',
  (command) => {
    writeFileSync(join(cwd, 'data.csv'), 'mine');
    const { status, stderr } = run(`${command} --output ./data.csv`);
    expect([status, readFileSync(join(cwd, 'data.csv'), 'utf8')]).toEqual([2, 'mine']);
    expect(stderr).toContain('would replace');
  },
);

describe("other commands know the vendors' headers as score does", () => {
  const prices = Array.from({ length: 20 }, (_, day) => `2024-01-${10 + day},${100 + ((day * day) % 7)}`);

  it('fit-law turns round prices that come newest first', () => {
    const fitted = (...rows: string[]) => parseCsv(run('fit-law - --prices --method mcculloch', ...rows).stdout);
    const expected = fitted('date,close', ...prices);
    expect(expected).toHaveLength(1);
    expect(fitted('Trade Date,close', ...prices.toReversed())).toEqual(expected);
    expect(fitted('period,close', ...prices.map((row, at) => `${at + 1},${row.split(',')[1]}`))).toEqual(expected);
  });

  it('validate resamples whole firms', () => {
    const rows = ['1,1,1', '1,2,1', '2,3,1', '3,2.5,0', '3,4,0', '4,5,0'];
    const [summary] = parseCsv(run('validate - --label y', 'Stkcd,dd,y', ...rows).stdout);
    expect([summary.firms, summary.interval]).toEqual(['4', 'firm-bootstrap']);
  });
});

it('--param takes a parameter as its column is spelt, as --fix does', () => {
  const priced = (name: string) =>
    run(`price --model barrier --asset 100 --debt 80 --sigma 0.2 --rate 0 --param ${name}=0.5`);
  expect(priced('barrier_ratio')).toEqual({ ...priced('barrierRatio'), status: 0 });
});

it('the engine gives a null among the firms a status', async () => {
  const engine = createEngine({ threads: 1 });
  const statuses = [];
  for await (const { status } of engine.score([null, { id: 1, equity: [10, 11, 9, 12], debt: 5, rate: 0 }]))
    statuses.push(status);
  await engine.close();
  expect(statuses).toEqual(['invalid-input', 'ok']);
});

it('zscore --join puts a statement in force on the same days as score --debt', () => {
  const items = 'total_assets,working_capital,retained_earnings,ebit,sales,market_cap,total_liabilities';
  const figures = '100,10,20,8,90,60,50';
  // A reports late. B's report date precedes its period's end, so the lag of 90 days holds.
  const statements = [
    `firm,period end,announcement date,${items}`,
    `A,2022-06-30,2022-11-01,${figures}`,
    `B,2022-06-30,2022-01-01,${figures}`,
  ];
  const inForce = ['A,2022-11-01', 'A,2023-12-31', 'B,2022-09-28'];
  const rows = [...inForce, 'A,2022-10-31', 'A,2024-01-01', 'B,2022-09-27'].map((row) => `${row},60`);
  writeFileSync(join(cwd, 'rows.csv'), `firm,date,equity\n${rows.join('\n')}\n`);
  const filled = (command: string, column: string) =>
    parseCsv(run(command, ...statements).stdout).flatMap((row) => (row[column] ? `${row.firm},${row.date}` : []));
  expect(filled('score rows.csv --debt - --rate 0 --dry-run', 'debt')).toEqual(inForce);
  expect(filled('zscore - --join rows.csv', 'z')).toEqual(inForce);
});
