/** One firm's forecast: its curve, its rating and its indicative spread. */
import { cdsSpread } from '../curves/cds.js';
import { normalCdf, normalQuantile } from '../kernel/portfolio-kernel.js';
import { builtInCurve, BUILT_IN_YEARS } from './built-in.js';
import { cumulativePd, type ForecastCurve } from './curve.js';
import { cushionOf, type ForecastBasis, type ForecastInputs } from './inputs.js';
import { impliedRating, throughCyclePd, type ImpliedRating } from './ratings.js';

/** The built-in forecast from the market alone, or with accounts too; or a model that the user trained. */
export type ForecastTier = 'market' | 'accounts' | 'trained';

export interface Forecast {
  /** For `cumulativePd`, up to the horizon that it was made for. */
  curve: ForecastCurve;
  tier: ForecastTier;
  /** NaN under a trained model, for a row that has no built-in forecast. */
  pdThroughCycle: number;
  rating: ImpliedRating;
  /** NaN unless a rule was given. */
  cdsSpread: number;
}

export interface CdsRule {
  /** Each PD's normal quantile is raised by this times the square root of the horizon. */
  riskPremium: number;
  recovery: number;
}

/** The swap is valued at the row's rate. */
type CdsRequest = CdsRule & { rate: number };

interface ForecastTerms {
  /** The curve reaches at least this far. */
  years: number;
  /** The US dollars in one unit of money, if they are known. */
  usd?: number;
  cds?: CdsRequest;
}

export const DEFAULT_CDS_RULE: CdsRule = { riskPremium: 0.15, recovery: 0.4 };
export const CDS_YEARS = 5;
const CDS_TIMES = Array.from({ length: CDS_YEARS }, (_, year) => year + 1);

/** The annual spread as a decimal. It is indicative, not a price, and NaN where default is certain. */
function indicativeSpread(curve: ForecastCurve, { rate, riskPremium, recovery }: CdsRequest): number {
  const logSurvivals = CDS_TIMES.map((time) => {
    const z = normalQuantile(cumulativePd(curve, time)) + riskPremium * Math.sqrt(time);
    // This is ln(1 - N(z)), in the forms that keep its accuracy at both ends.
    return z < 0 ? Math.log1p(-normalCdf(z)) : Math.log(normalCdf(-z));
  });
  const hazards = logSurvivals.map((logSurvival, year) => Math.max(0, (logSurvivals[year - 1] ?? 0) - logSurvival));
  if (!hazards.every(Number.isFinite)) return NaN;
  return cdsSpread({ times: CDS_TIMES, hazards, rate, recovery }, { maturity: CDS_YEARS }).parSpread;
}

function rated(curve: ForecastCurve, tier: ForecastTier, pdThroughCycle: number, cdsSpread: number): Forecast {
  return { curve, tier, pdThroughCycle, rating: impliedRating(cumulativePd(curve, 1), pdThroughCycle), cdsSpread };
}

/** The CDS spread always comes from the forecast without accounts, even where the PD uses them. */
export function builtInForecast(basis: ForecastBasis, inputs: ForecastInputs, terms: ForecastTerms): Forecast {
  const { years, usd = NaN, cds } = terms;
  const cushion = cushionOf(basis.levelDistance, basis);
  const pdThroughCycle = throughCyclePd(cushion, (basis.equityLevel * usd) / 1e6, inputs.shift);
  const spread = cds ? indicativeSpread(builtInCurve(inputs, NaN, BUILT_IN_YEARS), cds) : NaN;
  const tier = Number.isNaN(inputs.profit) ? 'market' : 'accounts';
  return rated(builtInCurve(inputs, inputs.profit, years), tier, pdThroughCycle, spread);
}

export function trainedForecast(curve: ForecastCurve, pdThroughCycle: number, cds?: CdsRequest): Forecast {
  return rated(curve, 'trained', pdThroughCycle, cds ? indicativeSpread(curve, cds) : NaN);
}
