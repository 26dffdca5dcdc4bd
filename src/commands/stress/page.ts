import { RATINGS } from '../../core/forecast/ratings.js';
import { groupRows, mean, quantile } from '../../core/stats/samples.js';
import { lastDay } from '../../dates.js';
import { option, withFlags } from '../../option-names.js';
import { namedColumn } from '../../panel/table-roles.js';
import { remembered } from '../../remember.js';
import { barChart, COLOURS } from '../../report/charts.js';
import * as format from '../../report/format.js';
import { box, conclusion, countLink, note, section, span, tags, variants } from '../../report/markup.js';
import { cutShort, shorten } from '../../report/numbers.js';
import type { Child, PageContent } from '../../report/page.js';
import { leadingPd } from '../../report/score-page/cells.js';
import { mainViewOf, viewsOf, WATCH, type ViewRows } from '../../report/score-page/views.js';
import {
  numberColumn,
  pagedTable,
  searchable,
  table,
  textColumn,
  type Column,
  type Columns,
} from '../../report/tables.js';
import { BASE_SHOCK } from '../../score/base-shock.js';
import type { ScoreRows } from '../../score/files/read-scores.js';
import { STRESS_LISTS, stressedFirms, type StressedFirm, type StressList } from './firms.js';

const MOST_SHOCKS = 24;
/** The limit for all views and shocks together. A firm's name, date and flags count as `CELLS_OF_FIRM` cells. */
const MOST_CELLS = 300_000;
const CELLS_OF_FIRM = 8;
/** The column that groups the firms, unless the caller names another. */
export const USUAL_GROUP = 'sector';
const WATCHED = `${format.roundProbability(WATCH.pd)} or more`;
const PAGE_ROWS = 50;

interface Shock {
  name: string;
  /** Its position among the shocks. */
  at: number;
  firmsIn(list: StressList): StressedFirm[];
  /** The rising PDs of the list `shocked`. */
  pds: Float64Array;
}

/** The columns of the scores that only the table of firms shows. */
interface Extras {
  day: number;
  by?: string;
  groups?: readonly string[];
  falls?: Float64Array;
  /** The PD that the falls aim at. A file of scores does not record it. */
  breakEven?: number;
}

function shockOf(name: string, at: number, firms: readonly StressedFirm[]): Shock {
  const firmsIn = remembered((list: StressList) => firms.filter(({ under }) => under[at].lists.includes(list)));
  return { name, at, firmsIn, pds: new Float64Array(firmsIn('shocked').map(({ under }) => under[at].pd)).sort() };
}

function countOf(list: StressList, shock: Shock, after?: string): Child {
  return countLink(shock.firmsIn(list).length, { shock: shock.name, show: list }, after);
}

/** Such as `equity −50% to −20%, rate +200 bp`. The sizes come from the rows, so that a stored file shows them too. */
function describeSizes({ at, firmsIn }: Shock, { equity, debt, rate, parameters, assetVol }: ScoreRows): string {
  const firms = firmsIn('shocked');
  const inputs = { equity, debt, volatility: parameters.sigma ?? assetVol, rate };
  const texts = Object.entries(inputs).flatMap(([input, values]) => {
    const [scale, unit] = input === 'rate' ? [format.BASIS_POINTS, '\u00a0bp'] : [100, '%'];
    const changeOf = (before: number, after: number): number =>
      input === 'rate' ? after - before : after / before - 1;
    const changes = firms.map(({ under }) => scale * changeOf(values[under[0].row], values[under[at].row]));
    const known = new Float64Array(changes.filter(Number.isFinite)).sort();
    const ends = [known[0], known.at(-1)].map((size = 0) => `${size > 0 ? '+' : ''}${format.general(size)}${unit}`);
    return known.some(Boolean) ? `${input} ${[...new Set(ends)].join(' to ')}` : [];
  });
  return texts.join(', ');
}

/** `worst` has the highest mean PD, and is `base` only if there is no other shock. */
function conclude({ hasForecast }: ViewRows, shocks: readonly Shock[], worst: Shock): Child {
  const { noun, text } = leadingPd(hasForecast);
  const [base] = shocks;
  const [from, to] = [base, worst].map(({ pds }) => mean(pds));
  const subject = `mean ${noun} of ${format.counted(base.pds.length, 'firm')}`;
  if (base.pds.length === 0) return conclusion('No firm has a current score to shock.');
  if (worst === base) return conclusion(`No shock was given. The ${subject} is ${text(from)}.`);
  const move = `from ${text(from)} to ${text(to)}`;
  const which = shocks.length > 2 ? `The hardest shock, ${worst.name},` : `The shock ${worst.name}`;
  const downgraded = countOf('downgraded', worst, worst.firmsIn('downgraded').length === 1 ? ' firm' : ' firms');
  return conclusion(
    to > from
      ? `${which} takes the ${subject} ${move}.`
      : `No shock raises the ${subject}. Under ${worst.name} it goes ${move}.`,
    hasForecast && [' It downgrades ', downgraded, '.'],
    [` The firms at ${WATCHED} go from `, countOf('at 1% or more', base), ' to ', countOf('at 1% or more', worst), '.'],
  );
}

function shocksSection({ hasForecast, rows }: ViewRows, shocks: readonly Shock[]): Child {
  const { noun, text } = leadingPd(hasForecast);
  const name = textColumn<Shock>('Shock', 'name', 'name');
  const count = (title: string, list: StressList): Column<Shock> => ({ title, cell: (shock) => countOf(list, shock) });
  const ratings = shocks.map(({ at, firmsIn }) => firmsIn('shocked').map(({ under }) => under[at].rating));
  const ratingColumn = (rating: string): Column<Shock> | false => {
    const counts = ratings.map((own) => own.filter((one) => one === rating).length);
    const cell = ({ name: shock, at }: Shock): Child => countLink(counts[at], { shock, show: 'shocked', rating });
    return counts.some(Boolean) && { title: rating, cell };
  };
  const key = { name: `Mean ${noun}`, colour: COLOURS.riskier };
  const colourOf = (at: number): string => (at === 0 ? COLOURS.pale : key.colour);
  const bars = { key, shares: shocks.map(({ pds }) => mean(pds)), colourOf };
  const names = shocks.map((shock) => shock.name);
  return section(
    'Shocks',
    note('Every firm counts alike. Firms that are stale or in default are left out. A count leads to its firms.'),
    table(shocks, [
      name,
      textColumn('Changes', (shock) => describeSizes(shock, rows), 'prose'),
      numberColumn(key.name, ({ pds }) => mean(pds), text),
      numberColumn('Median', ({ pds }) => quantile(pds, 0.5), text),
      count(`At ${WATCHED}`, 'at 1% or more'),
      hasForecast && count('Downgraded', 'downgraded'),
      shocks.some(({ firmsIn }) => firmsIn('without numbers').length > 0) &&
        count('Without numbers', 'without numbers'),
    ]),
    barChart({ title: `${key.name} by shock` }, names, { label: key.name, text }, [bars]),
    hasForecast && table(shocks, [name, ...RATINGS.map(ratingColumn)]),
  );
}

function breakEvenColumn(falls: Float64Array, breakEven: number | undefined): Column<StressedFirm> {
  const fallOf = ({ under: [{ row, pd }] }: StressedFirm): number =>
    pd >= 0 && Number.isNaN(falls[row]) ? Infinity : shorten(falls[row]);
  const text = (fall: number): string =>
    fall === 0 ? 'there already' : fall === Infinity ? 'no fall is enough' : format.percent(0)(fall);
  const level =
    breakEven === undefined ? withFlags(`the PD of ${option('breakEven')}`) : format.roundProbability(breakEven);
  return { ...numberColumn(`Fall in equity that takes the forecast to ${level}`, fallOf, text), risesFirst: true };
}

function firmsSection(view: ViewRows, firms: StressedFirm[], names: string[], usual: number, extras: Extras): Child {
  const { day, by, groups, falls, breakEven } = extras;
  const nameCell = ({ name, flags, under: [{ row }] }: StressedFirm): Child => {
    return [name, ' ', view.rows.day[row] < day && span('remark', format.date(view.rows.day[row]), ' '), tags(flags)];
  };
  const pdColumn = (title: string, at: number): Column<StressedFirm> => ({
    title,
    cell: ({ under: { [at]: own } }) => {
      const text = leadingPd(view.hasForecast).text(own.pd);
      return own.lists.includes('downgraded')
        ? [`${text} `, span('riskier', `${own.rating} ▼`)]
        : `${text} ${own.rating}`.trim();
    },
    sortKey: ({ under }) => shorten(under[at].pd),
  });
  const groupOf = ({ under }: StressedFirm): string => groups?.[under[0].row] ?? '';
  const columns: Columns<StressedFirm> = [
    { ...textColumn('Firm', nameCell, 'name'), sortKey: ({ name }) => name, risesFirst: true },
    by !== undefined && { ...textColumn(by, groupOf), sortKey: groupOf, risesFirst: true },
    ...names.map(pdColumn),
    !!falls && breakEvenColumn(falls, breakEven),
  ];
  const paged = pagedTable(firms, columns, PAGE_ROWS);
  const reading = note(view.hasForecast && '▼ marks a downgrade. ', 'A dash stands for no numbers.');
  const underShock = (at: number, control: Child): Child => [
    box('controls', control, reading),
    searchable(paged, firms, {
      prompt: 'Search firms',
      texts: ['name', groupOf, ({ flags, under }) => flags.concat(under[at].lists.slice(1)).join('\n')],
      filters: [
        ['Show', 'show', ({ under }) => under[at].lists, STRESS_LISTS],
        ['Rating', 'rating', ({ under }) => under[at].rating, RATINGS],
        ['Status or flag', 'flag', 'flags'],
        [by ?? 'Group', 'group', groupOf],
      ],
    }),
  ];
  const choice = { label: 'Filter under the shock', name: 'shock', options: names, usual };
  return section('Firms, the hardest hit first', variants(choice, underShock));
}

/** Undefined for scores that are not those of `stress`. */
export async function stressContent(
  rows: ScoreRows,
  options: { by?: string; breakEven?: number } = {},
): Promise<PageContent | undefined> {
  const { table } = rows;
  const members = groupRows(rows.firm.keys(), table.find('shock') ? await table.text('shock') : []);
  if (!members.has(BASE_SHOCK)) return undefined;
  const names = [...new Set([BASE_SHOCK, ...members.keys()])].slice(0, 1 + MOST_SHOCKS);
  const byShock = names.map((name) => viewsOf(rows, members.get(name)));
  const [bases] = byShock;
  const day = lastDay(rows.day);
  const falls = table.find('equity_fall') ? await table.numbers('equity_fall') : undefined;
  const by = options.by === undefined ? table.find(USUAL_GROUP) : namedColumn(table, options.by, 'by');
  const extras = { ...options, day, falls, by, groups: by === undefined ? undefined : await table.text(by) };
  const most = Math.floor(MOST_CELLS / (bases.length * (names.length + CELLS_OF_FIRM)));
  const labels = bases.map(({ label }) => label);
  const choice = { label: 'Model and horizon', name: 'view', options: labels, usual: mainViewOf(bases) };
  const body = variants(choice, (at, control) => {
    const view = bases[at];
    const alike = byShock.map((views) => views.find(({ label }) => label === view.label));
    const firms = stressedFirms(view, alike, day);
    const shocks = names.map((name, shock) => shockOf(name, shock, firms));
    const [worst = shocks[0]] = shocks.slice(1).sort((a, b) => mean(b.pds) - mean(a.pds));
    return [
      box('controls below', control),
      conclude(view, shocks, worst),
      note(!Number.isNaN(day) && `As of ${format.date(day)} · `, view.label),
      shocksSection(view, shocks),
      firmsSection(view, firms.slice(0, most), names, worst.at, extras),
    ];
  });
  const omissions = cutShort([...members.keys()].slice(1), MOST_SHOCKS, 'shocks');
  if (bases.some(({ tracks }) => tracks.size > most))
    omissions.push(`Only the ${format.grouped(most)} firms that are hit hardest are listed. The summaries cover all.`);
  return { title: 'Stress report', body, hasForecast: bases.some((view) => view.hasForecast), omissions };
}
