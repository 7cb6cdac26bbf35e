import { readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { progressBar } from '../../src/node/cli/progress-bar.js';
import { gzero, root, scratchFolder } from '../support/cli.js';

const variables = { R: { type: 'normal', mean: 200, sd: 20 }, S: { type: 'normal', mean: 100, sd: 15 } };
const beam = { variables, limitState: 'R - S', method: 'form' };
const run = (study, ...flags) =>
  gzero(['run', 'study.json', ...flags], { cwd: scratchFolder({ 'study.json': study }) });

it('prints a summary, or the result alone from standard input', async () => {
  const summary = await run({ ...beam, title: 'A \u001b[31mbeam' });
  expect(summary).toMatchObject({ status: 0, stderr: '' });
  expect(summary.stdout).toMatch(/pf +3\.167e-5.*β +4\.000 +good.*R +136 +64\.0%/s);
  expect(summary.stdout).not.toContain('\u001b');
  const { stdout } = await gzero(['run', '-', '--json', '--engine', 'js', '--seed', '7'], {
    input: JSON.stringify({ ...beam, method: 'monte-carlo' }),
  });
  const { version } = JSON.parse(readFileSync(join(root, 'package.json')));
  expect(JSON.parse(stdout)).toMatchObject({
    engine: 'js',
    seed: 7,
    calls: 1e6,
    gzeroVersion: version,
    formatVersion: 1,
  });
});

it('reads a study as editors save it', async () => {
  const text = `// A comment\r\n${JSON.stringify({ ...beam, title: 'Kiriş φ' }, null, 1)
    .replaceAll('\n', '\r\n')
    .replace('φ"', 'φ",')}`;
  for (const encoding of ['utf8', 'utf16le'])
    expect((await run(Buffer.from(`\ufeff${text}`, encoding))).stdout).toMatch(/^Kiriş φ.*β +4\.000/s);
});

it.each([
  [{ ...beam, limitState: 'R^2 + 1' }, /not-converged/],
  [{ ...beam, limitState: 'sqrt(S - R)' }, /NaN.*R = 200/],
])('exits with 1 when there is no answer', async (study, message) => {
  expect(await run(study)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
});

it.each(
  [
    ['{\n  "variables": {}\n  "method": "form" }', /study.json, line 3, column 3: not valid JSON: expected a comma/],
    ['', /line 1, column 1: not valid JSON/],
    ['{"variables": {"R": 1, "R": 2}}', /"R" is given twice/],
    ['['.repeat(100_000), /nested too deeply/],
    ['[]', /a study is an object/],
    [{ ...beam, limitstate: 'R' }, /limitstate: unknown field; did you mean "limitState"/],
    [{ ...beam, kind: 'fragilty' }, /kind: .*did you mean "fragility"/],
    [{ ...beam, version: 2 }, /version: .*needs a later gzero/],
    [{ ...beam, method: 'montecarlo' }, /method: .*did you mean "monte-carlo"/],
    [{ ...beam, method: { name: 'monte-carlo', sample: 5 } }, /method.sample: unknown field; did you mean "samples"/],
    [{ ...beam, method: { name: 'monte-carlo', samples: 0.5 } }, /method.samples: expected a whole number, found 0.5/],
    [{ ...beam, limitState: undefined }, /limitState: is missing/],
    [{ ...beam, limitState: 'R - T' }, /limitState: unknown name "T".*position 5/],
    [{ ...beam, variables: { ...variables, 'f c': 3 } }, /variables.f c: .*cannot be used in a formula/],
    [{ ...beam, variables: { ...variables, k: '3' } }, /variables.k: expected a number, or a distribution/],
    [{ ...beam, variables: { R: 1, S: 2 } }, /variables: has no random variable/],
    [{ ...beam, correlation: [['R', 'S', 1.2]] }, /correlation\[0\]\[2\]: expected at most 1, found 1.2/],
    [{ ...beam, correlation: [['R', 'Z', 0.2]] }, /correlation\[0\]: "Z" is not a random variable/],
    [
      {
        ...beam,
        correlation: [
          ['R', 'S', 0.2],
          ['S', 'R', 0.3],
        ],
      },
      /correlation\[1\]: .*given twice/,
    ],
    [{ ...beam, model: { type: 'spilway' } }, /model.type: .*did you mean "spillway"/],
    [
      { ...beam, variables: Object.fromEntries(Array.from({ length: 2001 }, (_, i) => [`x${i}`, 1])) },
      /variables: has 2001 entries; the limit is 2,000/,
    ],
  ].map(([study, message]) => [message, study]),
)('exits with 2 and says %s', async (message, study) => {
  expect(await run(study)).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

it('refuses bad arguments and files with 2', async () => {
  const cwd = scratchFolder({ 'study.json': beam, 'huge.json': '' });
  truncateSync(join(cwd, 'huge.json'), 2 ** 27);
  for (const [args, message] of [
    [['rnu'], /did you mean "run"/],
    [['run'], /expected one study file/],
    [['run', 'absent.json'], /absent.json: no such file/],
    [['run', '.'], /is a folder/],
    [['run', 'huge.json'], /too large/],
    [['run', 'study.json', '--thread', '2'], /did you mean "threads"/],
    [['run', 'study.json', '--threads', 'two'], /--threads: expected a number/],
    [['run', 'study.json', '--engine', 'gpu'], /engine: unknown choice "gpu"/],
  ]) {
    expect(await gzero(args, { cwd })).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  }
});

it('checks a study without running it', async () => {
  const cwd = scratchFolder({
    'long.json': { ...beam, method: { name: 'monte-carlo', samples: 1e15 } },
    'bad.json': { ...beam, limitState: 'R -' },
  });
  expect((await gzero(['check', 'long.json'], { cwd })).status).toBe(0);
  expect((await gzero(['check', 'bad.json'], { cwd })).status).toBe(2);
});

it('draws a progress bar on a terminal once a run is long', () => {
  vi.useFakeTimers();
  const written = [];
  const bar = progressBar({ isTTY: true, columns: 100, write: (text) => written.push(text) });
  const progress = { stage: 'samples', done: 5e8, total: 1e9, secondsLeft: 200 };
  bar.show(progress);
  vi.advanceTimersByTime(600);
  bar.show(progress);
  bar.clear();
  vi.useRealTimers();
  expect(written).toEqual([
    expect.stringMatching(/^\r█{12}░{12} 50% of 1,000,000,000 samples, 3 min left/),
    '\r\x1b[K',
  ]);
});

describe('a checkpoint', () => {
  const long = { ...beam, method: { name: 'monte-carlo', samples: 4e8 } };
  const args = ['run', 'study.json', '--json', '--checkpoint', 'kept'];

  it.each(['SIGKILL', 'SIGINT'])('resumes after %s to the same result', async (signal) => {
    const cwd = scratchFolder({ 'study.json': long });
    const kept = join(cwd, 'kept');
    const first = gzero(args, { cwd });
    await vi.waitUntil(() => statSync(kept, { throwIfNoEntry: false })?.size > 3000, { timeout: 60_000, interval: 5 });
    first.child.kill(signal);
    expect(await first).toMatchObject({ status: signal === 'SIGINT' ? 130 : null, stdout: '' });
    // As if the kill had come in mid-write.
    truncateSync(kept, statSync(kept).size - 9);
    const [resumed, whole] = [await gzero([...args, '--threads', '1'], { cwd }), await run(long, '--json')];
    expect(JSON.parse(resumed.stdout)).toEqual(JSON.parse(whole.stdout));
    const tasks = readFileSync(kept, 'utf8').match(/"task":"[^"]+"/g);
    expect(new Set(tasks).size).toBe(tasks.length);
  });

  it('is refused, and left whole, if it is of another study or is another file', async () => {
    const cwd = scratchFolder({ 'study.json': { ...beam, method: 'monte-carlo' }, 'notes.txt': 'mine' });
    await gzero(args, { cwd });
    const before = readFileSync(join(cwd, 'kept'), 'utf8');
    writeFileSync(join(cwd, 'study.json'), JSON.stringify({ ...beam, limitState: 'R - 2*S', method: 'monte-carlo' }));
    expect(await gzero(args, { cwd })).toMatchObject({ status: 2, stderr: expect.stringMatching(/different study/) });
    expect(await gzero(args.with(-1, 'notes.txt'), { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/not a checkpoint/),
    });
    expect([readFileSync(join(cwd, 'kept'), 'utf8'), readFileSync(join(cwd, 'notes.txt'), 'utf8')]).toEqual([
      before,
      'mine',
    ]);
  });
});
