import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sobolIndices } from '../../src/reliability/design/index.js';
import { codes, standard } from '../methods/support.js';
import { engines } from '../support/outside.js';

const angle = { type: 'uniform' as const, min: -Math.PI, max: Math.PI };
const ishigami = { variables: { a: angle, b: angle, c: angle }, limitState: 'sin(a) + 7*sin(b)^2 + 0.1*c^4*sin(a)' };
const [alone, second, joint] = [(1 + 0.02 * Math.PI ** 4) ** 2 / 2, 49 / 8, (0.08 * Math.PI ** 8) / 225];
const variance = alone + second + joint;
const exact = { a: [alone, alone + joint], b: [second, second], c: [0, joint] };

test.each(engines)("Ishigami's function has its closed-form indices on %s", async (engine) => {
  const { quantities, calls, samples, warnings } = await sobolIndices(ishigami, { engine });
  expect([calls, warnings]).toEqual([5 * samples, []]);
  expect(quantities.g).toMatchObject({ mean: expect.closeTo(3.5, 2), sd: expect.closeTo(Math.sqrt(variance), 2) });
  for (const [name, [first, total]] of Object.entries(exact))
    expect(quantities.g.indices[name]).toMatchObject({
      first: expect.closeTo(first / variance, 2),
      total: expect.closeTo(total / variance, 2),
    });
});

test('the intervals hold the exact indices about 95 times in 100', async () => {
  const held: boolean[] = [];
  for (let seed = 1; seed <= 60; seed++) {
    const { indices } = (await sobolIndices(ishigami, { seed, samples: 1024 })).quantities.g;
    for (const [name, parts] of Object.entries(exact))
      for (const [k, [low, high]] of [indices[name].firstCi95, indices[name].totalCi95].entries())
        held.push(low <= parts[k] / variance && parts[k] / variance <= high);
  }
  const share = held.filter(Boolean).length / held.length;
  expect(share).toBeGreaterThan(0.9);
  expect(share).toBeLessThan(0.995);
});

test('the terms of a sum have their shares of the variance, whatever its mean', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 6 }), async (slopes) => {
      const limitState = `1e9 + ${slopes.map((slope, i) => `${slope}*x${i + 1}`).join(' + ')}`;
      const { indices } = (await sobolIndices({ variables: standard(slopes.length), limitState })).quantities.g;
      for (const [i, slope] of slopes.entries()) {
        const share = expect.closeTo((slope / Math.hypot(...slopes)) ** 2, 2);
        expect(indices[`x${i + 1}`]).toMatchObject({ first: share, total: share });
      }
    }),
    { seed: 1, numRuns: 8 },
  );
});

test('correlated variables share one index', async () => {
  const result = await sobolIndices({
    variables: standard(3),
    correlation: [['x3', 'x1', 0.5]],
    limitState: 'x1 + x2 + x3',
  });
  expect(result.groups).toEqual({ 'x1+x3': ['x1', 'x3'] });
  expect(result.quantities.g.indices['x1+x3'].first).toBeCloseTo(0.75, 2);
  expect(codes(result)).toEqual(['correlated-groups']);
});

test('any formula of g can be analysed, and a constant has no indices', async () => {
  const result = await sobolIndices(
    { variables: standard(2), limitState: ({ x1, x2 }) => Math.max(x1, x2) },
    { of: ['g <= 0', '7'] },
  );
  // Both must be negative: the variance is 3/16, and each variable alone explains 1/16.
  expect(result.quantities['g <= 0'].indices.x1).toMatchObject({
    first: expect.closeTo(1 / 3, 2),
    total: expect.closeTo(2 / 3, 2),
  });
  expect(result.quantities['7']).toEqual({ mean: 7, sd: 0, indices: {} });
  expect(codes(result)).toEqual(['no-variance']);
});

test('bad input and too few samples are named', async () => {
  await expect(sobolIndices(ishigami, { of: 'gg' })).rejects.toThrow(/^of.*"gg"/);
  await expect(sobolIndices({ variables: standard(1) })).rejects.toThrow(/^of: is missing/);
  await expect(sobolIndices({ variables: standard(1), limitState: 'log(x1)' })).rejects.toThrow(/g is NaN.* at x1 = -/);
  expect(codes(await sobolIndices(ishigami, { samples: 32 }))).toEqual(['wide-intervals']);
});
