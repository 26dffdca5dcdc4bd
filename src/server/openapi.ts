/**
 * What @fastify/swagger needs to write the OpenAPI document. The schemas are not set on the routes, where Fastify would
 * check bodies on the main thread and a host's own document would list them.
 */
import { posix } from 'node:path';
import type { FastifyDynamicSwaggerOptions } from '@fastify/swagger';
import { shape, STRING, type Limit } from '../commands/route.js';
import type { JsonSchema } from '../core/options/kinds.js';
import { record } from '../core/options/record.js';
import { entriesFor } from '../core/options/table.js';
import { ERROR_CODES } from '../errors.js';
import { ROWS_SCHEMA } from '../io/options.js';
import { packageVersion } from '../package-files.js';
import { JSON_LINES_TYPE, JSON_TYPE, TEXT_TYPES } from './body.js';
import { schemaInQuery } from './query.js';
import { CODE_OF_STATUS } from './http-errors.js';
import { bodyFields, type ServedRoute } from './routes.js';
import { NOTES_HEADER } from './score-route.js';
import type { Settings } from './settings.js';

const CODE = {
  ...STRING,
  enum: [...Object.keys(ERROR_CODES), ...Object.values(CODE_OF_STATUS)],
  description: [
    'The kind of fault, which stays the same between releases. More may be added. With status 400:\n',
    ...Object.entries(ERROR_CODES).map(([code, meaning]) => `- \`${code}\`: ${meaning}.`),
  ].join('\n'),
};
const ERROR = shape(
  { statusCode: { type: 'integer' }, error: STRING, message: STRING, code: CODE },
  { option: STRING },
);

const HEALTH = shape({ status: { ...STRING, enum: ['ok'] }, version: STRING });
const UNAUTHORIZED = failure(401, 'The token is missing or wrong.');

const GET_ROUTES: Record<string, JsonSchema> = {
  health: { summary: 'Whether the service is up', security: [], response: result(content('Health')) },
  metrics: { summary: 'Metrics for Prometheus', response: result({ 'text/plain': { schema: STRING } }) },
  openapi: { summary: 'This document', response: result({ [JSON_TYPE]: { schema: { type: 'object' } } }) },
};

/** The part of the finished document that `transformObject` corrects. */
type Paths = Record<string, { post?: { parameters?: { schema: JsonSchema }[] } }>;

/** The schemas of the route `fit-law` would be FitLaw and FitLawRequest. */
function schemaName(route: string): string {
  return route.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase());
}

function content(schema: string, type: string = JSON_TYPE): object {
  return { [type]: { schema: { $ref: `#/components/schemas/${schema}` } } };
}

function result(types: object): object {
  return { 200: { description: 'The result.', content: types } };
}

function failure(status: number, cause: string, headers?: object): object {
  const code = status === 400 ? '' : ` The code is \`${CODE_OF_STATUS[status]}\`.`;
  return { [status]: { description: `${cause}${code}`, content: content('Error'), headers } };
}

function postSchema(name: string, route: ServedRoute, { bodyLimit, maxFirms, timeoutSeconds }: Settings): JsonSchema {
  const response = {
    ...result(content(schemaName(name))),
    ...failure(400, 'The request is wrong. The message names the field, and the code the kind of fault.'),
    ...failure(408, `The body did not arrive within ${timeoutSeconds} s.`),
    ...failure(413, `The body is over ${bodyLimit} bytes, or it has over ${maxFirms} firms.`),
    ...failure(415, 'The route does not take this type of body.'),
    ...failure(503, 'The queue is full.', { 'Retry-After': { description: 'Seconds to wait.', type: 'integer' } }),
    ...failure(504, `The work took over ${timeoutSeconds} s.`),
  };
  const json = content(`${schemaName(name)}Request`);
  if (!route.isStreamed) return { summary: route.summary, body: { content: json }, response };
  const inQuery = entriesFor(route.options, 'service').map(([key, { kind }]) => [key, schemaInQuery(kind.schema)]);
  const lines = {
    description: 'JSON Lines. After a failure, the last line is an Error and the connection breaks.',
    headers: { [NOTES_HEADER]: { ...STRING, description: 'How the panel was read, as a JSON array.' } },
    content: content(schemaName(name), JSON_LINES_TYPE),
  };
  return {
    summary: route.summary,
    querystring: { type: 'object', properties: Object.fromEntries(inQuery.filter(([, schema]) => schema)) },
    body: { content: { ...json, ...Object.fromEntries(TEXT_TYPES.map((type) => [type, { schema: STRING }])) } },
    response: { ...response, 200: lines },
  };
}

function limitsOf(routes: Iterable<ServedRoute>, settings: Settings): Limit[] {
  const own = {
    bodyLimit: 'bytes in a body, packed or unpacked',
    maxFirms: 'firms in a panel, or rows in a book',
    timeoutSeconds: 'seconds for a request, with its upload, its wait and its answer',
    threads: 'heavy requests at work at once',
    maxQueue: 'more waiting for a thread',
  };
  return [
    ...Object.entries(own).map(([name, unit]) => ({ name, unit, most: settings[name as keyof typeof own] })),
    ...new Set([...routes].flatMap(({ limits = [] }) => limits)),
  ];
}

export function swaggerOptions(
  routes: Map<string, ServedRoute>,
  settings: Settings,
  prefix: string,
): FastifyDynamicSwaggerOptions {
  const limits = limitsOf(routes.values(), settings);
  const schemas: Record<string, JsonSchema> = { Health: HEALTH, Error: ERROR };
  for (const [name, route] of routes) {
    const { schema } = record(bodyFields(route));
    schemas[`${schemaName(name)}Request`] = route.isStreamed ? { anyOf: [schema, ROWS_SCHEMA] } : schema;
    schemas[schemaName(name)] = route.answer;
  }
  const components = { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } } as const;
  const security = settings.token === false ? [] : [{ token: [] }];
  const info = {
    title: 'firmvalue',
    version: packageVersion(),
    description: [
      'Structural credit risk. Rates, volatilities and probabilities are decimals, and time is in years.',
      '\nThe limits of this service:\n',
      ...limits.map(({ most, unit }) => `- ${most} ${unit}`),
    ].join('\n'),
    'x-limits': Object.fromEntries(limits.map(({ name, most }) => [name, most])),
  };
  return {
    openapi: { openapi: '3.1.0', info, servers: [{ url: prefix || '/' }], components, security },
    transform({ url }) {
      const name = posix.parse(url).name;
      const route = routes.get(name);
      const schema = route ? postSchema(name, route, settings) : GET_ROUTES[name];
      const isGuarded = settings.token !== false && !schema.security;
      const response = { ...(schema.response as object), ...(isGuarded && UNAUTHORIZED) };
      return { url, schema: { ...schema, operationId: name, response } };
    },
    // The plugin would add the host's shared schemas, and cannot give a style to single parameters.
    transformObject(argument) {
      const document = Object(argument).openapiObject;
      for (const parameter of Object.values(document.paths as Paths).flatMap(({ post }) => post?.parameters ?? []))
        if (parameter.schema.type === 'object') Object.assign(parameter, { style: 'deepObject', explode: true });
      return { ...document, components: { ...components, schemas } };
    },
  };
}
