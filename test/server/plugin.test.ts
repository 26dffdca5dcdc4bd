import swagger from '@fastify/swagger';
import { register as globalRegistry } from 'prom-client';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { SCORE_OPTIONS } from '../../src/score/options.js';
import { FIT_OPTIONS } from '../../src/core/models/fit-request.js';
import * as exported from '../../src/server/index.js';
import { expectRefusal, newHost, PANEL, parseLines, series, startService } from './support.js';

const TOKEN = 'a-token-for-tests';
const headers = { authorization: `Bearer ${TOKEN}` };

const host = newHost();
await host.register(swagger, { openapi: { info: { title: 'host', version: '1' } } });
host.addSchema({ $id: 'hosts-own', type: 'string' });
host.setErrorHandler((error: Error, _, reply) => reply.code(418).send({ host: error.message }));
host.addHook('onRequest', async (request) => {
  if (request.headers['x-banned']) throw new Error('banned');
});
host.post('/echo', async ({ body }) => ({ body }));
await host.register(exported.firmvaluePlugin, { prefix: '/open', threads: 1, token: false });
const { post, postCsv, get } = await startService({ prefix: '/risk', token: TOKEN }, host);

describe('in a host', () => {
  it('is the default export too', () => expect(exported.default).toBe(exported.firmvaluePlugin));

  it("leaves the host's parsers, routes and metrics alone", async () => {
    expect(await (await post('/echo', { a: 1 })).json()).toEqual({ body: { a: 1 } });
    expect((await postCsv('/echo', 'a')).status).toBe(418);
    expect((await get('/health')).status).toBe(404);
    expect(globalRegistry.getMetricsAsArray()).toEqual([]);
  });

  it("leaves the host's OpenAPI document its own", () => {
    expect(host.swagger()).toMatchObject({ info: { title: 'host' }, paths: { '/echo': {} } });
    expect(JSON.stringify(host.swagger())).not.toMatch(/FitRequest|x-limits/);
  });

  it("passes the errors of the host's hooks to the host's handler", async () => {
    expect(await (await get('/open/health', { headers: { 'x-banned': '1' } })).json()).toEqual({ host: 'banned' });
  });

  it('answers injected requests', async () => {
    const csv = { 'content-type': 'text/csv' };
    const { body } = await host.inject({ method: 'POST', url: '/open/v1/score', headers: csv, body: PANEL });
    expect(parseLines(body)).toHaveLength(12);
    expect(await (await get('/open/metrics')).text()).toContain('firmvalue_pool_requests 0');
  });

  it.each([
    [{ threads: 0 }, /threads must be/],
    [{ maxQeue: 1 }, /Unknown maxQeue/],
    [{ token: '' }, /token must be/],
  ])('refuses the options %j', (options, message) => expect(startService(options)).rejects.toThrow(message));
});

describe('the token', () => {
  it('guards every route but /health', async () => {
    for (const answer of [
      ...['price', 'fit', 'score'].map((route) => post(`/risk/v1/${route}`, {})),
      ...['metrics', 'openapi.json'].map((route) => get(`/risk/${route}`)),
    ]) {
      expect((await expectRefusal(answer, 401, 'token')).headers.get('www-authenticate')).toMatch(/^Bearer/);
    }
    expect((await get('/risk/health')).status).toBe(200);
  });

  it.each([
    [`Bearer ${TOKEN}`, 200],
    [`bearer ${TOKEN}`, 200],
    [`Bearer ${TOKEN}x`, 401],
    [`Bearer ${TOKEN.slice(0, -1)}`, 401],
    [`Basic ${TOKEN}`, 401],
    ['Bearer', 401],
  ])('answers %s with %i', async (authorization, status) => {
    expect((await post('/risk/v1/fit', { series: series() }, { headers: { authorization } })).status).toBe(status);
  });
});

describe('/metrics', () => {
  it('counts by route, and takes no label from a request', async () => {
    await post('/open/v1/price?anything', {});
    await post('/open/v1/fit', { series: series(1) });
    await get('/open/anything');
    const response = await get('/open/metrics');
    const text = await response.text();
    expect(response.headers.get('content-type')).toMatch(/^text\/plain; version=0\.0\.4/);
    expect(text).toContain('firmvalue_requests_total{route="/v1/price",code="400"} 1\n');
    expect(text).toContain('firmvalue_request_duration_seconds_count{route="/v1/price"} 1\n');
    expect(text).toContain('firmvalue_scores_total{status="too-few-observations"} 1\n');
    expect(text).not.toContain('anything');
  });
});

describe('/openapi.json', async () => {
  const document = await (await get('/risk/openapi.json', { headers })).json();
  const { schemas } = document.components;
  const expectToMatch = (name, value) => expect(z.fromJSONSchema(schemas[name]).safeParse(value).error).toBeUndefined();

  it('lists routes that exist under its prefix, and refers only to schemas that it has', () => {
    expect(document).toMatchObject({ openapi: '3.1.0', servers: [{ url: '/risk' }], security: [{ token: [] }] });
    const routes = Object.entries(document.paths).map(([path, item]) => ({
      method: Object.keys(item)[0].toUpperCase(),
      url: `/risk${path}`,
    }));
    expect(routes.length).toBeGreaterThanOrEqual(6);
    expect(routes.filter((route) => !host.hasRoute(route))).toEqual([]);
    const references = Array.from(JSON.stringify(document).matchAll(/"\$ref":"(.*?)"/g), ([, target]) => target);
    expect(new Set(references)).toEqual(new Set(Object.keys(schemas).map((name) => `#/components/schemas/${name}`)));
  });

  it('offers every option of the library but shard, and in a query those that are no files', () => {
    expect(new Set(Object.keys(schemas.FitRequest.properties.options.properties))).toEqual(
      new Set(Object.keys(FIT_OPTIONS)),
    );
    const inQuery = document.paths['/v1/score'].post.parameters.map(({ name }) => name);
    expect(document.paths['/v1/score'].post.parameters).toContainEqual(
      expect.objectContaining({ name: 'fixed', style: 'deepObject' }),
    );
    expect(Object.keys(SCORE_OPTIONS).filter((name) => !inQuery.includes(name))).toEqual([
      'events',
      'pdMap',
      'grades',
      'shard',
    ]);
  });

  it('states the limits that are enforced, and the codes that refusals carry', async () => {
    const { bodyLimit, maxHorizons } = document.info['x-limits'];
    expect(document.info.description).toContain(`${bodyLimit} bytes in a body`);
    const fitTo = (count: number) =>
      post('/open/v1/fit', {
        series: series(),
        options: { horizons: Array.from({ length: count }, (_, at) => at + 1) },
      });
    expect((await fitTo(maxHorizons)).status).toBe(200);
    expectToMatch('Error', await (await fitTo(maxHorizons + 1)).json());
    for (const answer of [await postCsv('/open/v1/fit', ''), await post('/risk/v1/fit', {})]) {
      const { description } = document.paths['/v1/fit'].post.responses[answer.status];
      expect(description).toContain(`\`${(await answer.json()).code}\``);
    }
  });

  it('describes real requests and answers', async () => {
    const firm = { asset: 12, debt: 10, rate: 0.05, maturity: 1 };
    for (const [name, body] of [
      ['Price', { model: 'barrier', params: { sigma: 0.2, barrierRatio: 0.7 }, firm, options: { greeks: true } }],
      ['Fit', { series: series(), options: { model: 'barrier', profile: true, horizons: [2] } }],
      ['Fit', { series: { ...series(), equity: [1, null] } }],
    ]) {
      expectToMatch(`${name}Request`, body);
      expectToMatch(name, await (await post(`/open/v1/${name.toLowerCase()}`, body)).json());
    }
    expect(schemas.FitRequest.properties.series.required).toEqual(['equity', 'debt', 'rate']);
    for (const line of parseLines(await (await postCsv('/open/v1/score?every=quarter&window=60', PANEL)).text())) {
      expectToMatch('Score', line);
    }
    expectToMatch('Health', await (await get('/open/health')).json());
    expectToMatch('Error', await (await post('/open/v1/fit', {})).json());
  });
});
