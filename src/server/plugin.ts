import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import bearerAuth from '@fastify/bearer-auth';
import swagger from '@fastify/swagger';
import type { FastifyError, FastifyInstance, RouteHandlerMethod } from 'fastify';
import { InputError, isInputError } from '../errors.js';
import { packageVersion } from '../package-files.js';
import answer from './answer.task.js';
import { isGzip, JSON_TYPE, mediaType, parseJson, SMALL_BODY_BYTES, TEXT_TYPES } from './body.js';
import { swaggerOptions } from './openapi.js';
import { bodyTooLarge, errorBody, httpError, type ErrorBody } from './http-errors.js';
import { loadRoutes, readBody, type ServedRoute } from './routes.js';
import { scoreHandler } from './score-route.js';
import { Service } from './service.js';
import { toSettings, type ServiceOptions } from './settings.js';

const SAMPLE_FIT = { series: { equity: [3, 3.1, 2.9, 3.2], debt: 10, rate: 0.05 } };
const UNAUTHORIZED = httpError(401, 'The token is missing or wrong. Send the header Authorization: Bearer TOKEN.');
const HEADERS_OF_STATUS: Record<number, Record<string, string>> = {
  503: { 'retry-after': '1' },
  // More of the body may be on its way.
  408: { connection: 'close' },
  504: { connection: 'close' },
};

/** Quick work is done at once, and so is answered even when the queue is full. */
function jsonHandler(name: string, route: ServedRoute, service: Service): RouteHandlerMethod {
  const { settings, admission, threads, scores } = service;
  return async (request, reply) => {
    if (/\?./.test(request.url))
      throw new InputError(`/v1/${name} takes no query. Put the options in the body.`, 'unknown-option');
    const body = request.body as Buffer;
    const fields =
      route.isQuick && body.length <= SMALL_BODY_BYTES && !isGzip(body) && readBody(route, parseJson(body));
    const { json, status } = await (fields && route.isQuick?.(fields)
      ? route.respond(fields)
      : threads.run(answer, { name, body, limits: settings }, admission.admit(reply)));
    if (status) scores.inc({ status });
    reply.type(`${JSON_TYPE}; charset=utf-8`);
    return json;
  };
}

function addRoute(app: FastifyInstance, service: Service, name: string, route: ServedRoute): void {
  const accepts = route.isStreamed ? [JSON_TYPE, ...TEXT_TYPES] : [JSON_TYPE];
  app.post(`/v1/${name}`, {
    bodyLimit: service.settings.bodyLimit,
    handler: route.isStreamed ? scoreHandler(name, service) : jsonHandler(name, route, service),
    onRequest({ headers }, reply, done) {
      if (!accepts.includes(mediaType(headers['content-type'])))
        throw httpError(415, `The Content-Type is missing or wrong. Use ${accepts.join(' or ')}.`);
      service.admission.awaitBody(reply);
      done();
    },
  });
}

/**
 * Many clients send the whole body before they read, and would lose an error if the connection closed early. The
 * error's text is therefore sent at once, but the response ends only when the rest of the body has been discarded or
 * the time is up.
 */
async function* outlastUpload(text: string, upload: IncomingMessage, seconds: number): AsyncGenerator<string> {
  yield text;
  await finished(upload.resume(), { signal: AbortSignal.timeout(Math.ceil(1000 * seconds)) }).catch(() =>
    upload.destroy(),
  );
}

function addHooks(app: FastifyInstance, { settings, threads, requests, seconds }: Service): void {
  app.addHook('onClose', () => threads.close());
  app.addHook('onSend', ({ raw }, reply, payload, done) => {
    if (reply.statusCode === 401) reply.header('www-authenticate', 'Bearer realm="firmvalue"');
    // A 408 does not wait for the upload, which has already timed out.
    const isEarlyRefusal = reply.statusCode >= 400 && reply.statusCode !== 408 && raw.complete === false;
    if (!isEarlyRefusal || typeof payload !== 'string') return done(null, payload);
    reply.header('content-length', Buffer.byteLength(payload));
    done(null, Readable.from(outlastUpload(payload, raw, settings.timeoutSeconds)));
  });
  const prefixLength = app.prefix.replace(/\/$/, '').length;
  app.addHook('onResponse', ({ routeOptions: { url = '' } }, reply, done) => {
    const route = url.slice(prefixLength);
    requests.inc({ route, code: reply.statusCode });
    seconds.observe({ route }, reply.elapsedTime / 1000);
    done();
  });
  app.setErrorHandler((error: FastifyError, _, reply) => {
    const cause = error.code === 'FST_ERR_CTP_BODY_TOO_LARGE' ? bodyTooLarge(settings.bodyLimit) : error;
    // All else, such as an error of the host's own hooks, goes on to the host's handler.
    if (!isInputError(cause)) throw error;
    const body = errorBody(cause);
    reply.code(body.statusCode).headers(HEADERS_OF_STATUS[body.statusCode] ?? {});
    reply.send(body);
  });
}

/** The routes of `firmvalue serve`. Fastify confines the plugin's parser, hooks and own plugins to these routes. */
export async function firmvaluePlugin(app: FastifyInstance, options: ServiceOptions): Promise<void> {
  const service = new Service(toSettings(options));
  const { settings, registry, threads } = service;
  const routes = await loadRoutes();
  addHooks(app, service);
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_, body, done) => done(null, body));
  await app.register(swagger, swaggerOptions(routes, settings, app.prefix));

  const health = { status: 'ok', version: packageVersion() };
  app.get('/health', () => health);
  await app.register(async (guarded) => {
    if (settings.token !== false) {
      // RFC 6749 lets the word Bearer have any case.
      const rules = { specCompliance: 'rfc6749', verifyErrorLogLevel: 'info' } as const;
      const errorResponse = (): ErrorBody => errorBody(UNAUTHORIZED);
      await guarded.register(bearerAuth, { ...rules, keys: [settings.token], errorResponse });
    }
    for (const [name, route] of routes) addRoute(guarded, service, name, route);
    guarded.get('/metrics', async (_, reply) => reply.type(registry.contentType).send(await registry.metrics()));
    guarded.get('/openapi.json', () => app.swagger());
  });

  // This loads the kernels and starts the pool, so that no client waits for that, and a broken install shows now.
  await routes.get('fit')?.respond(SAMPLE_FIT);
  const body = Buffer.from(JSON.stringify(SAMPLE_FIT));
  await threads.run(answer, { name: 'fit', body, limits: settings }, new AbortController().signal);
}
