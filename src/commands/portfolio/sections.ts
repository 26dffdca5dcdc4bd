/** A book's loss as tables, each with a row for every level. */
import { groupBy, sum } from '../../core/stats/samples.js';
import type { Row } from '../../io/write/index.js';
import type { Output } from '../definition.js';
import { fieldsOf, renderTables, tabulate, type Fields } from '../records.js';
import type { BookLoss, BookObligor, LossLevel } from './types.js';

const TYPES: Fields = { ...fieldsOf('text', 'firm sector loadings flags'), obligors: 'integer' };
export const TAIL = 'valueAtRisk valueAtRiskError expectedShortfall expectedShortfallError';
const INPUTS = 'exposure lgd pd marketLoading sectorLoading maturity';

/** Each section's columns. */
export const SECTIONS = {
  summary: `level exposure expectedLoss standardDeviation ${TAIL} capital loadings flags standardDeviationError`,
  obligors: `level firm sector ${INPUTS} expectedLoss capital contribution loadings flags pdThroughCycle`,
  sectors: 'level sector obligors exposure expectedLoss capital contribution',
};

export type Section = keyof typeof SECTIONS;

export interface SectorTotals extends Pick<BookObligor, 'sector' | 'exposure' | 'expectedLoss' | 'capital'> {
  obligors: number;
  contribution: number;
}

export function sectorRecords(obligors: readonly BookObligor[], sectors: LossLevel['sectors']): SectorTotals[] {
  return [...groupBy(obligors, ({ sector }) => sector).values()].map((members, at) => ({
    ...sectors[at],
    obligors: members.length,
    exposure: sum(members.map(({ exposure }) => exposure)),
    expectedLoss: sum(members.map(({ expectedLoss }) => expectedLoss)),
    capital: sum(members.map(({ capital }) => capital)),
  }));
}

/** A large book's rows are made a few at a time. */
const OBLIGORS_AT_ONCE = 500;

function* recordsOf(loss: BookLoss, section: Section): Generator<object[]> {
  for (const { flags, ...level } of loss.levels) {
    if (section === 'summary') {
      yield [{ ...loss, ...level, flags: [...flags, ...loss.flags.filter((flag) => flag !== 'few-scenarios')] }];
    } else if (section === 'sectors') {
      yield sectorRecords(loss.obligors, level.sectors).map((totals) => ({ ...totals, level: level.level }));
    } else {
      for (let first = 0; first < loss.obligors.length; first += OBLIGORS_AT_ONCE) {
        yield loss.obligors.slice(first, first + OBLIGORS_AT_ONCE).map((obligor, at) => ({
          level: level.level,
          contribution: level.contributions[first + at],
          ...obligor,
          flags: [...flags, ...obligor.flags],
        }));
      }
    }
  }
}

export function sectionTable(loss: BookLoss, section: Section): Output {
  function* chunks(): Generator<Row[]> {
    for (const records of recordsOf(loss, section))
      yield* tabulate({ fields: TYPES, records }, SECTIONS[section]).chunks;
  }
  return { ...tabulate({ fields: TYPES, records: [] }, SECTIONS[section]), chunks: chunks() };
}

export function summaryView(loss: BookLoss): AsyncGenerator<string> {
  return renderTables([
    ['Book', { fields: TYPES, records: [loss] }, 'exposure expectedLoss standardDeviation capital loadings'],
    ['Tail', { fields: TYPES, records: [...recordsOf(loss, 'summary')].flat() }, `level ${TAIL} flags`],
  ]);
}
