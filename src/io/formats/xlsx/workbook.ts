/** Finds a workbook's sheets among the parts of its archive. */
import { posix } from 'node:path';
import { InputError } from '../../../errors.js';
import { option } from '../../../option-names.js';
import { listSome, quote } from '../../../wording.js';
import type { Grid } from '../../grid.js';
import type { FileOptions } from '../../options.js';
import type { Bytes } from '../bytes.js';
import { damaged } from '../damage.js';
import { rowGrid, textOf } from '../values.js';
import { readStyles, type CellContext } from './cells.js';
import { readSheet, type SheetRows } from './sheet.js';
import { readXml } from './xml.js';

/** A part of the archive, as another part refers to it. */
interface Relationship {
  id: string | undefined;
  type: string;
  path: string;
}

type Choice = FileOptions['sheet'];

const SERIAL_OF_1970 = { from1900: 25_569, from1904: 24_107 };

/** The relationships of the archive as a whole belong to the owner ''. */
async function readRelationships(part: (path: string) => Bytes, owner: string): Promise<Relationship[]> {
  const relationships: Relationship[] = [];
  const { dir, base } = posix.parse(owner);
  await readXml(part(posix.join(dir, '_rels', `${base}.rels`)), {
    open(tag, attribute) {
      if (tag !== 'Relationship') return;
      const path = posix.resolve('/', dir, attribute('Target') ?? '').slice(1);
      relationships.push({ id: attribute('Id'), type: posix.basename(attribute('Type') ?? ''), path });
    },
  });
  return relationships;
}

function chooseTitle(name: string, titles: string[], wanted: string | number): string {
  const named = titles.find((title) => typeof wanted === 'string' && title.toLowerCase() === wanted.toLowerCase());
  const chosen = named ?? titles[Number(wanted) - 1];
  if (chosen !== undefined) return chosen;
  const cure = `Give ${option('sheet')} one of ${listSome(titles, 20)}`;
  throw new InputError(`${name} has no sheet ${quote(String(wanted))}. ${cure}.`, 'invalid-value', 'sheet');
}

function sheetGrid(name: string, title: string, rows: SheetRows): Grid {
  const lines = Int32Array.from(rows.flatMap((row, at) => (row.some((cell) => textOf(cell) !== '') ? at + 1 : [])));
  const filled = Array.from(lines, (line) => rows[line - 1]);
  return rowGrid({ name, format: `xlsx sheet ${quote(title)}`, lineWord: 'row', favoursPoint: false, lines }, filled);
}

async function readSheets(name: string, members: Map<string, Bytes>, wanted: Choice): Promise<Grid[]> {
  const byPath = new Map([...members].map(([path, member]) => [path.toLowerCase(), member]));
  const part = (path: string): Bytes => {
    const found = byPath.get(path.toLowerCase());
    if (found) return found;
    throw new Error(`${path} is absent`);
  };
  const root = byPath.has('_rels/.rels') ? await readRelationships(part, '') : [];
  const main = root.find(({ type }) => type === 'officeDocument')?.path ?? 'xl/workbook.xml';
  const relationships = await readRelationships(part, main);
  // Charts and macros are sheets too.
  const worksheets = new Map(
    relationships.filter(({ type }) => type === 'worksheet').map(({ id, path }) => [id, path]),
  );
  const pathOfTitle = new Map<string, string>();
  const context: CellContext = { strings: [], styles: [], serialOf1970: SERIAL_OF_1970.from1900 };
  await readXml(part(main), {
    open(tag, attribute) {
      const is1904 = tag === 'workbookPr' && ['1', 'true'].includes(attribute('date1904') ?? '');
      if (is1904) context.serialOf1970 = SERIAL_OF_1970.from1904;
      const path = tag === 'sheet' && worksheets.get(attribute('id'));
      if (path) pathOfTitle.set(attribute('name') ?? '', path);
    },
  });
  if (pathOfTitle.size === 0) throw new Error('it has no worksheet');
  // Some writers list the shared strings though they have none. Without the styles, dates would be bare numbers.
  const strings = byPath.get(relationships.find(({ type }) => type === 'sharedStrings')?.path.toLowerCase() ?? '');
  if (strings) await readXml(strings, { text: (text) => context.strings.push(text) });
  const styles = relationships.find(({ type }) => type === 'styles');
  if (styles) context.styles = await readStyles(part(styles.path));
  const titles = [...pathOfTitle.keys()];
  const grids: Grid[] = [];
  for (const title of wanted === undefined ? titles : [chooseTitle(name, titles, wanted)]) {
    const rows = await readSheet(name, part(pathOfTitle.get(title) as string), context);
    grids.push({ ...sheetGrid(name, title, rows), otherSheets: titles.filter((other) => other !== title) });
  }
  return grids;
}

/** Returns the sheet that the user asked for, or else every sheet. */
export function openWorkbook(name: string, members: Map<string, Bytes>, wanted: Choice): Promise<Grid[]> {
  return readSheets(name, members, wanted).catch((error) => Promise.reject(damaged(name, 'xlsx', error)));
}
