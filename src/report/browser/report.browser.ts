/** The script of every page. */
import { element, heading, NO_FIRM } from '../markup.js';
import type { Child } from '../page.js';
import { about, omissionsNotice } from './about.js';
import { chosen, chosenAmong, hashWith, remember } from './address.js';
import { drawCharts } from './chart.js';
import { firmPage } from './firm.js';
import { page } from './page-data.js';
import { fill, render } from './render.js';
import './style.css';
import { universePage } from './universe.js';
import { nameLike } from './views.js';

const main = document.createElement('main');
const { scores } = page;
/** The reader's scroll position and focused link on the first page before opening a firm, by URL. */
const places = new Map<string, { scroll: number; link: number }>();

function content(firm: string): Child {
  const omitted = omissionsNotice(page);
  if (!scores) return [heading(page.title, page.provenance.inputs[0]?.name), omitted, page.body];
  const labels = scores.views.map(({ label }) => label);
  const view = scores.views[chosenAmong('view', labels, scores.mainView)];
  return firm ? firmPage(scores.views, view, firm, omitted) : universePage(scores.views, view, omitted, page.body);
}

/** All that is shown follows from the address. */
function draw(): void {
  const firm = scores ? nameLike(scores.views, chosen('firm')) : '';
  fill(main, content(firm));
  // The search of all firms stands at the top of the page.
  main.querySelector('.universe .controls')?.prepend(...main.querySelectorAll('#all-firms input'));
  document.title = firm ? `${firm} · ${page.title}` : page.title;
  drawCharts();
}

function focusOn(target: HTMLElement | null): void {
  if (target && target.tabIndex < 0) target.tabIndex = -1;
  target?.focus({ preventScroll: true });
}

/** The page draws itself again, and keeps its scroll position and the focus. */
function followChooser({ target }: Event): void {
  if (!(target instanceof HTMLSelectElement && target.closest('.controls'))) return;
  const scroll = scrollY;
  const label = document.activeElement?.ariaLabel;
  remember({ [target.name]: target.value });
  draw();
  const same = [...main.querySelectorAll('select')].find(({ ariaLabel }) => ariaLabel === label);
  focusOn(same ?? main.querySelector('h1'));
  scrollTo(0, scroll);
}

function followLink({ oldURL }: HashChangeEvent): void {
  const keyOf = (hash: string): string => hashWith({ ...NO_FIRM, period: '', explain: '' }, hash);
  const links = (): HTMLElement[] => [...main.querySelectorAll('a')];
  const wasFirm = main.querySelector('nav') !== null;
  const link = links().indexOf(document.activeElement as HTMLElement);
  if (!wasFirm) places.set(keyOf(new URL(oldURL).hash), { scroll: scrollY, link });
  draw();
  const place = wasFirm && !chosen('firm') ? places.get(keyOf(location.hash)) : undefined;
  const list = place ? null : main.querySelector<HTMLElement>('section:has(.filtered)');
  focusOn(links()[place?.link ?? -1] ?? list ?? main.querySelector('h1'));
  scrollTo(0, place?.scroll ?? 0);
  list?.scrollIntoView();
}

/** The URL's fragment holds the reader's choices, so the link that skips the header must not change it. */
function skipHeader(event: Event): void {
  event.preventDefault();
  const target = main.querySelector<HTMLElement>('#all-firms') ?? main.querySelector<HTMLElement>('header + *');
  focusOn(target);
  target?.scrollIntoView();
}

const skipText = scores ? "Skip to all firms, or to this firm's figures" : 'Skip to the findings';
const skip = render(element('a', { class: 'skip' }, skipText));
skip.onclick = skipHeader;
document.body.append(skip, main, render(about(page)));
history.scrollRestoration = 'manual';
draw();
main.querySelector('section:has(.filtered)')?.scrollIntoView();
main.addEventListener('change', followChooser);
// A search hides the charts, and clearing it shows them.
main.addEventListener('input', drawCharts);
addEventListener('hashchange', followLink);
addEventListener('resize', drawCharts);
matchMedia('print').addEventListener('change', drawCharts);
