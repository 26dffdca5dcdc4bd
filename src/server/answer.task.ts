import type { Rows } from '../commands/route.js';
import { defineTask } from '../workers/task.js';
import { parseJson, unpack } from './body.js';
import { httpError } from './http-errors.js';
import { loadRoute, readBody, type Answer } from './routes.js';
import type { SizeLimits } from './settings.js';

async function answer(request: { name: string; body: Uint8Array; limits: SizeLimits }): Promise<Answer> {
  const { bodyLimit, maxFirms } = request.limits;
  const route = await loadRoute(request.name);
  const body = readBody(route, parseJson(unpack(request.body, bodyLimit)));
  const [input] = Object.keys(route.fields);
  const firms = Array.isArray(body[input]) ? new Set((body[input] as Rows).map(({ firm }) => firm)).size : 0;
  const tooMany = `The ${input} have ${firms} firms, and the limit is ${maxFirms}. Raise maxFirms.`;
  const fault = route.oversize?.(body, maxFirms) ?? (firms > maxFirms ? tooMany : undefined);
  if (fault !== undefined) throw httpError(413, fault);
  return route.respond(body);
}

export default defineTask({ name: 'server/answer', run: answer });
