/** What made the page, and what it leaves out. */
import { counted } from '../format.js';
import { box, bullets, element, note } from '../markup.js';
import type { Child, InputFile, Page, Tag } from '../page.js';

const READING =
  "A model's PD ranks firms, but is not a default rate. Under 0.01% it is written as a plain probability: 1.0e-6 is one in a million. The distance to default is the same figure in standard deviations of a normal law, so lower is riskier. Debt is the default point.";

const FORECAST =
  "The forecast PD is the chance of default within the horizon, fitted to observed defaults, and is 100% for a firm that is known to be in default, whose rating is D. Any other implied rating is the band of the higher of the one-year forecast and the PD through the cycle, which rests on the average equity of the window. It is not an agency's rating. For the built-in forecast, a year's realised defaults ran from 0.4 to 2.3 times the forecast.";

function describeInput({ role, name, file }: InputFile): string {
  return `${role}: ${name}${file ? ` (${counted(file.bytes, 'byte')}, modified ${file.modified})` : ''}`;
}

export function omissionsNotice({ omissions = [] }: Page): Child {
  return (
    omissions.length > 0 &&
    box('notice', element('strong', {}, 'Left out to keep this page small and quick. '), omissions.join(' '))
  );
}

export function about({ provenance, notes = [], scores, hasForecast }: Page): Tag {
  const { version, made, command, inputs } = provenance;
  const entries: [string, Child][] = [
    ['Made', `${made}, by firmvalue ${version}`],
    ['Command', element('code', {}, command)],
    ['Inputs', bullets(inputs.map(describeInput))],
    ['Notes', bullets(notes)],
  ];
  const list = entries.map(([term, text]) => text !== false && [element('dt', {}, term), element('dd', {}, text)]);
  return element(
    'footer',
    {},
    element('h2', {}, 'About this report'),
    hasForecast && note(FORECAST),
    scores && note(READING),
    element('dl', {}, list),
  );
}
