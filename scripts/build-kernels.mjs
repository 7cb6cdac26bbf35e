// Compiles each `assembly/NAME/index.ts` to WASM and inlines it as `src/generated/NAME.ts`.
//   node scripts/build-kernels.mjs [--names] [NAME...]      --names keeps function names, for a profiler
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const root = fileURLToPath(new URL('..', import.meta.url));
const { values: flags, positionals } = parseArgs({ allowPositionals: true, options: { names: { type: 'boolean' } } });

/** What `asc` reads for a file: its SIMD twin if it has one, less the syntax that only TypeScript wants. */
function sourceFor(path) {
  const twin = path.replace(/\.ts$/, '.simd.ts');
  const file = existsSync(twin) ? twin : path;
  if (!existsSync(file)) return null;
  const text = readFileSync(file, 'utf8');
  if (!file.endsWith('.ts')) return text;
  // TypeScript allows no decorator on a function, so `@inline` is written in its doc comment.
  return text
    .replace(/\/\*\*(?:(?!\*\/)[\s\S])*?@inline[\s\S]*?\*\//g, '$& @inline')
    .replace(/(from '\.[^']*)\.js'/g, "$1'");
}

function fingerprint(files) {
  const hash = createHash('sha256').update(String(flags.names));
  for (const file of [...files, 'scripts/build-kernels.mjs']) hash.update(String(sourceFor(join(root, file))));
  return hash.digest('hex');
}

async function compile(name) {
  const { default: asc } = await import('assemblyscript/asc');
  const files = [];
  let binary;
  const entry = `assembly/${name}/index.ts`;
  const { error, stderr } = await asc.main([entry, '--outFile', 'out.wasm', ...(flags.names ? ['--debug'] : [])], {
    readFile(file, baseDir) {
      const path = resolve(root, baseDir, file);
      files.push(relative(root, path));
      return sourceFor(path);
    },
    writeFile(file, contents) {
      if (file.endsWith('.wasm')) binary = contents;
    },
  });
  process.stderr.write(stderr.toString());
  if (error) throw new Error(`The kernel "${name}" did not compile: ${error.message}`);
  return { files, base64: Buffer.from(binary).toString('base64') };
}

async function build(name) {
  const target = join(root, 'src/generated', `${name}.ts`);
  const stamp = `${target}.json`;
  if (existsSync(target) && existsSync(stamp)) {
    const { files, hash } = JSON.parse(readFileSync(stamp, 'utf8'));
    if (hash === fingerprint(files)) return;
  }
  const { files, base64 } = await compile(name);
  writeFileSync(target, `export const base64: string = '${base64}';\n`);
  writeFileSync(stamp, JSON.stringify({ files, hash: fingerprint(files) }));
}

mkdirSync(join(root, 'src/generated'), { recursive: true });
const all = readdirSync(join(root, 'assembly')).filter((name) => existsSync(join(root, 'assembly', name, 'index.ts')));
for (const name of positionals.length > 0 ? positionals : all) await build(name);
