import type { FastifyReply, FastifyRequest } from 'fastify';
import { InputError } from '../errors.js';
import { isGzip, JSON_TYPE, SMALL_BODY_BYTES } from './body.js';
import { WORK_OF, type Answer, type FirmRoute } from './one-firm.js';
import type { Service } from './service.js';

const SAMPLE_FIRM = { equity: [3, 3.1, 2.9, 3.2], debt: 10, rate: 0.05 };

/** The handler of /v1/price or /v1/fit. Quick work is done at once, and so is answered even when the queue is full. */
export function firmHandler(
  route: FirmRoute,
  { settings: { bodyLimit }, admission, threads, metrics }: Service,
): (request: FastifyRequest, reply: FastifyReply) => string | Promise<string> {
  return (request, reply) => {
    if (/\?./.test(request.url))
      throw new InputError(`/v1/${route} takes no query. Put the options in the body.`, 'unknown-option');
    const deliver = ({ json, status }: Answer): string => {
      if (status) metrics.scores.inc({ status });
      reply.type(`${JSON_TYPE}; charset=utf-8`);
      return json;
    };
    const body = request.body as Buffer;
    const work = body.length <= SMALL_BODY_BYTES && !isGzip(body) ? WORK_OF[route](body) : undefined;
    if (work?.isQuick) return deliver(work.run());
    return threads.run('answerFirm', { route, body, bodyLimit }, admission.admit(reply)).then(deliver);
  };
}

/** Loads the kernels and starts the pool, so that no client waits for that, and a broken install shows at the start. */
export async function warmUp({ settings, threads }: Service): Promise<void> {
  const body = Buffer.from(JSON.stringify({ series: SAMPLE_FIRM }));
  WORK_OF.fit(body).run();
  await threads.run('answerFirm', { route: 'fit', body, bodyLimit: settings.bodyLimit }, new AbortController().signal);
}
