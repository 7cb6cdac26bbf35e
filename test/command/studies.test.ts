// Whole studies that drive other programs.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { runStudy } from '../../src/node/index.js';
import { withoutProgram } from '../support/outside.js';

const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
let home: string;
beforeEach(() => {
  home = mkdtempSync(join(tmpdir(), 'gzero-test-'));
});
afterEach(() => rmSync(home, { recursive: true }));

describe.skipIf(withoutProgram('ccx'))('CalculiX', () => {
  const baseDir = inRepository('examples/command');
  const study = JSON.parse(readFileSync(join(baseDir, 'calculix-cantilever.json'), 'utf8'));

  test('FORM on a cantilever gives the closed form’s β', async () => {
    // The deflection 4 P L³/(E b h³) is lognormal. Shear adds about 0.2% to it.
    const [E, h, P] = [0.05, 0.03, 0.2].map((cov) => Math.log(1 + cov ** 2));
    const logMedian = Math.log((4 * 2000 * 8) / (2.1e11 * 0.05 * 0.1 ** 3)) + (E + 3 * h - P) / 2;
    const exact = (Math.log(0.012) - logMedian) / Math.sqrt(E + 9 * h + P);
    const { beta, converged, warnings } = await runStudy(study, { baseDir, allowCommands: true });
    expect([converged, warnings]).toEqual([true, []]);
    expect(Math.abs(beta - exact)).toBeLessThan(0.012);
  });

  test('a faulty deck shows what CalculiX said', async () => {
    const text = readFileSync(join(baseDir, 'cantilever.inp'), 'utf8').replace('MATERIAL=STEEL', 'MATERIAL=WOOD');
    const model = { ...study.model, templates: { 'job.inp': { text } }, folder: home };
    await expect(runStudy({ ...study, model }, { allowCommands: true })).rejects.toThrow(
      /ccx job[\s\S]*nonexistent material/,
    );
  });
});

describe.skipIf(withoutProgram('sh'))('a study of a script', () => {
  const studyOf = (text, more = {}) => ({
    variables: { x: { type: 'normal', mean: 0, sd: 1 } },
    model: {
      type: 'command',
      command: ['sh', 'job'],
      templates: { job: { text } },
      outputs: { y: {} },
      folder: home,
      ...more,
    },
    limitState: '1 - y',
    method: { name: 'monte-carlo', samples: 60, seed: 1 },
  });
  const logged = () =>
    existsSync(join(home, 'log')) ? readFileSync(join(home, 'log'), 'utf8').trim().split('\n') : [];

  test('resumes after a stop, with the result of its formula', async () => {
    const study = studyOf('echo ran >> ../log; echo {{2 * x}}', { cache: 'cache', concurrency: 1 });
    const controller = new AbortController();
    const onProgress = ({ stage, done }) => stage === 'runs' && done === 25 && controller.abort();
    await expect(
      runStudy(study, { baseDir: home, allowCommands: true, signal: controller.signal, onProgress }),
    ).rejects.toThrow(/abort/);
    expect(logged()).toHaveLength(25);
    const { pf } = await runStudy(study, { baseDir: home, allowCommands: true });
    expect(logged()).toHaveLength(60);
    expect(pf).toBe((await runStudy({ ...study, model: undefined, limitState: '1 - 2 * x' })).pf);
  });

  test('names the line of a formula that is wrong', async () => {
    await expect(runStudy(studyOf('\n\necho {{2 * z}}'), { allowCommands: true })).rejects.toThrow(
      /model.templates.job, line 3: .*"z"/,
    );
  });

  const script = `const { runStudy } = await import(process.argv[1]); await runStudy(JSON.parse(process.argv[2]), { allowCommands: true })`;
  test.each(['command line', 'library'])('Ctrl-C in the %s ends the program too', async (way) => {
    const study = JSON.stringify(studyOf('echo $$ > ../log; exec sleep 30', { concurrency: 1 }));
    writeFileSync(join(home, 'study.json'), study);
    const cli = [inRepository('dist/node/cli.js'), 'run', join(home, 'study.json'), '--allow-commands'];
    const library = ['--input-type=module', '-e', script, inRepository('dist/node/node.js'), study];
    const child = spawn(process.execPath, way === 'library' ? library : cli, { stdio: 'ignore' });
    await vi.waitFor(() => expect(logged()[0]).toMatch(/\d/), 20_000);
    child.kill('SIGINT');
    await once(child, 'exit');
    const status = `/proc/${logged()[0]}/status`;
    await vi.waitFor(() => expect(existsSync(status) && !/zombie/.test(readFileSync(status, 'utf8'))).toBe(false));
  });
});
