import { checkPanelOptions, type PanelOptions, type Source } from './options.js';
import type { Panel } from './panel.js';
import { readTable } from './table.js';

export async function readPanel(source: Source, options: PanelOptions = {}): Promise<Panel> {
  checkPanelOptions(options);
  const table = await readTable(source);
  const optional = async (name: string): Promise<Float64Array | undefined> =>
    table.find(name) ? table.numbers(name) : undefined;
  const column = async (name: 'debt' | 'rate'): Promise<Float64Array> =>
    typeof options[name] === 'number' ? new Float64Array(table.rowCount).fill(options[name]) : table.numbers(name);
  const days = table.find('date') ? await table.dates('date') : undefined;
  const [equity, debt, rate] = [await table.numbers('equity'), await column('debt'), await column('rate')];
  const [maturity, equityVol] = [await optional('maturity'), await optional('equity_vol')];
  const byFirm = new Map<string, number[]>();
  (await table.text('firm')).forEach((firm, row) => byFirm.get(firm)?.push(row) ?? byFirm.set(firm, [row]));
  const firms = [...byFirm.keys()].sort();
  return {
    firms,
    lastDay: days?.reduce((a, b) => Math.max(a, b)),
    hasEquityVol: equityVol !== undefined,
    notes: table.notes,
    rows(index) {
      const all = (byFirm.get(firms[index]) ?? []).toSorted((a, b) => (days ? days[a] - days[b] : 0));
      const kept = all.filter((row) => !Number.isNaN(equity[row]));
      const pick = (values: Float64Array): Float64Array => Float64Array.from(kept, (row) => values[row]);
      return {
        days: days && Int32Array.from(pick(days)),
        ...{ equity: pick(equity), debt: pick(debt), rate: pick(rate) },
        ...{ maturity: maturity && pick(maturity), equityVol: equityVol && pick(equityVol) },
        skippedDays: days ? all.filter((row) => Number.isNaN(equity[row])).map((row) => days[row]) : [],
        faults: [],
      };
    },
  };
}
