import type { Redis } from 'ioredis';
import { InputError } from '../errors.js';

/** Of every key. Each engine version has a queue of its own, so a worker never sees another version's batches. */
export const KEY_PREFIX = 'firmvalue';

const CONNECT_MILLISECONDS = 10_000;
const LONGEST_RETRY_MILLISECONDS = 2000;

export interface Connection {
  redis: Redis;
  bullmq: typeof import('bullmq');
  /** For messages: it leaves out the password. */
  address: string;
}

async function loadLibraries(): Promise<[Connection['bullmq'], { Redis: typeof Redis }]> {
  try {
    return await Promise.all([import('bullmq'), import('ioredis')]);
  } catch (error) {
    if (!String((error as NodeJS.ErrnoException).code).endsWith('MODULE_NOT_FOUND')) throw error;
    throw new InputError(
      '--queue needs two optional packages. Install them beside firmvalue: npm install bullmq ioredis',
    );
  }
}

function addressOf(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (!parsed?.hostname || !/^rediss?:$/.test(parsed.protocol) || !/^\/?\d*$/.test(parsed.pathname)) {
    throw new InputError('--queue must be a URL of the form redis://HOST:PORT/DATABASE, or rediss://... for TLS.');
  }
  return parsed.host + parsed.pathname;
}

/** The promise's value, or undefined if it has none in time. */
export async function within<Value>(milliseconds: number, promise: Promise<Value>): Promise<Value | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<undefined>((resolve) => (timer = setTimeout(() => resolve(undefined), milliseconds)));
  return Promise.race([promise, late]).finally(() => clearTimeout(timer));
}

/** Fails at once if Redis cannot be reached. From then on, commands wait while the connection is being restored. */
export async function connect(url: string): Promise<Connection> {
  const address = addressOf(url);
  const [bullmq, { Redis }] = await loadLibraries();
  const redis = new Redis(url, {
    password: process.env.FIRMVALUE_REDIS_PASSWORD,
    // BullMQ requires it of a worker's connection.
    maxRetriesPerRequest: null,
    retryStrategy: (attempt) => Math.min(100 * attempt, LONGEST_RETRY_MILLISECONDS),
  });
  const outcome = await within(
    CONNECT_MILLISECONDS,
    new Promise<NodeJS.ErrnoException | 'ready'>((resolve) =>
      redis.once('ready', () => resolve('ready')).on('error', resolve),
    ),
  );
  if (outcome === 'ready') return { redis, bullmq, address };
  redis.disconnect();
  const cause = outcome ? outcome.message || outcome.code : 'no answer';
  throw new InputError(`Cannot reach Redis at ${address} (${cause}). Start it, or correct --queue.`);
}

/**
 * The engine version of each connected worker, from the name that BullMQ gives its connection.
 * Undefined where the list of clients is forbidden, as in some hosted services.
 */
export async function workerVersions(redis: Redis): Promise<string[] | undefined> {
  const clients = await redis.client('LIST').catch(() => undefined);
  if (typeof clients !== 'string') return undefined;
  const pattern = new RegExp(` name=${KEY_PREFIX}:(\\S+) .* db=${redis.options.db ?? 0} `, 'g');
  return [...clients.matchAll(pattern)].map(([, queueName]) => Buffer.from(queueName, 'base64').toString());
}
