/** A sample of bench/studies/real-fits.ts. The limits on shares of all firms are the study's to check. */
import { dirname } from 'node:path';
import { describe, expect, it } from 'vitest';
import { financialFirms, isMet, usFirms } from '../../bench/real-fits.js';
import { sharedFile } from '../support/optional.js';

const PANEL = sharedFile('data/us_financials_daily.csv');
const MODELS = ['barrier', 'cev', 'kou', 'stable', 'cts'] as const;
/** Firms that plain maximum likelihood gets badly wrong, and one that failed. */
const FIRMS = ['PRU', 'JPM', 'LEH'];
const ON_EVERY_ROW = /^(Windows|Fits that fail|Spreads|Highest healthy|PD of Lehman)/;

describe.skipIf(!PANEL)('default fits of real firms', async () => {
  if (!PANEL) return;
  const banks = await financialFirms(dirname(PANEL), { rows: 'day', firms: (firm) => FIRMS.includes(firm) });
  const others = await usFirms(dirname(PANEL), { rows: 'week', firms: (_, index) => index % 5 === 0 });

  it.each(MODELS)('are sensible under %s', async (model) => {
    const checks = (await banks(model, { threads: 1 })).filter(({ name }) => ON_EVERY_ROW.test(name));
    expect(checks).toHaveLength(5);
    checks.push(...(await others(model, { threads: 1 })).filter(({ name }) => name !== 'AUC'));
    expect(checks.filter((check) => !isMet(check))).toEqual([]);
  });

  it('are not without the priors', async () => {
    const checks = await banks('barrier', { threads: 1, penalty: false });
    expect(checks.filter((check) => !isMet(check)).map(({ name }) => name)).toContain('Spreads under -1 bp');
  });
});
