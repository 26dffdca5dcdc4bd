/** The whole `score` command on the small example, against Node doing nothing. */
import { CLI, median, ROOT, secondsOfCommand, type Figure } from '../measure.js';

const RUNS = 21;

export async function measure(): Promise<Figure[]> {
  // Node reads these certificates at every start, which would pad both times and flatter the ratio.
  delete process.env.NODE_EXTRA_CA_CERTS;
  const runs = Array.from({ length: RUNS }, () => ({
    bare: secondsOfCommand(process.execPath, ['-e', '0']),
    score: secondsOfCommand(process.execPath, [CLI, 'score', `${ROOT}examples/simulated-panel.csv`]),
  }));
  const peer = { name: 'node -e 0', value: median(runs.map(({ bare }) => bare)) };
  return [
    { name: 'score on the example', value: median(runs.map(({ score }) => score)), unit: 's', peer, aim: 1 / 2.5 },
  ];
}
