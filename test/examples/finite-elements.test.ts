// Examples 5 to 9 of Başağa (2009), as they stand in examples/finite-elements.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runStudy } from '../../src/index.js';

function run(name, changes = {}) {
  const study = JSON.parse(
    readFileSync(new URL(`../../examples/finite-elements/${name}.json`, import.meta.url), 'utf8'),
  );
  return runStudy({ ...study, ...changes }, { threads: 1 });
}

const sampling = (samples) => ({ name: 'importance-sampling', samples, seed: 1 });

test.each([
  ['concrete-beam', 3.16642],
  ['frame', 2.5722],
  ['truss-23-bar', 2.57449],
])('FORM on the %s gives its reference β', async (name, reference) => {
  const { beta, converged } = await run(name);
  expect(converged).toBe(true);
  expect(beta).toBeCloseTo(reference, 3);
});

test('sampling the truss gives the closed form’s pf', async () => {
  expect(Math.abs((await run('truss-23-bar', { method: sampling(40_000) })).pf / 8.79e-3 - 1)).toBeLessThan(0.04);
});

test('the plate has CalculiX’s converged stress, and a β a little under the thesis’s', async () => {
  const { outputs } = await run('plate-with-hole', { method: 'evaluate' });
  expect(Math.abs(outputs.stress / 100_800 - 1)).toBeLessThan(0.005);
  const { beta, converged } = await run('plate-with-hole');
  expect(converged).toBe(true);
  expect(beta).toBeLessThan(2.6912);
  expect(beta).toBeGreaterThan(2.55);
});

test.each(['20000 + stress', '0.0035 - (u8 - u7) / 3'])(
  'as in the thesis, FORM overrates the wall and the improved surface does not: %s',
  async (limitState) => {
    const betaBy = async (method) => (await run('shear-wall', { limitState, method })).beta;
    const [form, improved, sampled] = [
      await betaBy('form'),
      await betaBy('improved-response-surface'),
      await betaBy(sampling(4000)),
    ];
    expect(form - sampled).toBeGreaterThan(0.1);
    expect(Math.abs(improved - sampled)).toBeLessThan((form - sampled) / 2);
  },
);
