// Every example and every snippet of the manual runs, through the built package.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Ajv from 'ajv';
import { describe, expect, it } from 'vitest';
import { parseStudy } from '../src/index.js';
import { gzero, root, scratchFolder, start } from './support/cli.js';
import { withoutProgram, withoutShared } from './support/outside.js';

const read = (path) => readFileSync(join(root, path), 'utf8');
const filesIn = (folder, ending) =>
  readdirSync(join(root, folder), { recursive: true })
    .filter((path) => path.endsWith(ending))
    .map((path) => join(folder, path));
const isQuick = (path) => !/\/(long|playground)\//.test(path);
const lacksSomething = (text) =>
  (text.includes('ccx') && withoutProgram('ccx')) || (text.includes('shared') && withoutShared);

const anchorsOf = (page) =>
  [...read(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d -]/gu, '')
      .replaceAll(' ', '-'),
  );

const fitsSchema = new Ajv({ strict: false }).compile(JSON.parse(read('dist/study.schema.json')));
const expectToFitSchema = (study) =>
  expect(fitsSchema(study), JSON.stringify(fitsSchema.errors?.slice(0, 5))).toBe(true);
const expectSuccess = ({ status, stderr }) => expect(status, stderr).toBe(0);

describe('examples', () => {
  for (const path of filesIn('examples', '.json').filter((one) => !one.includes('playground'))) {
    it.skipIf(lacksSomething(read(path)))(path, async () => {
      expectToFitSchema(parseStudy(read(path)));
      expectSuccess(await gzero([isQuick(path) ? 'run' : 'check', path, '--allow-commands']));
    });
  }
  for (const path of filesIn('examples', '.mjs').filter(isQuick)) {
    it.skipIf(lacksSomething(read(path)))(path, async () => expectSuccess(await start(process.execPath, [path])));
  }
});

describe.each(['README.md', ...filesIn('docs', '.md')])('%s', (page) => {
  const text = read(page);

  it('links only to files and headings that exist', () => {
    const links = text.replace(/```[\s\S]*?```|`[^`]*`/g, '').matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g);
    const broken = [...links].filter(([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return !existsSync(join(root, target)) || (anchor && !anchorsOf(target).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });

  for (const { 1: language, 2: code, index } of text.matchAll(/^```(js|json)\n([\s\S]*?)^```/gm)) {
    const study = language === 'json' && /^ {0,2}\{? ?"(kind|model|limitStates?)"/m.test(code);
    if (language === 'json' && !study) continue;
    it.skipIf(lacksSomething(code))(`runs the snippet at line ${text.slice(0, index).split('\n').length}`, async () => {
      if (study) expectToFitSchema(parseStudy(code));
      const run = study
        ? gzero(['run', '-', '--allow-commands'], { input: code })
        : start(process.execPath, ['--input-type=module'], { input: code });
      expectSuccess(await run);
    });
  }
});

it('the JSON Schema catches a misspelt field, a bad value and an unknown method', () => {
  const study = JSON.parse(read('examples/reliability/beam.json'));
  const faults = [{ limitstate: 'x' }, { variables: { x: { type: 'normal', mean: 1, sd: -1 } } }, { method: 'guess' }];
  expect(faults.map((fault) => fitsSchema({ ...study, ...fault }))).toEqual([false, false, false]);
});

describe('gzero init', () => {
  it.each(['my-bridge', 'fragility', 'floods', 'slope'])(
    'writes %s, which runs, and never overwrites it',
    async (name) => {
      const cwd = scratchFolder();
      expectSuccess(await gzero(['init', name], { cwd }));
      expect(existsSync(join(cwd, parseStudy(readFileSync(join(cwd, `${name}.json`))).$schema))).toBe(true);
      expectSuccess(await gzero(['run', `${name}.json`], { cwd }));
      expect(await gzero(['init', name], { cwd })).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/exists already/),
      });
    },
  );

  it('lists every example under a name of its own', async () => {
    const examples = filesIn('examples', '.json').filter((path) => isQuick(path) && path.split('/').length === 3);
    expect((await gzero(['init'])).stdout.trimEnd().split('\n')).toHaveLength(examples.length);
  });
});
