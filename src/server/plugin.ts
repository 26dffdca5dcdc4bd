import type { FastifyInstance, FastifyReply, FastifyRequest, RouteHandlerMethod } from 'fastify';
import { packageVersion } from '../package-files.js';
import { JSON_TYPE, mediaType, SMALL_BODY_BYTES, TEXT_TYPES } from './body.js';
import { firmHandler, warmUp } from './firm-route.js';
import { jsonHandler, JSON_ROUTE_NAMES } from './json-routes.js';
import { openApiDocument } from './openapi.js';
import { asRefusal, Refusal } from './refusal.js';
import { scoreHandler } from './score-route.js';
import { createService, type Service } from './service.js';
import { toSettings, type ServiceOptions } from './settings.js';
import { tokenCheck } from './token.js';
import { readBody } from './upload.js';

interface Route {
  url: string;
  handler: RouteHandlerMethod;
  /** The media types of a POST route's body. A GET route has none. */
  accepts?: readonly string[];
  needsNoToken?: boolean;
}

function routesOf(service: Service, prefix: string): Route[] {
  const { registry } = service.metrics;
  const health = { status: 'ok', version: packageVersion() };
  const openApi = JSON.stringify(openApiDocument(service.settings, prefix));
  return [
    { url: '/v1/price', accepts: [JSON_TYPE], handler: firmHandler('price', service) },
    { url: '/v1/fit', accepts: [JSON_TYPE], handler: firmHandler('fit', service) },
    { url: '/v1/score', accepts: [JSON_TYPE, ...TEXT_TYPES], handler: scoreHandler('score', service) },
    { url: '/v1/stress', accepts: [JSON_TYPE, ...TEXT_TYPES], handler: scoreHandler('stress', service) },
    ...JSON_ROUTE_NAMES.map((name) => ({
      url: `/v1/${name}`,
      accepts: [JSON_TYPE],
      handler: jsonHandler(name, service),
    })),
    { url: '/health', needsNoToken: true, handler: () => health },
    { url: '/metrics', handler: async (_, reply) => reply.type(registry.contentType).send(await registry.metrics()) },
    { url: '/openapi.json', handler: (_, reply) => void reply.type(JSON_TYPE).send(openApi) },
  ];
}

/** A body that may be large needs its place in the queue before it is read, which bounds the memory that bodies take. */
function screenBody(
  { headers }: FastifyRequest,
  reply: FastifyReply,
  accepts: readonly string[],
  service: Service,
): void {
  if (!accepts.includes(mediaType(headers['content-type']))) {
    throw new Refusal(415, `The Content-Type is missing or wrong. Use ${accepts.join(' or ')}.`);
  }
  if (!(Number(headers['content-length']) <= SMALL_BODY_BYTES)) service.admission.admit(reply);
}

function addRoute(app: FastifyInstance, service: Service, { url, handler, accepts, needsNoToken }: Route): void {
  const { token } = service.settings;
  const checkToken = token === false || needsNoToken ? undefined : tokenCheck(token);
  app.route({
    method: accepts ? 'POST' : 'GET',
    url,
    handler,
    onRequest(request, reply, done) {
      checkToken?.(request.headers.authorization);
      if (accepts) screenBody(request, reply, accepts, service);
      done();
    },
    onResponse(_, reply, done) {
      service.metrics.countRequest(url, reply.statusCode, reply.elapsedTime);
      done();
    },
  });
}

/** The routes of `firmvalue serve`. Fastify keeps the parser and the error handler that it sets to these routes alone. */
export async function firmvaluePlugin(app: FastifyInstance, options: ServiceOptions): Promise<void> {
  const service = createService(toSettings(options));
  app.addHook('onClose', () => service.threads.close());

  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', ({ headers }, payload, done) =>
    readBody(payload, Number(headers['content-length']), service.settings, done),
  );
  app.setErrorHandler((error, _, reply) => {
    const refusal = asRefusal(error);
    // All else, such as an error of the host's own hooks, goes on to the host's handler.
    if (!refusal) throw error;
    reply.code(refusal.statusCode).headers(refusal.headers).send(refusal.body);
  });

  for (const route of routesOf(service, app.prefix)) addRoute(app, service, route);
  await warmUp(service);
}
