// A cluster on loopback: Redis, workers and runs are all processes that these tests start.
import { readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { gzero, root, scratchFolder, start } from '../support/cli.js';
import { withoutProgram } from '../support/outside.js';

const until = (condition) => vi.waitUntil(condition, { timeout: 90_000, interval: 10 });
const example = (path) => JSON.parse(readFileSync(join(root, 'examples', path), 'utf8'));
const truss = { ...example('reliability/truss.json'), method: { name: 'monte-carlo', samples: 1e8 } };

async function started(process, stream, ready) {
  onTestFinished(() => void process.child.kill('SIGKILL'));
  await until(() => ready.test(process.seen[stream]));
  return process.child;
}

async function startRedis() {
  const probe = createServer();
  await new Promise((resolve) => probe.listen(0, '127.0.0.1', resolve));
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));
  const args = ['--bind', '127.0.0.1', '--port', `${port}`, '--save', '', '--requirepass', 'hush'];
  const server = await started(start('redis-server', args, { cwd: scratchFolder() }), 'stdout', /Ready to accept/);
  return { server, url: `redis://:hush@127.0.0.1:${port}` };
}

/** In an empty folder, so that all its data must come through Redis. */
const startWorker = (url, ...flags) =>
  started(gzero(['worker', '--redis', url, '--threads', '1', ...flags], { cwd: scratchFolder() }), 'stderr', /ready/);

const hasProgress = (cwd) => statSync(join(cwd, 'kept'), { throwIfNoEntry: false })?.size > 5000;

describe.skipIf(withoutProgram('redis-server'))('a cluster', () => {
  it('gives the local result, bit for bit, for records and for FE runs', async () => {
    const { url } = await startRedis();
    await Promise.all([startWorker(url), startWorker(url)]);
    const dam = { ...example('dam/torul-reliability.json'), method: 'response-surface' };
    for (const path of ['examples/seismic/fragility.json', join(scratchFolder({ 'dam.json': dam }), 'dam.json')]) {
      const [spread, local] = [
        await gzero(['run', path, '--json', '--redis', url]),
        await gzero(['run', path, '--json']),
      ];
      expect(spread).toMatchObject({ status: 0, stdout: local.stdout });
    }
  });

  it('gives it too when a worker is killed in mid-task', async () => {
    const { url } = await startRedis();
    const doomed = await startWorker(url);
    const cwd = scratchFolder({ 'study.json': truss });
    const run = gzero(['run', 'study.json', '--json', '--redis', url, '--checkpoint', 'kept'], { cwd });
    await until(() => hasProgress(cwd));
    doomed.kill('SIGKILL');
    expect(run.child.exitCode).toBeNull();
    await startWorker(url);
    expect(await run).toMatchObject({
      status: 0,
      stdout: (await gzero(['run', 'study.json', '--json'], { cwd })).stdout,
    });
  });

  it('says that Redis is lost, without its password, and the checkpoint resumes', async () => {
    const { url, server } = await startRedis();
    await startWorker(url);
    const cwd = scratchFolder({ 'study.json': truss });
    const args = ['run', 'study.json', '--json', '--checkpoint', 'kept'];
    const run = gzero([...args, '--redis', url], { cwd });
    await until(() => hasProgress(cwd));
    server.kill('SIGKILL');
    const { status, stderr } = await run;
    expect([status, stderr]).toEqual([1, expect.stringMatching(/lost the connection to Redis at 127\.0\.0\.1:\d+/)]);
    expect(stderr).not.toContain('hush');
    expect((await gzero(args, { cwd })).stdout).toBe((await gzero(args.slice(0, 3), { cwd })).stdout);
    expect(await gzero([...args, '--redis', url], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/cannot reach Redis/),
    });
  });

  it('starts a program only on a worker that allows it', async () => {
    const { url } = await startRedis();
    const model = {
      type: 'command',
      command: [process.execPath, 'twice.js'],
      templates: { 'twice.js': 'twice.txt' },
      outputs: { y: { pattern: 'y=(\\S+)' } },
    };
    const cwd = scratchFolder({
      'twice.txt': 'console.log("y=" + 2 * {{x}})',
      'study.json': { variables: { x: 21 }, model, method: 'evaluate' },
    });
    const run = () => gzero(['run', 'study.json', '--json', '--allow-commands', '--redis', url], { cwd });
    const refusing = await startWorker(url);
    expect(await run()).toMatchObject({ status: 2, stderr: expect.stringMatching(/worker refuses `command` models/) });
    refusing.kill('SIGTERM');
    await until(() => refusing.exitCode === 0);
    await startWorker(url, '--allow-commands');
    expect(JSON.parse((await run()).stdout).outputs).toEqual({ y: 42 });
  });
});
