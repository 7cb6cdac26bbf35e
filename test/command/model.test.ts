import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { InputError, placeOf } from '../../src/base/errors.js';
import { memoryFiles } from '../../src/base/files.js';
import { validate } from '../../src/base/validate.js';
import { Run } from '../../src/engine/run.js';
import { commandModel } from '../../src/node/command/model.js';
import { withoutProgram } from '../support/outside.js';

let home: string;
beforeEach(() => {
  home = mkdtempSync(join(tmpdir(), 'gzero-test-'));
});
afterEach(() => rmSync(home, { recursive: true }));

/** Evaluates a model of one variable, x or φ, at some points. */
async function evaluate(fields, points, { files = {}, ...options } = {}) {
  const run = new Run('js', { allowCommands: true, files: { ...memoryFiles(files), baseDir: home }, ...options });
  const parameter = (formula) => {
    if (!['x', 'φ'].includes(formula)) throw new InputError('', `unknown name "${formula}"`);
    return { column: 0, nominal: 0 };
  };
  const spec = validate(commandModel.schema, { type: 'command', folder: 'runs', outputs: { y: {} }, ...fields });
  const model = await commandModel.prepare(spec, { run, files: run.files, place: placeOf, parameter });
  const [y, faults] = [new Float64Array(points.length), {}];
  const fail = (point, reason) => Object.assign(faults, { [point]: reason });
  await model.evaluate({ count: points.length, inputs: [Float64Array.from(points)], outputs: [y], fail });
  return { y: [...y], faults, warnings: run.warnings };
}

const script = (text) => ({
  command: ['sh', 'job.sh'],
  templates: { 'job.sh': { text } },
  environment: { BASE: home },
});
const linesOf = (name) =>
  existsSync(join(home, name)) ? readFileSync(join(home, name), 'utf8').trim().split('\n') : [];
const runFolders = () => readdirSync(join(home, 'runs'));
const SLEEPER = 'sleep 30 & echo $! > "$BASE/pid"; wait';

async function expectSleeperGone() {
  const status = `/proc/${linesOf('pid')[0]}/status`;
  await vi.waitFor(() => expect(existsSync(status) && !/zombie/.test(readFileSync(status, 'utf8'))).toBe(false));
}

describe.skipIf(withoutProgram('sh'))('the command model', () => {
  test('fills templates, copies files, reads outputs and tidies up', async () => {
    const fields = {
      ...script('echo "y = $(( {{x}} * $(cat data/factor) ))" > out.txt'),
      files: { 'data/factor': 'factor.txt' },
      outputs: { y: { file: 'out.txt', after: 'y' } },
    };
    const { y, warnings } = await evaluate(fields, [1, 2, -3], { files: { 'factor.txt': '7' } });
    expect(y).toEqual([7, 14, -21]);
    expect(warnings.map(({ code }) => code)).toEqual(['few-digits']);
    expect(runFolders()).toEqual([]);
  });

  test('starts and writes nothing without permission', async () => {
    const attempt = evaluate(script('touch "$BASE/ran"'), [1], { allowCommands: undefined });
    await expect(attempt).rejects.toThrow(/starts the program "sh".*--allow-commands/);
    expect(readdirSync(home)).toEqual([]);
  });

  test('passes arguments as they are', async () => {
    await evaluate({ command: ['echo', '{{x}}', '; $HOME * `true`'], keep: 'all' }, [2.5]);
    expect(linesOf(`runs/${runFolders()[0]}/gzero-stdout.txt`)).toEqual(['2.5 ; $HOME * `true`']);
  });

  test('reads a template however it was saved', async () => {
    const text = '# yük\necho {{φ}}\n';
    const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');
    const legacy = Buffer.from(text.replace('φ', 'x'), 'latin1');
    for (const saved of [
      text,
      `\ufeff${text}`,
      text.replaceAll('\n', '\r\n'),
      utf16,
      Buffer.from(utf16).swap16(),
      legacy,
    ]) {
      const fields = { command: ['sh', 'job.sh'], templates: { 'job.sh': 'saved' }, keep: 'all' };
      expect((await evaluate(fields, [4], { files: { saved } })).y).toEqual([4]);
      const written = readFileSync(join(home, 'runs', runFolders()[0], 'job.sh'), saved === legacy ? 'latin1' : 'utf8');
      expect(written).toBe('# yük\necho 4\n');
      rmSync(join(home, 'runs'), { recursive: true });
    }
  });

  test('a failed run shows its command and the end of its output, and the others go on', async () => {
    const { y, faults } = await evaluate(
      script('if [ {{x}} = 2 ]; then seq 5000; echo diverged >&2; exit 3; fi; echo {{x}}'),
      [1, 2, 3],
    );
    expect([y[0], y[2], Object.keys(faults)]).toEqual([1, 3, ['1']]);
    expect(faults[1]).toMatch(/^the command sh job.sh exited with status 3\n[\s\S]* 5000\n.*\n {2}diverged\n/);
    expect(faults[1].length).toBeLessThan(500);
    expect(faults[1]).toContain(join(home, 'runs', runFolders()[0]));
  });

  test('a run that exits with 0 can still fail', async () => {
    const faultOf = async (text, fields) => (await evaluate({ ...script(text), ...fields }, [1])).faults[0];
    expect(await faultOf('echo 1; echo "*ERROR"', { failOn: '*ERROR' })).toMatch(/printed "\*ERROR"/);
    expect(await faultOf('true', { outputs: { y: { file: 'out' } } })).toMatch(/wrote no out/);
    expect(await faultOf('echo nan', {})).toMatch(/gave no "y" in its output: expected a number, found "nan"/);
  });

  test('gives up when no run succeeds', async () => {
    const points = Array.from({ length: 500 }, (_, i) => i);
    await expect(evaluate(script('echo {{x}} >> "$BASE/log"; exit 1'), points, { threads: 2 })).rejects.toThrow(
      /first 10 runs all failed/,
    );
    expect(linesOf('log').length).toBeLessThan(13);
  });

  test('the time limit ends the program and its children', async () => {
    const { faults } = await evaluate({ ...script(SLEEPER), timeLimit: 1 }, [1]);
    expect(faults[0]).toMatch(/time limit of 1 s/);
    await expectSleeperGone();
  });

  test('so does an abort', async () => {
    const controller = new AbortController();
    const outcome = evaluate(script(SLEEPER), [1], { signal: controller.signal }).catch((reason) => reason);
    await vi.waitFor(() => expect(linesOf('pid')[0]).toMatch(/\d/), 10_000);
    controller.abort('enough');
    expect(await outcome).toBe('enough');
    expect(runFolders()).toEqual([]);
    await expectSleeperGone();
  });

  test('runs just so many at a time', async () => {
    const text =
      'echo 1 >> "$BASE/log"; until [ $(wc -l < "$BASE/log") -ge 3 ]; do sleep 0.02; done; echo -1 >> "$BASE/log"; echo {{x}}';
    const { y } = await evaluate({ ...script(text), concurrency: 3, timeLimit: 20 }, [1, 2, 3, 4, 5, 6, 7]);
    expect(y).toEqual([1, 2, 3, 4, 5, 6, 7]);
    const counts = linesOf('log').map((_, end, steps) =>
      steps.slice(0, end + 1).reduce((sum, step) => sum + Number(step), 0),
    );
    expect(Math.max(...counts)).toBe(3);
  });

  test('resumes from its cache, and never from a stale or damaged one', async () => {
    const fields = { ...script('echo {{x}} >> "$BASE/log"; echo {{x}} 9'), cache: 'cache', concurrency: 1 };
    await evaluate(fields, [1, 2, 1]);
    expect((await evaluate(fields, [1, 2, 3])).y).toEqual([1, 2, 3]);
    expect(linesOf('log')).toEqual(['1', '2', '3']);
    for (const name of readdirSync(join(home, 'cache'))) writeFileSync(join(home, 'cache', name), '[{"val');
    expect((await evaluate(fields, [2])).y).toEqual([2]);
    expect((await evaluate({ ...fields, outputs: { y: { column: 1 } } }, [2])).y).toEqual([9]);

    for (const answer of ['5', '66']) {
      writeFileSync(join(home, 'solver'), `#!/bin/sh\necho ${answer}`, { mode: 0o755 });
      expect((await evaluate({ command: ['./solver'], cache: 'cache' }, [1])).y).toEqual([Number(answer)]);
    }
  });

  test.each([
    [{ command: 'ccx job' }, /a list of the program and its arguments/],
    [{ command: ['no-such-solver job'] }, /cannot start "no-such-solver job": it was not found; give each argument/],
    [{ templates: { a: { text: '\n{{y}}' } } }, /templates.a, line 2: unknown name "y"/],
    [{ templates: { a: { text: '{{x\n}}' } } }, /line 1: "{{" has no "}}"/],
    [{ templates: { a: { text: '{{x:3}}' } } }, /width from 7 to 40/],
    [{ templates: { '../a': { text: '' } } }, /inside the run's folder/],
    [{ outputs: { y: { file: '/a' } } }, /inside the run's folder/],
    [{ outputs: {} }, /at least one output/],
  ])('refuses %j', async (fields, message) => {
    await expect(evaluate({ command: ['true'], ...fields }, [1])).rejects.toThrow(message);
  });
});

test.skipIf(withoutProgram('sh'))('a template with no formula is warned of', async () => {
  const { warnings } = await evaluate(script('echo 5 # {x}'), [1]);
  expect(warnings.map(({ code }) => code)).toEqual(['no-formulas']);
});
