/** What the scores say of a book's firms: their curves under the weighted scenarios, and their PDs at origination. */
import { groupRows, isPresent, sum } from '../../core/stats/samples.js';
import { countUpTo } from '../../dates.js';
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { requiredRole } from '../../panel/table-roles.js';
import { BASE_SHOCK } from '../../score/base-shock.js';
import { listSome, present, quote } from '../../wording.js';
import { openPds, readScorePds, type FirmPds, type ScorePds } from '../portfolio/score-pds.js';
import { PdCurve } from './expected-loss.js';
import type { ProvisionSettings } from './options.js';
import type { LoanBook } from './read-loans.js';

export type Weights = [shock: string, weight: number][];

function percent(share: number): string {
  return `${Number((100 * share).toPrecision(12))}%`;
}

/** Checks that the weights add up to 1, and returns those above 0. */
export function checkWeights(weights: Readonly<Record<string, number>> = { [BASE_SHOCK]: 1 }): Weights {
  const total = sum(Object.values(weights));
  if (Math.abs(total - 1) <= 1e-9) return Object.entries(weights).filter(([, weight]) => weight > 0);
  const cause = `The shares in ${option('weights')} add up to ${percent(total)}`;
  const cure = `Make them add up to 100%, with any share of ${BASE_SHOCK} among them.`;
  throw new InputError(`${cause}. ${cure}`, 'invalid-value', 'weights');
}

function unlessFalling(found: FirmPds | string): FirmPds | string {
  if (typeof found === 'string') return found;
  const at = found.pds.findIndex((pd, place, pds) => place > 0 && pd < pds[place - 1]);
  return at < 0 ? found : `its cumulative PD falls from horizon ${found.horizons[at - 1]} to ${found.horizons[at]}`;
}

export interface WeightedScenarios {
  description: string;
  /** Gives a firm's curve, or says why it has none. */
  curveOf(firm: string): PdCurve | string;
  /** The cautions about the firms for which `curveOf` has been called so far. */
  cautions(): string[];
}

export function weighScenarios(scores: ScorePds, weights: Weights): WeightedScenarios {
  const latest = weights.map(([shock]) => scores.latest(shock, 'weights'));
  const shares = weights.map(([, weight]) => weight);
  const withoutFirstYear = new Set<string>();

  function curveOf(firm: string): PdCurve | string {
    const scenarios: FirmPds[] = [];
    for (const [at, [shock]] of weights.entries()) {
      const found = unlessFalling(latest[at](firm));
      if (typeof found === 'string') return shock === BASE_SHOCK ? found : `under ${quote(shock)}, ${found}`;
      scenarios.push(found);
      if (found.horizons[0] > 1) withoutFirstYear.add(firm);
    }
    return new PdCurve(scenarios, shares);
  }

  const weighted = weights.map(([shock, weight]) => `${quote(shock)} ${percent(weight)}`).join(', ');
  const unweighted = scores.shocks.filter((shock) => !weights.some(([other]) => other === shock));
  return {
    description: `The PDs are ${scores.description}${scores.shocks.length > 1 ? `, weighted ${weighted}` : ''}.`,
    curveOf,
    cautions: () =>
      present([
        unweighted.length > 0 && `No weight is given to ${listSome(unweighted)} (${option('weights')}).`,
        withoutFirstYear.size > 0 &&
          `The one-year PD is inferred from a longer one, and may be several times too high, for ${listSome([...withoutFirstYear])}. ` +
            `Score again with ${option('horizons', '1,2,3,4,5')}.`,
      ]),
  };
}

/** Gives each loan that lacks a PD at origination its firm's last one on or before the day that the loan was made. */
export async function fillOriginationPds(book: LoanBook, pds: Float64Array, options: ProvisionSettings): Promise<void> {
  if (options.origination === undefined) return;
  const days = await book.table.dates(requiredRole(book.table, book.header('origination_date'), 'origination_date'));
  const table = await openPds(options.origination, options.pd);
  const scores = await readScorePds(table, book.table, { ...options, asOf: undefined });
  const firms = await book.table.text(scores.link.from);
  const historyOf = scores.history();
  const lacking = [...pds.keys()].filter((row) => !isPresent(pds[row]) && isPresent(days[row]));
  for (const [firm, rows] of groupRows(lacking, firms)) {
    const history = historyOf(firm);
    for (const row of rows) pds[row] = history.pds[countUpTo(history.days, days[row]) - 1] ?? NaN;
  }
}
