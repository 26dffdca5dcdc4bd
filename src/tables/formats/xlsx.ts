import { unzipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { InputError } from '../../errors.js';
import type { Grid } from '../grid.js';
import { formatBytes, LIMITS } from '../limits.js';
import type { FileOptions } from '../options.js';
import { listSome, quote } from '../../wording.js';
import { readWhole, type Bytes } from './bytes.js';
import { rowGrid, textOf } from './values.js';

interface Sheet {
  sheet: string;
  data: unknown[][];
}

/** The parser fills the rectangle up to the farthest cell, so one stray value could exhaust memory. */
function cellsSpanned(xml: Uint8Array): number {
  let [rows, columns] = [0, 0];
  const text = Buffer.from(xml.buffer, xml.byteOffset, xml.length).toString('latin1');
  for (const [, letters, row] of text.matchAll(/ r="([A-Z]{1,3})(\d+)"[^<>/]*>/g)) {
    rows = Math.max(rows, Number(row));
    columns = Math.max(
      columns,
      [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0),
    );
  }
  return rows * columns;
}

function checkArchive(name: string, archive: Buffer, limit: number): void {
  const entries: string[] = [];
  let unpacked = 0;
  unzipSync(archive, {
    filter: (entry) => {
      entries.push(entry.name);
      unpacked += entry.originalSize;
      return false;
    },
  });
  if (!entries.includes('xl/workbook.xml')) {
    throw new InputError(
      `${name} is a zip archive of ${listSome(entries, 3)}, not xlsx. Unpack it, or save it as xlsx.`,
    );
  }
  if (unpacked > limit) {
    throw new InputError(`${name} unpacks to over ${formatBytes(limit)}, the limit for xlsx. Save it as CSV.`);
  }
  const sheets = unzipSync(archive, { filter: (entry) => /^xl\/worksheets\/[^/]+$/.test(entry.name) });
  if (Object.values(sheets).reduce((sum, xml) => sum + cellsSpanned(xml), 0) > LIMITS.xlsxCells) {
    throw new InputError(`${name} spans over ${LIMITS.xlsxCells} cells, the limit for xlsx. Save it as CSV.`);
  }
}

async function readSheets(bytes: Bytes, limit: number): Promise<Sheet[]> {
  const archive = await readWhole(bytes, LIMITS.xlsxBytes);
  try {
    checkArchive(bytes.name, archive, limit);
    return await readWorkbook(new Uint8Array(archive).buffer);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${bytes.name} is a truncated or damaged xlsx file (${(error as Error).message}). Save it again.`,
    );
  }
}

function sheetGrid(name: string, { sheet, data }: Sheet): Grid {
  const lines = Int32Array.from(data, (_, at) => at + 1).filter((line) =>
    data[line - 1].some((cell) => textOf(cell) !== ''),
  );
  const rows = Array.from(lines, (line) => data[line - 1]);
  return rowGrid({ name, format: `xlsx sheet ${quote(sheet)}`, lineWord: 'row', favoursPoint: false, lines }, rows);
}

/** The sheet that was asked for; else every sheet. */
export async function openWorkbook(bytes: Bytes, { sheet, maxUnpackedBytes = Infinity }: FileOptions): Promise<Grid[]> {
  const sheets = await readSheets(bytes, Math.min(maxUnpackedBytes, LIMITS.xlsxBytes));
  if (sheet === undefined) return sheets.map((each) => sheetGrid(bytes.name, each));
  const named = sheets.find((each) => typeof sheet === 'string' && each.sheet.toLowerCase() === sheet.toLowerCase());
  const chosen = named ?? sheets[Number(sheet) - 1];
  if (chosen) return [sheetGrid(bytes.name, chosen)];
  const names = listSome(
    sheets.map((each) => each.sheet),
    20,
  );
  throw new InputError(`${bytes.name} has no sheet ${quote(String(sheet))}. Give --sheet one of ${names}.`);
}
