import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { hostToBind } from '../../src/server/standalone.js';
import { CLI } from '../support/cli.js';
import { client, endlessFit, expectRefusal, newHost, PANEL, parseLines, series } from './support.js';

function serve(args: string[], token = '') {
  const child = spawn(process.execPath, [CLI, 'serve', '--threads', '1', ...args], {
    env: { ...process.env, FIRMVALUE_TOKEN: token },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  const said = (pattern: RegExp) => vi.waitUntil(() => pattern.exec(stderr), { timeout: 60_000, interval: 20 });
  const ended = once(child, 'close').then(([code, signal]) => ({ code, signal, stderr }));
  return { child, said, ended, listening: async () => client((await said(/Listening on (\S+)\n/))[1]) };
}

describe('firmvalue serve', () => {
  it('listens on loopback, with the token of the environment and the limits of its flags', async () => {
    const { url, post } = await serve(['--port', '0', '--max-body-mb', '0.01'], 'a-token').listening();
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
    const headers = { authorization: 'Bearer a-token' };
    expect((await post('/v1/fit', { series: series() })).status).toBe(401);
    expect((await post('/v1/fit', { series: series() }, { headers })).status).toBe(200);
    await expectRefusal(post('/v1/fit', { series: series(1000) }, { headers }), 413, '10486 bytes');
  });

  it('finishes what is under way on SIGTERM, takes nothing new, and exits with 0', async () => {
    const { child, said, ended, listening } = serve(['--port', '0', '--timeout', '600']);
    const { url, get, untilMetric } = await listening();
    const options = { method: 'POST', headers: { 'content-type': 'text/csv' } };
    const upload = request(`${url}/v1/score?model=kou`, options);
    upload.write(PANEL.slice(0, 100));
    await untilMetric('firmvalue_pool_requests', 1);

    child.kill('SIGTERM');
    await said(/Finishing/);
    await vi.waitFor(() => expect(get('/health')).rejects.toThrow(), 10_000);
    const [response] = await once(upload.end(PANEL.slice(100)), 'response');
    expect(parseLines(await text(response))).toHaveLength(12);
    expect(await ended).toMatchObject({ code: 0 });
  });

  it('ends at once on a second signal', async () => {
    const { child, said, ended, listening } = serve(['--port', '0', '--timeout', '600']);
    const { post, untilMetric } = await listening();
    const answer = post('/v1/fit', endlessFit()).catch(() => 'cut off');
    await untilMetric('firmvalue_threads_busy', 1);
    child.kill('SIGTERM');
    await said(/Finishing/);
    child.kill('SIGTERM');
    expect([await answer, (await ended).signal]).toEqual(['cut off', 'SIGTERM']);
  });

  it.each([
    ['its headers', 'POST /v1/fit HTTP/1.1\r\nHost: a\r\n'],
    [
      'a small body',
      'POST /v1/fit HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\nContent-Length: 9\r\n\r\n{',
    ],
  ])('answers 408 and hangs up when a client stalls in %s', { timeout: 25_000 }, async (_, sent) => {
    const { url } = await serve(['--port', '0', '--timeout', '0.2']).listening();
    const socket = connect(Number(new URL(url).port), '127.0.0.1');
    socket.write(sent);
    expect(await text(socket)).toMatch(/^HTTP\/1.1 408/);
  });

  it('says so when the port is taken', async () => {
    const { port } = new URL(await newHost().listen({ host: '127.0.0.1', port: 0 }));
    expect(await serve(['--port', port]).ended).toMatchObject({ code: 2, stderr: expect.stringContaining('in use') });
  });

  it('refuses to listen beyond loopback without a token', async () => {
    const { code, stderr } = await serve(['--host', '0.0.0.0', '--port', '0']).ended;
    expect(code).toBe(2);
    expect(stderr).toMatch(/^error: .*FIRMVALUE_TOKEN.*--allow-unauthenticated\.\n$/);
  });
});

describe('the check of the host, which binds nothing', () => {
  it.each(['127.0.0.1', '127.8.9.10', '::1', '::ffff:127.0.0.1'])('takes %s for loopback', (host) =>
    expect(hostToBind({ host }, false)).toBe(host),
  );

  it('binds localhost by number', () => expect(hostToBind({ host: 'localhost' }, false)).toBe('127.0.0.1'));

  it.each(['0.0.0.0', '::', '', '0', '192.0.2.1', '127.0.0.1.example'])(
    'needs a token or the flag for "%s"',
    (host) => {
      expect(() => hostToBind({ host }, false)).toThrow('beyond loopback');
      expect(hostToBind({ host }, true)).toBe(host);
      expect(hostToBind({ host, allowUnauthenticated: true }, false)).toBe(host);
    },
  );
});
