import { packageVersion } from '../package-files.js';
import type { Provenance } from './page.js';

export function timeText(time: Date): string {
  return `${time.toISOString().slice(0, 16).replace('T', ' ')} UTC`;
}

export function provenanceNow(call: Omit<Provenance, 'version' | 'made'>): Provenance {
  return { version: packageVersion(), made: timeText(new Date()), ...call };
}
