/** The columns and cells of tables of firms. */
import { COLOURS, floored, glyph, LEAST_PD } from './chart.js';
import { span, type Child } from './dom.js';
import * as format from './format.js';
import { firmLink } from './route.js';
import type { FirmScore, Scores, View } from './scores.js';
import { numberColumn, type Column } from './table.js';

export type FirmColumn = Column<FirmScore>;

const TREND = { dates: 24, width: 96, height: 20 };

/** A fall in the distance is a rise in risk. The arrow says so where the colour cannot. */
export function changeText(change: number, decimals: number = 2): Child {
  const text = format.signed(decimals)(change);
  if (!/[1-9]/.test(text)) return text;
  return change < 0 ? span('riskier', `▼ ${text}`) : span('safer', `▲ ${text}`);
}

/** A PD of 0 at a finite distance is only too small for a number. */
export function pdText(pd: number, dd: number): string {
  return pd === 0 && Number.isFinite(dd) ? '<1e-300' : format.probability(pd);
}

export function warnings({ words }: FirmScore): string[] {
  const all = [words.status === 'ok' ? '' : words.status, ...words.flags, words.isStale ? 'stale' : ''];
  return [...new Set(all)].filter(Boolean);
}

export function tags(texts: readonly string[]): Child {
  return texts.map((text) => [span(text.startsWith('default') ? 'tag alert' : 'tag', text), ' ']);
}

export function remarks(scores: Scores, score: FirmScore): string[] {
  const event = scores.events.get(score.firm);
  return [...(event === undefined ? [] : [`default ${format.date(event)}`]), ...warnings(score)];
}

function pdBar({ pd }: FirmScore): Child {
  const bar = span('bar');
  bar.style.width = `${100 * (1 - Math.log(floored(pd)) / Math.log(LEAST_PD))}%`;
  return span('track', bar);
}

function trend(distances: readonly number[] = []): Child {
  const recent = distances.filter(Number.isFinite).slice(-TREND.dates);
  if (recent.length < 2) return undefined;
  const [low, high] = [Math.min(...recent), Math.max(...recent)];
  const points = recent.map((dd, at) => {
    const height = high > low ? (high - dd) / (high - low) : 0.5;
    return `${(at * TREND.width) / (recent.length - 1)} ${1 + height * (TREND.height - 2)}`;
  });
  return glyph(TREND.width, TREND.height, `M${points.join('L')}`, { colour: COLOURS.muted });
}

/** A column that would be empty for every firm is undefined. */
export function firmColumns(scores: Scores, view: View): Record<string, FirmColumn | undefined> & { firm: FirmColumn } {
  const all = [...scores.of(view).values()];
  const ifAny = (test: (score: FirmScore) => boolean, column: FirmColumn): FirmColumn | undefined =>
    all.some(test) ? column : undefined;
  const optional = (title: string, value: (score: FirmScore) => number, text: format.Format): FirmColumn | undefined =>
    ifAny((score) => !Number.isNaN(value(score)), numberColumn(title, value, text, 'minor'));
  return {
    firm: { title: 'Firm', className: 'name', cell: ({ name }) => firmLink(name, view), sortKey: ({ name }) => name },
    date: optional('Date', ({ day }) => day, format.date),
    // The distance still orders PDs that round or underflow alike.
    pd: { title: 'PD', cell: ({ pd, dd }) => pdText(pd, dd), sortKey: ({ dd }) => -dd },
    bar: { title: '1e-12 to 100%', className: 'text minor', cell: pdBar },
    dd: numberColumn('Distance', ({ dd }) => dd, format.distance),
    change: ifAny(({ change }) => !Number.isNaN(change), {
      title: 'Change',
      cell: ({ change }) => changeText(change),
      sortKey: ({ change }) => change,
    }),
    trend: ifAny(({ firm }) => scores.histories.has(firm), {
      title: 'Recent distance',
      className: 'text minor',
      cell: ({ firm }) => trend(scores.histories.get(firm)?.series[view.at].dd),
    }),
    empirical: optional('Empirical PD', ({ pdEmpirical }) => pdEmpirical, format.probability),
    grade: ifAny(({ words }) => words.grade !== '', {
      title: 'Grade',
      className: 'text',
      cell: ({ words }) => words.grade,
      sortKey: ({ words, dd }) => (words.grade ? dd : NaN),
    }),
    leverage: optional('Debt / assets', ({ debt, asset }) => debt / asset, format.percent(0)),
    volatility: optional('Asset vol.', ({ assetVol }) => assetVol, format.percent(1)),
    remarks: ifAny((score) => remarks(scores, score).length > 0, {
      title: 'Status and flags',
      className: 'prose',
      cell: (score) => tags(remarks(scores, score)),
      sortKey: (score) => remarks(scores, score).join(),
    }),
  };
}
