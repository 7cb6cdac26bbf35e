// Builds the package:
//   dist/lib    one module per source file, with its types: bundlers and browsers take only what they use
//   dist/node   the same code in a few files, from which Node starts several times faster
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { buildForNode } from './build-node.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const run = (...args) => execFileSync(process.execPath, args, { stdio: 'inherit' });

function buildModules() {
  run(join(createRequire(import.meta.url).resolve('typescript/package.json'), '../bin/tsc'), '--noCheck');
  // AssemblyScript's number types are declared only inside this project.
  for (const file of readdirSync('dist/lib', { recursive: true }).filter((name) => name.endsWith('.d.ts'))) {
    const path = join('dist/lib', file);
    const types = readFileSync(path, 'utf8');
    writeFileSync(path, types.replace(/\b(i32|u32|f64)\b/g, 'number').replace(/\bbool\b/g, 'boolean'));
  }
}

const bundling = { bundle: true, metafile: true, logLevel: 'warning', mainFields: ['browser', 'module', 'main'] };

async function buildWebWorker() {
  const { outputFiles, metafile } = await build({
    ...bundling,
    entryPoints: ['src/browser/worker.ts'],
    target: 'es2022',
    minify: true,
    write: false,
  });
  writeFileSync(
    'dist/lib/src/browser/worker-source.js',
    `export const source = ${JSON.stringify(outputFiles[0].text)};\n`,
  );
  return metafile;
}

/** The bundles hold copies of other packages, whose licences ask to travel with them. */
function writeNotices(metafiles) {
  const inputs = metafiles.flatMap(({ inputs: files }) => Object.keys(files));
  const folders = new Set(inputs.flatMap((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((one) => /^licen[cs]e/i.test(one));
    return `${name} ${version}\n\n${file ? readFileSync(join(folder, file), 'utf8') : `Licence: ${license}\n`}`;
  });
  writeFileSync('dist/THIRD-PARTY-NOTICES.txt', notices.join(`\n${'-'.repeat(80)}\n\n`));
}

run('scripts/build-kernels.mjs');
rmSync('dist', { recursive: true, force: true });
buildModules();
writeNotices([await buildWebWorker(), await buildForNode(bundling)]);
run('scripts/build-schema.mjs');
