import { readFileSync } from 'node:fs';
import { readTable } from '../../src/io/table.js';
import type { Page } from '../../src/report/page.js';
import { readScoreRows } from '../../src/score/files/read-scores.js';
import type { View } from '../../src/report/score-page/types.js';
import { deserialise } from '../../src/report/transport.js';
import { firmvalue } from '../support/cli.js';

export const PANEL = 'examples/simulated-panel.csv';
export const EVENTS = 'examples/simulated-events.csv';

/** Runs a command that must succeed, and gives its output. */
export function run(args: string[], input?: string) {
  const { status, stdout, stderr } = firmvalue(args, { input });
  if (status !== 0) throw new Error(stderr);
  return stdout;
}

export async function rowsOf(csv: string) {
  return readScoreRows(await readTable({ bytes: Buffer.from(csv), name: 'scores.csv' }));
}

export function pageOf(html: string) {
  const [, data] = /<script type="application\/json"[^>]*>([^<]*)<\/script>/.exec(html)!;
  return deserialise(data) as Page;
}

export function pageIn(path: string) {
  return pageOf(readFileSync(path, 'utf8'));
}

/** The latest scores of one view, by firm. */
export function latestScores({ firms }: View) {
  return new Map(firms.map((score) => [score.name, { ...score.words, ...score.detail, ...score }]));
}

export function textOf(child): string {
  if (Array.isArray(child)) return child.map(textOf).join('');
  return typeof child === 'string' ? child : child ? textOf(child.children) : '';
}

/** The tags, figures and paged tables of a page that pass the test, under the usual choices. */
export function partsOf(child, passes): object[] {
  if (Array.isArray(child)) return child.flatMap((each) => partsOf(each, passes));
  if (!child || typeof child === 'string') return [];
  return passes(child) ? [child] : partsOf(child.children ?? child.contents?.[child.usual], passes);
}

export function textsOf(child, className: string) {
  return partsOf(child, ({ attributes }) => attributes?.class === className).map(textOf);
}

/** The rows of each table, as texts by the titles of their columns. */
export function tablesOf(child): Record<string, string>[][] {
  const tagged = (part, name: string) => partsOf(part, ({ tag }) => tag === name);
  const rowOf = (line) => tagged(line, 'td').map((cell) => [cell.attributes['data-title'], textOf(cell).trim()]);
  return partsOf(child, ({ tag, columns }) => tag === 'table' || columns).map((table) => {
    const rows = table.columns
      ? Array.from(table, (_, row) => table.columns.map(({ title, cells }) => [title, textOf(cells.at(row)).trim()]))
      : tagged(tagged(table, 'tbody'), 'tr').map(rowOf);
    return rows.map(Object.fromEntries);
  });
}
