/** How a score is worded, wherever a page shows it. */
import * as format from '../format.js';
import { link, NO_FIRM, span } from '../markup.js';
import type { Child } from '../page.js';

const FORECAST_PD = { title: 'Forecast PD', noun: 'forecast PD', field: 'pdForecast', text: format.forecast } as const;
const MODEL_PD = { title: 'PD', noun: 'PD', field: 'pd', text: format.probability } as const;

/** The PD that a view leads with. */
export function leadingPd(hasForecast: boolean): typeof FORECAST_PD | typeof MODEL_PD {
  return hasForecast ? FORECAST_PD : MODEL_PD;
}

export function firmLink(firm: string): Child {
  return link({ ...NO_FIRM, firm }, firm, 'firm');
}

/** A fall in the distance is a rise in risk. The arrow says so where the colour cannot. */
export function changeText(change: number, decimals: number = 2): Child {
  const text = format.signed(decimals)(change);
  if (!/[1-9]/.test(text)) return text;
  return change < 0 ? span('riskier', `▼ ${text}`) : span('safer', `▲ ${text}`);
}

/** A PD of 0 at a finite distance has only underflowed. */
export function pdText({ pd, dd }: { pd: number; dd: number }): string {
  return pd === 0 && Number.isFinite(dd) ? '<1e-300' : format.probability(pd);
}
