/** Says how each file was read and what is doubtful, so that a wrong column or unit is seen before its scores are believed. */
import { formatDate, LONGEST_MEDIAN_GAP, NO_DAY } from '../dates.js';
import { USUAL_BASIS } from '../debt-basis.js';
import { option } from '../option-names.js';
import { OPTIONAL_FIELDS } from './fields.js';
import { describeSpan, isSparse } from './join/accounts.js';
import type { PanelParts } from './join/join-files.js';
import { spellingKey } from './join/keys.js';
import type { RateSeries } from './join/rates.js';
import { Statements } from './join/statements.js';
import { unitName } from './layout/units.js';
import type { Role } from './layout/vendors.js';
import type { PanelOptions } from './options.js';
import { groupRows } from './records/grouping.js';
import { dayAt, type DateField, type Records } from './records/records.js';
import { readSeries } from './records/series.js';
import { sampleOf } from './sample.js';
import type { Coverage, PanelTotals } from './totals.js';
import { count, listSome, present } from '../wording.js';
import { fileOf } from './unit-checks.js';

const FREQUENCIES = { ...LONGEST_MEDIAN_GAP, 'quarterly or sparser': Infinity };
const MONTH = 31;

function columnName({ values }: Records): (role: Role) => string {
  return (role) => {
    const field = values[role];
    const unit = role === 'price' && field?.unit === -2 ? 'hundredths' : field?.unit && unitName(field.unit);
    const span = role === 'net_income' ? describeSpan(field) : '';
    return `${field?.header}${unit ? ` [${unit}]` : ''}${span}`;
  };
}

function fileNotes({ layout, remarks }: Records, facts: string[], readings: string[]): string[] {
  const { grid, description, unused } = layout;
  const summary = [present([grid.format, description, ...facts]).join(', '), ...remarks].join('; ');
  const notUsed = unused.length > 0 ? `; not used: ${listSome(unused, 8)}` : '';
  const lines = present([summary, readings.length > 0 && readings.join(', ') + notUsed]);
  return [...lines.map((line) => `${grid.name}: ${line}`), ...(grid.notes ?? [])];
}

/** Two names that differ only in case, in width, by a final point, or as a spreadsheet changes a number. */
function lookAlikes(names: readonly string[]): string | undefined {
  if (!names.some((name) => /[^ -`]|^0|\.0?$/.test(name))) return undefined;
  const lastOfKind = new Map(names.map((name) => [spellingKey(name), name]));
  const name = names.find((each) => lastOfKind.get(spellingKey(each)) !== each);
  return name && listSome([name, lastOfKind.get(spellingKey(name)) as string]);
}

/** Each sampled firm's frequency follows from the median gap between its distinct dates. */
function frequencies({ panel, securities }: PanelParts, date: DateField): string {
  const found = sampleOf(securities).map((firm) => {
    const distinct = new Set(Int32Array.from(securities.refs(firm), (ref) => dayAt(panel, ref, date)));
    distinct.delete(NO_DAY);
    const days = Int32Array.from(distinct).sort();
    const gaps = days.subarray(1).map((day, at) => day - days[at]);
    const median = gaps.sort()[(gaps.length - 1) >> 1];
    return Object.values(FREQUENCIES).findIndex((longest) => median <= longest);
  });
  return Object.keys(FREQUENCIES)
    .filter((_, at) => found.includes(at))
    .join(' and ');
}

function describeBasis({ debtBases, debt }: PanelParts): string {
  const mayHaveBanks = debt instanceof Statements && debt.records.layout.filers && debtBases.usual === USUAL_BASIS;
  if (mayHaveBanks) return `${USUAL_BASIS} or, where a firm has none, total-liabilities`;
  return debtBases.mark ? "each row's own" : debtBases.usual;
}

function panelNotes(parts: PanelParts, totals: PanelTotals): string[] {
  const { panel, securities, shares, debt, rate } = parts;
  const name = columnName(panel);
  const { equity, shares: ownShares } = panel.values;
  const { date } = panel;
  const { rowCount, firms, firstDay, lastDay, rowsWithoutEquity } = totals;
  const facts = present([
    count(rowCount, 'row'),
    count(firms.length, 'firm'),
    date && `${frequencies(parts, date)} from ${formatDate(firstDay)} to ${formatDate(lastDay)}`.trim(),
    date && rowsWithoutEquity > 0 && `${count(rowsWithoutEquity, 'row')} without equity skipped`,
  ]);
  const times = ownShares ? name('shares') : typeof shares === 'number' ? `${shares} shares` : 'the joined shares';
  const lag = date && panel.values.rate?.isMonthlyAverage ? ' once its month is over' : '';
  const others = OPTIONAL_FIELDS.filter((field) => panel.values[field.role] && !(field.name in parts.statementFields));
  const isReturnImplied = date && !panel.values.return && parts.fields.includes('equityReturn');
  const readings = present([
    `firm = ${panel.layout.keys.length > 0 ? panel.keys[0].header : listSome(securities.names, 3)}`,
    date && `date = ${date.header}`,
    `equity = ${equity ? name('equity') : `${name('price')} x ${times}`}`,
    !(debt instanceof Statements) && `debt = ${typeof debt === 'number' ? debt : debt.describe(name)}`,
    !(debt instanceof Statements) && `debt_basis = ${describeBasis(parts)}`,
    typeof rate !== 'object' && `rate = ${rate ?? name('rate') + lag}`,
    ...others.map(({ role }) => `${role} = ${name(role)}`),
    isReturnImplied && `return = that of ${name('price')} where shares are issued or bought back`,
  ]);
  return fileNotes(panel, facts, readings);
}

function timing({ records: { date, dates }, lag }: Statements): string {
  const report = dates.report_date?.header;
  if (!date) return report ? `known from ${report}` : 'undated, so used on every date';
  const lagged = lag > 0 ? `${count(lag, 'day')} after ${date.header}` : `from ${date.header}`;
  return report ? `known from ${report}, else ${lagged}` : `known ${lagged}`;
}

function statementNotes(parts: PanelParts, statements: PanelParts['debt' | 'shares'], coverage: Coverage): string[] {
  if (!(statements instanceof Statements)) return [];
  const { records, linkage, rules } = statements;
  const { earlyRows: early, firmsWithout: without } = coverage;
  const facts = [count(statements.companies.rowCount, 'row'), linkage.description];
  const joined = [statements, ...Object.values(parts.statementFields).filter((each) => each.records === records)];
  const nameOf = columnName(records);
  const readings = joined.map(
    ({ rules: { noun, describe } }) => `${noun} = ${describe?.(nameOf) ?? nameOf(noun as Role)}`,
  );
  if (statements === parts.debt) readings.push(`debt_basis = ${describeBasis(parts)}`);
  const { name } = records.layout.grid;
  const similar = lookAlikes(groupRows(records, linkage.companyKey).names);
  return present([
    ...fileNotes(records, facts, [...readings, timing(statements)]),
    similar && `warning: ${name} has ${similar} as two firms. If they are one, spell them alike`,
    early > 0 && `${name}: ${count(early, 'row')} of the panel skipped, as no statement had been published by then`,
    without.length > 0 && `${name}: ${count(without.length, 'firm')} without ${rules.noun}: ${listSome(without)}`,
  ]);
}

function rateNotes(records: Records, { days, bySecurity, isLagged }: RateSeries, { lastDay }: PanelTotals): string[] {
  const last = days[days.length - 1];
  const extent = `${count(days.length, 'rate')} from ${formatDate(days[0])} to ${formatDate(last)}`;
  const readings = present([`rate = ${columnName(records)('rate')}`, bySecurity && "each firm's own"]);
  if (isLagged) readings.push('each rate covers a period, and is used once that period is over');
  const notes = fileNotes(records, [extent], readings);
  if (last + MONTH >= lastDay) return notes;
  return [...notes, `warning: the rate of ${formatDate(last)} is the last, and is carried to ${formatDate(lastDay)}`];
}

function debtTimingWarning({ panel, securities, debt }: PanelParts): string | undefined {
  if (typeof debt === 'number' || debt instanceof Statements) return undefined;
  const cure = `name the file in ${option('debt')} too`;
  if (panel.layout.hasReportDates) {
    const cause = "debt in the file of prices is used from its row's date, perhaps before it was published";
    return `${cause}. To wait for its report date, ${cure}`;
  }
  const hasSparseDebt = (firm: number): boolean => isSparse(readSeries(panel, securities, firm).columns[debt.slots[0]]);
  if (panel.isComplete || !panel.date || !sampleOf(securities).some(hasSparseDebt)) return undefined;
  const cause = "debt is blank on most rows, so each figure is carried on from its row's date";
  return `${cause}. To wait until it is published, ${cure}`;
}

/** Warns of things that are allowed in a panel, but are often mistakes. */
function panelWarnings(parts: PanelParts, firms: readonly string[], { otherWeight = 0 }: PanelOptions): string[] {
  const files = new Set([parts.panel, fileOf(parts, 'debt'), fileOf(parts, 'shares')]);
  const similar = lookAlikes(firms);
  const isWeightIdle = otherWeight > 0 && !fileOf(parts, 'debt').values.other_debt;
  return present([
    ...[...files].flatMap(({ layout }) => layout.warnings),
    debtTimingWarning(parts),
    similar && `${similar} are scored as two firms. If they are one, spell them alike`,
    isWeightIdle && `${option('otherWeight')} has no effect, as no other_debt is read`,
  ]);
}

/** `parts` need hold only the sampled firms, because every figure about all rows comes from `totals`. */
export function describePanel(
  parts: PanelParts,
  totals: PanelTotals,
  unitWarnings: readonly string[],
  options: PanelOptions,
): string[] {
  const { firms, rates, links, rate, securities } = parts;
  const warnings = [...panelWarnings(parts, totals.firms, options), ...unitWarnings];
  const scored = new Set(firms);
  const absorbed = securities.names.filter((_, security) => !scored.has(security));
  return present([
    ...panelNotes(parts, totals),
    ...(['shares', 'debt'] as const).flatMap((part) => statementNotes(parts, parts[part], totals[part])),
    ...(links ? fileNotes(links, [count(groupRows(links, links.keys[0]).rowCount, 'link')], []) : []),
    parts.isInDollars && "the files state US dollars, so the rating uses each firm's size",
    absorbed.length > 0 && `share classes summed into their primary class: ${listSome(absorbed)}`,
    ...(rates && typeof rate === 'object' ? rateNotes(rates, rate, totals) : []),
    ...warnings.map((warning) => `warning: ${warning}`),
  ]).map((note) => note.replace(/\p{Cc}+/gu, ' '));
}
