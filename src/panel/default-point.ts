/** Makes the default point from whichever debt columns a file has. */
import type { Offer } from './layout/layout.js';
import type { Role } from './layout/vendors.js';
import { DEFAULT_LONG_WEIGHT, type PanelOptions } from './options.js';

/** `first` counts in full. Long debt is the column `long`, or what `total` holds beyond `first`. */
export interface Recipe {
  first: Role;
  long?: Role;
  total?: Role;
  other?: Role;
  /** The sum of `first` and `long`, which shows either of them where it is blank. */
  whole?: Role;
}

/** The best first. */
const RECIPES: Recipe[] = [
  { first: 'debt' },
  { first: 'short_debt', long: 'long_debt', whole: 'total_debt' },
  { first: 'current_liabilities', long: 'noncurrent_liabilities', whole: 'total_liabilities' },
  { first: 'current_liabilities', long: 'long_debt' },
  { first: 'short_debt', long: 'noncurrent_liabilities' },
  { first: 'short_debt', total: 'total_debt' },
  { first: 'current_liabilities', total: 'total_liabilities' },
  { first: 'total_debt' },
  { first: 'total_liabilities' },
  { first: 'short_debt' },
  { first: 'current_liabilities' },
];

const DEBT_ROLES = new Set<Role>([...RECIPES.flatMap(rolesOf), 'other_debt']);

export function isDebtRole(role: Role): boolean {
  return DEBT_ROLES.has(role);
}

export function rolesOf({ first, long, total, other }: Recipe): Role[] {
  return [first, long, total, other].filter((role) => role !== undefined);
}

/** The best recipe among those that use most of what the user named or weighted. */
export function chooseRecipe(
  offer: Pick<Offer, 'has' | 'isNamed'>,
  options: PanelOptions,
  hasWhole: Offer['has'] = offer.has,
): Recipe | undefined {
  const isWeighted = options.longWeight !== undefined || Boolean(options.otherWeight);
  const merit = (recipe: Recipe): number =>
    2 * rolesOf(recipe).filter(offer.isNamed).length + Number(isWeighted && rolesOf(recipe).length > 1);
  const [best] = RECIPES.filter((recipe) => rolesOf(recipe).every(offer.has)).sort((a, b) => merit(b) - merit(a));
  const addsOther =
    best && options.otherWeight && offer.has('other_debt') && !/^(?:debt$|total)/.test(best.total ?? best.first);
  if (!best) return undefined;
  const whole = best.whole && hasWhole(best.whole) ? best.whole : undefined;
  return { ...best, whole, other: addsOther ? 'other_debt' : undefined };
}

export interface DefaultPoint {
  /** The columns that `combine` takes, in order. One that is not used repeats the first. */
  roles: [Role, Role, Role, Role];
  /** The first column is the default point as it stands. */
  isPlain: boolean;
  /** NaN where a part is missing. A negative part is returned as it is, lest the others hide it. */
  combine(first: number, second: number, other: number, whole: number): number;
  /** Given the name of each role's column. */
  describe(nameOf: (role: Role) => string): string;
}

export function defaultPoint(recipe: Recipe, options: PanelOptions): DefaultPoint {
  const { longWeight = DEFAULT_LONG_WEIGHT, otherWeight = 0 } = options;
  const { first, long, total, other, whole } = recipe;
  const hasSecond = (long ?? total) !== undefined;
  return {
    roles: [first, long ?? total ?? first, other ?? first, whole ?? first],
    isPlain: !hasSecond && !other,
    combine(short, second, third, sum) {
      if (whole && Number.isNaN(short) && sum >= second) short = sum - second;
      if (whole && Number.isNaN(second) && sum >= short) second = sum - short;
      const longPart = hasSecond && longWeight > 0 ? second - (total ? short : 0) : 0;
      const otherPart = other ? third : 0;
      const least = Math.min(short, longPart, otherPart);
      return least < 0 ? least : short + longWeight * longPart + otherWeight * otherPart;
    },
    describe(nameOf) {
      const terms = [nameOf(first)];
      if (long) terms.push(`${longWeight} x ${nameOf(long)}`);
      if (total) terms.push(`${longWeight} x (${nameOf(total)} - ${nameOf(first)})`);
      if (other) terms.push(`${otherWeight} x ${nameOf(other)}`);
      const isShortAlone = !hasSecond && (first === 'short_debt' || first === 'current_liabilities');
      return `${terms.join(' + ')}${isShortAlone ? ' alone, as there is no long debt' : ''}`;
    },
  };
}
