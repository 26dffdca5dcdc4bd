import { Refusal } from './refusal.js';
import type { SizeLimits } from './settings.js';

/** `field` is the request's name for the rows. */
export function checkFirmLimit(field: string, rows: readonly { firm?: unknown }[], { maxFirms }: SizeLimits): void {
  const { size } = new Set(rows.map(({ firm }) => firm));
  if (size > maxFirms)
    throw new Refusal(413, `The ${field} have ${size} firms, and the limit is ${maxFirms}. Raise maxFirms.`);
}
