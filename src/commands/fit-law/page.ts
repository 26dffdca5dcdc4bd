import type { StableLawFit } from '../../core/stable-law/index.js';
import { option, withFlags } from '../../option-names.js';
import * as format from '../../report/format.js';
import { conclusion, remarks, section, tags } from '../../report/markup.js';
import type { Child, PageContent } from '../../report/page.js';
import { numberColumn, table, textColumn, type Column } from '../../report/tables.js';
import { sampleSection } from './charts.js';
import type { LawResult } from './command.js';

const TESTS = [
  ['ks', 'KS'],
  ['ad', 'AD'],
  ['adQuadratic', 'A²'],
] as const;
const LEVEL = 0.05;

function verdictOfTests({ pValues }: StableLawFit, bootstrap: number = 0): string {
  if (!pValues) return withFlags(`Whether a stable law fits at all is tested by ${option('bootstrap')}.`);
  // The least p-value is 1 / (samples + 1).
  if (LEVEL * (bootstrap + 1) < 1)
    return `With ${format.counted(bootstrap, 'sample')} the tests cannot reject the stable law at 5%. Give ${withFlags(option('bootstrap', 99))} or more.`;
  const named = (passes: (p: number) => boolean): string =>
    TESTS.flatMap(([test, name]) => (passes(pValues[test]) ? `${name} (p ${format.pValue(pValues[test])})` : [])).join(
      ', ',
    );
  const rejecting = named((p) => p <= LEVEL);
  const others = named((p) => p > LEVEL);
  if (rejecting) return `At 5% the stable law is rejected by ${rejecting}${others && `, though not by ${others}`}.`;
  return others
    ? `At 5% the stable law is not rejected by ${others}.`
    : 'Too many refits failed for the tests to give p-values.';
}

function conclude({ fits, bootstrap }: LawResult): string {
  const isGarch = fits.some(({ garch }) => garch);
  const found = fits.map(({ law }) => law).filter(({ status }) => status === 'ok');
  const fit = found.find(({ method }) => method === 'mle') ?? found[0];
  if (!fit) return 'No method found a stable law for this sample.';
  const { alpha } = fit.params;
  const error = fit.standardErrors?.alpha ?? NaN;
  const estimate = `By ${fit.method}, ${isGarch ? "the GARCH innovations' " : ''}alpha is ${format.fixed(2)(alpha)}`;
  const test = verdictOfTests(fit, bootstrap);
  if (!(error > 0)) return `${estimate}, with no standard error to tell it from a normal law's 2. ${test}`;
  const tails =
    alpha + 2 * error < 2 ? "are heavier than a normal law's" : "cannot be told from a normal law's, whose alpha is 2";
  return `${estimate} ± ${format.fixed(2)(error)}, so ${isGarch ? 'their' : 'the'} tails ${tails}. ${test}`;
}

function estimatesTable(fits: readonly StableLawFit[]): Child {
  const estimate = (title: string, name: keyof StableLawFit['params']): Column<StableLawFit> =>
    textColumn(title, ({ params, standardErrors }) => format.withError(params[name], standardErrors?.[name]), '');
  const tested = fits.some(({ pValues }) => pValues) ? TESTS : [];
  return table(fits, [
    textColumn('Method', ({ method, status, flags }) => [method, ' ', tags(status === 'ok' ? flags : [status])]),
    estimate('Alpha', 'alpha'),
    estimate('Beta', 'beta'),
    estimate('Scale', 'scale'),
    estimate('Location (S0)', 'location'),
    numberColumn('Log likelihood', 'logLikelihood', format.fixed(1)),
    ...TESTS.map(([test, name]) => numberColumn<StableLawFit>(name, test, format.fixed(4))),
    ...tested.map(([test, name]) =>
      numberColumn<StableLawFit>(`p of ${name}`, (fit) => fit.pValues?.[test], format.pValue),
    ),
  ]);
}

export function lawContent(result: LawResult): PageContent {
  const { sample, fits, notes } = result;
  const found = fits.filter(({ law }) => law.status === 'ok');
  const direct = found.filter(({ garch }) => !garch).map(({ law }) => law);
  const body = [
    conclusion(conclude(result)),
    section('Estimates', remarks([...sample.notes, ...notes]), estimatesTable(fits.map(({ law }) => law))),
    found.map(
      ({ law, garch }) => garch && sampleSection(`GARCH innovations, by ${law.method}`, garch.innovations, [law]),
    ),
    direct.length > 0 && sampleSection('The sample', sample.values, direct),
  ];
  return { title: 'Stable law report', body };
}
