import { ROOT, runPeer } from './measure.js';

export interface DailySeries {
  equity: Float64Array;
  debt: number;
  rate: number;
  maturity: number | Float64Array;
}

export interface DtdResult {
  secondsPerFit: number;
  sigmas: number[];
}

/** R's DtD on the given series, by our name for each method; undefined where R lacks it. */
export function runDtd(series: readonly DailySeries[]): Record<'kmv' | 'mle', DtdResult> | undefined {
  const line = (values: number | Float64Array): string => (typeof values === 'number' ? `${values}` : values.join(' '));
  const input = series.flatMap(({ equity, debt, rate, maturity }) => [equity, debt, rate, maturity].map(line));
  const output = runPeer("R's DtD", 'Rscript', [`${ROOT}bench/peers/dtd.R`], `${input.join('\n')}\n`);
  if (output === undefined) return undefined;
  const [kmv, mle] = output
    .trim()
    .split('\n')
    .map((printed) => {
      const [secondsPerFit, ...sigmas] = printed.trim().split(' ').slice(1).map(Number);
      return { secondsPerFit, sigmas };
    });
  return { kmv, mle };
}
