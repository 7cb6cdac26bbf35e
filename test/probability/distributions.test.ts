import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createDistribution, gev, InputError, lognormal, normal, normalQuantile } from '../../src/index.js';
import { expectRelative } from '../support/expect.js';
import reference from './reference.json' with { type: 'json' };

describe.each(reference.map((row) => [JSON.stringify(row.spec), row]))('%s', (_, { spec, points }) => {
  const distribution = createDistribution(spec);

  it('has the tails and the density that mpmath gives', () => {
    for (const [x, cdf, sf, pdf] of points) {
      expectRelative(distribution.cdf(x), cdf, 1e-12, `cdf(${x})`);
      expectRelative(distribution.sf(x), sf, 1e-12, `sf(${x})`);
      expectRelative(distribution.pdf(x), pdf, 1e-11, `pdf(${x})`);
    }
  });

  it('inverts the nearer tail, also through standard space', () => {
    for (const [x, cdf, sf] of points) {
      const u = cdf < sf ? normalQuantile(cdf) : -normalQuantile(sf);
      expect(Math.abs(distribution.toStandard(x) - u)).toBeLessThan(1e-12 * Math.max(1, Math.abs(u)));
      for (const found of [
        cdf < sf ? distribution.quantile(cdf) : distribution.isf(sf),
        distribution.fromStandard(u),
      ]) {
        expect(Math.abs(found - x), `at ${x}`).toBeLessThanOrEqual(2e-12 * Math.abs(x) + (x === 0 ? 1e-14 : 0));
      }
    }
  });

  it('has the moments that its quantiles integrate to', () => {
    const grid = Array.from({ length: 3001 }, (_, i) => (i - 1500) / 100);
    const average = (f) =>
      grid.reduce(
        (sum, u) => sum + (f(distribution.fromStandard(u)) * Math.exp((-u * u) / 2)) / 100 / Math.sqrt(2 * Math.PI),
        0,
      );
    const mean = average((x) => x);
    expect(Math.abs(distribution.mean - mean)).toBeLessThan(1e-6 * distribution.sd);
    expectRelative(distribution.sd, Math.sqrt(average((x) => (x - mean) ** 2)), 1e-6);
  });
});

it('inverts the normal at 1e-30 as published', () => {
  expect(normalQuantile(1e-30)).toBeCloseTo(-11.46402, 5);
  expect(normalQuantile(0.975)).toBeCloseTo(1.959963984540054, 14);
});

it('gives back the mean and sd that it was given', () => {
  const types = ['normal', 'lognormal', 'gumbel', 'gumbel-min', 'gamma', 'weibull', 'uniform'];
  const sized = (min, max) => fc.double({ min, max, noNaN: true }).map((power) => 10 ** power);
  fc.assert(
    fc.property(fc.constantFrom(...types), sized(-9, 12), sized(-3, 0.2), (type, mean, cov) => {
      const distribution = createDistribution({ type, mean, cov });
      let [first, second] = [0, 0];
      for (let u = -9; u <= 12; u += 0.125) {
        const z = (distribution.fromStandard(u) - mean) / (mean * cov);
        const weight = (0.125 * Math.exp((-u * u) / 2)) / Math.sqrt(2 * Math.PI);
        [first, second] = [first + weight * z, second + weight * z * z];
      }
      expect(Math.abs(first)).toBeLessThan(1e-7);
      expect(second).toBeCloseTo(1, 6);
    }),
    { seed: 1, numRuns: 150 },
  );
});

it('round-trips any gamma or beta quantile', () => {
  const shape = fc.double({ min: -1, max: 5, noNaN: true }).map((power) => 10 ** power);
  fc.assert(
    fc.property(shape, shape, fc.double({ min: -8, max: 8, noNaN: true }), (a, b, u) => {
      const one = createDistribution({ type: 'gamma', shape: a, scale: 1 });
      expect(one.toStandard(one.fromStandard(u))).toBeCloseTo(u, 8);
      const other = createDistribution({ type: 'beta', alpha: a, beta: b });
      // Near 1 a double cannot hold the quantile finely enough.
      if (other.fromStandard(u) < 0.999) expect(other.toStandard(other.fromStandard(u))).toBeCloseTo(u, 8);
    }),
    { seed: 2, numRuns: 400 },
  );
});

it('passes smoothly through a shape or a skew of zero', () => {
  for (const shape of [0, 1e-12, -1e-9])
    expect(gev({ location: 0, scale: 1, shape }).isf(0.01)).toBeCloseTo(4.600149226776579, 7);
  expect(gev({ location: 0, scale: 1, shape: 1e-9 }).sd).toBeCloseTo(Math.PI / Math.sqrt(6), 7);
  for (const skew of [0, 0.9e-4, 1.1e-4]) {
    expect(createDistribution({ type: 'pearson3', mean: 0, sd: 1, skew }).fromStandard(3)).toBeCloseTo(
      3 + (8 * skew) / 6,
      8,
    );
  }
});

it('is zero outside its range and says when a moment does not exist', () => {
  const positive = lognormal({ mean: 1, sd: 1 });
  expect([positive.pdf(-1), positive.pdf(0), positive.cdf(-1), positive.sf(-1), positive.quantile(0)]).toEqual([
    0, 0, 0, 1, 0,
  ]);
  expect(gev({ location: 0, scale: 1, shape: 0.6 }).sd).toBe(Infinity);
  expect(gev({ location: 0, scale: 1, shape: 1.2 }).mean).toBe(Infinity);
  expect(normal({ mean: 0, sd: 1, truncate: [0, null] }).mean).toBeCloseTo(Math.sqrt(2 / Math.PI), 12);
});

it.each([
  [{ type: 'normal', mean: 1, sd: 0 }, /sd: expected more than 0, found 0/],
  [{ type: 'normal', mean: 1 }, /sd: is missing/],
  [{ type: 'normal', mean: 1, sd: 1, cov: 1 }, /cov: cannot be given with sd/],
  [{ type: 'normal', mean: 0, cov: 0.1 }, /cov: means nothing/],
  [{ type: 'normal', mena: 1, sd: 1 }, /mena: unknown field; did you mean "mean"/],
  [{ type: 'normal', mean: '1', sd: 1 }, /mean: expected a number, found "1"/],
  [{ type: 'normal', mean: Number.NaN, sd: 1 }, /mean: expected a number, found NaN/],
  [{ type: 'lognormal', mean: -1, sd: 1 }, /mean: expected more than 0/],
  [{ type: 'lognormal', mean: 1, sigma: 1 }, /sigma: cannot be given with mean/],
  [{ type: 'uniform', min: 2, max: 1 }, /max: expected more than min/],
  [{ type: 'triangular', min: 0, mode: 3, max: 1 }, /mode: expected a value from min to max/],
  [{ type: 'beta', mean: 0.5, sd: 0.6 }, /sd: expected less than 0.5/],
  [{ type: 'normal', mean: 0, sd: 1, truncate: [2, 1] }, /truncate: .*no probability/],
  [{ type: 'exponential', rate: 1, truncate: [null, -1] }, /truncate: .*no probability/],
  [{ type: 'gumble', mean: 1, sd: 1 }, /did you mean "gumbel"/],
])('refuses %j', (spec, message) => {
  expect(() => createDistribution(spec)).toThrow(message);
  expect(() => createDistribution(spec)).toThrow(InputError);
});
