/** Real Redis servers and firmvalue processes, each ended with the test that started it. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { Redis } from 'ioredis';
import { expect, onTestFinished } from 'vitest';

export const PATIENCE = { interval: 20, timeout: 90_000 };

export function launch(command: string, args: string[], env = {}) {
  const child = spawn(command, args, { env: { ...process.env, ...env } });
  const printed = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (printed.stdout += text));
  child.stderr.on('data', (text) => (printed.stderr += text));
  const ended = once(child, 'close').then(([status]) => ({ status, ...printed }));
  const kill = (signal: NodeJS.Signals = 'SIGKILL') => {
    child.kill(signal);
    child.stdout.resume();
    return ended;
  };
  onTestFinished(async () => void (await kill()));
  const says = (words: RegExp) => expect.poll(() => printed.stdout + printed.stderr, PATIENCE).toMatch(words);
  return { stdout: child.stdout, printed, ended, kill, says, freeze: () => child.kill('SIGSTOP') };
}

/** A loopback port that was just opened and closed again. */
export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** A server that keeps nothing, so a restart loses every job. */
export async function startRedis(program: string, folder: string, port: number, ...settings: string[]) {
  const server = launch(program, [
    '--bind',
    '127.0.0.1',
    '--port',
    String(port),
    '--save',
    '',
    '--dir',
    folder,
    ...settings,
  ]);
  await server.says(/Ready to accept connections/);
  return server;
}

export function inspect(port: number) {
  const client = new Redis(port, '127.0.0.1').on('error', () => {});
  onTestFinished(() => client.disconnect());
  return client;
}
