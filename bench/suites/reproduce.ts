import { assetPaths, DEBTS, observe } from '../../src/commands/reproduce/shih-2.task.js';
import { runDtd } from '../dtd.js';
import { CLI, median, secondsOfCommand, type Figure } from '../measure.js';

const DTD_FITS = 150;
/** DtD's time for a fit is averaged over this many of the simulation's own paths, at each debt. */
const PATHS_TIMED = 5;
const RUNS = 3;

export async function measure(): Promise<Figure[]> {
  const paths = assetPaths({ seed: 1, first: 0, count: PATHS_TIMED });
  const dtd = runDtd(DEBTS.flatMap((debt) => paths.map((assets) => observe(assets, debt))));
  const seconds = Array.from({ length: RUNS }, () => secondsOfCommand(process.execPath, [CLI, 'reproduce', 'shih-2']));
  return [
    {
      name: 'reproduce shih-2, the whole command: 15,000 series by four estimators',
      value: median(seconds),
      unit: 's',
      peer: {
        name: `DtD, ${DTD_FITS} of the MLE fits, scaled from ${DEBTS.length * PATHS_TIMED}`,
        value: dtd && DTD_FITS * dtd.mle.secondsPerFit,
      },
      aim: 1,
    },
  ];
}
