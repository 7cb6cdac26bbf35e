// The package as others get it: from a tarball and from a git URL, outside the checkout.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build as esbuild } from 'esbuild';
import { build as vite } from 'vite';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { root, start } from '../support/cli.js';
import { shared, withoutShared } from '../support/outside.js';

// Installing needs the registry and a few minutes, so it is for CI and for `PACKAGE_TESTS=1 npm test`.
const notAsked = !process.env.CI && !process.env.PACKAGE_TESTS;

const FORM_ALONE = `import { form, normal } from 'gzero';
  form({ variables: { x: normal({ mean: 3, sd: 1 }) }, limitState: 'x' }).then(({ beta, engine }) => console.log(beta.toFixed(3), engine));`;

const TYPED = `import { form, lognormal, monteCarlo, runStudy } from 'gzero';
  import { renderReport } from 'gzero/report';
  import { readRecord } from 'gzero/node';
  const variables = { R: lognormal({ mean: 2, cov: 0.1 }), S: 1 };
  export const beta: number = (await form({ variables, limitState: ({ R, S }) => R - S })).beta;
  const beam = { variables, correlation: [['R', 'S', 0.1]], limitState: 'R - S' };
  export const { ci95 } = await monteCarlo(beam, { samples: 10 });
  // @ts-expect-error: T is not a variable
  await form({ variables, limitState: ({ T }) => T });
  // @ts-expect-error: a misspelt option
  await monteCarlo(beam, { sample: 10 });
  const result = await runStudy({});
  export const others = [result.kind === 'fragility' && result.curves, renderReport, readRecord];`;

async function succeed(cwd, program, ...args) {
  const { status, stdout, stderr } = await start(program, args, { cwd });
  expect(status, `${program} ${args.join(' ')}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

describe.skipIf(notAsked)('the installed package', { timeout: 420_000 }, () => {
  const scratch = notAsked ? '' : mkdtempSync(join(tmpdir(), 'gzero-package-'));
  const app = join(scratch, 'tarball');
  let tarball;
  afterAll(() => rmSync(scratch, { recursive: true, force: true }));

  async function install(folder, source) {
    mkdirSync(folder);
    writeFileSync(join(folder, 'package.json'), '{ "type": "module", "private": true }');
    await succeed(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', source);
  }

  async function expectMainJob(folder) {
    await succeed(folder, 'npx', '--no', 'gzero', 'init', 'truss');
    expect(
      await succeed(folder, 'npx', '--no', 'gzero', 'run', 'truss.json', '--threads', '2', '--report', 'truss.html'),
    ).toMatch(/pf +8\.\d+e-3/);
    expect(readFileSync(join(folder, 'truss.html'), 'utf8')).toContain('<svg');
    expect(await succeed(folder, process.execPath, '--input-type=module', '-e', FORM_ALONE)).toBe('3.000 wasm\n');
  }

  beforeAll(async () => {
    // The build is already there, and other tests are reading it.
    const copy = join(scratch, 'copy');
    mkdirSync(copy);
    const { scripts: _, ...manifest } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
    writeFileSync(join(copy, 'package.json'), JSON.stringify(manifest));
    await succeed(root, 'cp', '-r', ...manifest.files, 'README.md', 'LICENSE', copy);
    tarball = join(copy, (await succeed(copy, 'npm', 'pack', '--silent')).trim());
    await install(app, tarball);
    writeFileSync(join(app, 'form.js'), FORM_ALONE);
  }, 300_000);

  it('runs the main job from a tarball', () => expectMainJob(app));

  it('runs the main job from a git URL', async () => {
    await install(join(scratch, 'git'), `git+file://${root}`);
    await expectMainJob(join(scratch, 'git'));
  });

  it('passes publint and attw', async () => {
    await succeed(root, 'npx', '--no', 'publint', 'run', tarball, '--strict');
    await succeed(root, 'npx', '--no', 'attw', tarball, '--profile', 'esm-only');
  });

  it.skipIf(withoutShared)('passes every reference case', async () => {
    const cases = readdirSync(shared('cases')).map((file) => shared(`cases/${file}`));
    const output = await succeed(
      join(app, 'node_modules/gzero'),
      process.execPath,
      realpathSync(shared('check-cases.mjs')),
      ...cases,
    );
    expect(output).toMatch(/^\d+ passed, 0 failed\n$/);
  });

  it('types a limit state from its variables', async () => {
    writeFileSync(join(app, 'typed.ts'), TYPED);
    await succeed(
      app,
      join(root, 'node_modules/.bin/tsc'),
      '--noEmit',
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      '--lib',
      'es2023,dom',
      'typed.ts',
    );
  });

  const expectSmall = (texts) =>
    expect(texts.reduce((bytes, text) => bytes + gzipSync(text).length, 0)).toBeLessThan(100_000);

  it('bundles FORM alone under 100 kB by esbuild, with no top-level await', async () => {
    const { outputFiles, warnings } = await esbuild({
      entryPoints: [join(app, 'form.js')],
      bundle: true,
      minify: true,
      write: false,
    });
    expect(warnings).toEqual([]);
    expectSmall([outputFiles[0].text]);
    writeFileSync(join(scratch, 'bundle.cjs'), outputFiles[0].text);
    expect(await succeed(scratch, process.execPath, 'bundle.cjs')).toBe('3.000 wasm\n');
  });

  it('bundles FORM alone under 100 kB by Vite', async () => {
    writeFileSync(join(app, 'index.html'), '<script type="module" src="./form.js"></script>');
    const { output } = await vite({ root: app, configFile: false, logLevel: 'error' });
    expectSmall(output.flatMap(({ code }) => code ?? []));
  });

  it('bundles for Node too', async () => {
    writeFileSync(join(app, 'server.js'), FORM_ALONE.replace("'gzero'", "'gzero/node'"));
    await esbuild({
      entryPoints: [join(app, 'server.js')],
      bundle: true,
      platform: 'node',
      format: 'esm',
      outfile: join(scratch, 'server.mjs'),
    });
    expect(await succeed(scratch, process.execPath, 'server.mjs')).toBe('3.000 wasm\n');
  });
});
