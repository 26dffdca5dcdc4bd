import { library } from '../library.js';
import { PYTHON, ROOT, runPeer, secondsPerCall, type Figure } from '../measure.js';

const { fitStableLaw, stableLaw } = library;

/** The body of the law, where SciPy is reliable and no series saves us the integral. */
const POINTS = [0.8, 1.2, 1.5, 1.7, 1.9].flatMap((alpha) =>
  [-0.5, 0, 0.9].flatMap((beta) => [-3, -0.7, 0.3, 1.5, 4].map((x) => [alpha, beta, x])),
);

function densities(): number[] {
  return POINTS.map(([alpha, beta, x]) => stableLaw.pdf(x, { alpha, beta }));
}

function scipySecondsPerPoint(): number | undefined {
  const printed = runPeer('SciPy', PYTHON, [`${ROOT}bench/peers/scipy_stable.py`], JSON.stringify(POINTS));
  if (printed === undefined) return undefined;
  const peer = JSON.parse(printed) as { densities: number[]; seconds: number };
  densities().forEach((ours, i) => {
    if (!(Math.abs(ours / peer.densities[i] - 1) < 1e-6)) {
      throw new Error(`At ${POINTS[i].join(', ')} SciPy finds ${peer.densities[i]} and we find ${ours}.`);
    }
  });
  return peer.seconds;
}

export async function measure(): Promise<Figure[]> {
  const scipy = scipySecondsPerPoint();
  const figures: Figure[] = [
    {
      name: 'Stable density, one point a call',
      value: (await secondsPerCall(densities, 500)) / POINTS.length,
      unit: 's',
      peer: { name: 'SciPy', value: scipy },
      aim: 15,
    },
  ];
  for (const alpha of [1.2, 1.7]) {
    const samples = [1, 2, 3, 4].map((seed) => stableLaw.sample(1000, { alpha, beta: 0.5, seed }));
    figures.push({
      name: `Stable \`mle\` with errors, KS and AD, 1000 points, alpha ${alpha}`,
      value: (await secondsPerCall(() => samples.map((sample) => fitStableLaw(sample)), 500)) / samples.length,
      unit: 's',
      peer: { name: "15 of SciPy's density points", value: scipy && 15 * scipy },
      aim: 1,
    });
  }
  return figures;
}
