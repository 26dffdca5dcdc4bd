import { library } from '../library.js';
import { bookCsv, loanBook } from '../loan-book.js';
import { PYTHON, ROOT, runPeer, type Figure } from '../measure.js';

const SCENARIOS = 131_072;
/** The relative error of the shortfall for which each side's CPU time is stated. */
const TARGET_ERROR = 0.001;

async function timedLoss(
  size: number,
  spread: number,
  scenarios: number,
): Promise<[seconds: number, shortfall: number, error: number]> {
  const book = loanBook(size, spread);
  const before = process.cpuUsage();
  const { levels } = await library.portfolioLoss(book, { scenarios, threads: 1 });
  const { user, system } = process.cpuUsage(before);
  return [(user + system) / 1e6, levels[1].expectedShortfall, levels[1].expectedShortfallError];
}

async function againstNumPy(name: string, spread: number, aim: number): Promise<Figure> {
  const [seconds, shortfall, error] = await timedLoss(10_000, spread, SCENARIOS);
  const args = [`${ROOT}bench/peers/numpy_loss.py`, String(2 * SCENARIOS)];
  const peer = runPeer('NumPy', PYTHON, args, bookCsv(loanBook(10_000, spread)))
    ?.split(' ')
    .map(Number);
  if (peer && !(Math.abs(peer[1] - shortfall) < 5 * Math.hypot(peer[2], error))) {
    throw new Error(
      `NumPy gives a shortfall of ${peer[1]} ± ${peer[2]}, but portfolioLoss gives ${shortfall} ± ${error}.`,
    );
  }
  const toTarget = (cpu: number, reached: number): number => cpu * (reached / (TARGET_ERROR * shortfall)) ** 2;
  return {
    name: `The 99.9% shortfall to 0.1%, with contributions: 10,000 obligors, ${name}`,
    value: toTarget(seconds, error),
    unit: 's',
    peer: { name: 'plain Monte Carlo in NumPy', value: peer && toTarget(peer[0], peer[2]) },
    aim,
  };
}

export async function measure(): Promise<Figure[]> {
  const figures = [await againstNumPy('of even sizes', 1, 3000), await againstNumPy('a few of them large', 2.5, 15)];
  const [[small], [large]] = [await timedLoss(10_000, 1, SCENARIOS / 4), await timedLoss(100_000, 1, SCENARIOS / 4)];
  return [
    ...figures,
    {
      name: 'A book of 100,000 obligors',
      value: large,
      unit: 's',
      peer: { name: 'ten books of 10,000', value: 10 * small },
    },
  ];
}
