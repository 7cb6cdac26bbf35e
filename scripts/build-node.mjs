// Builds `dist/node`. Parsing the whole package takes Node longer than a FORM analysis does, so each entry point is a
// short list of functions that load their code when first called. Some are synchronous, so that code is CommonJS.
import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, resolve } from 'node:path';
import { build, transform } from 'esbuild';

const PARTS = {
  'quick-start': 'src/node/quick-start.ts',
  portable: 'src/node/portable.ts',
  node: 'src/node/index.ts',
  cli: 'src/node/cli/main.ts',
  worker: 'src/node/worker.ts',
};

const exportsOf = (part) => createRequire(import.meta.url)(resolve(`dist/node/${part}.cjs`));

function writeEntryPoint(name, part) {
  const quick = exportsOf('quick-start');
  const lines = Object.entries(exportsOf(part)).map(([key, value]) => {
    if (key in quick) return `export const ${key} = quick.${key};`;
    if (typeof value !== 'function' || value.prototype instanceof Error)
      throw new Error(`Export ${key} from quick-start.ts too`);
    return `export const ${key} = (...inputs) => require('./${part}.cjs').${key}(...inputs);`;
  });
  const head = [
    "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);",
    "const quick = require('./quick-start.cjs');",
  ];
  writeFileSync(`dist/node/${name}.js`, `${[...head, ...lines].join('\n')}\n`);
}

/** Returns esbuild's list of what went in. */
export async function buildForNode(bundling) {
  // esbuild splits ES modules only, so the pieces are converted afterwards.
  const { outputFiles, metafile } = await build({
    ...bundling,
    entryPoints: PARTS,
    external: ['bullmq', 'ioredis', 'gzero/report'],
    outdir: 'dist/node',
    outExtension: { '.js': '.cjs' },
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    define: { 'import.meta.url': '__filename' },
    minifyWhitespace: true,
    write: false,
  });
  mkdirSync('dist/node');
  for (const { path, text } of outputFiles) {
    const required = text.replace(/import\(("\.\/[^"]+\.cjs")\)/g, 'Promise.resolve(require($1))');
    const { code } = await transform(required, { format: 'cjs', minifyWhitespace: true, lineLimit: 500 });
    // Plain fields in place of getters, so that calls from piece to piece can be inlined.
    writeFileSync(`dist/node/${basename(path)}`, `${code}module.exports={...module.exports};\n`);
  }
  writeFileSync('dist/node/cli.js', "#!/usr/bin/env node\nimport './cli.cjs';\n", { mode: 0o755 });
  writeEntryPoint('index', 'portable');
  writeEntryPoint('node', 'node');
  return metafile;
}
