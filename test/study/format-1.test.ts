// Files saved by the first release. They must open in every later one, so they are never regenerated.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { summarize } from '../../src/report/summary.js';
import { gzero, scratchFolder } from '../support/cli.js';

const saved = (name) => readFileSync(new URL(`format-1/${name}`, import.meta.url), 'utf8');

it('resumes a saved study from its checkpoint, with no task left to do, to the saved result', async () => {
  const cwd = scratchFolder({ 'study.json': saved('study.json'), checkpoint: saved('checkpoint') });
  const { stdout } = await gzero(['run', 'study.json', '--json', '--checkpoint', 'checkpoint'], { cwd });
  const { pf, failures, calls } = JSON.parse(saved('result.json'));
  expect(JSON.parse(stdout)).toMatchObject({ pf, failures, calls });
  expect(readFileSync(join(cwd, 'checkpoint'), 'utf8')).toBe(saved('checkpoint'));
});

it('summarises a saved result', () => {
  expect(summarize(JSON.parse(saved('result.json')))).toMatch(/monte-carlo \(2,000 calls/);
});
