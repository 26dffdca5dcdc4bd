/** The plugin in a server of its own, for `firmvalue serve`. */
import { BlockList, isIPv6 } from 'node:net';
import Fastify from 'fastify';
import { InputError } from '../errors.js';
import { GRACE_MILLISECONDS } from './admission.js';
import { firmvaluePlugin } from './plugin.js';
import { toSettings, type ServiceOptions } from './settings.js';

export interface Address {
  host: string;
  port: number;
  /** Permits a host beyond loopback without a token. */
  allowUnauthenticated?: boolean;
}

const DRAIN_CHECK_MILLISECONDS = 25;
const LATE_CHECK_MILLISECONDS = 250;

const LISTEN_ERRORS: Record<string, string> = {
  EADDRINUSE: 'the port is in use. Choose another with --port',
  EACCES: 'permission is denied. Choose a --port above 1023',
};

function isLoopback(host: string): boolean {
  const loopback = new BlockList();
  loopback.addSubnet('127.0.0.0', 8);
  loopback.addAddress('::1', 'ipv6');
  return loopback.check(host, isIPv6(host) ? 'ipv6' : 'ipv4');
}

/** The host to bind. No name but localhost counts as loopback, since a name may resolve to anything. */
export function hostToBind({ host, allowUnauthenticated }: Omit<Address, 'port'>, hasToken: boolean): string {
  if (host === 'localhost') return '127.0.0.1';
  if (hasToken || allowUnauthenticated || isLoopback(host)) return host;
  throw new InputError(
    `--host ${host} is beyond loopback, where anyone could use the service. ` +
      'Set FIRMVALUE_TOKEN, or pass --allow-unauthenticated.',
    'missing-option',
    'allowUnauthenticated',
  );
}

/** `stop` takes no more requests, and resolves once those under way are answered. */
export async function startServer(
  address: Address,
  options: ServiceOptions,
): Promise<{ url: string; stop(): Promise<void> }> {
  const settings = toSettings(options);
  const host = hostToBind(address, settings.token !== false);
  const longestRequest = Math.ceil(1000 * settings.timeoutSeconds) + GRACE_MILLISECONDS;
  const app = Fastify({
    // By default Fastify waits for a request for ever, and Node looks for late ones twice a minute.
    requestTimeout: longestRequest,
    http: {
      requestTimeout: longestRequest,
      headersTimeout: longestRequest,
      connectionsCheckingInterval: LATE_CHECK_MILLISECONDS,
    },
    logger: { level: 'warn', stream: process.stderr },
  });
  let openRequests = 0;
  app.server.on('request', (_, response) => {
    openRequests++;
    response.on('close', () => openRequests--);
  });
  await app.register(firmvaluePlugin, settings);

  async function stop(): Promise<void> {
    const deadline = performance.now() + longestRequest;
    // Fastify ends only the connections that are idle now, and would wait 72 s for those that fall idle later.
    const drain = setInterval(() => {
      if (openRequests === 0 || performance.now() > deadline) app.server.closeAllConnections();
    }, DRAIN_CHECK_MILLISECONDS);
    await app.close().finally(() => clearInterval(drain));
  }

  try {
    return { url: await app.listen({ host, port: address.port }), stop };
  } catch (error) {
    await app.close();
    const { code = '', message } = error as NodeJS.ErrnoException;
    const cause = LISTEN_ERRORS[code] ?? `${message}. Check --host`;
    throw new InputError(`Cannot listen on ${host} port ${address.port}: ${cause}.`, 'cannot-listen');
  }
}
