/** Credit default swaps: premiums in arrears, with the accrued premium and the protection paid at the default time. */
import { checkKeys, checkNumber, FINITE, wholeNumber, type Domain } from '../../checks.js';
import { InputError } from '../../errors.js';
import { findRoot } from '../roots.js';
import { byMaturity, checkQuotes, checkResult, checkSteps, levelAt, RECOVERY, type Steps } from './arguments.js';
import { expRemainder } from './remainders.js';
import type { CdsTerms, CdsValue, HazardCurve, Quotes } from './types.js';

const TERM_NAMES = ['rate', 'recovery', 'paymentsPerYear'];
const MATURITY: Domain = { accepts: (x) => x > 0 && x <= 1000, description: 'above 0 and at most 1000 years' };
/** A hazard this high means default within the hour. */
const HIGHEST_HAZARD = 1e4;
/** A relative gap between two spreads that rounding can explain. */
const ROUNDING = 1e-13;

interface Contract {
  forwards: Steps;
  recovery: number;
  paymentsPerYear: number;
}

function checkContract({ rate, recovery, paymentsPerYear }: CdsTerms): Contract {
  const flat = (level: number): Steps => ({ times: [Infinity], levels: [level] });
  const isCurve = typeof rate === 'object' && rate !== null;
  if (isCurve) checkKeys('the curve of rate', rate, ['times', 'forwards']);
  return {
    forwards: isCurve ? checkSteps(rate, 'forwards') : flat(checkNumber('rate', rate, FINITE)),
    recovery: checkNumber('recovery', recovery, RECOVERY),
    paymentsPerYear: checkNumber('paymentsPerYear', paymentsPerYear ?? 4, wholeNumber(1, 366)),
  };
}

/** Counted back from the maturity, so that only the first period can be short. */
function premiumDates(maturity: number, paymentsPerYear: number): number[] {
  const count = Math.ceil(maturity * paymentsPerYear);
  return Array.from({ length: count }, (_, at) => maturity - (count - 1 - at) / paymentsPerYear);
}

/** Exact, since the hazard and the forward rate are both flat between one date or knot and the next. */
function valueLegs(hazards: Steps, { forwards, recovery, paymentsPerYear }: Contract, maturity: number): CdsValue {
  const dates = new Set(premiumDates(maturity, paymentsPerYear));
  const knots = [...hazards.times, ...forwards.times].filter((time) => time < maturity);
  let start = 0;
  let accruesFrom = 0;
  let riskyDiscount = 1;
  let defaults = 0;
  let riskyAnnuity = 0;
  for (const end of [...new Set([...dates, ...knots])].sort((a, b) => a - b)) {
    const hazard = levelAt(hazards, end);
    const length = end - start;
    const decay = (hazard + levelAt(forwards, end)) * length;
    const weight = riskyDiscount * hazard * length;
    const meanDiscount = expRemainder(1, decay);
    defaults += weight * meanDiscount;
    riskyAnnuity += weight * ((end - accruesFrom) * meanDiscount - length * expRemainder(2, decay));
    riskyDiscount *= Math.exp(-decay);
    if (dates.has(end)) {
      riskyAnnuity += (end - accruesFrom) * riskyDiscount;
      accruesFrom = end;
    }
    start = end;
  }
  const protectionLeg = (1 - recovery) * defaults;
  return { parSpread: checkResult('par spread', protectionLeg / riskyAnnuity), protectionLeg, riskyAnnuity };
}

/** The premium at which a swap is worth nothing, and the value of its two legs. */
export function cdsSpread(params: HazardCurve & CdsTerms, swap: { maturity: number }): CdsValue {
  checkKeys('the parameters of cdsSpread', params, ['times', 'hazards', ...TERM_NAMES]);
  checkKeys('the swap', swap, ['maturity']);
  const hazards = checkSteps(params, 'hazards');
  return valueLegs(hazards, checkContract(params), checkNumber('maturity', swap.maturity, MATURITY));
}

function nextHazard({ times, levels }: Steps, contract: Contract, maturity: number, spread: number): number {
  const parAt = (hazard: number): number =>
    valueLegs({ times: [...times, maturity], levels: [...levels, hazard] }, contract, maturity).parSpread;
  const refuse = (reason: string): InputError =>
    new InputError(`No hazard gives the spread ${spread} at maturity ${maturity}: ${reason}.`, 'inconsistent-quotes');
  const least = parAt(0);
  if (least > spread * (1 + ROUNDING)) {
    throw refuse(`the shorter quotes alone imply ${least.toPrecision(4)}. Check the quotes, or leave this one out`);
  }
  if (least >= spread) return 0;
  let high = (2 * spread) / (1 - contract.recovery);
  while (high < HIGHEST_HAZARD && parAt(high) < spread) high *= 4;
  const hazard = parAt(high) < spread ? NaN : findRoot((trial) => parAt(trial) - spread, 0, high);
  if (hazard >= 0) return hazard;
  throw refuse('even certain default pays too little. Check that spreads are decimals, or lower the recovery');
}

/** The piecewise hazards, with a knot at each maturity, under which every quoted par spread is met. */
export function bootstrapHazards(quotes: Quotes & CdsTerms): { times: number[]; hazards: number[] } {
  checkKeys('the quotes', quotes, ['maturities', 'spreads', ...TERM_NAMES]);
  const contract = checkContract(quotes);
  const curve: Steps = { times: [], levels: [] };
  for (const { maturity, spread } of byMaturity(checkQuotes(quotes))) {
    curve.levels.push(nextHazard(curve, contract, checkNumber('each of maturities', maturity, MATURITY), spread));
    curve.times.push(maturity);
  }
  return { times: curve.times, hazards: curve.levels };
}
