// An export is a promise, so the manual lists every one, and none that it lists may go.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import * as browser from '../src/browser/index.js';
import * as portable from '../src/index.js';
import * as node from '../src/node/index.js';
import * as report from '../src/report/index.js';
import { root, start } from './support/cli.js';

const page = (name) => readFileSync(join(root, 'docs', name), 'utf8');
const namesOf = (module) => Object.keys(module).sort();

function listedUnder(heading) {
  const section = page('api.md')
    .split(/^## /m)
    .find((part) => part.startsWith(`\`${heading}\``));
  return [...section.matchAll(/^\| (`[^|]+)\|/gm)].flatMap(([, cell]) =>
    [...cell.matchAll(/`(\w+)/g)].map((match) => match[1]),
  );
}

it('exports just what the manual lists', () => {
  expect(namesOf(portable)).toEqual(listedUnder('gzero').sort());
  expect(namesOf(node)).toEqual([...new Set([...listedUnder('gzero'), ...listedUnder('gzero/node')])].sort());
  expect(namesOf(report).filter((name) => !page('reports.md').includes(name))).toEqual([]);
});

it('exports the same in a browser, and from the build for Node', async () => {
  expect(namesOf(browser)).toEqual(namesOf(portable));
  const script = "for (const entry of ['gzero', 'gzero/node']) console.log(String(Object.keys(await import(entry))))";
  const { stdout } = await start(process.execPath, ['--input-type=module', '-e', script]);
  expect(stdout).toBe(`${namesOf(portable)}\n${namesOf(node)}\n`);
});
