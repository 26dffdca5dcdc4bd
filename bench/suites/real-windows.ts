/** What each model costs on real firm-years, beside the last release. FIRMVALUE_MODEL times one model alone. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { ModelName, Series } from '../../src/index.js';
import { library } from '../library.js';
import { median, ROOT, type Figure } from '../measure.js';
import { releasedLibrary } from '../released.js';

const FOLDER = process.env.FIRMVALUE_DATA ?? `${ROOT}../shared/data`;
const ROWS = 253;
const ROUNDS = 3;
/** The two builds take turns after this many fits, so that both meet the same load on the machine. */
const TURN = 4;
const AIMS: Partial<Record<ModelName, number>> = { barrier: 12, cev: 3, kou: 3, stable: 3, cts: 5 };

interface Contest {
  title: string;
  windows: Series[];
  aims: Partial<Record<ModelName, number | undefined>>;
}

/** Every `stride`th whole year of the panel that ends with debt. */
async function firmYears(file: string, stride: number): Promise<Series[]> {
  const panel = await library.readPanel(join(FOLDER, file));
  const years = panel.firms.flatMap((_, firm) => {
    const { equity, debt, rate } = panel.rows(firm);
    return Array.from({ length: Math.floor(equity.length / ROWS) }, (_, year) => {
      const cut = (column: Float64Array): Float64Array => column.slice(ROWS * year, ROWS * (year + 1));
      return { equity: cut(equity), debt: cut(debt), rate: cut(rate) };
    });
  });
  return years.filter(({ debt }, at) => at % stride === 0 && debt[ROWS - 1] > 0);
}

async function contests(): Promise<Contest[]> {
  const banks = await firmYears('us_financials_daily.csv', 2);
  const maturity = Float64Array.from({ length: ROWS }, (_, row) => 2 - row / (ROWS - 1));
  const runDown = banks.filter((_, at) => at % 6 === 0).map((series) => ({ ...series, maturity }));
  const others = await firmYears('us_daily.parquet', 12);
  const unaimed = Object.fromEntries(Object.keys(AIMS).map((model) => [model, undefined]));
  return [
    { title: 'years of financial firms', windows: banks, aims: { merton: undefined, ...AIMS } },
    { title: 'of them with `--run-down`', windows: runDown, aims: { kou: AIMS.kou, cts: AIMS.cts } },
    { title: 'years of firms of all sectors', windows: others, aims: unaimed },
  ];
}

/** The seconds that each build takes for a window. */
function race(builds: (typeof library)[], windows: Series[], model: ModelName): number[] {
  const seconds = builds.map(() => 0);
  for (let first = 0; first < windows.length; first += TURN) {
    builds.forEach(({ fit }, build) => {
      const began = performance.now();
      for (const series of windows.slice(first, first + TURN)) {
        const { status, message } = fit(series, { model });
        if (status !== 'ok') throw new Error(`${model}: ${message}`);
      }
      seconds[build] += (performance.now() - began) / 1000 / windows.length;
    });
  }
  return seconds;
}

export async function measure(): Promise<Figure[]> {
  if (!existsSync(FOLDER)) {
    process.stderr.write(`notice: ${FOLDER} was not found, so the real windows are left out.\n`);
    return [];
  }
  const released = await releasedLibrary();
  const builds = released ? [library, released] : [library];
  const only = process.env.FIRMVALUE_MODEL;
  return (await contests()).flatMap(({ title, windows, aims }) =>
    (Object.keys(aims) as ModelName[])
      .filter((model) => !only || model === only)
      .map((model): Figure => {
        // The first round warms up.
        const rounds = Array.from({ length: ROUNDS + 1 }, () => race(builds, windows, model)).slice(1);
        const [value, before] = builds.map((_, build) => median(rounds.map((seconds) => seconds[build])));
        const name = `\`${model}\` fit, mean of ${windows.length} ${title}`;
        return { name, value, unit: 's', peer: { name: 'release 0.1', value: before }, aim: aims[model] };
      }),
  );
}
