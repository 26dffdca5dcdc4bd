import { readFileSync } from 'node:fs';
import type { FitOptions, ModelName, Series } from '../../src/index.js';
import { library } from '../library.js';
import { PYTHON, ROOT, runPeer, secondsPerCall, type Figure } from '../measure.js';

const CASES = `${ROOT}test/fixtures/reference/fits.jsonl`;
const BASELINE = `${ROOT}bench/peers/scipy_fits.py`;

/** No peer fits the last two models, so they take the Kou series and stand beside the baseline's Kou fit. */
const CONTESTS: { options: FitOptions & { model: ModelName }; against: ModelName; aim: number }[] = [
  { options: { model: 'barrier', penalty: false }, against: 'barrier', aim: 30 },
  { options: { model: 'cev', penalty: false }, against: 'cev', aim: 30 },
  { options: { model: 'kou', penalty: false }, against: 'kou', aim: 60 },
  { options: { model: 'stable', penalty: false }, against: 'kou', aim: 50 },
  { options: { model: 'cts', penalty: false }, against: 'kou', aim: 25 },
];

function parseLines<Line>(text: string): Line[] {
  return text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line) as Line);
}

function seriesOf(model: ModelName): Series[] {
  return parseLines<{ model: string; series: Series & { step: number } }>(readFileSync(CASES, 'utf8'))
    .filter((entry) => entry.model === model)
    .map(({ series }) => ({ ...series, time: Float64Array.from(series.equity, (_, row) => row * series.step) }));
}

/** With FIRMVALUE_MODEL set, times that model alone and leaves the slow baseline out. */
export async function measure(): Promise<Figure[]> {
  const only = process.env.FIRMVALUE_MODEL;
  const printed = only ? undefined : runPeer('The SciPy baseline', PYTHON, [BASELINE, CASES]);
  const baseline = printed === undefined ? undefined : parseLines<{ model: string; seconds: number }>(printed);
  const figures: Figure[] = [];
  for (const { options, against, aim } of CONTESTS.filter(({ options }) => !only || options.model === only)) {
    const series = seriesOf(against);
    const seconds = await secondsPerCall(() => {
      for (const firm of series) {
        const { status, message } = library.fit(firm, options);
        if (status !== 'ok') throw new Error(`${options.model}: ${message}`);
      }
    });
    const peerSeconds = baseline?.filter(({ model }) => model === against).reduce((sum, fit) => sum + fit.seconds, 0);
    figures.push({
      name: `\`${options.model}\` fit without priors, 254 days of constant debt`,
      value: seconds / series.length,
      unit: 's',
      peer: { name: `SciPy's ${against} fit`, value: peerSeconds && peerSeconds / series.length },
      aim,
    });
  }
  return figures;
}
