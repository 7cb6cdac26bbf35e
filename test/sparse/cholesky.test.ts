import fc from 'fast-check';
import { Matrix, solve } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { SparseSystem } from '../../src/sparse/system.js';
import { engines } from '../support/outside.js';
import { plate, springs } from './problems.mjs';

async function factorized({ size, groups, blockOf }, engine) {
  const system = await SparseSystem.open(size, groups, engine);
  const matrix = system.assemble(blockOf);
  return { system, matrix, free: system.factorize(matrix) ?? system.findMechanism() };
}

const wavy = (size) => Array.from({ length: size }, (_, i) => Math.sin(1 + i * i));
const largestGap = (a, b) => a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);

async function roundTripError(problem, engine) {
  const { system, matrix, free } = await factorized(problem, engine);
  expect(free).toBeNull();
  const x = wavy(problem.size);
  return largestGap(system.solve(system.multiply(matrix, x)), x);
}

describe.each(engines)('sparse Cholesky on %s', (engine) => {
  test('agrees with a dense LU solve on any pattern', async () => {
    const patterns = fc.integer({ min: 1, max: 170 }).chain((size) => {
      const group = fc.uniqueArray(fc.integer({ min: -1, max: size - 1 }), { maxLength: 9 });
      return fc.tuple(fc.constant(size), fc.array(group, { maxLength: 2 * size, size: 'max' }));
    });
    const agrees = fc.asyncProperty(patterns, async ([size, coupled]) => {
      const groups = [...coupled, ...Array.from({ length: size }, (_, i) => [i])];
      const blockOf = (g) =>
        groups[g].flatMap((i) => groups[g].map((j) => (1.5 + Math.cos(g + i)) * (1.5 + Math.cos(g + j))));
      const dense = Matrix.zeros(size, size);
      for (const [g, group] of groups.entries()) {
        for (const [k, entry] of blockOf(g).entries()) {
          const [i, j] = [group[Math.floor(k / group.length)], group[k % group.length]];
          if (i >= 0 && j >= 0) dense.set(i, j, dense.get(i, j) + entry);
        }
      }
      const { system, free } = await factorized({ size, groups, blockOf }, engine);
      expect(free).toBeNull();
      expect(
        largestGap(system.solve(wavy(size)), solve(dense, Matrix.columnVector(wavy(size))).to1DArray()),
      ).toBeLessThan(1e-11);
    });
    await fc.assert(agrees, { seed: 1, numRuns: 60 });
  });

  test('stretches a plate on rollers uniformly', async () => {
    const [columns, rows] = [70, 45];
    const problem = plate(columns, rows, { isFixed: (i, j, direction) => (direction === 0 ? i : j) === 0 });
    const load = new Float64Array(problem.size);
    for (const [j, [x]] of problem.nodes[columns].entries()) load[x] = j === 0 || j === rows ? 0.5 : 1;
    const { system } = await factorized(problem, engine);
    const motion = system.solve(load);
    const [x, y] = problem.nodes[columns][rows];
    expect(motion[x]).toBeCloseTo(columns, 8);
    expect(motion[y]).toBeCloseTo(-0.3 * rows, 8);
  });

  test('solves chains, hubs, loose parts, dense blocks and nothing at all', async () => {
    const each = (count, pairsOf) => Array.from({ length: count }, (_, i) => pairsOf(i)).flat();
    const all = Array.from({ length: 203 }, (_, i) => i);
    const problems = [
      springs(
        3000,
        each(3000, (i) => [[i - 1, i]]),
      ),
      springs(
        3000,
        each(3000, (i) => [[i === 0 ? -1 : 0, i]]),
      ),
      springs(
        3000,
        each(3000, (i) => [[i % 7 === 0 ? -1 : i - 1, i]]),
      ),
      springs(
        500,
        each(500, (i) => [[-1, i]]),
      ),
      springs(
        203,
        each(203, (i) => [-1, ...all.slice(0, Math.max(0, i - 1))].map((j) => [j, i])),
      ),
      { size: 203, groups: [all], blockOf: () => all.flatMap((i) => all.map((j) => 0.9 ** Math.abs(i - j))) },
      springs(0, []),
    ];
    for (const problem of problems) expect(await roundTripError(problem, engine)).toBeLessThan(1e-8);
  });

  test('factorises again after a failure', async () => {
    const problem = plate(9, 7);
    const { system, matrix } = await factorized(problem, engine);
    const before = system.solve(wavy(problem.size));
    expect(
      system.factorize(system.assemble((g) => problem.blockOf(g).map((k) => (g === 30 ? Number.NaN : k)))),
    ).not.toBeNull();
    expect(system.factorize(system.assemble((g) => problem.blockOf(g).map((k) => -k)))).not.toBeNull();
    expect(system.factorize(matrix)).toBeNull();
    expect(system.solve(wavy(problem.size))).toEqual(before);
  });

  test('names an unknown that nothing holds', async () => {
    const { free } = await factorized(
      springs(4, [
        [-1, 0],
        [0, 1],
        [1, 3],
      ]),
      engine,
    );
    expect(free).toBe(2);
  });

  test.each([1e-20, 1, 1e20])('tells a mechanism from a stiffness contrast of 1e8, in units of %d', async (unit) => {
    for (const contrast of [1, 1e4, 1e8]) {
      const modulus = (i) => unit * (i > 20 ? contrast : 1);
      expect((await factorized(plate(40, 30, { modulus }), engine)).free).toBeNull();
      const pinned = plate(40, 30, { modulus, isFixed: (i, j) => i === 0 && j === 0 });
      expect((await factorized(pinned, engine)).free).not.toBeNull();
      const sliding = plate(40, 30, { modulus, isFixed: (i, _, direction) => i === 0 && direction === 0 });
      const vertical = sliding.nodes.flat().map(([, y]) => y);
      expect(vertical).toContain((await factorized(sliding, engine)).free);
    }
  });
});

test('both engines choose the same order and give the same solution', async () => {
  const problem = plate(50, 31);
  const [wasm, js] = await Promise.all(engines.map(async (engine) => (await factorized(problem, engine)).system));
  expect(wasm.flops).toBe(js.flops);
  expect(largestGap(wasm.solve(wavy(wasm.size)), js.solve(wavy(js.size)))).toBeLessThan(1e-10);
});

test('fills no more than George’s dissection of a grid, however the grid is numbered', async () => {
  const side = 127;
  const shuffled = (i, j) => ((i * side + j) * 7919) % side ** 2;
  const groups = [];
  for (let i = 1; i < side; i++) {
    for (let j = 1; j < side; j++)
      groups.push([shuffled(i, j), shuffled(i - 1, j), shuffled(i, j - 1), shuffled(i - 1, j - 1)]);
  }
  const { nonzeros } = await SparseSystem.open(side ** 2, groups, 'wasm');
  expect(nonzeros).toBeLessThan((31 / 4) * side ** 2 * Math.log2(side));
});

test('counts the entries of a factor that needs no fill', async () => {
  const tree = Array.from({ length: 90 }, (_, i) => [(i - 1) >> 1, i]);
  expect((await SparseSystem.open(90, tree, 'wasm')).nonzeros).toBe(90 + 89);
});

test('leaves an unknown that is tied to all the others until last', async () => {
  const spokes = Array.from({ length: 5000 }, (_, i) => [0, i + 1]);
  expect((await SparseSystem.open(5001, spokes, 'wasm')).nonzeros).toBe(5001 + 5000);
});

test('refuses a factor too large for memory before allocating it', async () => {
  const size = 120_000;
  const tangle = Array.from({ length: 3 * size }, (_, k) => [k % size, Math.floor(Math.abs(Math.sin(k)) * 1e9) % size]);
  await expect(SparseSystem.open(size, tangle, 'wasm')).rejects.toThrow(/too large: its 120,000 unknowns need/);
});
