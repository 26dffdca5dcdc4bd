/** Finds the changes that each shock makes to each window, from the rules that cover its firm. */
import type { ShockChanges } from '../../core/models/shock.js';
import { groupBy } from '../../core/stats/samples.js';
import { looseName, spellingKey } from '../../panel/join/keys.js';
import { oncePer, remembered } from '../../remember.js';
import { scoreColumns } from '../score-columns.js';
import type { BatchScores } from '../scores.js';
import type { Stress } from './stress-plan.js';

/** A window that the shock does not cover has undefined. */
export type ChangesByWindow = (ShockChanges | undefined)[];

/** The positions of the rules by the firm that they name, as every firm may have one. The others are under undefined. */
const rulesByFirm = oncePer(({ rules }: Stress) =>
  groupBy(rules.keys(), (at) => ('firm' in rules[at].scope ? looseName(rules[at].scope.firm) : undefined)),
);

/** The shocks come in output order. The positions of the rules that match a firm are added to `used`. */
export function changesByShock(scores: BatchScores, stress: Stress, used: Set<number>): Map<string, ChangesByWindow> {
  const { names, rules } = stress;
  const { windows } = scores;
  const byFirm = rulesByFirm(stress);
  const columns = scoreColumns(scores.plan);
  const cellsOf = remembered((field: string) => columns.find(({ name }) => name === field)?.read(scores, 0) ?? []);
  const keyOf = remembered(spellingKey);
  const matches = (cell: unknown, wanted: string): boolean =>
    typeof cell === 'string' ? keyOf(cell) === keyOf(wanted) : cell === Number(wanted);
  const found = new Map(names.map((name): [string, ChangesByWindow] => [name, windows.map(() => undefined)]));
  windows.forEach(({ firm, isScored }, window) => {
    // A rule that spells the name exactly excludes those whose name a spreadsheet could have altered.
    const name = scores.firms.names[firm];
    const alike = byFirm.get(looseName(name)) ?? [];
    const exact = alike.filter((at) => rules[at].scope.firm === name);
    for (const at of [...(byFirm.get(undefined) ?? []), ...(exact.length > 0 ? exact : alike)]) {
      const { shock, scope, changes } = rules[at];
      const covers = (field: string): boolean => isScored && matches(cellsOf(field)[window], scope[field]);
      if (!Object.keys(scope).every(covers)) continue;
      used.add(at);
      const own = found.get(shock) as ChangesByWindow;
      own[window] = own[window] ? { ...own[window], ...changes } : changes;
    }
  });
  return found;
}
