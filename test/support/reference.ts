import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT } from './cli.js';

export function fixture(name: string) {
  return join(ROOT, 'test/fixtures', name);
}

/** The cases of test/fixtures/reference/NAME.jsonl. */
export function referenceCases(name: string) {
  const lines = readFileSync(fixture(`reference/${name}.jsonl`), 'utf8')
    .trim()
    .split('\n');
  return lines.map((line) => JSON.parse(line));
}

/** Fails on NaN, and holds however small the expected value is. */
export function expectRelative(actual: number | undefined, expected: number, tolerance: number, label = 'value') {
  const error = actual === expected ? 0 : Math.abs(actual! / expected - 1);
  expect(error, `${label} is ${actual}, expected ${expected}`).toBeLessThanOrEqual(tolerance);
}

export function expectAbsolute(actual: number | undefined, expected: number, tolerance: number, label = 'value') {
  expect(Math.abs(actual! - expected), `${label} is ${actual}, expected ${expected}`).toBeLessThanOrEqual(tolerance);
}
