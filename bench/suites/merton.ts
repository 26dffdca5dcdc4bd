import { runDtd, type DailySeries } from '../dtd.js';
import { library } from '../library.js';
import { PYTHON, ROOT, runPeer, secondsPerCall, type Figure } from '../measure.js';

const { fit, price, simulate } = library;

/** Sixteen firms of 253 days, with debt from 20% to 95% of assets. */
function firms(): DailySeries[] {
  return Array.from({ length: 16 }, (_, seed) => {
    const params = { sigma: 0.15 + 0.05 * (seed % 4) };
    const terms = { debt: 20 + 5 * seed, rate: 0.03, maturity: 1 };
    const { assets } = simulate('merton', params, { asset: 100, drift: 0.05, paths: 1, steps: 252, seed });
    return { equity: assets.map((asset) => price('merton', params, { asset, ...terms }).equity), ...terms };
  });
}

export async function measure(): Promise<Figure[]> {
  const series = firms();
  const dtd = runDtd(series);
  const figures: Figure[] = [];
  for (const method of ['kmv', 'mle'] as const) {
    dtd?.[method].sigmas.forEach((sigma, i) => {
      const ours = fit(series[i], { method }).assetVol;
      if (!(Math.abs(ours / sigma - 1) < 1e-4)) throw new Error(`DtD finds ${sigma} and ${method} ${ours}.`);
    });
    const seconds = await secondsPerCall(() => series.map((firm) => fit(firm, { method })));
    figures.push({
      name: `Merton \`${method}\`, 253 days`,
      value: seconds / series.length,
      unit: 's',
      peer: { name: 'DtD', value: dtd?.[method].secondsPerFit },
      aim: 1000,
    });
  }

  const numpy = runPeer('NumPy', PYTHON, [`${ROOT}bench/peers/numpy_paths.py`]);
  const plan = { asset: 1, drift: 0.1, paths: 5000, steps: 253, step: 1 / 253, seed: 1 };
  figures.push({
    name: '5000 paths of 253 steps',
    value: await secondsPerCall(() => simulate('merton', { sigma: 0.3 }, plan)),
    unit: 's',
    peer: { name: 'NumPy', value: numpy === undefined ? undefined : Number(numpy) },
    aim: 2,
  });
  return figures;
}
