import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Fastify, { type FastifyInstance } from 'fastify';
import { afterAll, expect, vi } from 'vitest';
import firmvaluePlugin, { type ServiceOptions } from '../../src/server/index.js';
import { parseCsv, ROOT } from '../support/cli.js';

export const PANEL_FILE = join(ROOT, 'examples/simulated-panel.csv');
export const PANEL = readFileSync(PANEL_FILE, 'utf8');
export const PANEL_ROWS = parseCsv(PANEL);

export function series(rows = 253) {
  const equity = Array.from({ length: rows }, (_, row) => 50 * Math.exp(0.05 * Math.sin(row * row)));
  return { equity, debt: 80, rate: 0.03 };
}

/** A maturity that jumps about rules out interpolation, so this profile takes far longer than any test waits, unless it is cancelled. */
export function endlessFit() {
  const rows = 100_000;
  const maturity = Array.from({ length: rows }, (_, row) => 0.1 + ((row * 7919) % 1000) / 30);
  return { series: { ...series(rows), maturity }, options: { model: 'cts', penalty: false, profile: true } };
}

/** Its first lines come at once, and its last after minutes. */
export const ENDLESS_SCORE = '/v1/score?model=kou,stable,cts&every=day&minObservations=100&runDown=true';

export function client(url: string) {
  const post = (path: string, body: unknown, { headers, ...rest }: RequestInit = {}) =>
    fetch(url + path, {
      method: 'POST',
      body: typeof body === 'string' || body instanceof Uint8Array ? body : JSON.stringify(body),
      headers: { 'content-type': 'application/json', ...headers },
      ...rest,
    });
  const postCsv = (path: string, body: string | Uint8Array, init: RequestInit = {}) =>
    post(path, body, { ...init, headers: { 'content-type': 'text/csv' } });
  const get = (path: string, init?: RequestInit) => fetch(url + path, init);
  const metric = async (name: string) => {
    const lines = (await (await get('/metrics')).text()).split('\n');
    return Number(lines.find((line) => line.startsWith(`${name} `))?.slice(name.length) ?? 0);
  };
  const untilMetric = (name: string, value: number) =>
    vi.waitFor(async () => expect(await metric(name), name).toBe(value), { timeout: 30_000, interval: 20 });
  return { url, post, postCsv, get, metric, untilMetric };
}

const started: FastifyInstance[] = [];
afterAll(() => Promise.all(started.map((app) => app.close())));

/** The plugin on a free loopback port, until the file's tests end. */
export async function startService(options: ServiceOptions & { prefix?: string } = {}, app = newHost()) {
  await app.register(firmvaluePlugin, { threads: 1, token: false, ...options });
  return client(await app.listen({ host: '127.0.0.1', port: 0 }));
}

export function newHost() {
  const app = Fastify({ forceCloseConnections: true });
  started.push(app);
  return app;
}

export function parseLines(text: string) {
  return text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
}

export async function expectRefusal(answer: Promise<Response>, statusCode: number, message: string | RegExp) {
  const response = await answer;
  const body = await response.json();
  expect(body.message).toMatch(message);
  expect([response.status, body.statusCode]).toEqual([statusCode, statusCode]);
  return response;
}
