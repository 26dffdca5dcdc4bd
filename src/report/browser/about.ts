/** What made the page, and what it leaves out. */
import { counted } from '../numbers.js';
import type { InputFile, Page } from '../page.js';
import { box, bullets, element, note, type Child } from './dom.js';

const READING =
  "PD is the model's probability of default within the horizon, not an observed default rate. Under 0.01% it is written as a plain probability: 1.0e-6 is one in a million. The distance to default is the same figure in standard deviations of a normal law, so lower is riskier. Debt is the default point.";

function describeInput({ role, name, file }: InputFile): string {
  return `${role}: ${name}${file ? ` (${counted(file.bytes, 'byte')}, modified ${file.modified})` : ''}`;
}

export function omissionsNotice({ omissions }: Page): Child {
  return (
    omissions.length > 0 &&
    box('notice', element('strong', {}, 'Left out to keep this page small and quick. '), omissions.join(' '))
  );
}

export function about({ provenance, notes, scores }: Page): HTMLElement {
  const { version, made, command, defaults, inputs } = provenance;
  const entries: [string, Child][] = [
    ['Made', `${made}, by firmvalue ${version}`],
    ['Command', element('code', {}, command)],
    ['Defaults', defaults !== '' && element('code', {}, defaults)],
    ['Inputs', bullets(inputs.map(describeInput))],
    ['Notes', bullets(notes)],
  ];
  const list = entries.map(([term, text]) => text !== false && [element('dt', {}, term), element('dd', {}, text)]);
  return element(
    'footer',
    {},
    element('h2', {}, 'About this report'),
    scores && note(READING),
    element('dl', {}, list),
  );
}
