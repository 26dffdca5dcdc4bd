/** Runs each recipe for Python and R whose packages are installed. PYTHON names the interpreter. */
import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { firmvalue, parseCsv } from '../support/cli.js';
import { notice } from '../support/optional.js';
import { expectRelative } from '../support/reference.js';
import { INTERPRETERS, runInOrder, samplesOf } from './run-samples.js';

const PAGE = 'docs/python-and-r.md';
const NEEDS = [
  ['pandas', 'import pandas, pyarrow'],
  ['Polars', 'import polars'],
  ['R with processx', 'library(processx)'],
  ['DuckDB', 'import duckdb'],
];

const recipes = samplesOf(PAGE, ['python', 'r']);
const riskiest = parseCsv(firmvalue(['score', 'examples/simulated-panel.csv']).stdout)
  .sort((a, b) => Number(b.pd_forecast) - Number(a.pd_forecast))
  .slice(0, 3);

for (const [at, recipe] of recipes.entries()) {
  const [name, probe] = NEEDS[at];
  const isPresent =
    spawnSync(INTERPRETERS[recipe.language][0], [recipe.language === 'r' ? '-e' : '-c', probe]).status === 0 ||
    notice(name);

  it.skipIf(!isPresent)(`gets the command's scores in ${name}`, () => {
    const printed = runInOrder([...samplesOf(PAGE), recipe]).split('\n');
    const rows = printed.filter((line) => line.startsWith('SIM')).map((line) => line.split(','));
    expect(rows.map(([firm, , rating]) => [firm, rating])).toEqual(riskiest.map(({ firm, rating }) => [firm, rating]));
    rows.forEach(([, pd], row) => expectRelative(Number(pd), Number(riskiest[row].pd_forecast), 1e-12));
  });
}
