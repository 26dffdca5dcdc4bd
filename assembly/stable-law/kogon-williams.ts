/** Kogon and Williams' (1998) estimator: two regressions on the sample's characteristic function. */
import { clamp, newVector, Vector } from '../math/vector';
import { dot } from '../solve/matrix';
import { ALPHA, BETA, LEAST_ALPHA, LOCATION, LOG_SCALE } from './search';
import { excessOverOne, skewTangent } from './side';

const FREQUENCIES: i32 = 10;
const FREQUENCY_STEP: f64 = 0.1;


@final
class SampleTransform {
  readonly frequencies: Vector = newVector(FREQUENCIES);
  /** ln(-ln|c|). */
  readonly logDecays: Vector = newVector(FREQUENCIES);
  /** arg c, unwrapped. */
  readonly phases: Vector = newVector(FREQUENCIES);

  constructor(sample: Vector, location: f64, scale: f64) {
    const real = newVector(FREQUENCIES);
    const imaginary = newVector(FREQUENCIES);
    for (let i = 0; i < sample.length; i++) {
      const angle = (FREQUENCY_STEP * (sample[i] - location)) / scale;
      const firstCosine = Math.cos(angle);
      const firstSine = Math.sin(angle);
      for (let k = 0, cosine = firstCosine, sine = firstSine; k < FREQUENCIES; k++) {
        real[k] += cosine;
        imaginary[k] += sine;
        const nextCosine = cosine * firstCosine - sine * firstSine;
        sine = sine * firstCosine + cosine * firstSine;
        cosine = nextCosine;
      }
    }
    for (let k = 0, phase = 0.0; k < FREQUENCIES; k++) {
      const turn = Math.atan2(imaginary[k], real[k]) - phase;
      phase += turn - 2.0 * Math.PI * nearest(turn / (2.0 * Math.PI));
      this.frequencies[k] = FREQUENCY_STEP * (k + 1);
      this.logDecays[k] = Math.log(-Math.log(Math.hypot(real[k], imaginary[k]) / sample.length));
      this.phases[k] = phase;
    }
  }

  /** Regresses ln(-ln|c|) on ln u, setting alpha, and returns ln of the relative scale. */
  regressDecay(estimate: Vector): f64 {
    const logs = newVector(FREQUENCIES);
    let meanLog = 0.0;
    let meanDecay = 0.0;
    for (let k = 0; k < FREQUENCIES; k++) {
      logs[k] = Math.log(this.frequencies[k]);
      meanLog += logs[k] / FREQUENCIES;
      meanDecay += this.logDecays[k] / FREQUENCIES;
    }
    for (let k = 0; k < FREQUENCIES; k++) logs[k] -= meanLog;
    estimate[ALPHA] = clamp(dot(logs, this.logDecays, FREQUENCIES) / dot(logs, logs, FREQUENCIES), LEAST_ALPHA, 2.0);
    return meanDecay / estimate[ALPHA] - meanLog;
  }

  /** Regresses the phase on u and on the skew's term, setting beta, and returns the relative shift. */
  regressPhase(estimate: Vector, relativeScale: f64): f64 {
    const alpha = estimate[ALPHA];
    const u = this.frequencies;
    const skews = newVector(FREQUENCIES);
    for (let k = 0; k < FREQUENCIES; k++) {
      const scaled = relativeScale * u[k];
      skews[k] = skewTangent(alpha) * scaled * Math.expm1(excessOverOne(alpha) * Math.log(scaled));
    }
    const squares = dot(u, u, FREQUENCIES);
    const phaseOnU = dot(this.phases, u, FREQUENCIES) / squares;
    const skewOnU = dot(skews, u, FREQUENCIES) / squares;
    for (let k = 0; k < FREQUENCIES; k++) skews[k] -= skewOnU * u[k];
    const slope = dot(skews, this.phases, FREQUENCIES) / dot(skews, skews, FREQUENCIES);
    estimate[BETA] = alpha == 2.0 ? 0.0 : clamp(slope, -1.0, 1.0);
    return phaseOnU - estimate[BETA] * skewOnU;
  }
}

/** Improves `estimate`, whose scale and location standardise the sample. A clamped slope is held while the rest is fitted. */
export function refineByRegression(sample: Vector, estimate: Vector): void {
  const scale = Math.exp(estimate[LOG_SCALE]);
  const transform = new SampleTransform(sample, estimate[LOCATION], scale);
  const logRelativeScale = transform.regressDecay(estimate);
  estimate[LOCATION] += scale * transform.regressPhase(estimate, Math.exp(logRelativeScale));
  estimate[LOG_SCALE] += logRelativeScale;
}
