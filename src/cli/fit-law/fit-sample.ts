import { fitStableGarch, fitStableLaw } from '../../stable-law/index.js';
import type { StableGarchFit, StableLawFit, StableLawMethod } from '../../stable-law/index.js';
import type { Sample } from './read-sample.js';

export interface FitFlags {
  method: StableLawMethod[];
  garch?: boolean;
  bootstrap?: number;
  seed?: number;
}

export interface MethodResult {
  law: StableLawFit;
  /** With --garch. `law` is then that of its `innovations`, not of the sample. */
  garch?: StableGarchFit;
}

/** All that fit-law finds, apart from how it is shown. */
export interface LawResult {
  sample: Sample;
  fits: MethodResult[];
}

export function fitSample(sample: Sample, flags: FitFlags): LawResult {
  const fits = flags.method.map((method): MethodResult => {
    const options = { method, bootstrap: flags.bootstrap, seed: flags.seed };
    if (!flags.garch) return { law: fitStableLaw(sample.values, options) };
    const garch = fitStableGarch(sample.values, options);
    return { law: garch.law, garch };
  });
  return { sample, fits };
}
