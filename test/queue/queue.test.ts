import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Redis } from 'ioredis';
import { describe, expect, test } from 'vitest';
import { collect, firmRows, market, toCsv, weekdays } from '../engine/panels.js';
import { readPanel, scorePanel, stressPanel } from '../../dist/index.js';
import { CLI, firmvalue, ROOT, scratchFolder } from '../support/cli.js';
import { program } from '../support/optional.js';
import { freePort, inspect, launch, PATIENCE, startRedis } from './processes.js';

const redisServer = program('redis-server');
const folder = scratchFolder();
const PANEL = join(folder, 'panel.csv');
const DATES = weekdays('2023-01-02', '2023-12-29');
const withoutDebt = firmRows('台積電', DATES).map((row) => ({ ...row, debt: 0 }));
const faulty = firmRows('BAD', DATES).map((row, at) => (at === 5 ? { ...row, equity: 'abc' } : row));
writeFileSync(PANEL, toCsv([...market(38, DATES), ...withoutDebt, ...faulty]));

/** Each of the 40 firms is one batch. */
const BATCHES = 40;
const JOB = ['score', PANEL, '--every', 'day', '--batch-size', String(DATES.length)];
const LOCAL = firmvalue(JOB).stdout;

async function cluster(...settings: string[]) {
  const port = await freePort();
  const queue = ['--queue', `redis://127.0.0.1:${port}`];
  const restart = () => startRedis(redisServer!, folder, port, ...settings);
  const server = await restart();
  async function worker({ cli = CLI, lockSeconds = '10' } = {}) {
    const started = launch(process.execPath, [
      cli,
      'worker',
      ...queue,
      '--threads',
      '1',
      '--lock-seconds',
      lockSeconds,
    ]);
    await started.says(/is ready/);
    return started;
  }
  const score = (...args: string[]) => launch(process.execPath, [CLI, ...JOB, ...queue, ...args]);
  return { server, url: queue[1], restart, worker, score, redis: inspect(port) };
}

async function expectLocalOutput({ ended }: ReturnType<typeof launch>) {
  const { status, stdout, stderr } = await ended;
  expect(status, stderr).toBe(0);
  expect(stdout.length).toBeGreaterThan(1e6);
  expect(stdout === LOCAL, 'the output equals that of a local run').toBe(true);
  return stderr;
}

function batchesScoredBy(...workers: ReturnType<typeof launch>[]) {
  return workers.flatMap(({ printed }) => printed.stderr.match(/(?<=Scored )batch-\w+/g) ?? []);
}

async function jobsIn(redis: Redis) {
  return (await redis.keys('*:batch-*')).filter((key) => !key.endsWith(':lock'));
}

/** An installed copy of the built package, to be altered. */
function copyOfPackage(name: string, { version, without = [] }: { version?: string; without?: string[] }) {
  const copy = join(folder, name);
  cpSync(join(ROOT, 'dist'), join(copy, 'dist'), { recursive: true });
  const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, version: version ?? manifest.version }));
  mkdirSync(join(copy, 'node_modules'));
  for (const module of readdirSync(join(ROOT, 'node_modules'))) {
    if (!without.includes(module)) symlinkSync(join(ROOT, 'node_modules', module), join(copy, 'node_modules', module));
  }
  return join(copy, 'dist/cli.cjs');
}

describe.skipIf(!redisServer)('with Redis', () => {
  test('two workers give the bytes of a local run, stop on SIGTERM, and leave no keys', async () => {
    const { worker, score, redis } = await cluster();
    const workers = await Promise.all([worker(), worker()]);
    expect(await expectLocalOutput(score())).toMatch(/panel\.csv.*BAD/);
    expect(batchesScoredBy(...workers)).toHaveLength(BATCHES);

    const [remote, local] = [join(folder, 'remote.parquet'), join(folder, 'local.parquet')];
    await score('--from', '2023-12-01', '--output', remote).ended;
    firmvalue([...JOB, '--from', '2023-12-01', '--output', local]);
    expect(readFileSync(remote).equals(readFileSync(local))).toBe(true);

    for (const one of workers) expect(await one.kill('SIGTERM')).toMatchObject({ status: 0 });
    await expect.poll(() => redis.keys('*'), { timeout: 15_000 }).toEqual([]);
  });

  test('the library scores and stresses through the queue as it does alone', async () => {
    const { worker, url } = await cluster();
    const [started, panel] = [await worker(), await readPanel(PANEL)];
    const shocks = [{ shock: 'crash', equity: -0.3, firm: 'F001' }];
    for (const run of [
      (options) => scorePanel(panel, options),
      (options) => stressPanel(panel, shocks, { ...options, breakEven: 0.02 }),
    ]) {
      expect(await collect(run({ queue: url }))).toEqual(await collect(run({ threads: 1 })));
    }
    await expect.poll(() => batchesScoredBy(started)).toHaveLength(2);
  });

  test('a worker killed in mid-batch costs nothing but time', async () => {
    const { worker, score, redis } = await cluster();
    const run = score();
    await expect.poll(() => jobsIn(redis), PATIENCE).toHaveLength(16);
    const doomed = await worker({ lockSeconds: '2' });
    // A worker holds a lock from its first batch to its last, as it takes the next while it hands one in.
    await expect.poll(() => redis.keys('*:lock'), PATIENCE).toHaveLength(1);
    await doomed.kill();
    const [lock] = await redis.keys('*:lock');
    const heirs = await Promise.all([worker({ lockSeconds: '2' }), worker({ lockSeconds: '2' })]);
    await expectLocalOutput(run);
    expect(batchesScoredBy(...heirs)).toContain(lock.split(':').at(-2));
  });

  test('the run outlives a restart of Redis that loses everything', async () => {
    const { server, restart, worker, score } = await cluster();
    const workers = await Promise.all([worker(), worker()]);
    const run = score();
    // Output that nobody reads holds the run in its middle.
    run.stdout.pause();
    await expect.poll(() => batchesScoredBy(...workers).length, PATIENCE).toBeGreaterThan(5);
    await server.kill();
    run.stdout.resume();
    await run.says(/does not answer/);
    await restart();
    await expectLocalOutput(run);
  });

  test('a run that is killed and started again reuses the finished batches', async () => {
    const { worker, score } = await cluster();
    const workers = await Promise.all([worker(), worker()]);
    const killed = score();
    killed.stdout.pause();
    await expect.poll(() => batchesScoredBy(...workers).length, PATIENCE).toBeGreaterThan(5);
    await killed.kill();
    const finished = batchesScoredBy(...workers);
    const stderr = await expectLocalOutput(score());
    expect(Number(/Reused (\d+)/.exec(stderr)![1])).toBeGreaterThanOrEqual(finished.length);
    expect(batchesScoredBy(...workers).filter((name) => finished.includes(name))).toHaveLength(finished.length);
  });

  test('only a few batches wait in Redis, and a worker of another version gets none', async () => {
    const { worker, score, redis } = await cluster();
    const stranger = await worker({ cli: copyOfPackage('older', { version: '0.0.1' }) });
    const run = score('--queue-timeout', '4');
    await run.says(/No worker .* Waiting up to 4 s/);
    expect(await jobsIn(redis)).toHaveLength(16);
    const { status, stdout, stderr } = await run.ended;
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(/engine version 0\.0\.1\S* is refused/);
    expect(stderr).toMatch(/error: No worker .* firmvalue worker --queue/);
    expect(batchesScoredBy(stranger)).toEqual([]);
    expect(await jobsIn(redis)).toEqual([]);
  });

  test('a Redis that stays away ends the run with a message, and a worker can still be stopped', async () => {
    const { server, worker, score } = await cluster();
    const orphan = await worker();
    const run = score('--queue-timeout', '4');
    run.stdout.pause();
    await orphan.says(/Scored/);
    await server.kill();
    run.stdout.resume();
    expect(await run.ended).toMatchObject({ status: 2, stderr: expect.stringMatching(/error: Redis .* not answer/) });
    expect(await orphan.kill('SIGTERM')).toMatchObject({ status: 0, stderr: expect.stringMatching(/Trying again/) });
  });

  test('a frozen worker ends the run with a notice and then a message', async () => {
    const { worker, score } = await cluster();
    (await worker()).freeze();
    const { status, stderr } = await score('--queue-timeout', '4').ended;
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/answers.* Waiting up to 4 s[^]*error: No worker .* answers/),
    ]);
  });

  test('a frozen Redis ends the run, and a worker can still be stopped', async () => {
    const { server, worker, score } = await cluster();
    const orphan = await worker();
    const run = score('--queue-timeout', '4');
    run.stdout.pause();
    await orphan.says(/Scored/);
    server.freeze();
    run.stdout.resume();
    expect(await orphan.kill('SIGTERM')).toMatchObject({ status: 0, stderr: expect.stringMatching(/does not answer/) });
    expect(await run.ended).toMatchObject({ status: 2, stderr: expect.stringMatching(/error: Redis .* not answer/) });
  });

  test('any node of a Redis Cluster leads to the one that holds the keys', async () => {
    const [busPort, otherBusPort] = [String(await freePort()), String(await freePort())];
    const node = (bus: string) =>
      cluster('--cluster-enabled', 'yes', '--cluster-port', bus, '--cluster-config-file', `nodes-${bus}.conf`);
    const [holder, other] = [await node(busPort), await node(otherBusPort)];
    await holder.redis.call('CLUSTER', 'ADDSLOTS', ...Array(16_384).keys());
    await other.redis.call('CLUSTER', 'MEET', '127.0.0.1', holder.redis.options.port!, busPort);
    for (const { redis } of [holder, other]) {
      await expect.poll(() => redis.call('CLUSTER', 'INFO'), PATIENCE).toContain('cluster_state:ok');
    }
    await other.worker();
    await expectLocalOutput(other.score());
  });

  test('a full Redis ends the run with a message', async () => {
    const { score } = await cluster('--maxmemory', '1');
    expect(await score().ended).toMatchObject({ status: 2, stderr: expect.stringMatching(/error: .*OOM/) });
  });
});

test('an unreachable Redis gives a message without the password', async () => {
  const url = `redis://:secret@127.0.0.1:${await freePort()}`;
  for (const command of [JOB, ['worker']]) {
    const { status, stderr } = firmvalue([...command, '--queue', url]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/Cannot reach Redis at 127\.0\.0\.1/)]);
    expect(stderr).not.toContain('secret');
  }
});

test('without BullMQ, --queue says what to install and the rest works', async () => {
  const cli = copyOfPackage('bare', { without: ['bullmq', 'ioredis'] });
  const queued = await launch(process.execPath, [cli, ...JOB, '--queue', `redis://127.0.0.1:${await freePort()}`])
    .ended;
  expect(queued).toMatchObject({ status: 2, stderr: expect.stringContaining('npm install bullmq ioredis') });
  await expectLocalOutput(launch(process.execPath, [cli, ...JOB]));
});
