/**
 * A saved market is a tidy panel in Parquet. Its footer has what the rows alone do not show, so that it opens as it was.
 * Users keep these files: every version ever written must stay readable.
 */
import { statSync } from 'node:fs';
import { checkChoice, checkSwitch, checkText, FINITE, wholeNumber } from '../../checks.js';
import { listOf, numberIn, optional, parseJson, record, type Shape } from '../../core/shapes.js';
import { parseIsoDate } from '../../dates.js';
import { DEBT_BASES } from '../../debt-basis.js';
import { InputError, isInputError } from '../../errors.js';
import { Arena } from '../../io/arena.js';
import { cleanText } from '../../io/cells/text.js';
import { bytesAt, bytesInMemory, peek } from '../../io/formats/bytes.js';
import type { HeldFiles } from '../../io/formats/held-files.js';
import type { Grid } from '../../io/grid.js';
import type { Sources } from '../../io/options.js';
import { countRows } from '../../io/read-cells.js';
import { columnsOf, writeOutput, type Column } from '../../io/write/index.js';
import { basisIn, debtMarks, INCOMPLETE, SPLIT_SUSPECTED } from '../../panel/debt-marks.js';
import { FIELDS } from '../../panel/fields.js';
import { factsOf, type PanelFacts, type RowFault } from '../../panel/panel.js';
import type { HeldFirms, MarketRows } from './firms.js';
import type { DatedRows } from './held-rows.js';

const KEY = 'firmvalue-market';
const VERSION = 1;
/** Row groups are small, because the service answers no request while one is being encoded. */
const FIRMS_PER_GROUP = 250;

function oneOf<const Choice extends string>(choices: readonly Choice[]): Shape<Choice> {
  return (path, value) => checkChoice(path, value, choices);
}

const DAY = numberIn(FINITE);
const COUNT = numberIn(wholeNumber(0));
const FAULT = record({
  day: optional(DAY),
  message: checkText,
  source: checkText,
  kind: optional(oneOf(['no-statement'])),
});
const FIRM = record({
  name: (_, name) => String(name),
  rows: COUNT,
  dropped: optional(record({ gaps: listOf(COUNT, 5), lastDay: DAY })),
  isSplitSuspected: optional(checkSwitch),
  skippedDays: optional(listOf(DAY)),
  faults: optional(listOf(FAULT)),
});
const FOOTER = record({
  version: COUNT,
  lastDay: DAY,
  fields: listOf(oneOf(FIELDS.map(({ name }) => name)), 3),
  kept: listOf(record({ name: checkText, type: oneOf(['number', 'integer', 'text']) })),
  debtBasis: oneOf(DEBT_BASES),
  isInDollars: checkSwitch,
  isRescaled: checkSwitch,
  firms: listOf(FIRM),
});

/** The firm and the date, the fields, the two marks of the debt, and the kept columns. */
function columnsFor({ fields, kept }: PanelFacts): Column[] {
  const roles = fields.map((name) => FIELDS.find((field) => field.name === name)?.role ?? name);
  return [
    ...columnsOf('text', 'firm'),
    ...columnsOf('date', 'date'),
    ...columnsOf('number', ...roles, 'is_debt_incomplete'),
    ...columnsOf('text', 'debt_basis'),
    ...kept.map(({ name, type }): Column => ({ name: `kept ${name}`, type: type === 'text' ? type : 'number' })),
  ];
}

function* rowGroups(firms: HeldFirms): Generator<ArrayLike<unknown>[]> {
  const { fields, debtBasis } = firms.facts;
  const all = [...firms.held.keys()];
  const arena = new Arena();
  for (let first = 0; first < all.length; first += FIRMS_PER_GROUP) {
    const batch = firms.join(all.slice(first, first + FIRMS_PER_GROUP), arena);
    const { offsets, days = [], kept = [], debtMarks: marks } = batch;
    const names = new Array<string>(days.length);
    batch.names.forEach((name, firm) => names.fill(name, offsets[firm], offsets[firm + 1]));
    const incomplete = marks ? Float64Array.from(marks, (mark) => mark & INCOMPLETE) : new Float64Array(days.length);
    const bases = marks ? Array.from(marks, (mark) => basisIn(mark) ?? debtBasis) : Array(days.length).fill(debtBasis);
    if (days.length > 0) yield [names, days, ...fields.map((field) => batch[field] ?? []), incomplete, bases, ...kept];
  }
}

export async function saveMarket(firms: HeldFirms, path: string): Promise<void> {
  if (!/\.parquet$/i.test(checkText('path', path))) {
    throw new InputError(`A market is saved as Parquet. End the name ${path} in .parquet.`, 'invalid-value', 'path');
  }
  const saved = Array.from(firms.held, ([name, { length, dropped, rows }]) => ({
    name,
    rows: length,
    dropped,
    isSplitSuspected: (rows.debtMarks?.[length - 1] ?? 0) & SPLIT_SUSPECTED ? true : undefined,
    skippedDays: rows.skippedDays.length > 0 ? rows.skippedDays : undefined,
    faults: rows.faults.length > 0 ? rows.faults : undefined,
  }));
  const footer = JSON.stringify({ version: VERSION, ...firms.facts, firms: saved });
  const { encodeGroups } = await import('../../io/write/parquet.js');
  await writeOutput(path, encodeGroups(columnsFor(firms.facts), rowGroups(firms), { [KEY]: footer }));
}

function readFooter({ name }: Grid, text: string): ReturnType<typeof FOOTER> {
  const footer = Object(parseJson(text));
  if (footer.version > VERSION) {
    const cause = `${name} is a market of version ${footer.version}, and this release reads version ${VERSION}`;
    throw new InputError(`${cause}. Upgrade firmvalue.`, 'newer-version');
  }
  try {
    return FOOTER('', footer);
  } catch (error) {
    if (!isInputError(error)) throw error;
    throw new InputError(`${name} is a damaged market. ${error.message}`, 'malformed-file');
  }
}

/** The first files have faults without kinds. */
function withKind(fault: RowFault): RowFault {
  return fault.day === undefined && fault.message.startsWith('debt is missing')
    ? { ...fault, kind: 'no-statement' }
    : fault;
}

/** Returns a function that copies the next cells of a column out of its `parts`, and so uses them up. */
function cellReader<Cells extends Int32Array | Float64Array>(parts: Cells[]): (count: number) => Cells {
  const Type = (parts[0]?.constructor ?? Int32Array) as new (count: number) => Cells;
  return (count) => {
    const cells = new Type(count);
    for (let filled = 0; filled < count;) {
      const some = parts[0].subarray(0, count - filled);
      cells.set(some, filled);
      filled += some.length;
      parts[0] = parts[0].subarray(some.length) as Cells;
      if (parts[0].length === 0) parts.shift();
    }
    return cells;
  };
}

async function readSavedRows(grid: Grid, footer: ReturnType<typeof FOOTER>): Promise<MarketRows> {
  const facts = { ...factsOf(footer), lastDay: footer.lastDay };
  // The firms' names are in the footer.
  const [, ...columns] = columnsFor(facts).map((column, index) => ({ ...column, index, shift: 0 }));
  const numbers = columns.filter(({ type }) => type === 'number');
  const texts = columns.filter(({ type }) => type !== 'number').map(({ index }) => index);
  const isWhole = columns.every(({ name, index }) => grid.head[0].cells[index] === cleanText(name));
  const scan = isWhole ? await grid.scan({ firstRow: 1, width: columns.length + 1, texts, numbers }) : undefined;
  if (!scan || countRows(scan.blocks) !== footer.firms.reduce((sum, { rows }) => sum + rows, 0)) {
    const cure = 'Save the market again, or write the rows as a plain panel.';
    throw new InputError(`${grid.name} was changed after the market was saved. ${cure}`, 'malformed-file');
  }
  const { blocks } = scan;
  const ofTexts = texts.map((_, slot) => cellReader(blocks.map((block) => block.texts[slot])));
  const ofNumbers = numbers.map((_, slot) => cellReader(blocks.map((block) => block.numbers[slot])));
  const [dates, bases, ...keptTexts] = scan.texts;
  const days = dates.map((date) => parseIsoDate(date) as number);
  const otherBases = DEBT_BASES.filter((basis) => basis !== facts.debtBasis);
  const basisMarks = bases.map((text) =>
    debtMarks(
      false,
      otherBases.find((basis) => basis === text),
    ),
  );
  function* firms(): MarketRows['firms'] {
    for (const { name, rows, dropped, isSplitSuspected, skippedDays = [], faults = [] } of footer.firms) {
      const [dateIds, basisIds, ...keptIds] = ofTexts.map((read) => read(rows));
      const values = ofNumbers.map((read) => read(rows));
      const fields = Object.fromEntries(facts.fields.map((field) => [field, values.shift()]));
      const incomplete = values.shift() as Float64Array;
      const marks = basisIds.map(
        (id, row) => basisMarks[id] + incomplete[row] + (isSplitSuspected ? SPLIT_SUSPECTED : 0),
      );
      const labels = keptIds.map((ids, at) => Array.from(ids, (id) => keptTexts[at][id]));
      const own = {
        ...fields,
        days: dateIds.map((id) => days[id]),
        kept: facts.kept.map(({ type }) => (type === 'text' ? labels.shift() : values.shift())),
        debtMarks: marks.some(Boolean) ? marks : undefined,
        skippedDays,
        faults: faults.map(withKind),
      };
      yield [name, own as DatedRows, dropped];
    }
  }
  return { facts, names: footer.firms.map(({ name }) => name), firms: firms() };
}

/** Opens a market that `saveMarket` wrote. For any other source it returns undefined. */
export async function openSavedMarket(
  source: Sources,
  held: HeldFiles,
  threads?: number,
): Promise<MarketRows | undefined> {
  const { bytes: given, name = 'the data' } = Object(source) as { bytes?: Uint8Array; name?: string };
  const isFile = typeof source === 'string' && statSync(source, { throwIfNoEntry: false })?.isFile();
  const bytes = isFile ? bytesAt(source, held) : given instanceof Uint8Array && bytesInMemory(name, given);
  if (!bytes || (await peek(bytes, () => true)).start.toString('latin1', 0, 4) !== 'PAR1') return undefined;
  const { openColumnar } = await import('../../io/columnar/grid.js');
  const grid = await openColumnar('Parquet', bytes, { threads, isReadOnce: true });
  const footer = grid.metadata?.[KEY];
  return footer === undefined ? undefined : readSavedRows(grid, readFooter(grid, footer));
}
