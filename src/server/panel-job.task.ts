/** Turns a request for /v1/score or /v1/stress into a job. This runs on the pool, as reading a panel takes long. */
import { scoreDaysOf } from '../score/batches.js';
import { openJob, type Job } from '../score/scoring.js';
import { readStress, STRESS_OPTIONS, type Stress } from '../score/stress/stress-plan.js';
import { RunSummary } from '../score/summary.js';
import { Packer } from '../workers/packer.js';
import { defineTask } from '../workers/task.js';
import { InputError } from '../errors.js';
import { withFields } from '../option-names.js';
import { MOST_SHOCKS } from '../commands/stress/route.js';
import type { Rows } from '../commands/route.js';
import { readFields } from '../core/options/record.js';
import { pickOptions } from '../core/options/table.js';
import type { PanelOptions } from '../panel/options.js';
import type { Source } from '../io/options.js';
import { mapColumns, type FirmBatch } from '../panel/panel.js';
import { standardEncoding } from '../io/formats/encoding.js';
import { isGzip, JSON_TYPE, mediaType, parseJson, unpack } from './body.js';
import { parseQuery } from './query.js';
import { httpError } from './http-errors.js';
import { checkLimits, loadRoute, readBody } from './routes.js';
import type { SizeLimits } from './settings.js';

interface PanelRequest {
  route: string;
  body: Uint8Array;
  contentType: string;
  query: string;
  limits: SizeLimits;
}

/** Nothing bounds what a small Parquet or Arrow file expands to, so the service reads text alone. */
function textSource(bytes: Uint8Array): { bytes: Uint8Array } {
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  const isBinary = ['PAR1', 'PK\x03\x04', 'ARROW1\0', '\xff\xff\xff\xff'].some((magic) => start.startsWith(magic));
  if (!isGzip(bytes) && !isBinary) return { bytes };
  throw httpError(415, 'The body is a binary file. Send the panel as CSV, JSON or JSON Lines.');
}

function merged(...places: object[]): object {
  const entries = places.flatMap(Object.entries).filter(([, value]) => value !== undefined);
  const [twice] = entries.find(([name], at) => entries.findIndex(([other]) => other === name) < at) ?? [];
  if (twice === undefined) return Object.fromEntries(entries);
  const message = `${twice} is both in the query and in the body, or twice in the body. Give it once.`;
  throw new InputError(message, 'conflicting-options', twice);
}

async function openRequest(request: PanelRequest): Promise<[Exclude<Source, string>, options: object]> {
  const { body, contentType, query, limits } = request;
  const charset = /;\s*charset\s*=\s*"?([^\s";]+)/i.exec(contentType)?.[1];
  const route = await loadRoute(request.route);
  const inQuery = readFields(route.options, parseQuery(query, route.options), '', 'The query');
  checkLimits(route, inQuery);
  const bytes = unpack(body, limits.bodyLimit);
  if (mediaType(contentType) !== JSON_TYPE) return [textSource(bytes), { encoding: charset, ...inQuery }];
  const json = parseJson(bytes, charset && standardEncoding(charset));
  const { panel, options = {}, ...others } = readBody(route, Array.isArray(json) ? { panel: json } : json);
  return [{ records: panel as Rows }, merged(inQuery, options as object, others)];
}

async function stressOf(options: object): Promise<Stress> {
  const stress = await readStress(pickOptions(options, STRESS_OPTIONS));
  if (stress.names.length <= MOST_SHOCKS) return stress;
  const message = `There are ${stress.names.length} shocks, and the limit is ${MOST_SHOCKS}. Send them in parts.`;
  throw new InputError(message, 'too-large', 'shocks');
}

/**
 * The notes go into a header, so they are needed before any fit. Of the shocks' scopes, only firms can be checked that
 * early.
 */
function notesAhead({ plan }: Job, batches: readonly FirmBatch[]): string[] {
  const names = batches.flatMap((firms) => firms.names);
  const lastDays = batches.flatMap((firms) =>
    firms.names.map((_, firm) => scoreDaysOf(firms, firm, plan)?.at(-1) ?? NaN),
  );
  const known = new Set(names);
  const usedRules =
    plan.stress?.rules.flatMap(({ scope }, at) => ('firm' in scope && !known.has(scope.firm) ? [] : at)) ?? [];
  const summary = new RunSummary(plan);
  summary.add({ faults: [], usedRules, ends: { names, lastDays, overdueFrom: [] } });
  return summary.notes();
}

/** The job's rows lie in shared memory, so that they reach the other threads without being copied. */
async function preparePanel(request: PanelRequest): Promise<Job & { notes: string[] }> {
  const { bodyLimit, maxFirms } = request.limits;
  const [source, options] = await openRequest(request);
  const { rate, rateUnit } = options as PanelOptions;
  if (rateUnit === undefined && typeof rate === 'number' && Math.abs(rate) >= 1) {
    const message = 'rate may be in per cent. Write it as a decimal, such as 0.035, or give rateUnit.';
    throw new InputError(message, 'invalid-value', 'rate');
  }
  const stress = request.route === 'stress' ? await stressOf(options) : undefined;
  const { panel, ...job } = await openJob(
    { ...source, name: 'panel' },
    { ...options, stress, maxUnpackedBytes: bodyLimit },
  );
  const { length } = panel.firms;
  if (length > maxFirms)
    throw httpError(413, `The panel has ${length} firms, and the limit is ${maxFirms}. Send it in parts.`);
  const packer = new Packer([]);
  const batches = Array.from(job.batches, (firms) => mapColumns(firms, (column) => packer.copy(column)));
  return { ...job, batches, notes: [...job.notes, ...notesAhead(job, batches)].map(withFields) };
}

export default defineTask({ name: 'server/panel-job', run: preparePanel });
