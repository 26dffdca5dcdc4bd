/** The whole `score` command on a whole market, against what pandas needs just to load the file. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DAYS, writeMarket, type RowOrder } from '../market-file.js';
import { CLI, median, PYTHON, ROOT, runPeer, type Figure } from '../measure.js';

const FIRMS = 50_000;
/** Enough to pass 2 GB. */
const MOST_FIRMS = 220_000;
const RUNS = 5;
const REPORT_PEAK = `data:text/javascript,process.on('exit', () => console.log(process.resourceUsage().maxRSS))`;

interface Cost {
  seconds: number;
  megabytes: number;
}

function medianCost(costs: readonly Cost[]): Cost {
  return {
    seconds: median(costs.map(({ seconds }) => seconds)),
    megabytes: median(costs.map(({ megabytes }) => megabytes)),
  };
}

function scoreOnce(file: string, firms: number): Cost {
  const args = ['--import', REPORT_PEAK, CLI, 'score', file, '--output', `${file}.scores.csv`];
  const began = performance.now();
  const { stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  const seconds = (performance.now() - began) / 1000;
  if (!stderr.includes(`: ${firms} ok`)) throw new Error(`Not every firm was scored: ${stderr}`);
  return { seconds, megabytes: Number(stdout.trim().split('\n').at(-1)) / 1024 };
}

function score(file: string, firms: number): Cost {
  return medianCost(Array.from({ length: RUNS }, () => scoreOnce(file, firms)));
}

function pandasLoad(file: string): Cost | undefined {
  const printed = runPeer('pandas', PYTHON, [join(ROOT, 'bench/peers/pandas_load.py'), file]);
  if (printed === undefined) return undefined;
  const [seconds, kilobytes] = printed.split(' ').map(Number);
  return { seconds, megabytes: kilobytes / 1024 };
}

/** The two take turns, so that a busy spell on the machine slows both. */
function race(file: string): [own: Cost, peer: Cost | undefined] {
  const [own, peer]: Cost[][] = [[], []];
  for (let run = 0; run < RUNS; run++) {
    own.push(scoreOnce(file, FIRMS));
    const load = peer.length === run && pandasLoad(file);
    if (load) peer.push(load);
  }
  return [medianCost(own), peer.length > 0 ? medianCost(peer) : undefined];
}

function withMarket<Result>(firms: number, order: RowOrder, use: (file: string, name: string) => Result): Result {
  const folder = mkdtempSync(join(tmpdir(), 'firmvalue-bench-'));
  try {
    const file = join(folder, 'market.csv');
    writeMarket(file, firms, order);
    const size = Math.round(statSync(file).size / 1e6);
    return use(file, `\`score\`, ${firms.toLocaleString('en-US')} firms x ${DAYS} days (${size} MB), rows by ${order}`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function againstPandas(order: RowOrder): Figure[] {
  return withMarket(FIRMS, order, (file, name) => {
    const [own, peer] = race(file);
    return [
      { name, value: own.seconds, unit: 's', peer: { name: 'pandas.read_csv', value: peer?.seconds }, aim: 2 },
      {
        name: `${name}: peak memory`,
        value: own.megabytes,
        unit: 'MB',
        peer: { name: 'pandas.read_csv', value: peer?.megabytes },
      },
    ];
  });
}

export async function measure(): Promise<Figure[]> {
  const figures = [...againstPandas('firm'), ...againstPandas('date')];
  const [whole] = figures;
  const tenth = withMarket(FIRMS / 10, 'firm', (file) => score(file, FIRMS / 10));
  return [
    ...figures,
    {
      ...whole,
      name: 'Ten times the rows: 50,000 firms against 5,000',
      peer: { name: '11 times the smaller run', value: 11 * tenth.seconds },
      aim: 1,
    },
    ...withMarket(MOST_FIRMS, 'date', (file, name): Figure[] => {
      const { seconds, megabytes } = scoreOnce(file, MOST_FIRMS);
      return [
        { name, value: seconds, unit: 's' },
        { name: `${name}: peak memory`, value: megabytes, unit: 'MB' },
      ];
    }),
  ];
}
