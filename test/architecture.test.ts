import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { root } from './support/cli.js';

// The order is that of the table in the manual.
const table = readFileSync(join(root, 'docs/architecture.md'), 'utf8').matchAll(/^\| (`[^|]+) \|/gm);
const layers = [...table].flatMap(([, cell]) => cell.match(/[a-z]+/g));
const sources = readdirSync(join(root, 'src'), { recursive: true }).filter(
  (path) => /\/.*\.ts$/.test(path) && !path.startsWith('generated'),
);
const importsOf = (path) =>
  [...readFileSync(join(root, 'src', path), 'utf8').matchAll(/(?:from |import\()'([^']+)'/g)].map((match) => match[1]);
const layerOf = (path) => layers.indexOf(path.split('/')[0]);

it('imports go one way', () => {
  expect(sources.filter((path) => layerOf(path) < 0)).toEqual([]);
  const upward = sources.flatMap((path) =>
    importsOf(path)
      .filter((target) => target.startsWith('.') && layerOf(join(dirname(path), target)) > layerOf(path))
      .map((target) => `${path} → ${target}`),
  );
  expect(upward).toEqual([]);
});

it("only src/node uses Node's modules", () => {
  expect(
    sources.filter((path) => !path.startsWith('node/') && importsOf(path).some((target) => target.startsWith('node:'))),
  ).toEqual([]);
});
