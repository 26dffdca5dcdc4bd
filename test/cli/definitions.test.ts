import { describe, expect, it } from 'vitest';
import { FINITE } from '../../src/checks.js';
import { defineCommand, libraryFunction } from '../../src/commands/definition.js';
import { number, OUTPUT_FILE, SWITCH } from '../../src/core/options/kinds.js';
import { readFields } from '../../src/core/options/record.js';

const command = defineCommand({
  options: {
    times: { kind: number(FINITE), default: 2 },
    plus: { kind: number(FINITE), isRequired: true },
    save: { kind: OUTPUT_FILE },
  },
  flags: { strict: { kind: SWITCH } },
  example: '',
  run(value: number, { times, plus }, { note }) {
    note('first', 'log');
    note(['second', 'third']);
    return value * times + plus;
  },
  returns: (value) => ({ value }),
});

describe("a command's library function", () => {
  const call = libraryFunction(command);

  it('fills in defaults, and gives the notes beside the result', async () => {
    expect(await call(5, { plus: 1 })).toEqual({ value: 11, notes: ['first', 'second', 'third'] });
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
