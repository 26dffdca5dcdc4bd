/** The loadings of a book's firms, from a panel that holds them. */
import { formatDate, parseIsoDate } from '../../dates.js';
import { InputError, isInputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { toFitRequest } from '../../core/models/fit-request.js';
import { fitWindows } from '../../core/models/fit-windows.js';
import { pickOptions } from '../../core/options/table.js';
import { spellingsOf } from '../../panel/join/keys.js';
import { COLUMN_ROLES, PANEL_OPTIONS } from '../../panel/options.js';
import type { Panel } from '../../panel/panel.js';
import { readPanel } from '../../panel/read-panel.js';
import { PERIOD_END } from '../../score/calendar.js';
import { cutWindows } from '../../score/windows.js';
import type { Source } from '../../io/options.js';
import type { Table } from '../../io/table.js';
import { estimateLoadings, LEAST_WEEKS, WEEKS, type EstimatedLoadings } from './loadings.js';
import type { BookOptions } from './options.js';
import type { Book } from './book.js';
import type { BookObligor } from './types.js';

/**
 * The asset returns of the firms at these positions under Merton's model, summed by calendar week up to `asOf`. A firm
 * whose fit fails has undefined.
 */
function weeklyReturns(panel: Panel, firms: readonly number[], asOf: number): (Float64Array | undefined)[] {
  const request = toFitRequest({ model: 'merton' });
  const weekOf = (day: number): number => WEEKS - 1 - (PERIOD_END.week(asOf) - PERIOD_END.week(day)) / 7;
  const schedule = { window: { count: 7 * WEEKS, unit: 'days' }, minObservations: LEAST_WEEKS } as const;
  return Array.from(panel.batches(firms), (batch) => {
    const { days } = batch;
    if (!days) return batch.names.map(() => undefined);
    const dates = batch.names.map(() => ({ days: [asOf], isLast: true }));
    const { table, windows } = cutWindows(batch, dates, schedule, { byRow: false, leastMonths: 0, mayShare: false });
    const { paths } = fitWindows(request, batch, table, true);
    return windows.map(({ lastRow }, window) => {
      const weeks = paths[window] && new Float64Array(WEEKS).fill(NaN);
      paths[window]?.returns.forEach((value, step, { length }) => {
        const week = weekOf(days[lastRow - length + step + 1]);
        if (weeks && week >= 0) weeks[week] = (weeks[week] || 0) + value;
      });
      return weeks;
    });
  }).flat();
}

/**
 * The option `columns` serves both the book and the panel. If the panel lacks a named header, it is read again without
 * the headers that the book has.
 */
async function readBesideBook(book: Table, options: BookOptions): Promise<Panel> {
  const named = Object.entries(options.columns ?? {}).filter(([role]) => COLUMN_ROLES.some((own) => own === role));
  const others = named.map(
    ([role, headers]) => [role, [headers].flat().filter((header) => !book.find(header))] as const,
  );
  const read = (columns: Iterable<readonly [string, string | readonly string[]]>): Promise<Panel> =>
    readPanel(options.panel as Source, {
      ...pickOptions(options, PANEL_OPTIONS),
      columns: Object.fromEntries(columns),
    });
  try {
    return await read(named);
  } catch (error) {
    const isBooks = named.some(([, headers]) => book.find(...[headers].flat()));
    if (!isBooks || !isInputError(error) || error.code !== 'missing-column') throw error;
    return read(others.filter(([, headers]) => headers.length > 0));
  }
}

/** The panel may spell a firm as the book does, or as the scores do. */
export async function panelLoadings(
  book: Book,
  borrowers: readonly BookObligor[],
  options: BookOptions,
): Promise<EstimatedLoadings[]> {
  const panel = await readBesideBook(book.table, options);
  const asOf = (options.asOf === undefined ? panel.lastDay : parseIsoDate(options.asOf)) ?? 0;
  const respell = spellingsOf(panel.firms);
  const places = new Map<string | undefined, number>(panel.firms.map((firm, at) => [firm, at]));
  const found = borrowers.map(({ firm }) => places.get(respell(firm) ?? respell(book.respell(firm))) ?? -1);
  const firms = [...new Set(found.filter((place) => place >= 0))];
  const returns = new Map(weeklyReturns(panel, firms, asOf).map((own, at) => [firms[at], own]));
  const loadings = estimateLoadings(borrowers.map(({ sector }, at) => ({ sector, returns: returns.get(found[at]) })));
  const note = `Loadings are estimated from ${WEEKS} weeks of asset returns up to ${formatDate(asOf)}.`;
  book.notes.push(...panel.notes, note);
  if (loadings) return loadings;
  throw new InputError(
    `Loadings need two of the book's firms with returns in ${LEAST_WEEKS} of the last ${WEEKS} weeks. The panel holds ` +
      `${found.filter((place) => place >= 0).length} of its ${borrowers.length} firms, and too few of those have that. ` +
      `Give daily or weekly rows under the book's names, or leave out ${option('panel')} for Basel's loadings.`,
    'no-data',
    'panel',
  );
}
