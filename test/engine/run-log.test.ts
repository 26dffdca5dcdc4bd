import { expect, onTestFinished, test, vi } from 'vitest';
import { Terminal } from '../../src/cli/terminal.js';
import { firmvalue } from '../support/cli.js';
import { market, toCsv, weekdays } from './panels.js';

test('a terminal gets a bar with the time left, which gives way to a note', async () => {
  let printed = '';
  const write = (text: string) => Boolean((printed += text));
  vi.spyOn(process, 'stderr', 'get').mockReturnValue({ isTTY: true, columns: 100, write } as never);
  const clock = vi.spyOn(process, 'uptime').mockReturnValue(0);
  onTestFinished(() => void vi.restoreAllMocks());
  const terminal = new Terminal('Scoring');
  await terminal.progress(0.25);
  clock.mockReturnValue(10);
  await terminal.progress(0.5);
  terminal.note('6 scores: 5 ok, 1 no-debt.', 'log');
  expect(printed).toMatch(/Scoring .* 50%, 20 s left.*6 scores: 5 ok, 1 no-debt\.\n$/s);
});

test('a log gets no bar, and each faulty row once, up to a limit', () => {
  const dates = weekdays('2024-01-01', '2024-04-30');
  const rows = market(26, dates).map((row) =>
    row.date === dates[5] && row.firm !== 'F025' ? { ...row, equity: -1 } : row,
  );
  const { stderr } = firmvalue(['score', '-', '--every', 'month', '--from', '2024-03-01', '--method', 'kmv,mle'], {
    input: toCsv(rows),
  });
  expect(stderr.split('\n').slice(2)).toEqual([
    ...Array.from({ length: 20 }, (_, firm) =>
      expect.stringMatching(`^standard input line ${firm * dates.length + 7}: F0\\d\\d: equity is -1 on 2024-01-08`),
    ),
    '... and 5 more faulty rows.',
    '104 scores: 100 invalid-input, 4 ok.',
    '',
  ]);
});
