import { describe, expect, it } from 'vitest';
import { latinHypercube, sobolSampling } from '../../src/reliability/index.js';
import { latinHypercubePoints } from '../../src/reliability/sampling/latin-hypercube-points.js';
import { student95 } from '../../src/reliability/sampling/student.js';
import { codes, expectWithin, standard, tail } from './support.js';

const plane = { variables: standard(2), limitState: '1 - 0.6*x1 - 0.8*x2' };

it("has Student's quantiles", () => {
  expect([1, 5, 30].map(student95)).toEqual([12.7062, 2.5706, 2.0423].map((t) => expect.closeTo(t, 3)));
});

it('puts one point of a Latin hypercube in each slice', () => {
  for (const column of latinHypercubePoints(3, 1).next(77))
    expect(new Set(Array.from(column, (value) => Math.floor(77 * value))).size).toBe(77);
});

describe.each([
  ['Latin hypercube', latinHypercube, 0.9],
  ['Sobol', sobolSampling, 0.4],
])('%s sampling', (_, method, gain) => {
  it.each([plane, { variables: standard(1), limitState: '1 - x1' }])(
    'beats random points, honestly: %#',
    async (problem) => {
      const results = [];
      for (let seed = 1; seed <= 60; seed++) results.push(await method(problem, { seed, samples: 4096 }));
      const scatter = Math.hypot(...results.map(({ pf }) => pf - tail(1))) / Math.sqrt(60);
      expect(scatter).toBeLessThan(gain * Math.sqrt((tail(1) * tail(-1)) / 4096));
      expect(
        results.filter(({ ci95: [low, high] }) => low <= tail(1) && tail(1) <= high).length,
      ).toBeGreaterThanOrEqual(53);
    },
  );

  it('draws just the samples asked for, or stops at a target', async () => {
    expect(await method(plane, { samples: 1001 })).toMatchObject({ calls: 1001, samples: 1001, replicates: 16 });
    const result = await method(plane, { targetCov: 0.01 });
    expect(result.cov).toBeLessThanOrEqual(0.01);
    expect(result.calls).toBeLessThan(70_000);
  });

  it('bounds what it does not see, and counts systems and NaNs', async () => {
    const none = await method({ variables: standard(1), limitState: '9 - x1' }, { samples: 1000 });
    expect(none).toMatchObject({ pf: 0, beta: null, ci95: [0, expect.closeTo(0.00368, 4)] });
    expect(codes(none)).toEqual(['no-failures']);
    const problem = { variables: standard(2), limitStates: { a: '1 - x1', b: 'sqrt(x2 + 2)' } };
    await expect(method(problem, { samples: 1e4 })).rejects.toThrow(/NaN/);
    const { components, nanCount } = await method(problem, { samples: 1e4, onNaN: 'fail' });
    expectWithin(components?.b.pf, tail(2), 0.05);
    expectWithin(nanCount, 1e4 * tail(2), 0.05);
  });
});
