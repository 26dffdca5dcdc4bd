import { describe, expect, it } from 'vitest';
import { FINITE } from '../../src/checks.js';
import { defineCommand, libraryFunction } from '../../src/commands/definition.js';
import { callback, number, OUTPUT_FILE, SIGNAL, SWITCH } from '../../src/core/options/kinds.js';
import { readFields } from '../../src/core/options/record.js';

const command = defineCommand({
  options: {
    times: { kind: number(FINITE), default: 2 },
    plus: { kind: number(FINITE), isRequired: true },
    save: { kind: OUTPUT_FILE },
    onProgress: { kind: callback<number>(), absentFrom: ['service'] },
    signal: { kind: SIGNAL, absentFrom: ['service'] },
  },
  flags: { strict: { kind: SWITCH } },
  example: '',
  run(value: number, { times, plus }, { note, progress, signal }) {
    signal?.throwIfAborted();
    note('first', 'log');
    note(['second', 'third']);
    progress(0.5);
    return value * times + plus;
  },
  returns: (value) => ({ value }),
});

describe("a command's library function", () => {
  const call = libraryFunction(command);

  it('fills in defaults, and gives notes and progress in the forms of the library', async () => {
    const heard: unknown[] = [];
    const hear = (news: unknown) => heard.push(news);
    const notes = ['first', 'second', 'third'];
    expect(await call(5, { plus: 1, onProgress: hear })).toEqual({ value: 11, notes });
    expect(heard).toEqual([0.5]);
    await expect(call(5, { plus: 1, signal: AbortSignal.abort(new Error('enough')) })).rejects.toThrow('enough');
  });

  it.each([
    [{}, 'missing-option', 'plus'],
    [{ plus: '1' }, 'invalid-value', 'plus'],
    [{ plus: 1, strict: true }, 'unknown-option', 'strict'],
    [{ plus: 1, output: 'a.csv' }, 'unknown-option', 'output'],
  ])('refuses %j', (options, code, option) =>
    expect(call(5, options as object)).rejects.toMatchObject({ code, option }),
  );
});

it('offers a request no option that writes a file', () => {
  expect(readFields(command.options, { plus: 1 }, 'options')).toEqual({ plus: 1 });
  expect(() => readFields(command.options, { plus: 1, save: 'a.json' }, 'options')).toThrow('Use times, plus.');
});
