import { zipSync, strToU8 } from 'fflate';
import { formatDate } from '../../src/dates.js';
import { readPanel, type Panel, type PanelOptions, type Source } from '../../src/panel/index.js';

/** A file in memory. */
export function file(content: string | Uint8Array, name = 'in.csv') {
  return { name, bytes: typeof content === 'string' ? Buffer.from(content) : content };
}

export function lines(...rows: string[]) {
  return `${rows.join('\n')}\n`;
}

/** A line for each row, then for each skipped day and fault: all that the engine gets, but the faults' sources. */
export function dump(panel: Panel) {
  return panel.firms.flatMap((firm, index) => {
    const { days, equity, debt, rate, maturity, equityVol, skippedDays, faults } = panel.rows(index);
    const columns = [equity, debt, rate, maturity, equityVol].filter((column) => column !== undefined);
    return [
      ...Array.from(equity, (_, row) =>
        [firm, ...(days ? [formatDate(days[row])] : []), ...columns.map((column) => column[row])].join(' '),
      ),
      ...skippedDays.map((day) => `${firm} ${formatDate(day)} skipped`),
      ...faults.map(
        ({ day, message }) => `${firm} ${day === undefined ? 'always' : formatDate(day)} fault: ${message}`,
      ),
    ];
  });
}

/** Text stands for a file's content, not for its path. */
export async function read(content: string | Exclude<Source, string>, options: PanelOptions = {}) {
  return dump(await readPanel(typeof content === 'string' ? file(content) : content, options));
}

type Cell = string | number | null;

function cellXml(cell: Cell, address: string) {
  if (cell === null) return '';
  if (typeof cell === 'number') return `<c r="${address}"><v>${cell}</v></c>`;
  return `<c r="${address}" t="inlineStr"><is><t>${cell.replaceAll('&', '&amp;')}</t></is></c>`;
}

/** The smallest xlsx file with these sheets. A sheet may also be given as the XML of its rows. */
export function workbook(sheets: Record<string, Cell[][] | string>) {
  const names = Object.keys(sheets);
  const schema = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const rowsXml = (rows: Cell[][]) =>
    rows
      .map(
        (row, at) =>
          `<row r="${at + 1}">${row.map((cell, column) => cellXml(cell, `${String.fromCharCode(65 + column)}${at + 1}`)).join('')}</row>`,
      )
      .join('');
  const parts = {
    'xl/workbook.xml': `<workbook xmlns:r="${schema}"><sheets>${names.map((name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="s${at}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, at) => `<Relationship Id="s${at}" Type="${schema}/worksheet" Target="worksheets/sheet${at}.xml"/>`).join('')}</Relationships>`,
    ...Object.fromEntries(
      Object.values(sheets).map((rows, at) => [
        `xl/worksheets/sheet${at}.xml`,
        `<worksheet><sheetData>${typeof rows === 'string' ? rows : rowsXml(rows)}</sheetData></worksheet>`,
      ]),
    ),
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}
