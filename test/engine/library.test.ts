import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import {
  formatPdMaps,
  InputError,
  readPanel,
  readScores,
  renderReport,
  scorePanel,
  writeScores,
} from '../../src/index.js';
import { deserialise } from '../../src/report/transport.js';
import { option, withFields, withFlags, withoutFlags } from '../../src/option-names.js';
import { firmvalue, scratchFolder } from '../support/cli.js';
import { collect, firmRows, market, toCsv, weekdays } from './panels.js';

const folder = scratchFolder();
const DATES = weekdays('2024-01-01', '2024-04-30');
const ROWS = [...market(3, DATES), ...firmRows('SHORT', DATES.slice(-5))];
const PANEL = written('panel.csv', toCsv(ROWS));

function written(name: string, text: string) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

async function scores(options = {}, source = PANEL) {
  return collect(scorePanel(await readPanel(source), { threads: 1, ...options }));
}

describe('errors', () => {
  it('keep their code and option as plain data', () => {
    const error = new InputError('No.', 'invalid-value', 'lag');
    expect(structuredClone(error.toJSON())).toMatchObject({
      message: 'No.',
      code: 'invalid-value',
      option: 'lag',
    });
  });

  it.each([
    [{ asOf: 'today' }, 'invalid-value', 'asOf'],
    [{ asof: '2024-01-01' }, 'unknown-option', 'asof'],
    [{ from: '2024-01-01' }, 'missing-option', 'from'],
    [{ horizons: [1, -1] }, 'invalid-value', 'horizons'],
    [{ fixed: { beta: 1 } }, 'unknown-option', 'fixed'],
    [{ method: 'equivalent-vol' }, 'conflicting-options', 'method'],
    [{ shard: { index: 3, count: 2 } }, 'invalid-value', 'shard'],
    [{ pdMap: 'absent.json' }, 'unreadable-file', 'pdMap'],
    [{ pdMap: { points: [] } }, 'invalid-pd-map', 'pdMap'],
    [{ grades: [{ grade: 'A', max_pd: 0.1 }] }, 'invalid-grades', 'grades'],
  ])('of scorePanel with %j are %s', async (options, code, name) => {
    const error = await scores(options).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error).toMatchObject({ code, option: name });
    expect(error.message).not.toMatch(/--[a-z]/);
  });

  it.each([
    [option('asOf'), '--as-of', 'asOf'],
    [option('horizons', 5), '--horizon 5', 'horizons=5'],
    [option('columns.equity_vol', 'NAME'), '--column equity_vol=NAME', 'columns.equity_vol=NAME'],
    [option('penalty', false), '--no-penalty', 'penalty=false'],
    [option('rate', 0.035), '--rate 3.5%', 'rate=0.035'],
    [option('debt', 'FILE'), '--debt FILE', 'debt as rows in a JSON body'],
    ['the cell "`asOf`"', 'the cell "`asOf`"', 'the cell "`asOf`"'],
  ])('spell %s for the command and the service', (text, flag, field) => {
    expect([withFlags(text), withFields(text)]).toEqual([flag, field]);
  });

  it("leave a user's text in a row's message as it is", () => {
    expect(withoutFlags('equity is " --x" (--min-observations).')).toBe('equity is " --x" (`minObservations`).');
  });
});

describe('readPanel of columns', () => {
  const column = (name: string) => ROWS.map((row) => row[name]);
  const columns = {
    firm: column('firm'),
    date: column('date'),
    equity: Float64Array.from(column('equity')),
    debt: column('debt'),
  };

  it('gives the scores of the file, from arrays, typed arrays, dates and constants', async () => {
    const date = columns.date.map((text) => new Date(text));
    expect(await scores({}, { columns: { ...columns, date, rate: 0.03 } })).toEqual(await scores());
  });

  it('takes NaN for an empty cell', async () => {
    const blank = written('blank.csv', toCsv(ROWS.with(5, { ...ROWS[5], equity: '' })));
    const equity = columns.equity.with(5, NaN);
    expect(await scores({}, { columns: { ...columns, equity, rate: 0.03 } })).toEqual(await scores({}, blank));
  });

  it('refuses columns of different lengths', async () => {
    await expect(readPanel({ columns: { ...columns, rate: [0.03] } })).rejects.toThrow(
      /1 values of "rate" and \d+ of "firm"/,
    );
  });
});

describe('scorePanel', () => {
  const map = {
    score: 'dd',
    horizon: 1,
    riskier: 'low',
    floor: 0.001,
    cap: 0.5,
    points: [
      { score: -50, pd: 0.25 },
      { score: 50, pd: 0.25 },
    ],
  };

  it('takes a PD map and grades as files or parsed', async () => {
    const grades = [{ grade: 'good', max_pd_empirical: 0.2 }, { grade: 'bad' }];
    const parsed = await scores({ pdMap: map, grades });
    expect(parsed[0]).toMatchObject({ pdEmpirical: expect.closeTo(0.25, 12), grade: 'bad' });
    const [pdMap, gradeFile] = [
      written('map.json', formatPdMaps([map])),
      written('g.csv', 'grade,max_pd_empirical\ngood,0.2\nbad,\n'),
    ];
    expect(await scores({ pdMap, grades: gradeFile })).toEqual(parsed);
    expect(await scores({ pdMap: JSON.parse(formatPdMaps([map])), grades })).toEqual(parsed);
  });

  it('names options in messages as the library spells them', async () => {
    expect((await scores()).at(-1).message).toMatch(/rows needed \(`minObservations`\)/);
  });
});

describe('writeScores', () => {
  it.each(['csv', 'json', 'jsonl', 'parquet', 'arrow'])(
    'writes the %s of the command, which reads back',
    async (format) => {
      const [own, command] = ['own', 'command'].map((name) => join(folder, `${name}.${format}`));
      const flags = ['--model', 'merton,barrier', '--horizon', '1,5', '--profile', '--cds'];
      expect(firmvalue(['score', PANEL, ...flags, '--output', command]).status).toBe(0);
      const rows = await scores({ model: ['merton', 'barrier'], horizons: [1, 5], profile: true, cds: true });
      await writeScores(rows, own);
      expect(readFileSync(own).equals(readFileSync(command))).toBe(true);
      expect(await readScores(own)).toEqual(rows);
    },
  );

  it('gives a firm without debt an infinite distance, but no interval', async () => {
    const [row] = await readScores({ bytes: Buffer.from('firm,status,dd,pd,dd_low,dd_high\nA,no-debt,,0,,\n') });
    expect([row.dd, row.ddLow, row.ddHigh]).toEqual([Infinity, undefined, undefined]);
  });

  it("keeps the caller's own fields, before the message", async () => {
    const path = join(folder, 'mine.txt');
    await writeScores([{ firm: 'A', ownLimit: 5, 'Desk Name': '=x' }], path, { format: 'csv' });
    const [header, row] = readFileSync(path, 'utf8').split('\n');
    expect(header).toMatch(/^firm,date,.*,own_limit,Desk Name,message$/);
    expect(row).toMatch(/^A,+5,'=x,$/);
  });
});

it('renderReport gives the page of rows, with previous rows and events', async () => {
  const previous = await scores({ asOf: '2024-04-15' });
  const panel = await readPanel(PANEL);
  const html = await renderReport(scorePanel(panel, { threads: 1 }), {
    previous,
    events: [{ firm: 'F001', date: '2024-06-03' }],
  });
  const page = deserialise(/id="report-data">(.*?)<\/script>/s.exec(html)![1]);
  expect(JSON.stringify(page)).toContain('F002');
  expect(page.provenance.inputs.map(({ role }) => role)).toEqual(['scores', 'previous', 'events']);
  await expect(renderReport(previous, { previous: await scores() })).rejects.toMatchObject({ option: 'previous' });
});
