/** A score as the library gives it. Only here, and only when a caller asks for rows, does a score become an object. */
import type { DebtBasis } from '../debt-basis.js';
import type { ForecastTier } from '../core/forecast/forecast.js';
import type { ImpliedRating } from '../core/forecast/ratings.js';
import type { FitSettings } from '../core/models/settings.js';
import type { MethodName, ParameterName, SettingName } from '../core/models/table.js';
import type { Flag, ModelName, Risk, Status } from '../core/models/types.js';
import type { Diagnostics } from '../core/stats/diagnostics.js';
import type { ColumnChunk } from '../io/write/chunks.js';
import type { Column } from '../io/write/cells.js';
import type { InputName } from './score-columns.js';

type Estimates = `${ParameterName<ModelName>}${'' | 'Se' | 'Low' | 'High'}` | SettingName<ModelName> | 'driftSe';
type OtherNumbers =
  | 'logLikelihood'
  | 'aic'
  | 'priorShare'
  | 'dividendYield'
  | 'pdEmpirical'
  | 'pdForecast'
  | 'pdThroughCycle'
  | 'cdsSpread';

/** The numbers that every score with the status `ok` has. */
interface FittedNumbers extends Risk {
  equity: number;
  debt: number;
  rate: number;
  asset: number;
  assetVol: number;
  drift: number;
}

interface ScoreFields extends Partial<
  FittedNumbers & Diagnostics & Record<Estimates | OtherNumbers | InputName, number>
> {
  firm: string;
  /** YYYY-MM-DD. */
  date?: string;
  model: ModelName;
  method: MethodName;
  flags: Flag[];
  observations: number;
  horizon?: number;
  rating?: ImpliedRating;
  forecastTier?: ForecastTier;
  debtBasis?: DebtBasis;
  /** The run's `drift`, as text, and its `equityJumps`. */
  driftRule?: string;
  equityJumps?: FitSettings['equityJumps'];
  grade?: string;
  message?: string;
}

type CamelCase<Name extends string> = Name extends `${infer Head}_${infer Tail}`
  ? `${Head}${Capitalize<CamelCase<Tail>>}`
  : Name;

/** A kept column has its own name or that in camel case, with `input` before it where a score has that field already. */
type KeptFields<Kept extends string> = string extends Kept
  ? Record<string, unknown>
  : Partial<Record<Exclude<Kept | CamelCase<Kept> | CamelCase<`input_${Kept}`>, keyof ScoreFields>, string | number>>;

/**
 * A row of `firmvalue score`, with its columns in camel case. A field is absent where the row has no such number.
 * `Kept` names the columns that `keep` carries into it.
 */
export type PanelScore<Kept extends string = never> = ScoreFields &
  KeptFields<Kept> &
  (({ status: 'ok' } & FittedNumbers) | { status: Exclude<Status, 'ok'> });

/** Some rows of scores. The columns have the library's names. */
export interface ScoreChunk extends ColumnChunk {
  columns: readonly Column[];
}

/** The blank object that the last score was copied from, and which of the columns it has. */
let shape: { columns: readonly Column[]; has: boolean[]; blank: Record<string, unknown> } | undefined;

function isFilled(cell: unknown): boolean {
  return cell !== undefined && !Number.isNaN(cell);
}

function shapeOf({ columns, cells }: Omit<ScoreChunk, 'length'>, row: number): NonNullable<typeof shape> {
  const has = columns.map((_, at) => isFilled(cells[at][row]));
  const names = columns.filter((_, at) => has[at]).map(({ name }) => [name, undefined]);
  return { columns, has, blank: Object.fromEntries(names) };
}

/**
 * Each score starts as a copy of a blank object, because V8 turns an object that gains many fields one by one into a
 * slow hash table.
 */
export function toScore(chunk: Omit<ScoreChunk, 'length'>, row: number): PanelScore {
  const { columns, cells } = chunk;
  if (shape?.columns !== columns) shape = shapeOf(chunk, row);
  const { has, blank } = shape;
  const fields = { ...blank };
  for (let at = 0; at < columns.length; at++) {
    const cell = cells[at][row];
    if (isFilled(cell) !== has[at]) {
      shape = undefined;
      return toScore(chunk, row);
    }
    if (has[at]) fields[columns[at].name] = cell;
  }
  fields.flags = fields.flags ? (fields.flags as string).split(';') : [];
  return fields as unknown as PanelScore;
}

const unreadChunks = new WeakMap<object, AsyncGenerator<ScoreChunk>>();

export function scoreRows(
  chunks: AsyncGenerator<ScoreChunk>,
  signal: AbortSignal | undefined,
): AsyncGenerator<PanelScore> {
  async function* makeRows(): AsyncGenerator<PanelScore> {
    unreadChunks.delete(rows);
    for await (const chunk of chunks) {
      for (let row = 0; row < chunk.length; row++) {
        signal?.throwIfAborted();
        yield toScore(chunk, row);
      }
    }
  }
  const rows = makeRows();
  unreadChunks.set(rows, chunks);
  return rows;
}

/**
 * The columns behind an unread result of `scoreRows`. A writer can take these and skip making an object for each row.
 */
export function chunksBehind(rows: object): AsyncGenerator<ScoreChunk> | undefined {
  return unreadChunks.get(rows);
}
