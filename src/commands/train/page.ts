/** A trained forecast, and its test out of sample, as the page shows them. */
import { forecastCoefficients, type Coefficient, type HazardYear } from '../../core/forecast/model.js';
import { groupBy } from '../../core/stats/samples.js';
import { isInputError } from '../../errors.js';
import { COLOURS, seriesChart, type Axis } from '../../report/charts.js';
import * as format from '../../report/format.js';
import { box, cautions, conclusion, note, section } from '../../report/markup.js';
import type { Child, PageContent } from '../../report/page.js';
import { numberColumn, table, textColumn, type Column } from '../../report/tables.js';
import { conclude } from '../validate/conclusion.js';
import { validationContent } from '../validate/page.js';
import type { Measured } from '../validate/types.js';
import { BUILT_IN, judgeOutOfSample, TRAINED, type OutOfSample } from './out-of-sample.js';
import type { TrainingRun } from './command.js';

/** Standard errors on each side of a 95% interval. */
const WIDTH = 1.96;
/** The p-value below which two AUCs are said to differ. */
const SIGNIFICANT = 0.05;
/** Brier skills that differ by less than this are called alike. */
const LEAST_SKILL = 0.005;
const UNTESTED = 'The model could not be tested out of sample, so it is not known whether it forecasts.';

/** Compares the trained forecast with the built-in one in ranking and in accuracy. The worse finding comes first. */
function againstBuiltIn(own: Measured, { series, pairs }: OutOfSample['validation']): string {
  const rival = series.find(({ score, horizon }) => score === BUILT_IN && horizon === own.horizon);
  const pair = pairs.find(
    ({ first, second, horizon }) => first === own.name && second === rival?.name && horizon === own.horizon,
  );
  if (!pair || !rival?.statistics) return '';
  const order = pair.pValue < SIGNIFICANT ? Math.sign(pair.difference) : 0;
  const skills = [own.statistics, rival.statistics].map(({ calibration }) => calibration.brierSkill);
  const accuracy = Math.abs(skills[0] - skills[1]) >= LEAST_SKILL ? Math.sign(skills[0] - skills[1]) : 0;
  const ranks = ['ranks worse', 'is not shown to rank better or worse', 'ranks better'][1 + order];
  const pds = ['less accurate', 'about as accurate', 'more accurate'][1 + accuracy];
  const findings = [
    `it ${ranks} (AUC ${format.signed(3)(pair.difference)})`,
    `its PDs are ${pds} (Brier skill ${skills.map(format.fixed(3)).join(' against ')}${own.flags ? ', on different rows' : ''})`,
  ];
  return ` Beside the built-in forecast, ${(accuracy < order ? findings.reverse() : findings).join(', and ')}.`;
}

function concludeTraining({ validation, walk }: OutOfSample): string {
  const name = 'the trained forecast';
  const lines = validation.series
    .filter((series): series is Measured => series.score === TRAINED && series.statistics !== undefined)
    .map((own) => {
      const sentence = conclude([{ ...own, name, score: name, statistics: { ...own.statistics, pdSource: name } }]);
      return sentence + againstBuiltIn(own, validation);
    });
  return lines.length > 0 ? `Out of sample from ${format.date(walk.cuts[0].day)}: ${lines.join('\n')}` : UNTESTED;
}

/** A chart for each term, of its coefficient along `axis`. */
function termCharts(all: readonly (Coefficient & { x: number })[], axis: Axis): Child {
  const charts = [...groupBy(all, ({ term }) => term)].map(([term, own]) => {
    const points = own.map(({ x, coefficient: y, error }) => {
      return { x, y, text: format.withError(y, error), low: y - WIDTH * error, high: y + WIDTH * error };
    });
    const ticks = points.map(({ x }) => x);
    return seriesChart({
      title: term,
      keys: [],
      height: 190,
      x: { ...axis, inset: 14, ticks, tickText: ticks.map((tick) => axis.text(tick)) },
      y: { label: '', text: format.general, ticks: 4, nice: true, tickText: 'general' },
      series: [{ key: { name: term, colour: COLOURS.safer }, points, style: { strokeWidth: 1.3, marker: true } }],
      marks: [
        ['ruleY', [0], { stroke: COLOURS.muted }],
        ['ruleX', points, { x: 'x', y1: 'low', y2: 'high', stroke: COLOURS.pale, strokeWidth: 5 }],
      ],
    });
  });
  return box('grid thirds', charts);
}

function coefficientTable(coefficients: readonly Coefficient[], years: readonly HazardYear[]): Child {
  const inYear = ({ year }: HazardYear): Column<string> => ({
    title: `Year ${year}`,
    cell: (term) => {
      const found = coefficients.find((one) => one.year === year && one.term === term);
      return found ? format.withError(found.coefficient, found.error) : format.MISSING;
    },
  });
  const terms = [...new Set(coefficients.map(({ term }) => term))];
  return table(terms, [textColumn('Term', (term: string) => term, 'name'), ...years.map(inYear)]);
}

function coefficientSections({ model }: TrainingRun, cuts: OutOfSample['walk']['cuts']): Child {
  const coefficients = forecastCoefficients(model).map((term) => ({ ...term, x: term.year }));
  const defaults = coefficients.filter(({ outcome }) => outcome === 'default');
  const exits = coefficients.filter(({ outcome }) => outcome === 'exit');
  const byCut = cuts
    .flatMap((cut) => forecastCoefficients(cut.model).map((term) => ({ ...term, x: cut.day })))
    .filter(({ year, outcome }) => year === 1 && outcome === 'default');
  return [
    section(
      'Coefficients of default, by year ahead',
      note(
        'Each adds to the log of the default intensity, so a positive one means more risk. Bars are 95% intervals, and ± is the standard error, clustered by firm.',
      ),
      termCharts(defaults, { label: 'Year ahead', text: String }),
      coefficientTable(defaults, model.years),
    ),
    cuts.length > 1 &&
      section(
        'Coefficients of the first year, as each cut had them',
        note('One that drifts or changes sign is not to be relied on.'),
        termCharts(byCut, { label: 'Cut', text: format.date }),
      ),
    exits.length > 0 && section('Coefficients of other exits', coefficientTable(exits, model.years)),
  ];
}

function sampleSection({ model }: TrainingRun): Child {
  return section(
    'The training rows',
    table(model.years, [
      numberColumn('Year ahead', 'year', String),
      numberColumn('Rows at risk', (year) => year.default.rows, format.grouped),
      numberColumn('Firms', (year) => year.default.firms, format.grouped),
      numberColumn('Rows before a default', (year) => year.default.events, format.grouped),
      numberColumn('Defaulted firms', (year) => year.default.eventFirms, format.grouped),
      numberColumn('Firms that exited', (year) => year.exit?.eventFirms ?? 0, format.grouped),
      textColumn('Fit', (year) => (year.default.penalised ? 'penalised' : 'maximum likelihood')),
    ]),
    table(model.covariates, [
      textColumn('Covariate', 'name', 'name'),
      numberColumn('Lower bound', ({ low }) => low ?? NaN, format.general),
      numberColumn('Median', 'median', format.general),
      numberColumn('Upper bound', ({ high }) => high ?? NaN, format.general),
    ]),
  );
}

export async function trainingContent(run: TrainingRun, notes: readonly string[]): Promise<PageContent> {
  const test = await judgeOutOfSample(run).catch((error: unknown) => {
    if (!isInputError(error)) throw error;
    return error.message;
  });
  const isTested = typeof test !== 'string';
  const judged = isTested ? validationContent({ ...test.validation, conclusion: '', leadTimes: [] }) : undefined;
  const doubts = isTested ? [...notes, ...(run.walk ? [] : test.walk.notes)] : [test, ...notes];
  const body = [
    section('Conclusion', conclusion(isTested ? concludeTraining(test) : UNTESTED), cautions(doubts)),
    judged?.body,
    coefficientSections(run, isTested ? test.walk.cuts : []),
    sampleSection(run),
  ];
  return { ...judged, title: 'Trained forecast', body };
}
