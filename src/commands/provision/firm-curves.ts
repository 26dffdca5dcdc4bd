/** What the scores say of a book's firms: their curves under the weighted scenarios, and their PDs at origination. */
import { groupRows, isPresent, sum } from '../../core/stats/samples.js';
import { countUpTo } from '../../dates.js';
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { requiredRole } from '../../panel/table-roles.js';
import { BASE_SHOCK } from '../../score/base-shock.js';
import { listSome, present, quote } from '../../wording.js';
import type { Book } from '../portfolio/book.js';
import { openPds, readScorePds, type FirmPds, type ScorePds } from '../portfolio/score-pds.js';
import { PdCurve, type Scenario } from './expected-loss.js';
import type { ProvisionSettings } from './options.js';
import { ORIGINATION_DATE } from './read-loans.js';

/** `fault` says why the firm has no curve. */
export interface FirmCurve {
  curve?: PdCurve;
  fault?: string;
  isStale?: boolean;
  isDefaulted?: boolean;
}

export interface WeightedScenarios {
  description: string;
  curveOf(firm: string): FirmCurve;
  /** The cautions about the firms for which `curveOf` has been called so far. */
  cautions(): string[];
}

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

function fallOf({ horizons, pds }: FirmPds): string | undefined {
  const at = pds.findIndex((pd, place) => place > 0 && pd < pds[place - 1]);
  return at < 0 ? undefined : `its cumulative PD falls from horizon ${horizons[at - 1]} to ${horizons[at]}`;
}

export function weighScenarios(scores: ScorePds, weights: Weights): WeightedScenarios {
  const latest = weights.map(([shock]) => scores.latest(shock, 'weights'));
  const withoutFirstYear = new Set<string>();

  function curveOf(firm: string): FirmCurve {
    const scenarios: Scenario[] = [];
    const state = { isStale: false, isDefaulted: false };
    for (const [at, [shock, weight]] of weights.entries()) {
      const found = latest[at](firm);
      const fault = found.fault === undefined ? fallOf(found) : found.fault;
      if (found.fault !== undefined || fault !== undefined)
        return { fault: shock === BASE_SHOCK ? fault : `under ${quote(shock)}, ${fault}` };
      scenarios.push({ weight, horizons: found.horizons, pds: found.pds });
      if (found.horizons[0] > 1) withoutFirstYear.add(firm);
      state.isStale ||= found.isStale;
      state.isDefaulted ||= found.isDefaulted;
    }
    return { curve: new PdCurve(scenarios), ...state };
  }

  const shares = weights.map(([shock, weight]) => `${quote(shock)} ${percent(weight)}`).join(', ');
  const unweighted = scores.shocks.filter((shock) => !weights.some(([other]) => other === shock));
  return {
    description: `The PDs are ${scores.description}${scores.shocks.length > 1 ? `, weighted ${shares}` : ''}.`,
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
export async function fillOriginationPds(book: Book, pds: Float64Array, options: ProvisionSettings): Promise<void> {
  if (options.origination === undefined) return;
  const days = await book.table.dates(requiredRole(book.table, book.header(ORIGINATION_DATE), ORIGINATION_DATE.name));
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
