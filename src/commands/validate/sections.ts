/** A validation as flat tables, for programs and for a terminal. Their names and columns are a contract. */
import { withFlags } from '../../option-names.js';
import { printableLines } from '../../wording.js';
import { fieldsOf, renderTables, toJson, type Records, type TitledTable } from '../records.js';
import { QUARTERS_AHEAD } from './lead-times.js';
import type { CohortKey, SeriesStatistics, TableValidation } from './types.js';

type Section = (validation: TableValidation) => Records;

const SERIES = 'name model method score group';

/** Such as `pd_1q pd_2q pd_3q pd_4q`. */
function byQuarter(prefix: string): string {
  return QUARTERS_AHEAD.map((quarters) => `${prefix}_${quarters}q`).join(' ');
}

/** The types of the fields, in whichever section they are. Any other field is a number. */
const TYPES = {
  ...fieldsOf('text', `${SERIES} status riskier interval versus logitStatus pdSource flags first second outcome firm`),
  ...fieldsOf('integer', 'observations defaults firms defaultedFirms infinite missing afterEvent outcomeUnknown'),
  ...fieldsOf('integer', 'bucket gammaObservations defaulters survivors'),
  ...fieldsOf('date', `eventDate ${byQuarter('date')}`),
};

function section(names: string, recordsOf: (validation: TableValidation) => object[]): Section {
  const fields = Object.fromEntries(names.split(/\s+/).map((name) => [name, TYPES[name] ?? 'number']));
  return (validation) => ({ fields, records: recordsOf(validation) });
}

/** A section with several records for each series that has statistics. */
function perSeries(names: string, expand: (statistics: SeriesStatistics) => object[]): Section {
  return section(`${SERIES} horizon ${names}`, ({ series }) =>
    series.flatMap(({ statistics, name, model, method, score, group, horizon }) =>
      statistics ? expand(statistics).map((record) => ({ name, model, method, score, group, horizon, ...record })) : [],
    ),
  );
}

/** Each series is tested against the first that it is paired with. */
function summaryRecords({ series, pairs }: TableValidation): object[] {
  const keyOf = ({ group, horizon }: CohortKey, name: string): string => JSON.stringify([group, horizon, name]);
  const earliest = new Map(pairs.toReversed().map((pair) => [keyOf(pair, pair.second), pair]));
  return series.map(({ statistics, ...result }) => {
    const pair = earliest.get(keyOf(result, result.name));
    return {
      ...statistics?.validation,
      ...statistics?.calibration,
      ...result,
      ...(pair && { versus: pair.first, aucDifference: pair.secondAuc - pair.firstAuc, pairedP: pair.pValue }),
      pdSource: statistics?.pdSource,
      defaultRate: result.defaults / result.observations,
      pdOverRate: ((statistics?.calibration.meanPd ?? NaN) * result.observations) / result.defaults,
    };
  });
}

function pairRecords({ pairs }: TableValidation): object[] {
  return pairs.map(({ logit: { terms, status, likelihoodRatio }, ...pair }) => ({
    ...pair,
    ...{ firstSlope: terms[1].coefficient, firstSlopeError: terms[1].standardError, firstSlopeP: terms[1].pValue },
    ...{ secondSlope: terms[2].coefficient, secondSlopeError: terms[2].standardError, secondSlopeP: terms[2].pValue },
    logitStatus: status,
    logitLikelihoodRatio: likelihoodRatio,
  }));
}

function distributionRecords({ distributions }: SeriesStatistics): object[] {
  return (['defaulters', 'survivors'] as const).map((outcome) => {
    const { shape: gammaShape, scale: gammaScale, observations: gammaObservations } = distributions[outcome].gamma;
    return { outcome, ...distributions[outcome], gammaShape, gammaScale, gammaObservations };
  });
}

function leadTimeRecords({ leadTimes }: TableValidation): object[] {
  return leadTimes.map(({ ahead, ...defaulter }) => {
    const cells = ahead.map(({ quarters: q, date, value, pd }) => {
      return { [`pd_${q}q`]: pd, [`score_${q}q`]: value, [`date_${q}q`]: date };
    });
    return Object.assign(defaulter, ...cells);
  });
}

export const SECTIONS = {
  summary: section(
    `${SERIES} horizon status riskier observations defaults firms defaultedFirms
    auc aucLow aucHigh aucError accuracyRatio accuracyRatioLow accuracyRatioHigh interval versus aucDifference pairedP
    ks ksScaled ksP wilcoxonZ wilcoxonP
    logitStatus logitIntercept logitSlope logitSlopeError logitSlopeP logitLikelihoodRatio
    pdSource brier brierSkill meanPd defaultRate infinite missing afterEvent outcomeUnknown pdOverRate flags`,
    summaryRecords,
  ),
  pairs: section(
    `first second group horizon observations defaults firstAuc secondAuc difference standardError z pValue interval
    logitStatus firstSlope firstSlopeError firstSlopeP secondSlope secondSlopeError secondSlopeP logitLikelihoodRatio`,
    pairRecords,
  ),
  calibration: perSeries('bucket from to observations defaults predicted observed pdSource', (statistics) =>
    statistics.calibration.buckets.map((bucket, at) => ({ ...bucket, bucket: at + 1, pdSource: statistics.pdSource })),
  ),
  distributions: perSeries(
    'outcome observations mean sd min lowerQuartile median upperQuartile max gammaShape gammaScale gammaObservations',
    distributionRecords,
  ),
  histogram: perSeries('from to defaulters survivors', ({ distributions }) => distributions.histogram),
  'lead-times': section(
    `firm eventDate ${SERIES} ${['pd', 'score', 'date'].map(byQuarter).join(' ')}`,
    leadTimeRecords,
  ),
  curves: perSeries('threshold hitRate falseAlarmRate alarmRate', ({ validation }) => validation.curve),
};
export const SECTION_NAMES = Object.keys(SECTIONS) as (keyof typeof SECTIONS)[];

/** The terminal's tables for four of the sections. Each title has as many fields as fit the width. */
const SHOWN = {
  summary: {
    Rows: 'status observations defaults firms defaultedFirms infinite missing afterEvent outcomeUnknown',
    'Ranking, with 95% intervals': 'auc aucLow aucHigh accuracyRatio accuracyRatioLow accuracyRatioHigh flags',
    'Level of the PDs': 'pdSource meanPd defaultRate pdOverRate brier brierSkill flags',
    'Kolmogorov-Smirnov and Wilcoxon tests': 'ks ksScaled ksP wilcoxonZ wilcoxonP flags',
    Logit: 'logitStatus logitSlope logitSlopeError logitSlopeP logitLikelihoodRatio flags',
  },
  pairs: {
    'Paired tests of the AUC': 'observations difference standardError pValue',
    'Logit on both scores': 'logitStatus firstSlope firstSlopeP secondSlope secondSlopeP logitLikelihoodRatio',
  },
  calibration: { 'Calibration, riskiest bucket first': 'bucket from to observations defaults predicted observed' },
  distributions: { Distributions: 'outcome observations mean sd median gammaShape gammaScale gammaObservations' },
};

export async function* view(validation: TableValidation): AsyncGenerator<string> {
  const tables = Object.entries(SHOWN).flatMap(([section, titles]) => {
    const table = SECTIONS[section as keyof typeof SHOWN](validation);
    const keys = `${section === 'pairs' ? 'first second' : 'name'} group horizon`;
    return Object.entries(titles).map(([title, names]): TitledTable => [title, table, `${keys} ${names}`]);
  });
  const leadTimes = validation.leadTimes.filter(({ ahead }) => ahead.length > 0);
  const hasPds = leadTimes.some(({ ahead }) => ahead.some(({ pd }) => !Number.isNaN(pd)));
  for (const what of hasPds ? ['PD', 'Score'] : ['Score']) {
    const table = SECTIONS['lead-times']({ ...validation, leadTimes });
    const names = `firm eventDate name group ${byQuarter(what.toLowerCase())}`;
    tables.push([`${what} one to four quarters before each default`, table, names]);
  }
  yield `${printableLines(validation.conclusion)}\n\n`;
  yield* renderTables(tables);
}

/** Every section at once. */
export function renderJson(validation: TableValidation): string {
  const sections = SECTION_NAMES.map((name) => {
    const lines = toJson(SECTIONS[name](validation)).map((record) => `\n${JSON.stringify(record)}`);
    return `"${name.replace('-', '_')}": [${lines.join()}\n],\n`;
  });
  return `{\n${sections.join('')}"conclusion": ${JSON.stringify(validation.conclusion)},\n"notes": ${JSON.stringify(validation.notes.map(withFlags))}\n}\n`;
}
