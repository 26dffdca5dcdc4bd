import { readFileSync } from 'node:fs';
import { parseCsv } from '../support/cli.js';
import { fixture } from '../support/reference.js';

const read = (name: string) => readFileSync(fixture(`reference/${name}`), 'utf8');

/** A made-up panel, its events, and what statsmodels fits to them. */
export const ROWS = parseCsv(read('hazard.csv')).map(({ firm, date, dd, profit }) => ({
  firm,
  date,
  dd: Number(dd),
  profit: Number(profit),
}));
export const EVENTS = parseCsv(read('hazard-events.csv')).map(({ firm, date, type }) => ({ firm, date, type }));
export const DEFAULTS = EVENTS.filter(({ type }) => type !== 'exit');
export const EXPECTED = JSON.parse(read('hazard.json'));
export const PLAIN = { x: ['dd', 'profit'], outcomesUntil: EXPECTED.outcomesUntil as string, clip: false };
