import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { analyzeStructure, buildMesh } from '../../src/fe/index.js';
import { engines } from '../support/outside.js';
import { displacement, expectNear, imposed, rectangle } from './structures.js';

const types = ['quad4', 'tri6'];
const stress = (component, more = {}) => ({ quantity: 'stress', component, ...more });

describe.each(engines)('plane solids on %s', (engine) => {
  const solve = (model) => analyzeStructure(model, { engine });

  it.each(types)('%s passes the patch test on any distorted mesh', async (type) => {
    const mesh = await buildMesh(rectangle(3, 3, [3, 3], type));
    const boundary = [...new Set(['left', 'right', 'top', 'bottom'].flatMap((side) => mesh.nodeGroups[side]))];
    const shift = fc.double({ min: -1, max: 1, noNaN: true });
    const shifts = fc.array(fc.tuple(shift, shift), { minLength: mesh.nodes.length, maxLength: mesh.nodes.length });
    await fc.assert(
      fc.asyncProperty(shifts, fc.constantFrom('stress', 'strain'), async (moves, plane) => {
        const reach = type === 'quad4' ? 0.24 : 0.04;
        const nodes = mesh.nodes.map((point, k) => point.map((value, axis) => value + reach * moves[k][axis]));
        const field = (x, y) => [1 + 2 * x + 3 * y, -1 + x - 4 * y];
        const { stresses, displacements } = await solve({
          nodes,
          elements: [{ type, plane, E: 10, nu: 0.25, nodes: mesh.elementGroups.all.nodes }],
          supports: imposed(nodes, field, { on: boundary }),
        });
        const lambda = plane === 'strain' ? 4 : 8 / 3;
        for (const [k, point] of nodes.entries()) expect(displacements[k][0]).toBeCloseTo(field(...point)[0], 10);
        for (const value of stresses[0].xx) expectNear(value, 16 - 2 * lambda);
        for (const value of stresses[0].yy) expectNear(value, -32 - 2 * lambda);
        for (const value of stresses[0].xy) expectNear(value, 16);
        expectNear(stresses[0]['max-principal'][0], -8 - 2 * lambda + Math.hypot(24, 16));
        expect(stresses[0].zz[0]).toBeCloseTo(plane === 'strain' ? -8 : 0, 9);
      }),
      { seed: 2, numRuns: 8 },
    );
  });

  it.each([
    ['stress', 0.3, 1],
    ['strain', 0.3, 0.91],
    ['strain', 0.4999, 1 - 0.4999 ** 2],
  ])('bends a slab one element thick exactly, in plane %s with ν = %d', async (plane, nu, factor) => {
    const { outputs } = await solve({
      mesh: rectangle(100, 1, [4, 1]),
      elements: [{ type: 'quad4', group: 'all', plane, thickness: 2, E: 1000, nu }],
      supports: [
        { group: 'left', fix: ['x'] },
        { group: 'bottom-left', fix: ['y'] },
      ],
      loads: [
        { group: 'bottom-right', fx: 1 },
        { group: 'top-right', fx: -1 },
      ],
      outputs: { tip: displacement('bottom-right', 'y'), fibre: stress('xx', { group: 'bottom-right' }) },
    });
    expectNear(outputs.tip, 30 * factor, 1e-5);
    expectNear(outputs.fibre, 3, 1e-5);
  });

  it.each(types)('%s carries water, tractions and weight to its supports', async (type) => {
    const total = (direction) => ({ quantity: 'reaction', group: 'bottom', direction });
    const { outputs, reactions, nodes } = await solve({
      mesh: rectangle(2, 10, [2, 4], type),
      elements: [{ type, group: 'all', plane: 'stress', thickness: 0.5, E: 1e4, nu: 0.2, density: 2 }],
      supports: [{ group: 'bottom', fix: ['x', 'y'] }],
      loads: [
        { group: 'left', waterLevel: 6.3, unitWeight: 10 },
        { group: 'top', ty: -3, pressure: 1 },
        { gravity: 9 },
      ],
      outputs: { x: total('x'), y: total('y') },
    });
    const thrust = (0.5 * 10 * 6.3 ** 2) / 2;
    expectNear(outputs.x, -thrust);
    expectNear(outputs.y, 4 + 180);
    expectNear(
      reactions.reduce((sum, { node, fy }) => sum + fy * (nodes[node][0] - 1), 0),
      (thrust * 6.3) / 3,
    );
  });

  it('keeps the stresses of two materials apart at their common nodes', async () => {
    const solid = { type: 'quad4', plane: 'stress', nu: 0 };
    const model = {
      nodes: [
        [0, 0],
        [1, 0],
        [0, 1],
        [1, 1],
        [0, 2],
        [1, 2],
      ],
      elements: [
        { ...solid, name: 'soft', E: 1, nodes: [[0, 1, 3, 2]] },
        { ...solid, name: 'hard', E: 5, nodes: [[2, 3, 5, 4]] },
      ],
      supports: [
        { nodes: [0, 2, 4], fix: ['x', 'y'] },
        { nodes: [1, 3, 5], displacement: { x: 1 } },
      ],
    };
    const { outputs } = await solve({
      ...model,
      outputs: { soft: stress('xx', { node: 3, in: 'soft' }), peak: stress('von-mises') },
    });
    expectNear(outputs.soft, 1);
    expectNear(outputs.peak, 5);
    await expect(solve({ ...model, outputs: { s: stress('xx', { node: 3 }) } })).rejects.toThrow('2 materials meet');
  });
});

describe('convergence', () => {
  // Lamé's thick cylinder, with radii 1 and 2, under a unit pressure.
  const exact = (1.3 * (0.4 + 4)) / 3;
  const root = Math.SQRT1_2;
  async function errors(element, divisions) {
    const { outputs } = await analyzeStructure({
      mesh: {
        type: 'mapped',
        corners: [
          [1, 0],
          [2, 0],
          [0, 2],
          [0, 1],
        ],
        sides: { left: { arc: [root, root] }, right: { arc: [2 * root, 2 * root] } },
        divisions: [divisions, 2 * divisions],
        element,
      },
      elements: [{ type: element, group: 'all', plane: 'strain', E: 1, nu: 0.3 }],
      supports: [
        { group: 'bottom', fix: ['y'] },
        { group: 'top', fix: ['x'] },
      ],
      loads: [{ group: 'left', pressure: 1 }],
      outputs: { u: displacement('bottom-left', 'x'), hoop: stress('yy', { group: 'bottom-left' }) },
    });
    return [Math.abs(outputs.u / exact - 1), Math.abs(outputs.hoop / (5 / 3) - 1)];
  }

  it.each([
    ['quad4', 2, 1],
    ['tri6', 3, 2],
  ])('%s: displacements at order %d, stresses at order %d', async (type, ...orders) => {
    const [coarse, fine] = [await errors(type, 12), await errors(type, 24)];
    for (const [k, order] of orders.entries()) expect(Math.log2(coarse[k] / fine[k])).toBeGreaterThan(order - 0.25);
    expect(fine[0]).toBeLessThan(5e-4);
  });

  it('reaches the peak stress of 3.36 q/t beside a hole', async () => {
    const { outputs } = await analyzeStructure({
      mesh: { type: 'plate-with-hole', width: 0.1, height: 0.1, radius: 0.01 },
      elements: [{ type: 'tri6', group: 'all', plane: 'stress', thickness: 0.001, E: 2e8, nu: 0.3 }],
      supports: [
        { group: 'bottom-middle', fix: ['x', 'y'] },
        { group: 'top-middle', fix: ['x'] },
      ],
      loads: [
        { group: 'top', pressure: -30_000 },
        { group: 'bottom', pressure: -30_000 },
      ],
      outputs: { peak: stress('max-principal') },
    });
    expectNear(outputs.peak, 100_800, 0.01);
  });

  it.each(types)('%s finds the first shear mode of a layer', async (type) => {
    const { outputs } = await analyzeStructure({
      mesh: rectangle(1, 20, [1, 40], type),
      elements: [{ type, group: 'all', plane: 'strain', E: 2500, nu: 0.25, density: 0.1 }],
      supports: [
        { group: 'all', fix: ['y'] },
        { group: 'bottom', fix: ['x'] },
      ],
      outputs: { first: { quantity: 'frequency' }, second: { quantity: 'frequency', mode: 1 } },
    });
    expectNear(outputs.first, 100 / 80, 1e-4);
    expectNear(outputs.second, 300 / 80, 1e-3);
  });
});
