/** Finding a firm in the page's views, and choosing among them. */
import { years } from '../format.js';
import { chooser } from '../markup.js';
import type { Child } from '../page.js';
import type { FirmScore, View } from '../score-page/types.js';

/** A firm's latest score in one view. */
export interface Entry {
  view: View;
  score: FirmScore;
}

export function entriesOf(views: readonly View[], firm: string): Entry[] {
  return views.flatMap((view) => view.firms.filter(({ name }) => name === firm).map((score) => ({ view, score })));
}

/** A firm's name as the scores spell it, from one in any case. */
export function nameLike(views: readonly View[], text: string): string {
  if (text === '' || entriesOf(views, text).length > 0) return text;
  return (
    views.flatMap(({ firms }) => firms).find(({ name }) => name.toLowerCase() === text.toLowerCase())?.name ?? text
  );
}

/** Every model and method at the horizon of this view. */
export function atSameHorizon(views: readonly View[], view: View): View[] {
  return views.filter(({ horizon }) => Object.is(horizon, view.horizon));
}

export function viewChoosers(views: readonly View[], view: View): Child {
  const among = (label: string, some: readonly View[], textOf: (one: View) => string): Child =>
    chooser(
      label,
      'view',
      some.map((one) => one.label),
      some.indexOf(view),
      some.map(textOf),
    );
  const ofModel = (name: string, some: readonly View[] = views): View[] => some.filter(({ key }) => key.name === name);
  const names = [...new Set(views.map(({ key }) => key.name))];
  const models = names.map((name) => ofModel(name, [...atSameHorizon(views, view), ...views])[0]);
  return [
    among('Model', models, ({ key }) => key.name),
    among('Horizon', ofModel(view.key.name), ({ horizon }) => years(horizon)),
  ];
}
