import { expect, test } from 'vitest';
import { methods } from '../../src/reliability/catalog.js';
import { solveForBeta } from '../../src/reliability/design/index.js';
import { codes, standard } from '../methods/support.js';

const bar = {
  variables: { R: { type: 'normal', mean: 200, sd: 20 }, S: { type: 'normal', mean: 100, sd: 30 }, area: 1 },
  limitState: 'area*R - S',
} as const;
// (200a − 100)² = 9·(400a² + 900)
const exact = (40_000 + Math.sqrt(40_000 ** 2 - 4 * 36_400 * 1900)) / (2 * 36_400);
const wanted = { solveFor: 'area', range: [0.6, 2], targetBeta: 3 } as const;

test('FORM finds the closed-form area in a few analyses', async () => {
  const result = await solveForBeta(bar, { ...wanted, method: 'form' });
  expect(result).toMatchObject({
    value: expect.closeTo(exact, 4),
    converged: true,
    warnings: [],
    reliability: { method: 'form' },
  });
  expect(result.trials.length).toBeLessThan(9);
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
});

test.each(methods)('$name reaches the target too', async ({ name, options }) => {
  const method = 'samples' in options ? { name, samples: 2 ** 17 } : name;
  const result = await solveForBeta(bar, { ...wanted, method: method as never });
  expect(result.converged).toBe(true);
  expect(Math.abs(result.value - exact)).toBeLessThan(0.03);
});

test('a sampled β gives an interval that holds the exact value', async () => {
  let held = 0;
  for (let seed = 1; seed <= 40; seed++) {
    const { ci95: [low, high] = [0, 0] } = await solveForBeta(bar, {
      ...wanted,
      method: { name: 'monte-carlo', samples: 2e5 },
      seed,
    });
    expect(high - low).toBeLessThan(0.03);
    if (low <= exact && exact <= high) held++;
  }
  expect(held).toBeGreaterThanOrEqual(36);
});

test('β may fall as the constant grows', async () => {
  const problem = { variables: { ...standard(1), load: 0 }, limitState: '5 + x1 - load^2' };
  const { value } = await solveForBeta(problem, { solveFor: 'load', range: [0, 10], targetBeta: 3, method: 'form' });
  expect(value).toBeCloseTo(Math.SQRT2, 4);
});

test('a target that the samples cannot resolve, or that β jumps over, is not converged', async () => {
  const rare = await solveForBeta(bar, { ...wanted, targetBeta: 5, method: { name: 'monte-carlo', samples: 1000 } });
  const problem = { variables: { ...standard(1), bolts: 0 }, limitState: 'if(bolts > 2, 4, 2) + x1' };
  const jump = await solveForBeta(problem, { solveFor: 'bolts', range: [0, 5], targetBeta: 3, method: 'form' });
  for (const result of [rare, jump])
    expect([result.converged, codes(result)[0]]).toEqual([false, 'target-not-reached']);
});

test.each([
  [{ range: [1.5, 2] }, /does not bracket β = 3: β is 4.714 at area = 1.5 and β is 6 at area = 2, both above/],
  [{ range: [2, 1] }, /^range: expected \[low, high\]/],
  [{ solveFor: 'aera' }, /^solveFor: "aera" is not a constant.*"area"/],
  [{ solveFor: 'R' }, /^solveFor: "R" is a random variable/],
  [{ method: 'evaluate' }, /method: unknown choice/],
])('%j is refused', async (change, message) => {
  await expect(solveForBeta(bar, { ...wanted, method: 'form', ...change } as never)).rejects.toThrow(message);
});
