import { describe, expect, test } from 'vitest';
import { SparseSystem } from '../../src/sparse/system.js';
import { engines } from '../support/outside.js';

/** Springs between pairs of unknowns (−1 is the ground), and a mass on each unknown. */
async function modesOf({ size, pairs, massOf = (_) => 1, stiffness = 1 }, count, engine) {
  const groups = [...Array.from({ length: size }, (_, i) => [i]), ...pairs];
  const system = await SparseSystem.open(size, groups, engine);
  const springs = system.assemble((g) => (g < size ? [0] : [1, -1, -1, 1].map((sign) => sign * stiffness)));
  const masses = system.assemble((g) => (g < size ? [massOf(g)] : [0, 0, 0, 0]));
  expect(system.factorize(springs)).toBeNull();
  const modes = system.modes(masses, count);
  for (const [m, { eigenvalue, shape }] of modes.entries()) {
    const [force, inertia] = [system.multiply(springs, shape), system.multiply(masses, shape)];
    const residual = Math.hypot(...force.map((value, i) => value - eigenvalue * inertia[i]));
    expect(residual / Math.hypot(...force)).toBeLessThan(1e-6);
    for (const [n, other] of modes.entries()) {
      expect(inertia.reduce((sum, value, i) => sum + value * other.shape[i], 0)).toBeCloseTo(m === n ? 1 : 0, 7);
    }
  }
  return modes.map(({ eigenvalue }) => eigenvalue);
}

const range = (count) => Array.from({ length: count }, (_, i) => i);
const chains = (size, length) => range(size).map((i) => [i % length === 0 ? -1 : i - 1, i]);
/** Of n unit masses on unit springs, fixed at one end. */
const chainEigenvalue = (n, mode) => 4 * Math.sin(((2 * mode + 1) * Math.PI) / (4 * n + 2)) ** 2;

function expectClose(found, expected) {
  expect(found).toHaveLength(expected.length);
  for (const [m, value] of found.entries()) expect(value / expected[m]).toBeCloseTo(1, 8);
}

describe.each(engines)('Lanczos on %s', (engine) => {
  test.each([
    [1, 1],
    [2, 5],
    [7, 7],
    [40, 40],
    [500, 1],
    [500, 30],
  ])('a chain of %d masses, %d modes', async (size, count) => {
    const expected = range(Math.min(size, count)).map((mode) => chainEigenvalue(size, mode));
    expectClose(await modesOf({ size, pairs: chains(size, size) }, count, engine), expected);
  });

  test.each([1e-30, 1e30])('in units of %d', async (stiffness) => {
    const expected = range(4).map((mode) => stiffness * chainEigenvalue(50, mode));
    expectClose(await modesOf({ size: 50, pairs: chains(50, 50), stiffness }, 4, engine), expected);
  });

  test('finds every copy of a repeated eigenvalue', async () => {
    const expected = range(12).map((mode) => chainEigenvalue(30, Math.floor(mode / 5)));
    expectClose(await modesOf({ size: 150, pairs: chains(150, 30) }, 12, engine), expected);
    expectClose(await modesOf({ size: 20, pairs: chains(20, 1) }, 8, engine), Array(8).fill(1));
  });

  test('separates close eigenvalues', async () => {
    const pairs = [...chains(300, 300), ...chains(300, 1)];
    const expected = range(5).map((mode) => 1 + chainEigenvalue(300, mode));
    expectClose(await modesOf({ size: 300, pairs }, 5, engine), expected);
  });

  test('gives only the modes that have mass', async () => {
    const problem = { size: 200, pairs: chains(200, 200), massOf: (i) => (i % 50 === 49 ? 1 : 0) };
    expectClose(
      await modesOf(problem, 10, engine),
      range(4).map((mode) => chainEigenvalue(4, mode) / 50),
    );
    expect(await modesOf({ ...problem, massOf: () => 0 }, 3, engine)).toEqual([]);
  });
});
