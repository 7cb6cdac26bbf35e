import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { form, fosm, improvedResponseSurface, monteCarlo, responseSurface, sorm } from '../../src/reliability/index.js';
import { codes, expectWithin, normalMean, standard, tail } from './support.js';

/** m planes at one β with one correlation, whose system probabilities are single integrals (Dunnett and Sobel 1955). */
function equicorrelated(m, beta, rho) {
  const planes = Array.from({ length: m }, (_, i) => [
    `g${i}`,
    `${beta} - sqrt(${rho})*x1 - sqrt(${1 - rho})*x${i + 2}`,
  ]);
  const given = (t) => tail((beta - Math.sqrt(rho) * t) / Math.sqrt(1 - rho));
  return {
    problem: { variables: standard(m + 1), limitStates: Object.fromEntries(planes) },
    series: normalMean((t) => -Math.expm1(m * Math.log1p(-given(t)))),
    parallel: normalMean((t) => given(t) ** m),
  };
}

describe('systems of planes', () => {
  it.each([
    [2, 3, 0.5],
    [10, 5, 0.5],
    [5, 8, 0.95],
    [30, 3, 0.99],
    [4, -1, 0.3],
  ])('%i of them at β = %d and ρ = %d', async (m, beta, rho) => {
    const { problem, series, parallel } = equicorrelated(m, beta, rho);
    expectWithin((await form(problem)).pf, series, 5e-3);
    expectWithin((await form({ ...problem, system: 'parallel' })).pf, parallel, 5e-3);
  });

  it.each([fosm, form, sorm, responseSurface, improvedResponseSurface])('cut sets, by method %#', async (method) => {
    const result = await method({
      variables: standard(3),
      limitStates: { a: '2 - x1', b: '1 - x2', c: '1.5 - x3' },
      system: {
        cutSets: [
          ['a', 'b'],
          ['b', 'c'],
          ['a', 'c'],
        ],
      },
    });
    const [a, b, c] = [2, 1, 1.5].map(tail);
    expectWithin(result.pf, a * b + b * c + a * c - 2 * a * b * c, 2e-3);
    expect(result.components?.c.beta).toBeCloseTo(1.5, 4);
    expect(result.components?.c.importance.x3).toBeCloseTo(1, 4);
    expect(result).toMatchObject({ converged: true, governing: 'c', warnings: [] });
  });

  it('takes more planes than variables, equal ones and opposite ones', async () => {
    const limitStates = { a: '3 - x1', same: '6 - 2*x1', opposite: '3.5 + x1', further: '4 - x1' };
    expectWithin((await form({ variables: standard(1), limitStates })).pf, tail(3) + tail(3.5), 1e-9);
    const never = await form({ variables: standard(1), limitStates, system: 'parallel' });
    expect(never).toMatchObject({ pf: 0, converged: false });
  });

  it('keeps β when failure is all but certain', async () => {
    const result = await form({ variables: standard(2), limitStates: { a: '-7 - x1', b: '-7 - x2' } });
    expectWithin(tail(-result.beta), tail(7) ** 2, 1e-6);
  });

  it('gives the corner as the design point of a parallel system', async () => {
    const limitStates = { a: '3 - x1', b: '2 - x2' };
    const { designPoint } = await form({ variables: standard(2), limitStates, system: 'parallel' });
    expect([designPoint.x1, designPoint.x2]).toEqual([expect.closeTo(3, 6), expect.closeTo(2, 6)]);
  });

  it('agrees with counting on random systems', async () => {
    const plane = fc.tuple(...[0, 1, 2, 3].map(() => fc.integer({ min: -9, max: 9 })));
    const cutSets = fc.array(fc.subarray([...'abcde'], { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(fc.array(plane, { minLength: 5, maxLength: 5 }), cutSets, async (rows, sets) => {
      const planes = rows.map(([c, p, q, r], i) => ['abcde'[i], `${c + 5} + ${p + 0.5}*x1 + ${q}*x2 + ${r}*x3`]);
      const problem = { variables: standard(3), limitStates: Object.fromEntries(planes), system: { cutSets: sets } };
      const counted = await monteCarlo(problem, { samples: 4e5 });
      expect(Math.abs((await fosm(problem)).pf - counted.pf)).toBeLessThan(1e-5 + 4.5 * Math.sqrt(counted.pf / 4e5));
    });
    await fc.assert(property, { seed: 1, numRuns: 25 });
  });

  it('stands when a limit state cannot fail, and names it', async () => {
    const result = await form({ variables: standard(2), limitStates: { a: '3 - x1', never: '1 + exp(x2)' } });
    expect(result).toMatchObject({ converged: true, beta: expect.closeTo(3, 6) });
    expect(result.components?.never.converged).toBe(false);
    expect(result.warnings[0].message).toMatch(/^never: /);
  });
});

describe('the response surface of a system', () => {
  const variables = standard(3);
  const limitStates = { near: '3 - x1 - 0.3*x2 + 0.03*x1*x2', like: '3.4 - x1 - 0.4*x2', bent: '3.1 - x3 - 0.2*x3*x2' };

  it('costs 4n + 4 calls, and treats the governing limit state as if alone', async () => {
    const result = await responseSurface({ variables, limitStates });
    const alone = await responseSurface({ variables, limitState: limitStates.near });
    expect(result).toMatchObject({ calls: 16, governing: 'near' });
    expect(result.components?.near).toMatchObject({ beta: alone.beta, surface: alone.surface });
    expect(result.components?.like.surface.betaError).toBeCloseTo(0, 8);
    expect(result.components?.bent.surface.distance).toBeGreaterThan(0);
  });

  it('warns of a limit state that the shared runs do not fit', async () => {
    const result = await responseSurface({
      variables,
      limitStates: { a: '2.8 - x1', b: '3.4 - x1 - 0.1*x1*x2 - x2^3/50' },
    });
    expect(codes(result)).toContain('surface-misses');
  });

  it('gives each its own design on request', async () => {
    const result = await responseSurface({ variables, limitStates }, { separateDesigns: true });
    expect(result.calls).toBe(48);
    expect(result.components?.bent.beta).toBe(
      (await responseSurface({ variables, limitState: limitStates.bent })).beta,
    );
  });
});
