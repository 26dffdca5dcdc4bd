import { price } from '../../core/models/price.js';
import { simulateFirm, type SimulatedMarket, type SimulatedFirm } from '../../core/models/simulated-firm.js';
import { columnsOf, encodeRows, isTextFormat, type Chunk, type Format } from '../../io/write/index.js';
import { defineTask, type Range } from '../../workers/task.js';

export const PANEL_COLUMNS = [
  ...columnsOf('text', 'firm'),
  ...columnsOf('date', 'date'),
  ...columnsOf('number', 'equity', 'debt', 'rate'),
];

/** A range of the `firms` firms to simulate. Each comes out the same on any thread. */
interface FirmsTask extends Range {
  market: SimulatedMarket;
  dates: string[];
  firms: number;
  format: Format;
  wantsTruth: boolean;
}

export interface SimulatedFirms {
  panel: Chunk;
  truths: object[];
  defaults: object[];
}

/** The parameters, and the state and risk on the last row. */
function truthOf(market: SimulatedMarket, { params, last }: SimulatedFirm): object {
  const { dd, pd, ddRiskNeutral, pdRiskNeutral } = price(market.model, params, last);
  const { drift, asset, debt } = last;
  return { model: market.model, ...params, drift, asset, debt, dd, pd, ddRiskNeutral, pdRiskNeutral };
}

function simulateFirms(task: FirmsTask): SimulatedFirms {
  const { market, dates, first, count, format, wantsTruth } = task;
  const found: Omit<SimulatedFirms, 'panel'> = { truths: [], defaults: [] };
  const firms: string[] = [];
  const days: string[] = [];
  const numbers = [0, 0, market.rate].map((value) => new Float64Array(count * dates.length).fill(value));
  for (let index = first; index < first + count; index++) {
    const firm = `SIM${String(index + 1).padStart(String(task.firms).length, '0')}`;
    const simulated = simulateFirm(market, index);
    const { equity, debt } = simulated;
    if (simulated.defaulted) found.defaults.push({ firm, date: dates[equity.length], event: 'simulated default' });
    if (wantsTruth) found.truths.push({ firm, date: dates[equity.length - 1], ...truthOf(market, simulated) });
    numbers[0].set(equity, firms.length);
    numbers[1].set(debt, firms.length);
    for (let row = 0; row < equity.length; row++) {
      firms.push(firm);
      days.push(dates[row]);
    }
  }
  const panel = { length: firms.length, cells: [firms, days, ...numbers] };
  return { ...found, panel: isTextFormat(format) ? encodeRows(PANEL_COLUMNS, panel, format) : panel };
}

export default defineTask({ name: 'commands/simulate/simulate-firms', run: simulateFirms });
