import { describe, expect, it } from 'vitest';
import {
  form,
  importanceSampling,
  improvedResponseSurface,
  responseSurface,
  sorm,
} from '../../src/reliability/index.js';
import { benchmarkProblems } from './benchmark-problems.mjs';
import { codes, expectWithin, standard, tail } from './support.js';

const twoSided = { variables: standard(2), limitState: 'min(3 - x1, 3.2 + x1)' };

describe('the check by sampling', () => {
  it.each(benchmarkProblems)('warns if FORM is wrong on $name, and not if it is right', async ({ problem, pf }) => {
    const result = await form(problem);
    const error = Math.abs(Math.log(result.pf / pf));
    expect(result.warnings.length > 0).toBe(error > 0.13);
  });

  it.each([form, sorm, responseSurface, improvedResponseSurface])('leaves the answer as it is: %#', async (method) => {
    let calls = 0;
    const limitState = ({ x1, x2 }) => {
      calls++;
      return Math.min(3 - x1, 20 * (3.1 - x2) + 10 * (x2 < 3.05 ? 9 : 0));
    };
    const { check, checkCalls, warnings, ...answer } = await method({ variables: standard(2), limitState });
    expect(answer.calls + checkCalls).toBe(calls);
    expect(codes({ warnings })).toContain('check-disagrees');
    expectWithin(check?.pf, tail(3) + tail(3.1), 0.25);
    const unchecked = await method({ variables: standard(2), limitState }, { check: false });
    expect(unchecked).toMatchObject({ ...answer, checkCalls: 0 });
  });

  it('finds a second design point among 60 variables', async () => {
    const { warnings } = await form({ variables: standard(60), limitState: 'min(5 - x1, 9*(4.9 - x37))' });
    expect(warnings).toContainEqual({ code: 'another-design-point', message: expect.stringContaining('β = 4.900') });
  });

  it('spares a costly limit state, and reads its curvature from the search', async () => {
    const limitState = { point: ({ x1, x2 }) => 3 - x2 + 0.4 * (x1 - 0.5) ** 2, secondsPerCall: 1 };
    const problem = { variables: standard(2), limitState };
    const result = await form(problem);
    expect(result.checkCalls).toBe(0);
    expect(codes(result)).toEqual(['strong-curvature']);
    expect((await form(problem, { check: true })).checkCalls).toBeGreaterThan(1000);
  });

  it('keeps the answer of a function that throws among the wider samples', async () => {
    const limitState = ({ x1 }) => {
      if (x1 < -4) throw new RangeError('out of range');
      return 3 - x1;
    };
    const result = await form({ variables: standard(1), limitState });
    expect(result.beta).toBeCloseTo(3, 6);
    expect(codes(result)).toEqual(['check-failed']);
  });
});

describe('several design points', () => {
  it.each([form, sorm])('are found and combined: %#', async (method) => {
    const result = await method(twoSided, { designPoints: 5 });
    expect(result.designPoints?.map(({ designPoint }) => designPoint.x1)).toEqual(
      [3, -3.2].map((x) => expect.closeTo(x, 5)),
    );
    expectWithin(result.pf, tail(3) + tail(3.2), 1e-6);
    expect(result.warnings).toEqual([]);
  });

  it('replace a first point that is not the nearest', async () => {
    const result = await form(
      { variables: standard(2), limitState: 'min(8 - x1^2 - x2, 6 - x1/5 - x2)' },
      { designPoints: 4 },
    );
    expect(result.designPoints?.map(({ beta }) => beta)).toEqual([0, 1].map(() => expect.closeTo(Math.sqrt(7.75), 5)));
  });

  it('bound survival when the origin fails', async () => {
    const result = await form({ variables: standard(1), limitState: 'max(x1 - 3, -3.2 - x1)' }, { designPoints: 2 });
    expectWithin(1 - result.pf, tail(3) + tail(3.2), 1e-6);
  });
});

describe('importance sampling', () => {
  it('warns of a region that it misses, and samples it on request', async () => {
    expect(codes(await importanceSampling(twoSided))).toContain('another-design-point');
    const result = await importanceSampling(twoSided, { designPoints: 3 });
    expectWithin(result.pf, tail(3) + tail(3.2), 0.03);
    expect(result.warnings).toEqual([]);
  });

  it('warns from its weights alone', async () => {
    const problem = { variables: standard(2), limitState: 'min(3 - x1, 3.1 - x2)' };
    expect(codes(await importanceSampling(problem, { check: false }))).toEqual(['uneven-weights']);
  });

  it.each(['series', 'parallel'] as const)('samples every design point of a %s system', async (system) => {
    const limitStates = { a: '4 - x1', b: 'exp(4.2) - exp(-x2)', c: '1 + x3' };
    const result = await importanceSampling({ variables: standard(3), limitStates, system }, { samples: 4e5 });
    const [a, b, c] = [4, 4.2, 1].map(tail);
    expectWithin(result.pf, system === 'series' ? 1 - (1 - a) * (1 - b) * (1 - c) : a * b * c, 0.05);
    expectWithin(result.components?.a.pf, a, 0.06);
    expectWithin(result.components?.b.pf, b, 0.06);
    expect(result.warnings).toEqual([]);
  });
});
