/**
 * The reader's choices are kept in the URL's fragment, by name, so that they survive a reload and a link works in
 * tomorrow's page.
 */
import { chooser, type Choices } from '../markup.js';
import type { Child } from '../page.js';

function choicesIn(hash: string): Choices {
  return Object.fromEntries(new URLSearchParams(hash.slice(1)));
}

/** Empty for a choice that was not made. */
export function chosen(name: string): string {
  return choicesIn(location.hash)[name] ?? '';
}

/** The position of the option that the URL holds under `name`, or else `usual`. */
export function chosenAmong(name: string, options: readonly string[], usual: number): number {
  const found = options.indexOf(chosen(name));
  return found < 0 ? usual : found;
}

/** The same, and the control that changes it. */
export function choice(label: string, name: string, options: readonly string[], usual: number = 0): [number, Child] {
  const at = chosenAmong(name, options, usual);
  return [at, chooser(label, name, options, at)];
}

export function hashWith(choices: Choices, hash: string = location.hash): string {
  const query = new URLSearchParams(Object.entries({ ...choicesIn(hash), ...choices }).filter(([, value]) => value));
  query.sort();
  return `#${query}`;
}

export function remember(choices: Choices): void {
  history.replaceState(null, '', new URL(hashWith(choices), location.href));
}

/** Adds the other choices to a link, as they are when it is followed. A count keeps only those that it depends on. */
export function keepChoices(anchor: HTMLAnchorElement): void {
  const own = choicesIn(anchor.hash);
  const refresh = (): void => {
    const isCount = anchor.className === 'count';
    anchor.href = isCount ? hashWith({ view: chosen('view'), level: chosen('level'), ...own }, '') : hashWith(own);
  };
  anchor.onclick = refresh;
  anchor.onfocus = refresh;
  refresh();
}
