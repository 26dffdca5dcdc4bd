/** The columns of tables of firms. */
import { notchOf } from '../../core/forecast/ratings.js';
import { COLOURS, glyph } from '../charts.js';
import * as format from '../format.js';
import { box, span, tags } from '../markup.js';
import type { Child } from '../page.js';
import { changeText, firmLink, pdText } from '../score-page/cells.js';
import type { FirmScore, View } from '../score-page/types.js';
import { numberColumn, textColumn, type Column, type Columns } from '../tables.js';

const TREND = { dates: 24, width: 96, height: 20 };

export function warnings({ words }: FirmScore): string[] {
  return words.status === 'ok' || words.status === '' ? words.flags : [words.status, ...words.flags];
}

export function remarks(score: FirmScore): string[] {
  const { event, alerts } = score.words;
  return [...(event === undefined ? [] : [`default ${format.date(event)}`]), ...warnings(score), ...alerts];
}

function trend({ history }: FirmScore): Child {
  const recent = history?.dd.filter(Number.isFinite).slice(-TREND.dates) ?? [];
  if (recent.length < 2) return undefined;
  const low = Math.min(...recent);
  const high = Math.max(...recent);
  const points = recent.map((dd, at) => {
    const height = high > low ? (high - dd) / (high - low) : 0.5;
    return `${(at * TREND.width) / (recent.length - 1)} ${1 + height * (TREND.height - 2)}`;
  });
  return glyph(TREND.width, TREND.height, `M${points.join('L')}`, { colour: COLOURS.muted });
}

/** A column is shown only if some of the firms have something in it. */
export function firmColumns(view: View, firms: readonly FirmScore[], without?: 'moves' | 'trend'): Columns<FirmScore> {
  const optional = (column: Column<FirmScore>, sortKey = column.sortKey): Column<FirmScore> | false =>
    firms.some((score) => ![NaN, ''].includes(sortKey?.(score) ?? '')) && { ...column, sortKey };
  const nameCell = (score: FirmScore): Child => [
    firmLink(score.name),
    box('narrow', score.day < view.day && span('remark', format.date(score.day), ' '), tags(remarks(score))),
  ];
  const groupOf = ({ words }: FirmScore): string => words.group ?? '';
  const ofModel = view.hasForecast ? 'minor' : '';
  const changeColumn = textColumn<FirmScore>('Its change', ({ change }) => changeText(change), ofModel);
  return [
    { ...textColumn('Firm', nameCell, 'name'), sortKey: ({ name }) => name, risesFirst: true },
    optional({ ...textColumn(view.by ?? '', groupOf, 'prose minor'), risesFirst: true }, groupOf),
    firms.some(({ day }) => day < view.day) && numberColumn('Date', 'day', format.date, 'minor'),
    view.hasForecast && numberColumn('Forecast PD', 'pdForecast', format.forecast, 'leading'),
    without !== 'moves' && optional(numberColumn('Forecast before', 'previousPdForecast', format.forecast)),
    firms.some(({ words }) => words.rating) && {
      ...textColumn('Rating', ({ words }) => words.rating),
      sortKey: ({ words }) => notchOf(words.rating),
    },
    optional(numberColumn('Peers that are safer', 'peerRank', format.percent(0), 'minor')),
    // The distance still orders PDs that round or underflow alike.
    { title: view.hasForecast ? 'Model PD' : 'PD', className: ofModel, cell: pdText, sortKey: ({ dd }) => -dd },
    { ...numberColumn('Distance', 'dd', format.distance, ofModel), risesFirst: true },
    without !== 'moves' && optional({ ...changeColumn, risesFirst: true }, ({ change }) => change),
    without !== 'trend' && firms.some(({ history }) => history) && textColumn('Recent distance', trend, 'minor'),
    optional(numberColumn('Empirical PD', 'pdEmpirical', format.probability, 'minor')),
    firms.some(({ words }) => words.grade) && {
      ...textColumn('Grade', ({ words }) => words.grade),
      sortKey: ({ words, dd }) => (words.grade ? -dd : NaN),
    },
    optional(numberColumn('Debt / assets', 'leverage', format.percent(0), 'minor')),
    optional(numberColumn('Asset vol.', 'assetVol', format.percent(1), 'minor')),
    optional(
      textColumn('Flags and alerts', (score) => tags(remarks(score)), 'prose minor'),
      (score) => remarks(score).join(),
    ),
  ];
}
