import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { validateScores } from '../../src/index.js';
import { resampledAucs } from '../../src/core/stats/auc.js';
import { rank } from '../../src/core/stats/ranking.js';
import { sortOrder } from '../../src/core/stats/sort-order.js';
import { file, lines } from '../input/support.js';
import { firmvalue, scratchFolder } from '../support/cli.js';

// On each date the firms rank 7, 8, 9, 10 by every score, from the riskiest.
const night = (date: string, shift = 0) =>
  lines(
    'firm,date,dd,pd,pd_empirical,pd_forecast,z',
    ...[7, 8, 9, 10].map(
      (firm, at) => `${firm},${date},${at + shift},${0.8 / 2 ** at},${0.4 / 2 ** at},${0.2 / 2 ** at},${at}`,
    ),
  );
const SCORES = file(night('2020-12-31') + night('2021-12-31'));
const folder = scratchFolder();
const outcomesUntil = '2023-01-01';

async function first(events: string, options = {}) {
  return (await validateScores(SCORES, { events: file(events), outcomesUntil, ...options })).series[0];
}

describe('events', () => {
  test('find their firms as a spreadsheet spells them', async () => {
    expect(await first('firm,date\n007,2021-06-30\n8.0,2022-06-30')).toMatchObject({
      defaultedFirms: 2,
      afterEvent: 1,
    });
  });

  test("of the type exit are no defaults, and only a firm's first counts", async () => {
    const events = lines(
      'firm,date,type',
      '7,2021-06-30,',
      '8,2021-06-30,Exit',
      '9,2021-03-31,exit',
      '9,2021-09-30,default',
    );
    expect(await first(events)).toMatchObject({ defaults: 1, observations: 7, afterEvent: 1 });
  });

  test('without a date are named in a note', async () => {
    const { notes } = await validateScores(SCORES, { events: file('firm,date\n7,2021-06-30\n8,#N/A'), outcomesUntil });
    expect(notes.at(-1)).toMatch(/without a date.*"8"/);
  });

  /** Firm 7 has the event, and firm 8 the second type on a later date, so that there is a default to validate. */
  async function isDefault(header: string, type: string, failure: string, options = {}) {
    const events = lines(header, `7,2021-06-30,${type}`, `8,2022-06-30,${failure}`);
    return (await first(events, options)).defaultedFirms === 2;
  }

  test.each([
    ['type', 'Merger', false],
    ['Event Type', 'acquired by a rival', false],
    ['reason', 'M&A', false],
    ['status', 'went private', false],
    ['what_happened', 'takeover', false],
    ['event', 'conservatorship (CDS credit event)', true],
    ['event', 'Chapter 11', true],
    ['事件类型', '实质违约', true],
  ])('under the header %s know whether %s is a default', async (header, type, expected) => {
    expect(await isDefault(`firm,date,${header}`, type, 'bankruptcy')).toBe(expected);
  });

  test('may be marked by 1 and 0, but other codes are unknown', async () => {
    expect(await isDefault('firm,date,default', '0', '1')).toBe(false);
    await expect(isDefault('firm,date,dlrsn', '1', '2')).rejects.toThrow(/line 2: dlrsn is "1"/);
  });

  test.each(['delisted', 'no default', 'emerged from bankruptcy', 'acquired in bankruptcy'])(
    'of the type "%s" are refused until the user says which they are',
    async (type) => {
      const read = (options = {}) => isDefault('firm,date,type', type, 'default', options);
      await expect(read()).rejects.toMatchObject({ code: 'missing-option', option: 'eventType' });
      expect(await read({ eventType: { [type]: 'exit' } })).toBe(false);
      expect(await read({ eventType: { [type.toUpperCase()]: 'default' } })).toBe(true);
    },
  );

  test('take --event-type in every command', () => {
    const [scores, events] = ['scores.csv', 'events.csv'].map((name) => join(folder, name));
    writeFileSync(scores, night('2020-12-31') + night('2021-12-31'));
    writeFileSync(events, 'firm,date,type\n7,2021-06-30,gone under\n8,2021-06-30,sold\n');
    for (const [command, ...flags] of [
      ['validate'],
      ['train', '--x', 'dd'],
      ['report', '-o', join(folder, 'a.html')],
    ]) {
      const run = (...more: string[]) => firmvalue([command, scores, '--events', events, ...flags, ...more]).stderr;
      expect(run()).toContain('--event-type gone-under=default');
      expect(run('--event-type', 'gone-under=default,sold=exit')).not.toContain('may not be a default');
    }
  });

  // The pairs of codes are those of CRSP's table from its old codes to its new ones.
  test.each([
    ['233', 'MER,UNAV,FPAY', false],
    ['331', 'GEX,UNAV,FPAY', false],
    ['400', 'GLI,UNAV,UNAV', true],
    ['450', 'GLI,UNAV,FPAY', false],
    ['490', 'GLI,UNAV,NDC', true],
    ['500', 'GDR,UNAV,UNAV', true],
    ['502', 'GDR,MVNM,UNAV', false],
    ['519', 'GDR,MVTO,UNAV', false],
    ['520', 'GDR,MVOT,UNAV', true],
    ['552', 'GDR,LP,UNAV', true],
    ['573', 'GDR,DERE,UNAV', false],
    ['574', 'GDR,BKPY,UNAV', true],
    ['591', 'GDR,SERQ,UNAV', true],
  ])("read CRSP's %s as its %s", async (code, letters, expected) => {
    expect(await isDefault('PERMNO,DLSTDT,DLSTCD', code, '574')).toBe(expected);
    const header = 'PERMNO,DelistingDt,DelActionType,DelReasonType,DelStatusType';
    expect(await isDefault(header, letters, 'GDR,BKPY,UNAV')).toBe(expected);
  });

  test("count CRSP's delistings by the SEC, but no stock that still trades and no code that the user excepts", async () => {
    const read = (code: string, options = {}) => isDefault('PERMNO,DLSTDT,DLSTCD', code, '574', options);
    expect([await read('700'), await read('100')]).toEqual([true, false]);
    expect(await read('520', { eventType: { 520: 'exit' } })).toBe(false);
  });
});

test('series that cover different rows are flagged, even where they cover as many', async () => {
  const flagsOf = async (a: string, b: string) => {
    const table = file(lines('default,dd,z', '1,0,0', '0,2,2', `0,${a}`, `0,${b}`));
    return (await validateScores(table, { label: 'default', score: ['dd', 'z'] })).series.map(({ flags }) => flags);
  };
  expect(await flagsOf('3,', ',3')).toEqual(['different-rows', 'different-rows']);
  expect(await flagsOf('3,3', ',')).toEqual([undefined, undefined]);
});

test('a range of dates is judged alone, with outcomes known to the last date of the whole table', async () => {
  const events = 'firm,date\n7,2021-06-30\n9,2022-06-30';
  const early = await first(events, { until: '2020-12-31', outcomesUntil: undefined });
  expect([early.observations, early.statistics!.validation.auc]).toEqual([4, 1]);
  const late = await first(events, { from: '2021-12-31' });
  expect([late.observations, late.statistics!.validation.auc]).toEqual([3, 0.5]);
  await expect(first(events, { from: '2030-01-01' })).rejects.toMatchObject({ code: 'no-data', option: 'from' });
});

test('scores keep their order, and each is judged as its own probability', async () => {
  const score = ['z', 'pd_forecast', 'dd', 'pd_empirical'];
  const events = [{ firm: '7', date: '2021-06-30' }];
  const { series, conclusion } = await validateScores(SCORES, { events, score, until: '2020-12-31' });
  expect(series.map((one) => `${one.score} ${one.statistics!.pdSource}`)).toEqual([
    'z logit',
    'pd_forecast pd_forecast',
    'dd pd',
    'pd_empirical pd_empirical',
  ]);
  [0.09375, 0.375, 0.1875].forEach((mean, at) =>
    expect(series[at + 1].statistics!.calibration.meanPd).toBeCloseTo(mean, 15),
  );
  // The Brier score of pd is (0.04 + 0.16 + 0.04 + 0.01) / 4, a third of 3/16.
  expect(conclusion).toMatch(/AUC 1\.00.* pd is too high .*38% against a default rate of 25%.*Brier skill 0\.67/);
});

test("a later night's score of the same date replaces the earlier", async () => {
  const nights = [file(night('2020-12-31')), file(night('2020-12-31', 5))];
  const { series } = await validateScores(nights, { events: file('firm,date\n7,2021-06-30'), outcomesUntil });
  expect([series[0].observations, series[0].statistics!.distributions.defaulters.mean]).toEqual([4, 5]);
});

test('positions sort as their values do, ties in their given order', () => {
  const close = fc.integer({ min: 0, max: 40 }).map((step) => 1 + step * 2 ** -50);
  fc.assert(
    fc.property(fc.array(fc.oneof(fc.double({ noNaN: true }), close), { maxLength: 99, size: 'max' }), (values) => {
      const expected = [...values.keys()].sort((a, b) => (values[a] < values[b] ? -1 : values[a] > values[b] ? 1 : 0));
      expect([...sortOrder(new Float64Array(values))]).toEqual(expected);
    }),
  );
});

test('each resampled AUC is that of some copies of the firms, with ties as halves', () => {
  // Firms 0 and 1 default, and 2 and 3 do not, so a resample is one of nine.
  const [firms, scores] = [Int32Array.of(0, 0, 1, 1, 2, 2, 3, 3, 3), Float64Array.of(1, 3, 2, 5, 2, 4, 1, 2, 6)];
  const defaulted = Uint8Array.of(1, 0, 1, 1, 0, 0, 0, 0, 0);
  const possible = [0, 1, 2].flatMap((a) =>
    [0, 1, 2].map((b) => {
      const rows = [...firms.keys()].flatMap((row) => new Array([a, 2 - a, b, 2 - b][firms[row]]).fill(row));
      const [bad, good] = [1, 0].map((outcome) => rows.filter((row) => defaulted[row] === outcome));
      const wins = bad.flatMap((i) => good.map((j) => (1 + Math.sign(scores[j] - scores[i])) / 2));
      return wins.reduce((sum, win) => sum + win) / wins.length;
    }),
  );
  const aucs = resampledAucs(rank(scores, defaulted, Int32Array.from(firms.keys()), 'low'), firms, {
    resamples: 250,
    seed: 3,
  })!;
  expect([aucs.length, new Set(aucs)]).toEqual([250, new Set(possible)]);
});
