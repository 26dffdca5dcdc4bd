/** Makes one table of the records of several files. */
import { NO_DAY } from '../../dates.js';
import { InputError } from '../../errors.js';
import { BLOCK_BITS, idIn, uniformBlock } from '../../io/grid.js';
import { count } from '../../wording.js';
import type { Layout } from '../layout/layout.js';
import type { Role } from '../layout/vendors.js';
import { DROPPED, valueFields, type DateField, type Key, type Records, type TextField } from './records.js';

const MOST_BLOCKS = 2 ** (32 - BLOCK_BITS);
const MOST_REMARKS = 6;

/**
 * Gathers the texts that the files have in one role, each once, and adds a column of their new ids to `columns` for
 * each block. A file without the role has a blank on every row.
 */
function mergeField(
  files: readonly Records[],
  fields: readonly ((TextField & Partial<DateField>) | undefined)[],
  columns: Int32Array[][],
): DateField {
  const texts: string[] = [];
  const days: number[] = [];
  const known = new Map<string, number>();
  function idOf(text: string, day: number): number {
    // The same text may be two dates in two files.
    const id = idIn(known, day === NO_DAY ? text : `\0${day} ${text}`);
    texts[id] = text;
    days[id] = day;
    return id;
  }
  const renumbered = files.flatMap(({ blocks }, file) => {
    const field = fields[file];
    const ids = Int32Array.from(field?.texts ?? [''], (text, at) => idOf(text, field?.days?.[at] ?? NO_DAY));
    return blocks.map((block) =>
      field ? block.texts[field.slot].map((id) => ids[id] ?? DROPPED) : new Int32Array(block.rows).fill(ids[0]),
    );
  });
  const { header } = fields.find((field) => field !== undefined) as TextField;
  return { header, slot: columns.push(renumbered) - 1, texts, days: Int32Array.from(days) };
}

/**
 * For each kind of identifier that all the files have, its key in each file. If there is none, each file's first key.
 */
function commonKeys(files: readonly Records[]): Key[][] {
  const nth = ({ keys }: Records, { kind, slot }: Key): Key | undefined =>
    keys.filter((key) => key.kind === kind)[files[0].keys.slice(0, slot).filter((key) => key.kind === kind).length];
  const common = files[0].keys.map((key) => files.map((file) => nth(file, key)));
  const found = common.filter((keys): keys is Key[] => !keys.includes(undefined));
  return found.length > 0 ? found : [files.map(({ keys }) => keys[0])];
}

function union<Item>(lists: readonly (readonly Item[])[]): Item[] {
  return [...new Set(lists.flat())];
}

/** Remarks that differ only in their count are added up. */
function addRemarks(files: readonly Records[]): string[] {
  const totals = new Map<string, number>();
  for (const remark of files.flatMap(({ remarks }) => remarks)) {
    const [, number, noun, rest] = /^(\d+) (.*?row)s?( .*)$/.exec(remark) ?? [];
    const key = noun ? `${noun}\n${rest}` : remark;
    totals.set(key, (totals.get(key) ?? 0) + Number(number));
  }
  const remarks = [...totals].map(([key, total]) => key.replace(/^(.*)\n/, (_, noun) => count(total, noun)));
  return remarks.slice(0, MOST_REMARKS);
}

function mergedLayout(layouts: readonly Layout[]): Layout {
  const [first] = layouts;
  const all = <Item>(list: (layout: Layout) => Item[]): Item[] => union(layouts.map(list));
  const filers = layouts.flatMap((layout) => [...(layout.filers ?? [])]);
  const name = `${first.grid.name} and ${count(layouts.length - 1, 'other file')}`;
  return {
    ...first,
    grid: {
      ...first.grid,
      name,
      format: all(({ grid }) => [grid.format])
        .slice(0, 3)
        .join(' or '),
    },
    hasReportDates: layouts.some(({ hasReportDates }) => hasReportDates),
    unused: all(({ unused }) => unused),
    warnings: all(({ warnings }) => warnings),
    filers: filers.length > 0 ? new Map(filers) : undefined,
  };
}

/** The files must agree in their dates, and in the values that are not optional. */
export function mergeRecords(files: readonly Records[]): Records {
  const blockLayouts = files.flatMap((file) => file.blockLayouts ?? file.blocks.map(() => file.layout));
  const layouts = [...new Set(blockLayouts)];
  if (blockLayouts.length > MOST_BLOCKS) {
    throw new InputError(`${count(layouts.length, 'file')} are too many to read as one. Join them first.`, 'too-large');
  }
  const layout = mergedLayout(layouts);
  if (files.length === 1) return { ...files[0], layout };
  const textColumns: Int32Array[][] = [];
  const gather = (fields: readonly (TextField | undefined)[]): DateField => mergeField(files, fields, textColumns);
  const keys = commonKeys(files).map((each): Key => {
    const { header, slot, texts } = gather(each);
    return { header, slot, texts, kind: each.every(({ kind }) => kind === each[0].kind) ? each[0].kind : 'any' };
  });
  const date = files[0].date && gather(files.map((file) => file.date));
  const dates: Records['dates'] = {};
  const labels: Records['labels'] = {};
  const values: Records['values'] = {};
  for (const role of union(files.map((file) => Object.keys(file.labels) as Role[]))) {
    const isMain = role === 'date' || role === 'period_end';
    const field = isMain ? date : gather(files.map((file) => file.dates[role] ?? file.labels[role]));
    labels[role] = field;
    if (files.some((file) => file.dates[role])) dates[role] = field;
  }
  const fields = files.flatMap(valueFields).sort(([, a], [, b]) => Number(!!a.isOptional) - Number(!!b.isOptional));
  const roles = [...new Set(fields.map(([role]) => role))];
  for (const [role, field] of fields) values[role] ??= { ...field, slot: roles.indexOf(role) };
  let index = -1;
  const blocks = files.flatMap((file) =>
    file.blocks.map((block) => {
      const slots = roles.map((role) => file.values[role]?.slot ?? -1);
      index++;
      // The rows that a file has dropped are marked in its own first key, which need not be the first of all.
      block.texts[0].forEach((id, row) => {
        if (id === DROPPED) textColumns[0][index][row] = DROPPED;
      });
      return uniformBlock({
        ...block,
        texts: textColumns.map((columns) => columns[index]),
        numbers: slots.map((slot) => block.numbers[slot] ?? new Float64Array(block.rows).fill(NaN)),
        problems: block.problems && slots.map((slot) => block.problems?.[slot]),
      });
    }),
  );
  const isComplete = files.every((file) => file.isComplete);
  return { layout, blockLayouts, blocks, keys, date, dates, labels, values, isComplete, remarks: addRemarks(files) };
}
