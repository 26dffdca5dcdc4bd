/** What a validation shows, in a sentence for each group and horizon. */
import { groupBy } from '../../core/stats/samples.js';
import * as format from '../../report/format.js';
import { count, printable } from '../../wording.js';
import type { Measured, SeriesResult } from './types.js';

/** A mean PD within a factor of `NEAR` of the default rate is about right. One that is `FAR` off is a serious finding. */
const NEAR = 1.25;
const FAR = 2;

/** Findings are reported in order of severity, the highest first. */
const SEVERITY = { reversed: 4, chance: 3, wrongLevel: 2, ranks: 1, fairLevel: 0 };

type Finding = [severity: number, text: string];

function ranking({ name, statistics, defaultedFirms }: Measured, praise: string = ''): Finding {
  const { auc, aucLow, aucHigh } = statistics.validation;
  const area = format.fixed(2);
  const interval = aucLow < aucHigh ? `95% interval ${area(aucLow)} to ${area(aucHigh)}, ` : '';
  const evidence = `(AUC ${area(auc)}, ${interval}from ${count(defaultedFirms, 'defaulted firm')})`;
  if (auc < 0.5 && !(aucHigh >= 0.5))
    return [SEVERITY.reversed, `${name} is reversed, and ranks defaulters as the safer firms ${evidence}`];
  if (auc <= 0.5 || aucLow <= 0.5)
    return [SEVERITY.chance, `${name} is not shown to rank defaulters better than chance ${evidence}`];
  return [SEVERITY.ranks, `${name} ranks defaulters as the riskier firms${praise} ${evidence}`];
}

function level({ statistics, defaults, observations, name, score }: Measured): Finding {
  const { meanPd, brierSkill } = statistics.calibration;
  const rate = defaults / observations;
  const subject =
    statistics.pdSource === score && name.endsWith(score)
      ? name
      : `${name.replace(score, '')} ${statistics.pdSource}`.trim().replace(/ +/g, ' ');
  const factor = Math.max(meanPd / rate, rate / meanPd);
  const times = factor < FAR ? '' : factor < 1000 ? `${Math.round(factor)} times ` : 'far ';
  const size = factor <= NEAR ? 'about right' : `${times}too ${meanPd > rate ? 'high' : 'low'}`;
  const figures = `${format.forecast(meanPd)} against a default rate of ${format.forecast(rate)}`;
  const skill = `${brierSkill > 0 ? 'better' : 'no better'} than one PD for all (Brier skill ${format.fixed(2)(brierSkill)})`;
  const text = `${subject} is ${size} on average (${figures}) ${factor > NEAR === brierSkill > 0 ? 'but' : 'and'} ${skill}`;
  return [factor >= FAR || brierSkill <= 0 ? SEVERITY.wrongLevel : SEVERITY.fairLevel, text];
}

/** The score that ranks best, any that does not rank, and the level of every PD. */
function findings(measured: readonly Measured[]): Finding[] {
  const [best, ...others] = measured.toSorted((a, b) => b.statistics.validation.auc - a.statistics.validation.auc);
  const praise = `, with the highest AUC here${best.flags ? ' though the series cover different rows' : ''}`;
  const failures = others.map((other) => ranking(other)).filter(([severity]) => severity > SEVERITY.ranks);
  const levels = measured.filter(({ statistics }) => statistics.pdSource !== 'logit').map(level);
  return [ranking(best, others.length > 0 ? praise : ''), ...failures, ...levels].sort(([a], [b]) => b - a);
}

/** A line for each group and horizon that has statistics, ordered by severity and then by the defaulted firms. */
export function conclude(results: readonly SeriesResult[]): string {
  const all = results.filter((result): result is Measured => result.statistics !== undefined);
  const cohorts = [...groupBy(all, ({ group, horizon }) => `${horizon} ${group}`).values()].map((measured) => {
    const [{ group, horizon, defaultedFirms }] = measured;
    const found = findings(measured);
    const among = group === undefined ? '' : ` in ${group ? `the group ${group}` : 'the blank group'}`;
    // A distance and its own PD give the same finding, which is reported once.
    const texts = [...new Set(found.map(([, text]) => text))];
    const text = `For default within ${count(horizon, 'year')}${among}, ${texts.join('; ')}.`;
    return { severity: found[0][0], defaultedFirms, text };
  });
  cohorts.sort((a, b) => b.severity - a.severity || b.defaultedFirms - a.defaultedFirms);
  return cohorts.map(({ text }) => printable(text)).join('\n');
}
