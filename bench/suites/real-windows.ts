/** What each model costs on real banks, whose debt steps quarterly and whose rate moves daily. */
import { existsSync } from 'node:fs';
import { MODEL_NAMES } from '../../src/models/table.js';
import { library } from '../library.js';
import { ROOT, secondsPerCall, type Figure } from '../measure.js';

const PANEL = `${ROOT}../shared/data/us_financials_daily.csv`;
const ROWS = 253;

export async function measure(): Promise<Figure[]> {
  if (!existsSync(PANEL)) {
    process.stderr.write(`notice: ${PANEL} was not found, so the real windows are left out.\n`);
    return [];
  }
  const panel = await library.readPanel(PANEL);
  // Every third year of each firm.
  const windows = panel.firms.flatMap((_, firm) => {
    const { equity, debt, rate } = panel.rows(firm);
    return Array.from({ length: Math.floor(equity.length / (3 * ROWS)) }, (_, third) => {
      const year = (column: Float64Array): Float64Array => column.subarray(3 * ROWS * third, 3 * ROWS * third + ROWS);
      return { equity: year(equity), debt: year(debt), rate: year(rate) };
    });
  });
  const figures: Figure[] = [];
  for (const model of MODEL_NAMES) {
    const seconds = await secondsPerCall(() => windows.map((series) => library.fit(series, { model })));
    figures.push({
      name: `\`${model}\` fit, mean of ${windows.length} real firm-years`,
      value: seconds / windows.length,
      unit: 's',
    });
  }
  return figures;
}
