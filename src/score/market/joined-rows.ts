/** Joins the market's files of statements and rates to the rows of an update. */
import { groupBy } from '../../core/stats/samples.js';
import { formatDate } from '../../dates.js';
import { FIELDS } from '../../panel/fields.js';
import type { FirmRows } from '../../panel/panel.js';
import type { RowJoiner } from '../../panel/row-joiner.js';
import type { HeldFirms } from './firms.js';
import type { Update, UpdateRow } from './update-rows.js';

/**
 * Copies the files' values that have changed since the row `before`. A value that an update gave therefore carries
 * forward until the files have a newer one.
 */
function fillRow(
  row: UpdateRow,
  joined: FirmRows,
  before: number,
  joiner: RowJoiner,
  keptPlaces: readonly number[],
): void {
  const at = joined.days?.indexOf(row.day) ?? -1;
  if (row.fields.debt === undefined && (at < 0 || before < 0)) {
    row.faults = joined.faults.filter(({ day = row.day }) => day === row.day);
    row.isOmitted = at < 0;
  }
  if (at < 0) return;
  const isNew = (column: ArrayLike<unknown>): boolean => before < 0 || !Object.is(column[at], column[before]);
  const isNewDebt = row.fields.debt === undefined && joiner.gives('debt') && isNew(joined.debt);
  if (isNewDebt || (joined.debtMarks && isNew(joined.debtMarks))) row.debtMarks ??= joined.debtMarks?.[at] ?? 0;
  for (const { name } of FIELDS) {
    const column = joiner.gives(name) ? joined[name] : undefined;
    if (column && isNew(column)) row.fields[name] ??= column[at];
  }
  joined.kept?.forEach((column, place) => {
    if (!isNew(column)) return;
    row.kept ??= [];
    row.kept[keptPlaces[place]] ??= column[at];
  });
}

async function joinRows(update: Update, firms: HeldFirms, joiner: RowJoiner): Promise<void> {
  const heldDayOn = (firm: string, day: number): number | undefined => {
    const held = firms.held.get(firm);
    return held?.rows.days[held.rowOn(day)];
  };
  const names: string[] = [];
  const dates: string[] = [];
  for (const [firm, rows] of update) {
    for (const day of new Set(rows.flatMap(({ day }) => [heldDayOn(firm, day) ?? day, day]))) {
      names.push(firm);
      dates.push(formatDate(day));
    }
  }
  const panel = await joiner.join(names, dates);
  const keptPlaces = panel.kept.map(({ name }) => firms.facts.kept.findIndex((kept) => kept.name === name));
  panel.firms.forEach((firm, index) => {
    const joined = panel.rows(index);
    let lastDay = -Infinity;
    for (const row of update.get(firm) ?? []) {
      const dayBefore = Math.max(heldDayOn(firm, row.day) ?? -Infinity, lastDay);
      const before = joined.days?.indexOf(dayBefore) ?? -1;
      // If the firm has an earlier row for which the files give no debt, that row's debt came from an update.
      const hasOwnDebt = dayBefore > -Infinity && before < 0;
      if (!hasOwnDebt || joined.days?.includes(row.day)) fillRow(row, joined, before, joiner, keptPlaces);
      if (!row.isOmitted) lastDay = row.day;
    }
  });
}

/** Returns the function that fills in an update's rows. The files are read again for new firms, where they are read by firm. */
export function updateJoiner(firms: HeldFirms, joiner: RowJoiner): (update: Update) => Promise<void> {
  const ofLaterFirms = new Map<string, RowJoiner | undefined>();
  return async (update) => {
    const added = joiner.forOtherFirms ? [...update.keys()].filter((firm) => !firms.held.has(firm)) : [];
    const later = added.length > 0 ? await joiner.forOtherFirms?.(added, formatDate(firms.facts.lastDay)) : undefined;
    for (const firm of added) ofLaterFirms.set(firm, later);
    for (const [own, rows] of groupBy(update, ([firm]) => ofLaterFirms.get(firm) ?? joiner))
      await joinRows(new Map(rows), firms, own);
  };
}
