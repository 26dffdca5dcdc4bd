/** The script of every page. */
import { DATA_ELEMENT, type Page } from '../page.js';
import { deserialise } from '../transport.js';
import { about, omissionsNotice } from './about.js';
import { drawCharts } from './chart.js';
import { box, element, fill, heading, type Child } from './dom.js';
import { firmPage } from './firm.js';
import { lawSections } from './law.js';
import { portfolioSections } from './portfolio.js';
import { currentRoute } from './route.js';
import { Scores, type View } from './scores.js';
import { spreadsSections } from './spreads.js';
import './style.css';
import { trainingSections } from './training.js';
import { universePage } from './universe.js';
import { validationSections } from './validation.js';

const page = deserialise(document.getElementById(DATA_ELEMENT)?.textContent ?? '') as Page;
const main = element('main', {});

function otherSections({ training, validation, spreads, law, portfolio }: Page): Child {
  const test = validation && validationSections(validation);
  return [
    training ? trainingSections(training, test) : test,
    spreads && spreadsSections(spreads),
    law && lawSections(law),
    portfolio && portfolioSections(portfolio),
  ];
}

/** The first page is kept while a firm is open, so that its search, order and place are there on the way back. */
function followAddress(scores: Scores): void {
  let universe: { view: View; root: HTMLElement; scroll: number } | undefined;
  const show = (): void => {
    const { view, firm } = currentRoute(scores);
    const focused = document.activeElement?.closest('select')?.ariaLabel;
    if (universe?.root.isConnected) universe.scroll = scrollY;
    if (firm === undefined && universe?.view !== view) {
      universe = {
        view,
        root: box('universe', universePage(scores, view, omissionsNotice(page)), otherSections(page)),
        scroll: 0,
      };
    }
    fill(main, firm === undefined ? universe?.root : firmPage(scores, view, firm, omissionsNotice(page)));
    document.title = firm === undefined ? page.title : `${firm} · ${page.title}`;
    drawCharts();
    [...main.querySelectorAll('select')].find(({ ariaLabel }) => ariaLabel === focused)?.focus();
    scrollTo(0, firm === undefined ? (universe?.scroll ?? 0) : 0);
  };
  history.scrollRestoration = 'manual';
  addEventListener('hashchange', show);
  show();
}

document.body.append(main, about(page));
if (page.scores) {
  followAddress(new Scores(page.scores));
} else {
  fill(main, heading(page.title, page.provenance.inputs[0].name), omissionsNotice(page), otherSections(page));
  drawCharts();
}
addEventListener('resize', drawCharts);
matchMedia('print').addEventListener('change', drawCharts);
