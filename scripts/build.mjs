// Builds the package: the kernels, then one module per source file with its types (`dist/lib`, for bundlers and
// browsers), then a few bundled files (`dist/node`, since Node starts much faster from few files), then the schema.
import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const run = (...args) => execFileSync(process.execPath, args, { stdio: 'inherit' });

run('scripts/build-kernels.mjs');
rmSync('dist', { recursive: true, force: true });

run('node_modules/typescript/bin/tsc', '--noCheck');
for (const file of readdirSync('dist/lib', { recursive: true }).filter((name) => name.endsWith('.d.ts'))) {
  const path = join('dist/lib', file);
  const types = readFileSync(path, 'utf8');
  writeFileSync(path, types.replace(/\b(i32|u32|f64)\b/g, 'number').replace(/\bbool\b/g, 'boolean'));
}

await build({
  entryPoints: {
    index: 'src/index.ts',
    node: 'src/node/index.ts',
    cli: 'src/node/cli/main.ts',
    worker: 'src/node/worker.ts',
  },
  outdir: 'dist/node',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  logLevel: 'warning',
});
chmodSync('dist/node/cli.js', 0o755);

run('scripts/build-schema.mjs');
