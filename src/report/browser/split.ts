/** Why one firm's forecast moved, or on request its distance to default. */
import { FACTORS } from '../../score/changes/split.js';
import { COLOURS } from '../charts.js';
import * as format from '../format.js';
import { box, conclusion, note, section } from '../markup.js';
import type { Child, Figure } from '../page.js';
import type { DatedScore, FirmScore, View } from '../score-page/types.js';
import { groupedTable, textColumn } from '../tables.js';
import { choice } from './address.js';
import { CAN_SPLIT, chooseMeasure, FORECAST, moveOf, reasonFor, shownCauses, type Measure, type Move } from './move.js';
import type { Entry } from './views.js';

/** Smaller parts all show as 0.000. */
const LEAST_DRAWN_PART = 0.0005;
const AT_BOUNDS = 'The inputs that moved are past the limits at which the forecast caps them';

function waterfall(measure: Measure, move: Move, parts: number[]): Figure {
  const { causes, isLog, text, value } = measure;
  let level = value(move.before);
  const steps = shownCauses(measure, [move]).map((at) => {
    const from = level;
    level = isLog ? level * Math.exp(parts[at]) : level + parts[at];
    const colour = parts[at] > 0 === isLog ? COLOURS.riskier : COLOURS.safer;
    return {
      name: causes[at].name,
      from,
      to: level,
      colour,
      right: Math.max(from, level),
      text: format.signed(3)(parts[at]),
    };
  });
  const ends = Object.entries({ Before: move.before, After: move.after }).map(([name, score]) => {
    return { name, to: value(score), right: value(score), text: text(value(score)) };
  });
  const names = ['Before', ...steps.map(({ name }) => name), 'After'];
  const levels = [ends[0], ...steps].map(({ to }, at) => ({ to, name: names[at], next: names[at + 1] }));
  const label = { x: 'right', y: 'name', text: 'text', textAnchor: 'start', dx: 8 };
  const scale = isLog ? { type: 'log', label: `${measure.name}, log scale`, ticks: [] } : { label: measure.name };
  return {
    title: `From the earlier ${measure.noun} to the later`,
    height: 50 + 28 * names.length,
    plot: {
      marginLeft: 86,
      marginRight: 56,
      marginTop: 8,
      x: { ...scale, grid: true, inset: 10 },
      y: { domain: names, label: null, tickSize: 0, padding: 0.3, type: 'band' },
    },
    marks: [
      ['link', levels, { x: 'to', y1: 'name', y2: 'next', stroke: COLOURS.muted, strokeWidth: 1 }],
      ['barX', steps, { x1: 'from', x2: 'to', y: 'name', fill: 'colour' }],
      ['text', steps, label],
      ['dot', ends, { x: 'to', y: 'name', r: 4.5, fill: COLOURS.ink }],
      ['text', ends, { ...label, fontWeight: 600 }],
    ],
    numbers: [['After', measure.name], ...levels.map(({ name, to }) => [name, text(to)])],
  };
}

function inputsTable(measure: Measure, move: Move): Child {
  const { before, after, parts, total } = move;
  const causes = shownCauses(measure, [move]).map((at) => ({ ...measure.causes[at], part: parts?.[at] ?? NaN }));
  const result = { name: measure.name, text: (score: DatedScore) => measure.text(measure.value(score)), part: total };
  const dates = before.day < after.day ? [before.day, after.day].map(format.date) : ['Before', 'After'];
  const groups = [causes, [result]].map((rows) => ({ rows }));
  return groupedTable(groups, [
    textColumn('Input', 'name'),
    textColumn(dates[0], ({ text }) => text(before), ''),
    textColumn(dates[1], ({ text }) => text(after), ''),
    textColumn('Part', ({ part }) => format.signed(3)(part), ''),
  ]);
}

/** A collapse in the price sends both estimates far off, and their effects on the distance then mostly cancel. */
function offsetCaution(parts: readonly number[], change: number): Child {
  const volatility = parts[FACTORS.indexOf('volatility')];
  const drift = parts[FACTORS.indexOf('drift')];
  const cancelled = Math.min(Math.abs(volatility), Math.abs(drift));
  if (!(volatility * drift < 0 && cancelled > Math.max(1, Math.abs(change)))) return undefined;
  const text = 'Volatility and drift largely cancel here, and come from the same prices. Read them together';
  return box('notice', `${text}: ${format.signed(3)(volatility + drift)}.`);
}

function forecastConclusion(move: Move): Child {
  const { before, after, total, parts } = move;
  if (Number.isNaN(total)) return undefined;
  const [from, to] = [before, after].map(({ pdForecast }) => format.forecast(pdForecast));
  const way = total > 0 ? 'rose' : 'fell';
  const moved = from === to ? `${way} slightly, and is still ${to}` : `${way} from ${from} to ${to}`;
  const reason = total === 0 && before.equity !== after.equity && parts ? AT_BOUNDS : reasonFor(move);
  return conclusion(`The forecast ${total === 0 ? `stayed at ${to}` : moved}.`, reason && ` ${reason}.`);
}

function explain(measure: Measure, move: Move, view: View): Child {
  const { parts, total } = move;
  const lack = CAN_SPLIT ? measure.lack : 'This browser does not run the WebAssembly that splits a move.';
  const method = `Each part is the effect of one input, averaged over every order of change. ${measure.remark(view)}`;
  const chart = parts?.some((part) => Math.abs(part) >= LEAST_DRAWN_PART) && waterfall(measure, move, parts);
  return [
    measure === FORECAST && forecastConclusion(move),
    box('grid', chart, inputsTable(measure, move)),
    measure !== FORECAST && parts && offsetCaution(parts, total),
    note(parts ? method : lack),
  ];
}

/** Any two dates of a history. At first they are those of the latest move, or of the last move before a default. */
function chooseDates({ dated = [], previous, detail }: FirmScore): [pair: DatedScore[], controls: Child] {
  const latest = previous && detail ? [previous, detail] : [];
  const known = [...dated, ...latest].filter(({ day, pd }) => !Number.isNaN(day + pd));
  const all = [...new Map(known.map((score) => [score.day, score])).values()].sort((a, b) => a.day - b.day);
  if (all.length < 3) return [latest, undefined];
  const solvent = all.findLastIndex(({ words }) => words.rating !== 'D');
  const last = solvent > 0 ? solvent : all.length - 1;
  const first = latest[1] === all[last] ? all.indexOf(latest[0]) : -1;
  const dates = all.map(({ day }) => format.date(day));
  const [from, fromChooser] = choice('From', 'from', dates, first < 0 ? last - 1 : first);
  const [to, toChooser] = choice('To', 'to', dates, last);
  return [all.filter((_, at) => at === from || at === to), [fromChooser, toChooser]];
}

export function splitSection({ view, score }: Entry): Child {
  const [[before, after], dateChoosers] = chooseDates(score);
  if (!before) return undefined;
  const [measure, measureChooser] = chooseMeasure(view.comparesForecasts || (view.hasForecast && !!dateChoosers));
  return section(
    `Why the ${measure.noun} moved`,
    box('controls below', dateChoosers, measureChooser),
    box('move', after ? explain(measure, moveOf(measure, before, after), view) : note('Choose two different dates.')),
  );
}
