/** Reads the kept columns, which the `keep` option carries into the scores, for each of a firm's rows. */
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { parseNumber, shiftPoint, WHOLE } from '../../io/cells/numbers.js';
import { isMissing } from '../../io/cells/text.js';
import { headerKey } from '../../io/header-key.js';
import { numberType } from '../../io/write/cells.js';
import { listSome, quote } from '../../wording.js';
import { FIELDS, type FieldColumns, type FieldName } from '../fields.js';
import { keptRole } from '../layout/kept-columns.js';
import type { KeptColumn, KeptField } from '../panel.js';
import { idAt, textAt, type Records, type TextField } from '../records/records.js';
import type { Draft } from './draft.js';
import type { Statements } from './statements.js';

export interface KeptReader extends KeptField {
  read(draft: Draft, columns: FieldColumns): KeptColumn;
}

/** Reads each row's index into the field's `texts`, or NaN. The field is of `statements`, or else of the panel. */
export function textIds(field: TextField, statements?: Statements): (draft: Draft) => Float64Array {
  if (!statements) return ({ panel, series }) => Float64Array.from(series.refs(), (ref) => idAt(panel, ref, field));
  const lastIds = new Map(field.texts.map((text, id) => [text, text === '' ? NaN : id]));
  const item = statements.item({
    noun: field.header,
    valueOf: (_, ref) => lastIds.get(textAt(statements.records, ref, field)) as number,
  });
  return (draft) => item.lookUp(draft);
}

/** A text that can be stored as a number without loss: it has no leading zero, and at most 15 whole digits. */
const PLAIN_NUMBER = /^-?(?:0|[1-9]\d{0,14})(?:\.\d+)?(?:e[+-]?\d+)?$/i;
const MAY_BE_THOUSANDS = /^-?[1-9]\d{0,2}\.\d{3}$/;

function holdsNumbers({ keys, layout }: Records, { header, texts }: TextField): boolean {
  const filled = texts.filter((text) => !isMissing(text));
  const isNumber = (text: string): boolean =>
    PLAIN_NUMBER.test(text) && (layout.grid.favoursPoint || !MAY_BE_THOUSANDS.test(text));
  return filled.length > 0 && filled.every(isNumber) && !keys.some((key) => key.header === header);
}

function textReader(name: string, records: Records, field: TextField, statements?: Statements): KeptReader {
  const { texts } = field;
  const idsOf = textIds(field, statements);
  if (!holdsNumbers(records, field))
    return { name, type: 'text', read: (draft) => Array.from(idsOf(draft), (id) => texts[id] ?? '') };
  const numbers = texts.map((text) => parseNumber(text)?.value ?? NaN);
  const type = texts.every((text) => WHOLE.test(text) || isMissing(text)) ? 'integer' : 'number';
  return { name, type, read: (draft) => idsOf(draft).map((id) => numbers[id] ?? NaN) };
}

function columnReader(name: string, records: Records, statements?: Statements): KeptReader | undefined {
  const value = records.values[keptRole(name)];
  const label = records.labels[keptRole(name)];
  if (label) return textReader(name, records, label, statements);
  if (!value) return undefined;
  const { slot, unit = 0 } = value;
  const item = statements?.item({ noun: name, valueOf: (numbers) => numbers[slot] });
  const read = (draft: Draft): Float64Array => {
    const numbers = item?.lookUp(draft) ?? draft.series.columns[slot];
    return unit === 0 ? numbers : numbers.map((number) => shiftPoint(number, -unit));
  };
  // Long codes, such as those of GICS, are scanned as numbers and stay integers. A field's own column never does.
  const isWhole = !value.sameAs && records.blocks.every(({ numbers }) => numberType(numbers[slot]) === 'integer');
  return { name, type: isWhole ? 'integer' : 'number', read };
}

/** A field may be kept by its tidy name, whatever its vendor calls it. */
function fieldReader(name: string, fields: readonly FieldName[]): KeptReader | undefined {
  const field = FIELDS.find(({ role, name: key }) => headerKey(role) === headerKey(name) && fields.includes(key));
  return field && { name, type: 'number', read: (_, columns) => columns[field.name] as Float64Array };
}

/**
 * The panel's column is preferred to that of the statements. If both are one file, the statements' version is taken,
 * because the user wants it to wait for publication.
 */
export function findKeptReaders(
  names: readonly string[],
  panel: Records,
  statements: Statements | undefined,
  fields: readonly FieldName[],
  isOneFile: boolean,
): KeptReader[] {
  return names.map((name) => {
    const own = columnReader(name, panel);
    const joined = statements && columnReader(name, statements.records, statements);
    const reader = (isOneFile ? (joined ?? own) : (own ?? joined)) ?? fieldReader(name, fields);
    if (reader) return reader;
    const layouts = [panel, ...(statements ? [statements.records] : [])].map(({ layout }) => layout);
    const files = layouts.map(({ grid }) => grid.name).join(' or ');
    const headers = listSome([...new Set(layouts.flatMap(({ frame }) => frame.header))], 20);
    throw new InputError(
      `${option('keep')}: there is no column ${quote(name)} in ${files}. Choose from ${headers}. ` +
        'The input must also have any column that a trained forecast uses as a covariate.',
      'missing-column',
      'keep',
    );
  });
}
