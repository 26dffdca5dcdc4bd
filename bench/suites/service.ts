/** `firmvalue serve` under bounded load on loopback, beside an empty Fastify route that takes the same body. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import autocannon from 'autocannon';
import type { ModelName, Params } from '../../src/index.js';
import { library } from '../library.js';
import { CLI, median, ROOT, type Figure } from '../measure.js';

const CONNECTIONS = 10;
const ROUNDS = 5;
/** So the rounds make 100,000 requests. */
const REQUESTS_PER_ROUND = 20_000;
const KOU_FITS = 600;
const HEALTH_PROBES = 300;
const PROBE_GAP_MILLISECONDS = 3;
const MEGABYTE = 1 << 20;

interface Round {
  rate: number;
  p99: number;
}

async function withServer<Result>(args: string[], use: (url: string) => Promise<Result>): Promise<Result> {
  const env = { ...process.env, FIRMVALUE_TOKEN: undefined };
  const server = spawn(process.execPath, args, { cwd: ROOT, env, stdio: ['ignore', 'ignore', 'pipe'] });
  const closed = once(server, 'close');
  try {
    const said = String(await Promise.race([once(server.stderr, 'data'), closed]));
    const url = /^Listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(said)?.[1];
    if (!url) throw new Error(`The server did not start: ${said}`);
    return await use(url);
  } finally {
    server.kill();
    await closed;
  }
}

function fitBody(model: ModelName, params: Params): string {
  const firm = { debt: 70, rate: 0.03, maturity: 1 };
  const { assets } = library.simulate(model, params, { asset: 100, drift: 0.05, paths: 1, steps: 252, seed: 1 });
  const equity = Array.from(assets, (asset) => library.price(model, params, { ...firm, asset }).equity);
  return JSON.stringify({ series: { equity, ...firm }, options: { model } });
}

function p99(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(0.99 * values.length) - 1];
}

/** Timed here, because autocannon's own figures are in whole milliseconds and whole seconds. */
function load(url: string, body: string, amount: number): Promise<Round> {
  const headers = { 'content-type': 'application/json' };
  const seconds: number[] = [];
  const began = performance.now();
  let ended = began;
  return new Promise((resolve, reject) => {
    const options = { url: `${url}/v1/fit`, method: 'POST' as const, headers, body, amount, connections: CONNECTIONS };
    autocannon({ ...options, bailout: 1, sampleInt: 50 }, (error, result) => {
      if (error || result['2xx'] !== amount)
        reject(error ?? new Error(`Only ${result['2xx']} of ${amount} succeeded.`));
      else resolve({ rate: (1000 * amount) / (ended - began), p99: p99(seconds) });
    }).on('response', (_client, _status, _bytes, milliseconds) => {
      seconds.push(milliseconds / 1000);
      ended = performance.now();
    });
  });
}

async function residentMegabytes(url: string): Promise<number> {
  const metrics = await (await fetch(`${url}/metrics`)).text();
  return Number(/^process_resident_memory_bytes (\d+)/m.exec(metrics)?.[1]) / MEGABYTE;
}

async function mertonFigures(url: string, emptyUrl: string): Promise<Figure[]> {
  const body = fitBody('merton', { sigma: 0.25 });
  for (const each of [emptyUrl, url]) await load(each, body, REQUESTS_PER_ROUND);
  const before = await residentMegabytes(url);
  const [ours, empty]: Round[][] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    empty.push(await load(emptyUrl, body, REQUESTS_PER_ROUND));
    ours.push(await load(url, body, REQUESTS_PER_ROUND));
  }
  const beside = (key: keyof Round): Pick<Figure, 'value' | 'peer'> => ({
    value: median(ours.map((round) => round[key])),
    peer: { name: 'an empty route', value: median(empty.map((round) => round[key])) },
  });
  return [
    { name: 'Requests for a 253-day Merton fit', unit: '/s', ...beside('rate'), aim: 0.5 },
    { name: 'p99 of a request for a 253-day Merton fit', unit: 's', ...beside('p99') },
    {
      name: 'Memory of the service after 100,000 more requests',
      value: await residentMegabytes(url),
      unit: 'MB',
      peer: { name: 'before them', value: before },
    },
  ];
}

async function healthSeconds(url: string): Promise<number> {
  const began = performance.now();
  await (await fetch(`${url}/health`)).text();
  return (performance.now() - began) / 1000;
}

async function healthP99(url: string, goesOn: (probes: number) => boolean): Promise<number> {
  const seconds: number[] = [];
  while (goesOn(seconds.length)) {
    seconds.push(await healthSeconds(url));
    await sleep(PROBE_GAP_MILLISECONDS);
  }
  return p99(seconds);
}

async function healthFigure(url: string): Promise<Figure> {
  const body = fitBody('kou', { sigma: 0.2, lambda: 6, p: 0.4, eta1: 30, eta2: 20 });
  const idle = await healthP99(url, (probes) => probes < HEALTH_PROBES);
  let isLoaded = true;
  const fits = load(url, body, KOU_FITS).finally(() => (isLoaded = false));
  const [value] = await Promise.all([healthP99(url, () => isLoaded), fits]);
  return { name: 'p99 of /health while Kou fits fill the pool', value, unit: 's', peer: { name: 'idle', value: idle } };
}

export function measure(): Promise<Figure[]> {
  return withServer([CLI, 'serve', '--port', '0', '--threads', '2'], (url) =>
    withServer(['--import', 'tsx', 'bench/peers/empty-route.ts'], async (emptyUrl) => [
      ...(await mertonFigures(url, emptyUrl)),
      await healthFigure(url),
    ]),
  );
}
