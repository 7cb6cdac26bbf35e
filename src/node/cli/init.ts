import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { InputError } from '../../base/errors.js';
import { printable, table } from '../../report/text.js';
import { parseStudy } from '../../study/parse-study.js';
import { writeAtomically } from '../write-atomically.js';
import { type Command, EXIT, readFlags } from './command-line.js';

const STARTER = 'beam';

const packageRoot = (): string => dirname(createRequire(import.meta.url).resolve('gzero/package.json'));

/** The package's example studies by file name. */
function listExamples(): Map<string, string> {
  const folder = join(packageRoot(), 'examples');
  const paths = readdirSync(folder)
    .sort()
    .flatMap((subject) => {
      const inside = join(folder, subject);
      if (!statSync(inside).isDirectory()) return [];
      return readdirSync(inside)
        .sort()
        .filter((name) => name.endsWith('.json'))
        .map((name) => join(inside, name));
    });
  return new Map(paths.map((path) => [basename(path, '.json'), path]));
}

const studyAt = (path: string) => parseStudy(readFileSync(path), path) as { title?: string; kind?: string };

/** A kind of study, or a subject, stands for its first example. */
function findExample(examples: Map<string, string>, name: string): string | undefined {
  const paths = [...examples.values()];
  return (
    examples.get(name) ??
    (name === 'reliability' ? examples.get(STARTER) : undefined) ??
    paths.find((path) => studyAt(path).kind === name) ??
    paths.find((path) => [name, `${name}s`].includes(basename(dirname(path))))
  );
}

/** The data files beside an example that it names. */
function companionsOf(path: string, text: string): string[] {
  const folder = dirname(path);
  return readdirSync(folder).filter((name) => text.includes(`"${name}"`) && statSync(join(folder, name)).isFile());
}

export const initCommand: Command = {
  help: `gzero init NAME          write NAME.json to start from: the example of that name, or else a simple beam
gzero init               list the examples`,
  async run(args) {
    const { positionals } = readFlags(args, {});
    if (positionals.length > 1) throw new InputError('', `expected one name, found ${positionals.length}`);
    const examples = listExamples();
    if (positionals.length === 0) {
      process.stdout.write(`${table([...examples].map(([name, path]) => [name, studyAt(path).title ?? '']))}\n`);
      return EXIT.done;
    }
    const target = positionals[0].replace(/(\.json)?$/, '.json');
    const named = findExample(examples, basename(target, '.json'));
    const source = named ?? (examples.get(STARTER) as string);
    const text = readFileSync(source, 'utf8');
    const schema = relative(resolve(dirname(target)), join(packageRoot(), 'dist/study.schema.json')).replaceAll(
      sep,
      '/',
    );
    const files = new Map<string, Buffer>([
      [target, Buffer.from(text.replace('{', () => `{\n  "$schema": ${JSON.stringify(schema)},`))],
      ...companionsOf(source, text).map(
        (name) => [join(dirname(target), name), readFileSync(join(dirname(source), name))] as const,
      ),
    ]);
    for (const [path, content] of files) {
      if (existsSync(path) && (path === target || !content.equals(readFileSync(path))))
        throw new InputError(path, 'exists already, and is left as it is');
    }
    for (const [path, content] of files) await writeAtomically(path, content);
    const origin = named ? '' : 'No example has that name (`gzero init` lists them), so this is a simple beam.\n';
    process.stdout.write(
      printable(`${origin}Wrote ${[...files.keys()].join(', ')}. Run it with: gzero run ${target}\n`),
    );
    return EXIT.done;
  },
};
