/**
 * The option `events`: a firm's scores are marked as defaulted from the day of its default, whatever its shares trade
 * at.
 */
import { FlagBit } from '../core/kernel/protocol.js';
import { pickOptions } from '../core/options/table.js';
import { parseIsoDate } from '../dates.js';
import type { Cell } from '../io/write/cells.js';
import type { ColumnChunk } from '../io/write/chunks.js';
import { FILE_OPTIONS } from '../io/options.js';
import type { PanelOptions } from '../panel/options.js';
import { count } from '../wording.js';
import { FORECAST_SCORES, gradeOf } from './grading/grades.js';
import type { ScoreOptions } from './options.js';
import { historyPeriod, type Plan } from './plan.js';
import { placeOf } from './score-columns.js';

/** The day of each firm's default, by the panel's name for it. */
export type KnownDefaults = ReadonlyMap<string, number>;

/**
 * Reads the events at once, so that a wrong file is refused before the panel is read. The returned function matches
 * them to the panel's firms.
 */
export async function openDefaults(
  events: NonNullable<ScoreOptions['events']>,
  given: PanelOptions & ScoreOptions,
): Promise<(firms: readonly string[]) => Promise<{ defaults: KnownDefaults; notes: string[] }>> {
  const [{ readRows }, { readEvents }] = await Promise.all([
    import('../io/row-source.js'),
    import('./files/events.js'),
  ]);
  const options = { ...pickOptions(given, FILE_OPTIONS), columns: given.columns, eventType: given.eventType };
  const table = await readRows(events, 'the events', options);
  return async (firms) => {
    const { defaults, notes } = await readEvents(
      table,
      await readRows({ columns: { firm: firms } }, 'the panel'),
      options,
    );
    const found = firms.filter((firm) => defaults.has(firm)).length;
    const counts = `${table.name}: the panel has ${found} of its ${count(defaults.size, 'defaulted firm')}`;
    return { defaults, notes: [...notes, counts] };
  };
}

/**
 * Marks defaulted rows in place, while the flags are still bits. Outside a history, a default counts if it came by the
 * as-of date, even where the firm's score is older.
 */
export function markDefaults({ length, cells }: ColumnChunk, plan: Plan, defaults: KnownDefaults, asOf: number): void {
  const column = (name: string): Cell[] => (cells[placeOf(plan, name)] ?? []) as Cell[];
  const [firms, dates, flags] = ['firm', 'date', 'flags'].map(column);
  const isHistory = historyPeriod(plan) !== undefined;
  const { grades } = plan.grading ?? {};
  const state = Object.entries<Cell>({
    pdForecast: 1,
    pdThroughCycle: 1,
    rating: 'D',
    cdsSpread: NaN,
    equityFall: 0,
    ...(grades && FORECAST_SCORES.includes(grades.score) && { grade: gradeOf(grades, 1) }),
  }).map(([name, cell]) => ({ target: column(name), cell }));
  for (let row = 0; row < length; row++) {
    const defaultDay = defaults.get(firms[row] as string);
    if (defaultDay === undefined) continue;
    const day = (isHistory ? parseIsoDate(String(dates[row])) : undefined) ?? asOf;
    if (day < defaultDay) continue;
    flags[row] = ((flags[row] as number) & ~FlagBit.NoForecast) | FlagBit.Defaulted;
    for (const { target, cell } of state) target[row] = cell;
  }
}
