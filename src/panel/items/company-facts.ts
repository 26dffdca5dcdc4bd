/** The SEC's `companyfacts`: a JSON file for each firm, with its facts by taxonomy, tag and unit. */
import { dirname } from 'node:path';
import { parseIsoDate } from '../../dates.js';
import { InputError } from '../../errors.js';
import type { DocumentTaker, JsonDocument } from '../../io/formats/open.js';
import { isObject } from '../../io/formats/records.js';
import { remembered } from '../../remember.js';
import { count, present } from '../../wording.js';
import type { Layout } from '../layout/layout.js';
import type { Fact } from './facts.js';
import type { FilerTable } from './filers.js';

const FILE_NAME = /(?:^|[/\\])CIK(\d{10})\.json(?:\.gz)?$/i;
const START = /^\{[^[]*"facts"\s*:\s*\{\s*(?:\}|"[\w-]+"\s*:\s*\{)/;
const TAXONOMIES = ['dei', 'us-gaap', 'ifrs-full'];

/** A file is recognised by its name where possible, so that the members of the SEC's bulk zip need not be unpacked. */
export const COMPANY_FACTS: Omit<DocumentTaker, 'take'> = {
  wants: (name, start = '') => FILE_NAME.test(name) || (START.test(start) && /"(?:cik|entityName)"/.test(start)),
  isDocument: (record) => isObject(record) && 'cik' in record && isObject(record.facts),
};

/** The firm's CIK, if the file's name or first bytes give it, and otherwise NaN. */
function announcedCik({ name, start = '' }: JsonDocument): number {
  return Number((FILE_NAME.exec(name) ?? /"cik"\s*:\s*"?(\d+)/.exec(start))?.[1]);
}

function nameOfAll([first, ...others]: readonly JsonDocument[]): string {
  const folder = dirname(first.name);
  if (others.every(({ name }) => name === first.name)) return first.name;
  const isShared = folder !== '.' && others.every(({ name }) => dirname(name) === folder);
  return isShared ? folder : `${first.name} and ${count(others.length, 'other file')}`;
}

function malformed(name: string, cause: string): InputError {
  const cure = 'Download it again, from data.sec.gov/api/xbrl/companyfacts';
  return new InputError(`${name} is not a whole companyfacts file: ${cause}. ${cure}.`, 'malformed-file');
}

const dayOf = remembered(parseIsoDate);

function member(value: unknown, key: string): Record<string, unknown> {
  return isObject(value) && isObject(value[key]) ? value[key] : {};
}

/** A fact's `fy` and `fp` describe the filing that it came in, and not its own period, so they are not read. */
function factOf(name: string, item: string, unit: string, written: unknown): Fact {
  const { start, end, filed, val, form = '' } = Object(written) as Record<string, unknown>;
  const [first, last, known] = [start ?? end, end, filed].map((date) => dayOf(String(date)));
  if (typeof val !== 'number' || first === undefined || last === undefined || known === undefined) {
    throw malformed(name, `a fact of ${item} lacks its value or a date`);
  }
  return { item, value: val, start: start ? first : undefined, end: last, filed: known, unit, form: String(form) };
}

function factsIn(name: string, document: unknown, tags: ReadonlySet<string>): Fact[] {
  return TAXONOMIES.flatMap((taxonomy) =>
    [...tags].flatMap((tag) => {
      const units = Object.entries(member(member(member(document, 'facts'), taxonomy)[tag], 'units'));
      return units.flatMap(([unit, list]) => [list].flat().map((fact) => factOf(name, tag, unit, fact)));
    }),
  );
}

/**
 * Reads each file once for all the tables, and returns a layout for each table. A file is skipped if its CIK is known
 * beforehand and is not `wanted`.
 */
export async function readCompanyFacts(
  files: readonly JsonDocument[],
  tables: readonly FilerTable[],
  wanted: ReadonlySet<string>,
): Promise<Layout[]> {
  const chosen = files.filter((file) => !announcedCik(file) || wanted.has(String(announcedCik(file))));
  // If no firm matches, the first file is read anyway, so that the error can show its identifier.
  if (chosen.length === 0) chosen.push(files[0]);
  const tags = new Set(tables.flatMap((table) => [...table.tags]));
  for (const file of chosen) {
    const document = await file.read();
    // The bulk zip has an empty object for some firms.
    if (!isObject(document) || (Object.keys(document).length > 0 && !isObject(document.facts))) {
      throw malformed(file.name, 'it has no facts');
    }
    const cik = Number(document.cik) || announcedCik(file);
    if (!cik) throw malformed(file.name, 'it has no cik');
    const facts = factsIn(file.name, document, tags);
    for (const table of tables) table.add([String(cik)], cik, facts);
  }
  const name = nameOfAll(files);
  const unread = files.length - chosen.length;
  const notes = present([...files[0].notes, unread > 0 && `${name}: ${count(unread, 'file')} of other firms not read`]);
  const source = { name, format: "the SEC's companyfacts", lineWord: 'CIK', notes } as const;
  return tables.map((table) => table.toLayout(source, ['cik']));
}
