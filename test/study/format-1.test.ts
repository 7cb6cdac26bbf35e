// Files saved by the first release. They must open in every later one, so they are never regenerated.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { summarize } from '../../src/report/summary.js';
import { gzero, scratchFolder } from '../support/cli.js';

// One for each kind of job that a checkpoint holds.
describe.each([
  ['formula', ['pf', 'failures', 'calls'], /monte-carlo \(2,000 calls/],
  ['model', ['pf', 'failures', 'calls'], /monte-carlo \(24 calls/],
  ['fragility', ['ida', 'analyses'], /4 records.* at 3 levels/],
])('a saved %s study', (folder, fields, summary) => {
  const saved = (name) => readFileSync(new URL(`format-1/${folder}/${name}`, import.meta.url), 'utf8');
  const result = JSON.parse(saved('result.json'));

  it('resumes from its checkpoint, with no task left to do, to the saved result', async () => {
    const cwd = scratchFolder({ 'study.json': saved('study.json'), checkpoint: saved('checkpoint') });
    const { stdout } = await gzero(['run', 'study.json', '--json', '--checkpoint', 'checkpoint'], { cwd });
    expect(JSON.parse(stdout)).toMatchObject(Object.fromEntries(fields.map((field) => [field, result[field]])));
    expect(readFileSync(join(cwd, 'checkpoint'), 'utf8')).toBe(saved('checkpoint'));
  });

  it('has a result that can be summarised', () => {
    expect(summarize(result)).toMatch(summary);
  });
});
