/** The routes that take one JSON body and answer with another, from the pool. Each is `POST /v1/NAME`. */
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { z } from 'zod';
import { InputError } from '../errors.js';
import { JSON_TYPE, parseJson, unpack } from './body.js';
import { CHANGES_ROUTE } from './changes-route.js';
import { FORECAST_ROUTE, TRAIN_ROUTE } from './forecast-routes.js';
import { PORTFOLIO_ROUTE } from './portfolio-route.js';
import { checkShape } from './requests.js';
import type { Service } from './service.js';
import type { SizeLimits } from './settings.js';

export interface JsonRoute<Request = unknown> {
  summary: string;
  request: z.ZodType<Request>;
  /** It only describes, for the OpenAPI document. */
  answer: z.ZodType;
  run(request: Request, limits: SizeLimits): Promise<unknown>;
}

export const JSON_ROUTES = {
  changes: CHANGES_ROUTE,
  portfolio: PORTFOLIO_ROUTE,
  train: TRAIN_ROUTE,
  forecast: FORECAST_ROUTE,
} satisfies Record<string, JsonRoute>;

type RouteName = keyof typeof JSON_ROUTES;
export const JSON_ROUTE_NAMES = Object.keys(JSON_ROUTES) as RouteName[];

/** The pool's task. */
export async function answerJson(task: {
  name: RouteName;
  body: Uint8Array;
  limits: SizeLimits;
}): Promise<{ json: string }> {
  const route: JsonRoute = JSON_ROUTES[task.name];
  const request = checkShape(route.request, parseJson(unpack(task.body, task.limits.bodyLimit)));
  return { json: JSON.stringify(await route.run(request, task.limits)) };
}

export function jsonHandler(
  name: RouteName,
  { settings, admission, threads }: Service,
): (request: FastifyRequest, reply: FastifyReply) => Promise<string> {
  const limits = { bodyLimit: settings.bodyLimit, maxFirms: settings.maxFirms };
  return async (request, reply) => {
    if (/\?./.test(request.url))
      throw new InputError(`/v1/${name} takes no query. Put the options in the body.`, 'unknown-option');
    const { json } = await threads.run(
      'answerJson',
      { name, body: request.body as Buffer, limits },
      admission.admit(reply),
    );
    reply.type(`${JSON_TYPE}; charset=utf-8`);
    return json;
  };
}
