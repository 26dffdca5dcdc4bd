import { checkOptions, type OptionsOf } from '../options/table.js';
import { TABLE_OPTIONS } from '../panel/reader-options.js';
import { camelCase, copyColumn, dateCells, type FilledColumn } from '../tables/carry.js';
import { readRows, type RowSource } from '../tables/row-source.js';
import { toScore, type PanelScore } from './panel-score.js';
import { readScoreNumbers, readScoreRows, SCORE_TEXTS, type ScoreRows } from './read-scores.js';
import { isDistance } from './score-directions.js';

export type ReadScoresOptions = OptionsOf<typeof TABLE_OPTIONS>;

async function readColumn({ table, day }: ScoreRows, name: string): Promise<FilledColumn> {
  if (name === table.find('date')) return { name, type: 'date', cells: dateCells(day) };
  if (isDistance(name)) return { name, type: 'number', cells: await readScoreNumbers(table, name) };
  const isText = ['firm', ...SCORE_TEXTS].some((known) => table.find(known) === name);
  return isText ? { name, type: 'text', cells: await table.text(name) } : copyColumn(table, name);
}

/** The rows of score files in any format, as `scorePanel` yields them. A list or a folder gives its files' rows in turn. */
export async function readScores(source: RowSource, options: ReadScoresOptions = {}): Promise<PanelScore[]> {
  checkOptions(options, TABLE_OPTIONS);
  const rows = await readScoreRows(await readRows(source, 'the scores', options));
  const columns: FilledColumn[] = [];
  for (const name of rows.table.header.filter(Boolean))
    columns.push({ ...(await readColumn(rows, name)), name: camelCase(name) });
  return rows.firm.map((_, row) =>
    toScore(
      columns,
      columns.map(({ cells }) => (cells[row] === '' ? undefined : cells[row])),
    ),
  );
}
