export interface Figure<Value = unknown> {
  item: string;
  value: Value;
}

/** A row takes what its figures share, such as the firm and the dates, from the first of them. */
export type Pivoted<Each extends Figure> = Each & { values: Map<string, Each['value']> };

/**
 * Gathers figures that each stand on a row of their own into a row for each key. A figure that contradicts its row
 * starts a second one, so that the usual check for duplicates reports the conflict.
 */
export function pivot<Each extends Figure>(figures: Each[], keyOf: (figure: Each) => string): Pivoted<Each>[] {
  const rows: Pivoted<Each>[] = [];
  const lastOfKey = new Map<string, Pivoted<Each>>();
  for (const figure of figures) {
    const { item, value } = figure;
    const key = keyOf(figure);
    let row = lastOfKey.get(key);
    if (!row || (row.values.get(item) ?? value) !== value) {
      row = { ...figure, values: new Map(row?.values) };
      rows.push(row);
      lastOfKey.set(key, row);
    }
    row.values.set(item, value);
  }
  return rows;
}
