import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { activeLearning } from '../../src/reliability/learning/active-learning.js';
import { codes, expectWithin, normalMean, standard, tail } from '../methods/support.js';

function expectRight(result, pf, mostCalls) {
  expect(result.converged).toBe(true);
  expectWithin(result.pf, pf, 0.05);
  expect(result.calls).toBeLessThanOrEqual(mostCalls);
}

const fourBranch = ({ x1, x2 }) => {
  const [d, s] = [x1 - x2, (x1 + x2) / Math.SQRT2];
  return Math.min(3 + 0.1 * d * d - Math.abs(s), 6 / Math.SQRT2 - Math.abs(d));
};
const curved = { variables: standard(2), limitState: '3 - x1 + sin(x2)' };

describe('finds pf', () => {
  test('of four branches, given as a function that it cannot see into', async () => {
    let calls = 0;
    const limitState = (x) => {
      calls++;
      return fourBranch(x);
    };
    const result = await activeLearning({ variables: standard(2), limitState });
    expectRight(result, 0.0044573, 100);
    expect([result.calls, result.runs.g.length, result.history.at(-1)?.samples]).toEqual([calls, calls, calls]);
    expect(result.runs.g[20]).toBe(fourBranch({ x1: result.runs.variables.x1[20], x2: result.runs.variables.x2[20] }));
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  });

  test('near 1e-7', async () => {
    const result = await activeLearning({ variables: standard(6), limitState: '5.1 - x1 + 0.1*x2^2' });
    expectRight(
      result,
      normalMean((t) => tail(5.1 + 0.1 * t * t)),
      60,
    );
  });

  test('of any plane, on either side of the origin and in any units', async () => {
    const plane = fc.record({
      beta: fc.integer({ min: -20, max: 50 }).map((tenths) => tenths / 10),
      slopes: fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 5 }),
      power: fc.integer({ min: -12, max: 12 }),
    });
    await fc.assert(
      fc.asyncProperty(plane, async ({ beta, slopes, power }) => {
        const sum = slopes.map((slope, i) => `${slope}*x${i + 1}`).join(' + ');
        const limitState = `1e${power}*(${beta} - (${sum})/${Math.hypot(...slopes)})`;
        const result = await activeLearning({ variables: standard(slopes.length), limitState });
        expect(result.converged).toBe(true);
        expect(Math.abs((result.beta as number) - beta)).toBeLessThan(0.03);
      }),
      { seed: 1, numRuns: 8 },
    );
  });

  test('of a safety factor of 25 correlated lognormals', async () => {
    const names = Object.keys(standard(25));
    const variables = Object.fromEntries(
      names.map((name) => [name, { type: 'lognormal' as const, mu: 0, sigma: 0.2 }]),
    );
    const rho = Math.log1p(0.5 * Math.expm1(0.04)) / 0.04;
    const result = await activeLearning({
      variables,
      correlation: [['x1', 'x2', 0.5]],
      limitState: `20*${names.join('*')} - 1`,
    });
    expectRight(result, tail(Math.log(20) / (0.2 * Math.sqrt(25 + 2 * rho))), 100);
  });

  test('through mild noise', async () => {
    const limitState = '3 - (x1 + x2)/sqrt(2) + 0.02*sin(1e4*x1 + 3e4*x2^2)';
    expectRight(await activeLearning({ variables: standard(2), limitState }), tail(3), 100);
  });

  test.each([
    ['3 - abs(x1)', 2 * tail(3)],
    ['2 - max(x1, x2)/1.5', 1 - (1 - tail(3)) ** 2],
    ['2*max(1 - x1, 2 - x2)', tail(1) * tail(2)],
    ['max(0, 2 - x1)', tail(2)],
    ['-2*min(x1, x2) + 2', tail(1) ** 2],
  ])('of %s by its smooth parts', async (limitState, pf) => {
    expectRight(await activeLearning({ variables: standard(2), limitState }), pf, 30);
  });

  test('of cut sets, and of each limit state, from shared runs', async () => {
    const result = await activeLearning({
      variables: standard(3),
      limitStates: { a: '1 - x1', b: 'exp(2) - exp(x2)', c: '27 - x3^3' },
      system: { cutSets: [['a', 'b'], ['c']] },
    });
    expectRight(result, 1 - (1 - tail(1) * tail(2)) * (1 - tail(3)), 70);
    for (const [k, name] of ['a', 'b', 'c'].entries()) expectWithin(result.components?.[name].pf, tail(k + 1), 0.05);
  });
});

describe('repeats', () => {
  test('on either engine, and differs by seed', async () => {
    const { engine: _, ...wasm } = await activeLearning(curved, { engine: 'wasm' });
    expect(await activeLearning(curved, { engine: 'js' })).toMatchObject({
      calls: wasm.calls,
      pf: expect.closeTo(wasm.pf, 8),
    });
    expect(await activeLearning(curved, { threads: 2 })).toMatchObject(wasm);
    expect((await activeLearning(curved, { seed: 2 })).pf).not.toBe(wasm.pf);
  });

  test('in batches for a slow model', async () => {
    const sizes: number[] = [];
    const batch = ({ x1, x2 }, count) => {
      sizes.push(count);
      return x1.map((value, i) => fourBranch({ x1: value, x2: x2[i] }));
    };
    expectRight(
      await activeLearning({ variables: standard(2), limitState: { batch: batch as never, secondsPerCall: 5 } }),
      0.0044573,
      100,
    );
    expect(Math.min(...sizes)).toBe(4);
  });
});

describe('says when it is not to be trusted', () => {
  test('because the calls ran out, with an interval that still holds pf', async () => {
    const result = await activeLearning({ variables: standard(2), limitState: fourBranch as never }, { maxCalls: 22 });
    expect(result).toMatchObject({ converged: false, calls: 22, performanceLevel: null });
    expect(codes(result)).toContain('target-not-reached');
    expect(result.ci95[0]).toBeLessThan(0.0044573);
    expect(result.ci95[1]).toBeGreaterThan(0.0044573);
  });

  test.each([
    ['1 + x1^2', 'no-failures', false],
    ['1 + 0*x1', 'flat-limit-state', false],
    ['if(x1 + x2 > 3, -1, 1)', 'flat-limit-state', false],
    ['2.5 - x1 + 0.5*sin(1e4*x1 + 3e4*x2^2)', 'noisy-limit-state', false],
    ['x1 - 5000', 'all-failed', true],
  ])('on %s', async (limitState, code, converged) => {
    const result = await activeLearning({ variables: standard(2), limitState }, { maxCalls: 80 });
    expect(codes(result)).toContain(code);
    expect(result.converged).toBe(converged);
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  });

  test('at a NaN, unless told how to count it', async () => {
    const problem = { variables: standard(2), limitState: 'sqrt(x1 + 2.5) - 1' };
    await expect(activeLearning(problem)).rejects.toThrow(/NaN.* at x1 = -/);
    const result = await activeLearning(problem, { onNaN: 'fail' });
    expectWithin(result.pf, tail(1.5), 0.05);
    expect(codes(result)).toContain('nan-counted');
  });

  test('by refusing sizes beyond its limits', async () => {
    await expect(activeLearning({ variables: standard(101), limitState: 'x1' })).rejects.toThrow(/at most 100/);
    await expect(activeLearning(curved, { maxCalls: 5000 })).rejects.toThrow(/maxCalls: expected at most 1000/);
  });
});

test('stops when it is aborted', async () => {
  const controller = new AbortController();
  let calls = 0;
  const limitState = (x) => {
    if (++calls === 15) controller.abort(new Error('enough'));
    return fourBranch(x);
  };
  await expect(activeLearning({ variables: standard(2), limitState }, { signal: controller.signal })).rejects.toThrow(
    'enough',
  );
  expect(calls).toBe(15);
});
