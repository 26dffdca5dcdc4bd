/** The move between two dates of a firm's history, in the shape of its latest move. */
import { FACTORS, type History, type HistorySteps } from '../score-page/types.js';
import type { FirmScore } from './scores.js';

/** `from` and `to` are places in the history. The parts are the sums of those of the steps between. */
export function moveBetween(
  score: FirmScore,
  { days, debt }: History,
  series: History['series'][number],
  steps: HistorySteps,
  from: number,
  to: number,
): FirmScore {
  const taken = steps.parts.filter((_, at) => at > from && at <= to && Number.isFinite(series.dd[at]));
  const isSplit = taken.every((parts) => parts.length > 0);
  const columns = {
    day: days,
    debt,
    dd: series.dd,
    pd: series.pd,
    pdForecast: series.pdForecast,
    equity: steps.equity,
    assetVol: steps.assetVol,
    drift: steps.drift,
    rate: steps.rate,
  };
  const fields = Object.entries(columns).flatMap(([name, values]) => [
    [name, values[to] ?? NaN],
    [`previous${name[0].toUpperCase()}${name.slice(1)}`, values[from] ?? NaN],
  ]);
  const parts = FACTORS.map((factor, at) => [
    `${factor}Part`,
    isSplit ? taken.reduce((total, step) => total + step[at], 0) / 1000 : NaN,
  ]);
  const words = { ...score.words, unsplit: isSplit ? undefined : 'unsolved' };
  return {
    ...Object.fromEntries([...fields, ...parts]),
    name: score.name,
    change: series.dd[to] - series.dd[from],
    words,
  };
}
