/** --pd-map and --grades, and the reading of their files. */
import type { Command } from 'commander';
import { InputError } from '../errors.js';
import { BOUND_COLUMNS, buildGradeScale, type GradeScale } from '../scores/grades.js';
import type { PdMap } from '../scores/pd-map.js';
import { checkMapsCover, type Rating, type ScoreRun } from '../scores/rating.js';

export interface RatingFlags {
  pdMap?: string;
  grades?: string;
}

export function addRatingOptions(command: Command): Command {
  return command
    .option('--pd-map <file>', 'add pd_empirical, from a map saved by validate --save-map')
    .option('--grades <file>', 'add grade, from a table with the columns grade and max_pd (or min_dd)');
}

async function readPdMaps(path: string): Promise<PdMap[]> {
  const [{ readFile }, { parsePdMaps }] = await Promise.all([
    import('node:fs/promises'),
    import('../scores/pd-map-file.js'),
  ]);
  const text = await readFile(path, 'utf8').catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === 'ENOENT' ? 'there is no such file' : error.message;
    throw new InputError(`Cannot read ${path}: ${cause}. Give --pd-map a file written by validate --save-map.`);
  });
  return parsePdMaps(text, path);
}

async function readGrades(path: string): Promise<GradeScale> {
  const { readTable } = await import('../tables/table.js');
  const table = await readTable(path);
  const nameColumn = table.find('grade', 'rating', 'bucket', 'name');
  const [bounded, ...others] = [...BOUND_COLUMNS].filter(([column]) => table.find(column));
  if (!nameColumn || !bounded || others.length > 0) {
    throw new InputError(
      `${path} needs a column grade and exactly one of ${[...BOUND_COLUMNS.keys()].join(', ')}, but has ${table.header.join(', ')}.`,
    );
  }
  const [column, score] = bounded;
  const bounds = await table.numbers(column);
  const grades = (await table.text(nameColumn)).map((name, row) => ({ name, bound: bounds[row] }));
  return buildGradeScale(score, grades, path);
}

/** `runs` is every kind of row that the job will write. The notes are for standard error. */
export async function readRating(
  flags: RatingFlags,
  runs: readonly ScoreRun[],
): Promise<{ rating: Rating | undefined; notes: string[] }> {
  const maps = flags.pdMap === undefined ? undefined : await readPdMaps(flags.pdMap);
  const grades = flags.grades === undefined ? undefined : await readGrades(flags.grades);
  const notes = maps ? checkMapsCover(maps, runs) : [];
  if (grades?.score === 'pd_empirical' && !maps) {
    throw new InputError(`${flags.grades} grades pd_empirical, which needs a map. Add --pd-map FILE.`);
  }
  if (maps && grades?.score === 'pd') {
    notes.push("Grades follow the model's pd. To grade pd_empirical, name the column of bounds max_pd_empirical.");
  }
  return { rating: (maps ?? grades) && { maps, grades }, notes };
}
