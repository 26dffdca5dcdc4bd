/** The plain parts of a page. */
import { withFlags } from '../option-names.js';
import { grouped } from './format.js';
import type { Child, Tag, Variants } from './page.js';

/** The reader's choices, by their names in the page's address. An empty value takes its name out of the address. */
export type Choices = Record<string, string>;

/** The choices that lead from a firm's page back to the first page. */
export const NO_FIRM: Choices = { firm: '', from: '', to: '' };

export function element(tag: string, attributes: Tag['attributes'], ...children: Child[]): Tag {
  return { tag, attributes, children: children.length === 1 ? children[0] : children };
}

export function box(className: string, ...children: Child[]): Tag {
  return element('div', { class: className }, ...children);
}

export function span(className: string, ...children: Child[]): Tag {
  return element('span', { class: className }, ...children);
}

export function note(...children: Child[]): Tag {
  return element('p', { class: 'note' }, children);
}

export function section(title: string, ...children: Child[]): Tag {
  return element('section', {}, element('h2', {}, title), children);
}

export function heading(title: Child, subtitle: Child, ...controls: Child[]): Tag {
  const words = box('title', element('h1', {}, title), element('p', {}, subtitle));
  return element('header', {}, words, box('controls', controls));
}

export function tile(label: string, value: Child, remark: Child): Tag {
  return box('tile', span('label', label), span('value', value), span('remark', remark));
}

/** The findings that a page opens with, one on a line. Each is bold up to its first semicolon. */
export function conclusion(findings: string, ...after: Child[]): Tag {
  const lines = findings.split('\n').map((line, at) => {
    const [first, ...rest] = line.split(/(?=; )/);
    return [at > 0 && '\n\n', element('strong', {}, first), rest];
  });
  return element('p', { class: 'conclusion' }, lines, after);
}

/** Separates the items by commas. */
export function joined(items: readonly Child[]): Child {
  return items.map((item, at) => [at > 0 && ', ', item]);
}

export function bullets(items: readonly string[]): Child {
  const entries = items.map((item) => element('li', {}, item));
  return items.length > 0 && element('ul', {}, entries);
}

/** A command's notes, in small print. */
export function remarks(notes: readonly string[]): Child {
  return notes.map((text) => note(withFlags(text)));
}

/** A command's notes, in a box that stands out. */
export function cautions(notes: readonly string[]): Child {
  return notes.length > 0 && box('notice', bullets(notes.map(withFlags)));
}

/** Flags, statuses and alerts. */
export function tags(texts: readonly string[]): Child {
  const isAlert = (text: string): boolean => /^(default|lost|crossed|jumped|downgraded)/.test(text);
  return texts.map((text) => [span(isAlert(text) ? 'tag alert' : 'tag', text), ' ']);
}

/** A link that keeps the reader's other choices. */
export function link(choices: Choices, text: string, className?: string): Tag {
  return element('a', { href: `#${new URLSearchParams(choices)}`, class: className }, text);
}

/** A count that leads to its rows. It sets the table's `filters`, and clears the search and all other filters. */
export function countLink(count: number, filters: Choices, after: string = ''): Child {
  return count > 0 ? link(filters, grouped(count) + after, 'count') : `0${after}`;
}

/** A drop-down list that sets the choice `name` to one of the `values`, or nothing if there is only one. */
export function chooser(
  label: string,
  name: string,
  values: readonly string[],
  chosen: number,
  texts: readonly string[] = values,
): Child {
  const options = values.map((value, at) =>
    element('option', { value, selected: at === chosen ? '' : undefined }, texts[at]),
  );
  const select = element('select', { name, 'aria-label': label }, options);
  return values.length > 1 && element('label', {}, span('label', label), select);
}

/** A part of a page that follows a choice. `draw` gives it for one of the options, and places the control in it. */
export function variants(
  { label, name, options, usual }: Omit<Variants, 'contents'> & { label: string },
  draw: (at: number, control: Child) => Child,
): Variants {
  return { name, options, usual, contents: options.map((_, at) => draw(at, chooser(label, name, options, at))) };
}
