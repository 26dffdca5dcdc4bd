/** Turns the plain data of a page into the browser's nodes. */
import type { Child, Tag } from '../page.js';
import { chosenAmong, keepChoices } from './address.js';
import { renderFigure } from './chart.js';
import { renderPagedTable } from './paged-table.js';

export function fill<Parent extends Element>(parent: Parent, child: Child): Parent {
  parent.replaceChildren(...nodesOf(child));
  return parent;
}

export function render({ tag, attributes, children }: Tag): HTMLElement {
  const namespace = tag === 'svg' || tag === 'path' ? 'http://www.w3.org/2000/svg' : 'http://www.w3.org/1999/xhtml';
  const made = document.createElementNS(namespace, tag) as HTMLElement;
  for (const [name, value] of Object.entries(attributes)) if (value !== undefined) made.setAttribute(name, `${value}`);
  if (made instanceof HTMLAnchorElement) keepChoices(made);
  return fill(made, children);
}

function nodesOf(child: Child): (Node | string)[] {
  if (!child) return [];
  if (typeof child === 'string') return [child];
  if ('tag' in child) return [render(child)];
  if ('plot' in child) return [renderFigure(child)];
  if ('columns' in child) return [renderPagedTable(child)];
  if ('contents' in child) return nodesOf(child.contents[chosenAmong(child.name, child.options, child.usual)]);
  return child.flatMap(nodesOf);
}

/**
 * A table that is too wide for its place would cut a number at the edge. It is set smaller, and if that is not enough,
 * each row becomes a block of labelled cells.
 */
export function fitTables(root: ParentNode): void {
  const frames = [...root.querySelectorAll('.scroller')];
  for (const { classList } of frames) classList.remove('tight', 'stacked');
  for (const step of ['tight', 'stacked']) {
    const wide = frames.filter(({ scrollWidth, clientWidth }) => scrollWidth > clientWidth);
    for (const { classList } of wide) classList.add(step);
  }
}
