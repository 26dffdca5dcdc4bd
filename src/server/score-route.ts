import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { RouteHandlerMethod } from 'fastify';
import { isEmpty, type Column, type Row } from '../io/write/cells.js';
import { rowsOf } from '../io/write/chunks.js';
import { isInputError } from '../errors.js';
import { withFields } from '../option-names.js';
import { BATCH_SECONDS, batchSizeFor } from '../score/batch-size.js';
import type { Runner } from '../score/runners.js';
import scoreBatch from '../score/score-batch.task.js';
import { runJob, type Job } from '../score/scoring.js';
import { mapInOrder } from '../workers/in-order.js';
import { JSON_LINES_TYPE } from './body.js';
import preparePanel from './panel-job.task.js';
import { errorBody, httpError } from './http-errors.js';
import type { Service } from './service.js';

export const NOTES_HEADER = 'firmvalue-notes';
/** Proxies commonly allow 4 KB for all headers together. */
const LONGEST_NOTES = 2000;
/** Enough to keep the threads busy, and few enough that another request soon has its turn. */
const BATCHES_PER_THREAD = 2;
/** Keeps short the time that the main thread takes to write one batch's lines. */
const MOST_DATES_PER_BATCH = 200;
/** Lets the last line leave before the connection is broken. */
const FLUSH_MILLISECONDS = 100;

/** A score as `scorePanel` gives it, but with null for an empty field, so that all lines have the same keys. */
function toLine(columns: readonly Column[], row: Row): string {
  const fields: Record<string, unknown> = {};
  columns.forEach(({ name }, at) => (fields[name] = isEmpty(row[at]) ? null : row[at]));
  fields.flags = (fields.flags as string | null)?.split(';') ?? [];
  fields.message &&= withFields(fields.message as string);
  return `${JSON.stringify(fields)}\n`;
}

async function* scoredLines(job: Job, { threads, scores }: Service, signal: AbortSignal): AsyncGenerator<string> {
  const limit = BATCHES_PER_THREAD * threads.count;
  const runner: Runner = {
    batchSeconds: BATCH_SECONDS,
    run: (batches) => mapInOrder(batches, (batch, stop) => threads.run(scoreBatch, batch, stop), { limit, signal }),
  };
  const batchSize = Math.min(batchSizeFor(job.plan, BATCH_SECONDS), MOST_DATES_PER_BATCH);
  const { columns, summary, tables } = runJob(job, runner, { batchSize });
  try {
    for await (const table of tables) {
      yield rowsOf(table)
        .map((row) => toLine(columns, row))
        .join('');
    }
  } finally {
    for (const [status, count] of Object.entries(summary.counts)) scores.inc({ status }, count);
  }
}

/**
 * Once the status is sent, a failure becomes a last line and a broken connection, so that no client takes a partial
 * answer as complete.
 */
async function* answerStream(first: string, rest: AsyncIterable<string>): AsyncGenerator<string> {
  try {
    yield first;
    yield* rest;
  } catch (error) {
    const cause = isInputError(error) ? error : httpError(500, 'The scoring failed. The log of the service says why.');
    yield `${JSON.stringify(errorBody(cause))}\n`;
    await sleep(FLUSH_MILLISECONDS);
    throw error;
  }
}

/** A JSON array in ASCII, of as many of the notes as fit. */
function notesHeader(notes: string[]): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const header = JSON.stringify(notes).replace(/[^ -~]/g, escape);
  return header.length <= LONGEST_NOTES ? header : notesHeader(notes.slice(0, -1));
}

export function scoreHandler(route: string, service: Service): RouteHandlerMethod {
  return async (request, reply) => {
    const signal = service.admission.admit(reply);
    const input = {
      route,
      body: request.body as Buffer,
      contentType: request.headers['content-type'] ?? '',
      // A host application may have any query parser, so the raw text is parsed here.
      query: /\?(.*)/.exec(request.url)?.[1] ?? '',
      limits: service.settings,
    };
    const job = await service.threads.run(preparePanel, input, signal);
    const lines = scoredLines(job, service, signal);
    // Until the first lines are ready, a failure can still have a status of its own.
    const { value: first = '' } = await lines.next();
    reply.type(`${JSON_LINES_TYPE}; charset=utf-8`).header(NOTES_HEADER, notesHeader(job.notes));
    return Readable.from(answerStream(first, lines), { objectMode: false });
  };
}
