/** The options `pdMap` and `grades`, from their files or their parsed values. */
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { oncePer } from '../../remember.js';
import { readTable } from '../../io/table.js';
import { readSavedFile } from '../files/read-model.js';
import { BOUND_COLUMNS, buildGradeScale, FORECAST_SCORES, type GradeRows, type GradeScale } from './grades.js';
import { checkPdMaps, parsePdMaps } from './pd-map-file.js';
import type { PdMap } from './pd-map.js';
import { checkMapsCover, type Grading, type ScoreRun } from './grading.js';

export interface GradingSources {
  pdMap?: string | PdMap | readonly PdMap[];
  grades?: string | GradeRows;
  forecast?: unknown;
}

async function readPdMaps(source: NonNullable<GradingSources['pdMap']>): Promise<PdMap[]> {
  if (typeof source !== 'string') return checkPdMaps(source, option('pdMap'));
  return parsePdMaps(await readSavedFile(source, 'pdMap', `a file written by validate ${option('saveMap')}`), source);
}

async function readGrades(source: string | GradeRows): Promise<GradeScale> {
  const name = typeof source === 'string' ? source : option('grades');
  const table = await readTable(typeof source === 'string' ? source : { records: source, name });
  const nameColumn = table.find('grade', 'rating', 'bucket', 'name');
  const [bounded, ...others] = [...BOUND_COLUMNS].filter(([column]) => table.find(column));
  if (!nameColumn || !bounded || others.length > 0) {
    const needs = `${name} needs a column grade and exactly one of ${[...BOUND_COLUMNS.keys()].join(', ')}`;
    throw new InputError(`${needs}, but has ${table.header.join(', ')}.`, 'missing-column', 'grades');
  }
  const [column, score] = bounded;
  const bounds = await table.numbers(column);
  const grades = (await table.text(nameColumn)).map((grade, row) => ({ name: grade, bound: bounds[row] }));
  return buildGradeScale(score, grades, name);
}

/** Reads these files only once, because one may be a pipe and a streamed panel is planned twice. */
export const readGradingFiles = oncePer(async (sources: GradingSources): Promise<Grading> => ({
  maps: sources.pdMap === undefined ? undefined : await readPdMaps(sources.pdMap),
  grades: sources.grades === undefined ? undefined : await readGrades(sources.grades),
}));

/** `runs` is every kind of row that the job will write. */
export async function readGrading(
  sources: GradingSources,
  runs: readonly ScoreRun[],
): Promise<{ grading: Grading; notes: string[] }> {
  const { maps, grades } = await readGradingFiles(sources);
  const notes = maps ? checkMapsCover(maps, runs) : [];
  if (grades?.score === 'pd_empirical' && !maps) {
    const message = `${grades.source} grades pd_empirical, which needs a map. Add ${option('pdMap', 'FILE')}.`;
    throw new InputError(message, 'missing-option', 'pdMap');
  }
  if (grades && FORECAST_SCORES.includes(grades.score) && sources.forecast === 'none') {
    const message = `${grades.source} grades ${grades.score}, which ${option('forecast', 'none')} turns off. Leave that out.`;
    throw new InputError(message, 'conflicting-options', 'forecast');
  }
  if (maps && grades?.score === 'pd') {
    notes.push("Grades follow the model's pd. To grade pd_empirical, name the column of bounds max_pd_empirical.");
  }
  return { grading: { maps, grades }, notes };
}
