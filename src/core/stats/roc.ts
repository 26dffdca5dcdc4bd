/** The ROC curve, and the two-sample tests of whether defaulters and survivors score alike. */
import { safetySign, type Ranking } from './ranking.js';
import { kolmogorovTail, twoSidedNormalTail } from './tails.js';

/** What happens if every row at `threshold` or riskier is called a default. */
export interface CurvePoint {
  /** NaN at the origin, where no row is. */
  threshold: number;
  /** The share of defaulters caught: the vertical axis of both the ROC and the CAP curve. */
  hitRate: number;
  /** The share of survivors caught: the horizontal axis of the ROC curve. */
  falseAlarmRate: number;
  /** The share of all rows caught: the horizontal axis of the CAP curve. */
  alarmRate: number;
}

/** Both tests take rows as independent. */
export interface CurveTests {
  /** The corners of the ROC and CAP curves. Straight lines between them give both exactly. */
  curve: CurvePoint[];
  /** The largest gap between the two distributions of scores. */
  ks: number;
  /** `ks` times sqrt(mn / (m + n)), for m defaulters and n survivors. */
  ksScaled: number;
  ksP: number;
  /** Negative where defaulters have the lower scores. Corrected for ties, and not for continuity. */
  wilcoxonZ: number;
  wilcoxonP: number;
}

export function measureCurve(
  { riskier, scores, starts, hits, defaulters, survivors }: Ranking,
  auc: number,
): CurveTests {
  const rows = scores.length;
  const curve: CurvePoint[] = [{ threshold: NaN, hitRate: 0, falseAlarmRate: 0, alarmRate: 0 }];
  // N^3 less the sum of t^3 over ties, gathered as positive terms so that nothing cancels when most rows tie.
  let untied = 0;
  for (let level = 1; level < starts.length; level++) {
    const alarms = starts[level];
    const hit = hits[level];
    const tied = alarms - starts[level - 1];
    untied += tied * (rows - tied) * (rows + tied);
    const goesStraightOn = (hit - hits[level - 1]) * (starts[level + 1] - alarms) === tied * (hits[level + 1] - hit);
    if (goesStraightOn) continue;
    const rates = { hitRate: hit / defaulters, falseAlarmRate: (alarms - hit) / survivors, alarmRate: alarms / rows };
    curve.push({ threshold: scores[alarms - 1], ...rates });
  }
  const pairs = defaulters * survivors;
  const ks = curve.reduce((most, { hitRate, falseAlarmRate }) => Math.max(most, Math.abs(hitRate - falseAlarmRate)), 0);
  const ksScaled = ks * Math.sqrt(pairs / rows);
  const wilcoxonZ =
    (safetySign(riskier) * (0.5 - auc) * pairs) / Math.sqrt((pairs * untied) / (12 * rows * (rows - 1)));
  return { curve, ks, ksScaled, ksP: kolmogorovTail(ksScaled), wilcoxonZ, wilcoxonP: twoSidedNormalTail(wilcoxonZ) };
}
