/** The count of shares on each of a firm's filings, and the splits that lie between them. */
import { isLike, type FiledSplit } from '../join/splits.js';
import { firstOf, latest, type Fact, type Filing } from './facts.js';

export const COVER_COUNT = 'EntityCommonStockSharesOutstanding';
export const PUBLIC_FLOAT = 'EntityPublicFloat';
/** After a split, a filing gives these again for earlier periods, in the new shares. */
const RESTATED_COUNTS = [
  'WeightedAverageNumberOfSharesOutstandingBasic',
  'WeightedAverageNumberOfDilutedSharesOutstanding',
  'WeightedAverageNumberOfShareOutstandingBasicAndDiluted',
  'CommonStockSharesOutstanding',
  'WeightedAverageShares',
];
/** This tag is only a hint: filers date it by the announcement or by any period, and write 1 for 10 as 0.1 or as 10. */
const SPLIT_RATIO = 'StockholdersEquityNoteStockSplitConversionRatio1';

export const SHARE_TAGS: readonly string[] = [COVER_COUNT, PUBLIC_FLOAT, SPLIT_RATIO, ...RESTATED_COUNTS];

/** A smaller restatement is a correction, or a dividend in shares that hardly matters. */
const LEAST_SPLIT = 1.09;
/** Restated counts are rounded, and so miss the split's own ratio by up to this share. */
const ROUNDING = 0.01;
/** For this many days after a split, filings still restate periods that were last reported in the old shares. */
const DAYS_RESTATED = 400;
/** Buy-backs rarely take a count below this share of the one before. */
const LEAST_FALL = 0.7;
/** New issues may multiply the count by up to this factor in the quarter of a reverse split. */
const MOST_DILUTION = 5;

type ShareCount = Pick<Fact, 'end' | 'filed' | 'value'>;

/** The latest count of each filing. */
export function shareCounts(filings: readonly Filing[], tag: string): ShareCount[] {
  return filings.flatMap(({ filed, periods }) => {
    const counted = latest(periods.filter(({ values }) => firstOf(values, [tag]) > 0));
    // Of averages that end together, that of the shortest period is nearest to the count.
    const shortest = Math.max(...counted.map(({ start, end }) => start ?? end));
    return counted
      .filter(({ start, end }) => (start ?? end) === shortest)
      .map(({ end, values }) => ({ end: Math.min(end, filed ?? end), filed, value: firstOf(values, [tag]) }));
  });
}

/** The nearest simple ratio, such as 7 for 1 or 5 for 4, if the difference is mere rounding. */
function rounded(ratio: number): number {
  const larger = Math.max(ratio, 1 / ratio);
  const step = larger < 3 ? 0.25 : 1;
  const simple = Math.round(larger / step) * step;
  if (Math.abs(simple / larger - 1) > ROUNDING) return ratio;
  return ratio > 1 ? simple : 1 / simple;
}

/** For each filing, the ratios of the splits that it suggests. Restated counts come first, as they show the direction. */
function suggestedRatios(filings: readonly Filing[]): { day: number; ratio: number }[] {
  const known = new Map<string, number>();
  const restated: { day: number; ratio: number }[] = [];
  const stated: typeof restated = [];
  for (const { start, end, filed: day = end, values } of filings.flatMap(({ periods }) => periods)) {
    for (const [tag, value] of values) {
      if (tag === SPLIT_RATIO) stated.push({ day, ratio: value }, { day, ratio: 1 / value });
      if (!RESTATED_COUNTS.includes(tag)) continue;
      const key = `${tag} ${start} ${end}`;
      restated.push({ day, ratio: rounded(value / (known.get(key) ?? value)) });
      known.set(key, value);
    }
  }
  return [...restated, ...stated].filter(({ ratio }) => Math.abs(Math.log(ratio)) > Math.log(LEAST_SPLIT));
}

/**
 * A split is a step in the share count whose ratio a nearby filing confirms, by stating it or by restating earlier
 * counts. A step alone may be an issue of shares, and a restatement alone may be a change of scale.
 */
export function filedSplits(filings: readonly Filing[], all: readonly ShareCount[]): FiledSplit[] {
  const suggested = suggestedRatios(filings);
  const counts = all.filter(({ end }, at) => all.slice(0, at).every((earlier) => earlier.end <= end));
  const knownOn = (at: number): number => counts[at]?.filed ?? counts[at]?.end ?? Infinity;
  const splits: FiledSplit[] = [];
  for (let at = 1; at < counts.length; at++) {
    const step = counts[at].value / counts[at - 1].value;
    const ratios = suggested.filter(({ day }) => day >= knownOn(at - 1) && day <= knownOn(at + 1));
    // Restatements for an earlier split must not turn a later issue of the same size into a second split.
    const isRepeated = (ratio: number): boolean =>
      splits.some((split) => split.recounted >= knownOn(at) - DAYS_RESTATED && isLike(ratio, split.ratio));
    // A firm in distress often issues many shares in the quarter of a reverse split.
    const diluted = ratios.filter(({ ratio }) => step < LEAST_FALL && ratio < step && step < MOST_DILUTION * ratio);
    const found =
      ratios.find(({ ratio }) => isLike(step, ratio) && (ratio < 1 || !isRepeated(ratio))) ??
      diluted.sort((a, b) => b.ratio - a.ratio)[0];
    if (found) splits.push({ after: counts[at - 1].end, recounted: knownOn(at), ratio: found.ratio });
  }
  return splits;
}
