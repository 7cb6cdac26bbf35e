import { expect, it } from 'vitest';
import { sobolPoints } from '../../src/reliability/sampling/sobol-points.js';

it('puts one point in each of 2^m slices of every coordinate', () => {
  for (const column of sobolPoints(2000, 3).next(256))
    expect(new Set(Array.from(column, (value) => Math.floor(256 * value))).size).toBe(256);
});

it('is a (0, m, 2)-net in its first two coordinates', () => {
  const [a, b] = sobolPoints(2, 5).next(1024);
  for (let k = 0; k <= 10; k++) {
    const cells = Array.from(a, (value, i) => `${Math.floor(value * 2 ** k)} ${Math.floor(b[i] * 2 ** (10 - k))}`);
    expect(new Set(cells).size).toBe(1024);
  }
});

it('goes on where it stopped', () => {
  const source = sobolPoints(3, 1, 2);
  source.next(5);
  expect(source.next(6)[2]).toEqual(sobolPoints(3, 1, 2).next(11)[2].slice(5));
});

it('integrates a smooth function of 12 variables far better than random points', () => {
  const count = 2 ** 14;
  const columns = sobolPoints(12, 1).next(count);
  let total = 0;
  for (let i = 0; i < count; i++) total += columns.reduce((product, x) => product * (1 + 0.3 * (x[i] - 0.5)), 1);
  // Random points have an sd of 2.4e-3.
  expect(Math.abs(total / count - 1)).toBeLessThan(1e-4);
});
