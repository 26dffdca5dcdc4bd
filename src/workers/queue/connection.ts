import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Redis, RedisOptions } from 'ioredis';
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { builtFile, packageVersion } from '../../package-files.js';
import { WORKER_FILE } from '../pool.js';
import { parseRedisUrl } from './address.js';

/**
 * The prefix of every key. The braces put all keys on one node of a Redis Cluster, as BullMQ's scripts need. Each
 * engine version has a queue of its own, so a worker never sees another version's batches.
 */
export const KEY_PREFIX = 'firmvalue:{queue}';

const CONNECT_MILLISECONDS = 10_000;
const LONGEST_RETRY_MILLISECONDS = 2000;

export interface Connection {
  redis: Redis;
  bullmq: typeof import('bullmq');
  /** For messages: it leaves out the password. */
  address: string;
  version: string;
}

/** The release and a digest of the code that scores, as two builds of one release can give different numbers. */
function engineVersion(): string {
  const kernels = readdirSync(builtFile('kernels')).map((name) => `kernels/${name}`);
  const hash = createHash('sha256');
  for (const file of [WORKER_FILE, ...kernels.sort()]) hash.update(readFileSync(builtFile(file)));
  return `${packageVersion()}+${hash.digest('hex').slice(0, 8)}`;
}

async function loadLibraries(): Promise<[Connection['bullmq'], typeof Redis]> {
  try {
    // The names are held in a variable, so that users' bundlers do not try to resolve these optional packages.
    const [bullmq, ioredis] = await Promise.all(
      ['bullmq', 'ioredis'].map((name) => import(/* @vite-ignore */ /* webpackIgnore: true */ name)),
    );
    // Early releases of ioredis 5 export the class only as their default.
    return [bullmq, ioredis.Redis ?? ioredis.default];
  } catch (error) {
    if (!String((error as NodeJS.ErrnoException).code).endsWith('MODULE_NOT_FOUND')) throw error;
    throw new InputError(
      `${option('queue')} needs two optional packages. Install them beside firmvalue: npm install bullmq ioredis`,
      'missing-package',
      'queue',
    );
  }
}

/** The promise's value, or undefined if it has none in time. */
export async function within<Value>(milliseconds: number, promise: Promise<Value>): Promise<Value | undefined> {
  return Promise.race([promise, sleep(milliseconds, undefined, { ref: false })]);
}

/** The first pattern that matches Redis's reply, or the socket's error, says what went wrong and how to mend it. */
const DIAGNOSES: [cause: RegExp, fault: string, cure: string][] = [
  [
    /WRONGPASS|NOAUTH|AUTH /,
    'log in to',
    'Correct the user in the URL, and the password there or in FIRMVALUE_REDIS_PASSWORD',
  ],
  [/NOPERM/, 'use', 'Let its user run all commands on the keys firmvalue:*'],
  [/DB index|SELECT/, 'use', 'Leave the database out of the URL'],
  [/CLUSTERDOWN/, 'use', 'Bring its cluster up'],
  [
    /certificate|altnames/i,
    'trust',
    'Use the host that its certificate names, and give its authority in NODE_EXTRA_CA_CERTS',
  ],
  [
    /SSL|TLS|ECONNRESET|closed|no answer/,
    'reach',
    'Check that it runs, and use rediss:// if it uses TLS and redis:// if not',
  ],
];

function diagnose(address: string, { message, code }: NodeJS.ErrnoException): InputError {
  const cause = (message || String(code)).trim();
  const [, fault = 'reach', cure = `Start it, or correct ${option('queue')}`] =
    DIAGNOSES.find(([pattern]) => pattern.test(cause)) ?? [];
  return new InputError(`Cannot ${fault} Redis at ${address} (${cause}). ${cure}.`, 'queue-unavailable', 'queue');
}

/** Rejects unless the server answers a command on one of our keys. */
async function open(Client: typeof Redis, options: RedisOptions): Promise<Redis> {
  const redis = new Client({
    ...options,
    // BullMQ requires it of a worker's connection.
    maxRetriesPerRequest: null,
    retryStrategy: (attempt) => Math.min(100 * attempt, LONGEST_RETRY_MILLISECONDS),
  });
  const outcome = await within(
    CONNECT_MILLISECONDS,
    new Promise<Error | 'ready'>((resolve) => {
      redis.on('error', resolve).once('close', () => resolve(new Error('it closed the connection')));
      redis.exists(KEY_PREFIX).then(() => resolve('ready'), resolve);
    }),
  );
  if (outcome === 'ready') return redis;
  redis.disconnect();
  throw outcome ?? new Error('no answer');
}

/** Fails at once if Redis cannot be reached. From then on, commands wait while the connection is being restored. */
export async function connect(url: string): Promise<Connection> {
  const { options, label: address } = parseRedisUrl(url, process.env.FIRMVALUE_REDIS_PASSWORD);
  const [bullmq, Client] = await loadLibraries();
  const redis = await open(Client, options)
    .catch((error: Error) => {
      // A node of a cluster names the one that holds our keys.
      const [, host, port] = /^MOVED \d+ (.*):(\d+)$/.exec(error.message) ?? [];
      if (port === undefined) throw error;
      return open(Client, { ...options, host: host || options.host, port: Number(port) });
    })
    .catch((error: Error) => Promise.reject(diagnose(address, error)));
  return { redis, bullmq, address, version: engineVersion() };
}

/**
 * The engine version of each connected worker, from the name that BullMQ gives its connection.
 * Undefined where the list of clients is forbidden, as in some hosted services.
 */
export async function workerVersions(redis: Redis): Promise<string[] | undefined> {
  const clients = await redis.client('LIST').catch(() => undefined);
  if (typeof clients !== 'string') return undefined;
  const pattern = new RegExp(
    ` name=${KEY_PREFIX.replace(/[{}]/g, '\\$&')}:(\\S+) .* db=${redis.options.db ?? 0} `,
    'g',
  );
  return [...clients.matchAll(pattern)].map(([, queueName]) => Buffer.from(queueName, 'base64').toString());
}
