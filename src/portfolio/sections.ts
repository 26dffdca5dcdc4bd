/** A book's loss as tables, each with a row for every level. */
import { groupRows, sum } from '../stats/samples.js';
import type { Column } from '../tables/write/index.js';
import type { BookLoss, BookObligor, LossFlag, LossLevel } from './types.js';

export const SECTIONS = ['summary', 'obligors', 'sectors'] as const;
export type Section = (typeof SECTIONS)[number];

type Fields = Record<string, string | number | undefined>;

const FIELDS: Record<Section, string> = {
  summary:
    'level exposure expectedLoss standardDeviation valueAtRisk valueAtRiskError expectedShortfall expectedShortfallError ' +
    'capital loadings flags standardDeviationError',
  obligors:
    'level firm sector exposure lgd pd marketLoading sectorLoading maturity expectedLoss capital contribution loadings flags',
  sectors: 'level sector obligors exposure expectedLoss capital contribution',
};
const TYPES: Record<string, Column['type']> = {
  firm: 'text',
  sector: 'text',
  loadings: 'text',
  flags: 'text',
  obligors: 'integer',
};

export interface SectorTotals extends Pick<BookObligor, 'sector' | 'exposure' | 'expectedLoss' | 'capital'> {
  obligors: number;
}

/** In the order of each level's `sectors`. */
export function sectorTotals(obligors: readonly BookObligor[]): SectorTotals[] {
  const groups = groupRows(
    [...obligors.keys()],
    obligors.map(({ sector }) => sector),
  );
  return [...groups].map(([sector, members]) => {
    const total = (name: 'exposure' | 'expectedLoss' | 'capital'): number =>
      sum(members.map((at) => obligors[at][name]));
    return {
      sector,
      obligors: members.length,
      exposure: total('exposure'),
      expectedLoss: total('expectedLoss'),
      capital: total('capital'),
    };
  });
}

function rowsOf(loss: BookLoss, level: LossLevel, section: Section): object[] {
  const withLevel = (flags: LossFlag[]): string => [...level.flags, ...flags].join(';');
  if (section === 'summary')
    return [{ ...loss, ...level, flags: withLevel(loss.flags.filter((flag) => flag !== 'few-scenarios')) }];
  if (section === 'sectors')
    return sectorTotals(loss.obligors).map((totals, at) => ({ ...totals, ...level.sectors[at], level: level.level }));
  return loss.obligors.map((obligor, at) => ({
    ...obligor,
    level: level.level,
    contribution: level.contributions[at],
    flags: withLevel(obligor.flags),
  }));
}

/** Its fields are in camel case. */
export function lossSection(
  loss: BookLoss,
  section: Section,
): { fields: Record<string, Column['type']>; records: Fields[] } {
  return {
    fields: Object.fromEntries(FIELDS[section].split(' ').map((name) => [name, TYPES[name] ?? 'number'])),
    records: loss.levels.flatMap((level) => rowsOf(loss, level, section) as Fields[]),
  };
}
