import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { analyzeStructure } from '../../src/fe/index.js';
import { engines } from '../support/outside.js';
import { clamped, displacement, expectNear, line, range, rectangle, unitSquare } from './structures.js';

const section = { type: 'frame', E: 200, A: 3, I: 0.5 };
const EI = 100;
const force = (component, more = {}) => ({ quantity: 'member-force', component, ...more });

describe.each(engines)('bars and beams on %s', (engine) => {
  const solve = (model) => analyzeStructure(model, { engine });

  it('gives the forces and the deflection of a two-bar truss', async () => {
    const { outputs, reactions } = await solve({
      nodes: [
        [0, 0],
        [8, 0],
        [4, 3],
      ],
      elements: [
        {
          type: 'truss',
          E: 100,
          A: 2,
          nodes: [
            [0, 2],
            [1, 2],
          ],
        },
      ],
      supports: [{ nodes: [0, 1], fix: ['x', 'y'] }],
      loads: [{ nodes: [2], fy: -12 }],
      outputs: { v: displacement(2, 'y'), N: force('axial', { member: [2, 0] }) },
    });
    expectNear(outputs.N, -10);
    expectNear(outputs.v, -(10 * 5) / 200 / 0.6);
    expectNear(reactions[0].fx, 8);
    expectNear(reactions[1].fy, 6);
  });

  it('is exact for a uniform load on one simply supported element', async () => {
    const { outputs } = await solve({
      nodes: [
        [0, 0],
        [6, 0],
      ],
      elements: [{ ...section, nodes: [[0, 1]] }],
      supports: [
        { nodes: [0], fix: ['x', 'y'] },
        { nodes: [1], fix: ['y'] },
      ],
      loads: [{ members: [[0, 1]], qy: -4 }],
      outputs: {
        turn: displacement(0, 'rotation'),
        largest: force('moment'),
        quarter: force('moment', { member: [0, 1], at: 0.25 }),
        reversed: force('moment', { member: [1, 0], at: 0.25 }),
        shear: force('shear', { member: [0, 1], at: 0 }),
      },
    });
    expectNear(outputs.turn, (-4 * 6 ** 3) / (24 * EI));
    expectNear(outputs.largest, 18);
    expectNear(outputs.quarter, 13.5);
    expectNear(outputs.reversed, -13.5);
    expectNear(outputs.shear, 12);
  });

  it('gives the fixed-end moments of a point force', async () => {
    const { outputs, elements } = await solve({
      nodes: [
        [0, 0],
        [5, 0],
      ],
      elements: [{ ...section, nodes: [[0, 1]] }],
      supports: [{ nodes: [0, 1], fix: clamped }],
      loads: [{ members: [[1, 0]], py: -10, px: 5, at: 0.6 }],
      outputs: {
        under: force('moment', { take: 'max' }),
        end: { quantity: 'reaction', node: 1, direction: 'rotation' },
      },
    });
    expectNear(elements[0].forces[0].moment[0], (-10 * 2 * 9) / 25);
    expectNear(elements[0].forces[0].axial[0], 3);
    expectNear(elements[0].forces[0].axial[2], -2);
    expectNear(outputs.end, (-10 * 4 * 3) / 25);
    expectNear(outputs.under, (2 * 10 * 4 * 9) / 125);
  });

  it('bends an inclined cantilever under its own weight', async () => {
    const angle = 0.5;
    const { nodes, members } = line(3, 4, angle);
    const { outputs } = await solve({
      nodes,
      elements: [{ ...section, density: 2, nodes: members }],
      supports: [{ nodes: [0], fix: clamped }],
      loads: [{ gravity: 10 }],
      outputs: {
        turn: displacement(3, 'rotation'),
        M: force('moment', { member: [0, 1], at: 0 }),
        N: force('axial', { take: 'min' }),
      },
    });
    expectNear(outputs.turn, (-60 * Math.cos(angle) * 4 ** 3) / (6 * EI));
    expectNear(outputs.M, -60 * Math.cos(angle) * 8);
    expectNear(outputs.N, -240 * Math.sin(angle));
  });

  it('finds the forces of a settling support', async () => {
    const { nodes, members } = line(2, 4);
    const { reactions, displacements } = await solve({
      nodes,
      elements: [{ ...section, nodes: members }],
      supports: [
        { nodes: [0], fix: clamped },
        { nodes: [2], displacement: { y: -0.1 } },
      ],
    });
    expect(displacements[2][1]).toBe(-0.1);
    expectNear(reactions[1].fy, (-3 * EI * 0.1) / 64);
  });

  it('joins springs in each direction', async () => {
    const { outputs } = await solve({
      nodes: [
        [0, 0],
        [2, 0],
        [5, 4],
      ],
      elements: [
        { ...section, nodes: [[0, 1]] },
        { type: 'spring', direction: 'rotation', k: 50, nodes: [[0]] },
        { type: 'spring', direction: 'axial', k: 10, nodes: [[1, 2]] },
      ],
      supports: [
        { nodes: [0], fix: ['x', 'y'] },
        { nodes: [2], fix: ['x'] },
      ],
      loads: [{ nodes: [2], fy: 4 }],
      outputs: {
        turn: displacement(0, 'rotation'),
        pull: force('axial', { member: [1, 2] }),
        held: force('axial', { member: [0] }),
      },
    });
    expectNear(outputs.pull, 5);
    expectNear(outputs.held, 8);
    expectNear(outputs.turn, 8 / 50);
  });

  it('finds the modes of a cantilever', async () => {
    const { nodes, members } = line(20, 10);
    const { modes } = await solve({
      nodes,
      elements: [{ ...section, A: 300, density: 0.02, nodes: members }],
      supports: [{ nodes: [0], fix: clamped }],
      modes: 3,
    });
    for (const [k, root] of [1.875104069, 4.694091133, 7.854757438].entries()) {
      expectNear(modes[k].frequency, (root ** 2 * Math.sqrt(EI / 6e4)) / (2 * Math.PI), 5e-5);
      expectNear(Math.abs(modes[k].shape[20][1]), 2 / Math.sqrt(60), 2e-4);
    }
  });

  it('has only as many modes as masses', async () => {
    const chain = {
      nodes: range(3).map((k) => [k, 0]),
      elements: [
        {
          type: 'spring',
          direction: 'x',
          k: 100,
          nodes: [
            [0, 1],
            [1, 2],
          ],
        },
        { type: 'mass', mass: 4, nodes: [0, 2] },
      ],
      supports: [
        { nodes: [0], fix: ['x'] },
        { nodes: [0, 1, 2], fix: ['y'] },
      ],
    };
    const { modes, warnings } = await solve({ ...chain, modes: 2 });
    expect(modes).toHaveLength(1);
    expectNear(modes[0].period, 2 * Math.PI * Math.sqrt(4 / 50));
    expect(warnings[0].code).toBe('few-modes');
    await expect(solve({ ...chain, outputs: { f: { quantity: 'frequency', mode: 1 } } })).rejects.toThrow('no mode 1');
  });

  it('passes a moment from a beam into a solid that it runs along', async () => {
    const { outputs } = await solve({
      nodes: [
        [0, 0],
        [0, 1],
        [2, 0],
        [2, 1],
        [4, 0],
        [4, 1],
        [7, 0],
      ],
      elements: [
        {
          type: 'quad4',
          plane: 'stress',
          E: 1200,
          nu: 0,
          nodes: [
            [0, 2, 3, 1],
            [2, 4, 5, 3],
          ],
        },
        { ...section, nodes: [[4, 6]] },
        { ...section, I: 1e7, nodes: [[4, 5]] },
      ],
      supports: [{ nodes: [0, 1], fix: clamped }],
      loads: [{ nodes: [6], moment: 1 }],
      outputs: { tip: displacement(6, 'y') },
    });
    expectNear(outputs.tip, 7 ** 2 / (2 * EI), 1e-7);
  });
});

it('warns that a beam which meets a solid at one node is pinned to it', async () => {
  const { outputs, warnings } = await analyzeStructure({
    nodes: [...unitSquare, [4, 1]],
    elements: [
      { type: 'quad4', plane: 'stress', E: 1e6, nu: 0, nodes: [[0, 1, 2, 3]] },
      { ...section, nodes: [[2, 4]] },
    ],
    supports: [{ nodes: [0, 1, 4], fix: ['x', 'y'] }],
    loads: [{ members: [[2, 4]], q: -8 }],
    outputs: { M: force('moment') },
  });
  expectNear(outputs.M, 9);
  expect(warnings).toEqual([{ code: 'pinned-to-solid', message: expect.stringContaining('node 2 at (1, 1)') }]);
});

it('balances any loads on a frame with a wall', async () => {
  const size = fc.double({ min: -100, max: 100, noNaN: true });
  await fc.assert(
    fc.asyncProperty(size, size, size, async (fx, qy, moment) => {
      const { reactions, nodes } = await analyzeStructure({
        mesh: { type: 'frame', bays: [5, 3], storeys: [3, 4], wall: { bay: 1 } },
        elements: [
          { ...section, group: 'columns' },
          { ...section, group: 'beams' },
          { type: 'quad4', plane: 'stress', E: 200, nu: 0.2, group: 'wall' },
        ],
        supports: [{ group: 'base', fix: clamped }],
        loads: [
          { group: 'joint-0-2', fx, moment },
          { group: 'beams', qy },
        ],
      });
      const total = (share) => reactions.reduce((sum, reaction) => sum + share(reaction), 0);
      expect(total((r) => r.fx)).toBeCloseTo(-fx, 7);
      expect(total((r) => r.fy)).toBeCloseTo(-16 * qy, 7);
      expect(total((r) => r.moment + r.fy * nodes[r.node][0])).toBeCloseTo(7 * fx - moment - 64 * qy, 6);
    }),
    { seed: 1, numRuns: 10 },
  );
});

it('returns results that survive JSON', async () => {
  const result = await analyzeStructure({
    mesh: rectangle(2, 1, [2, 1]),
    elements: [{ type: 'quad4', group: 'all', plane: 'strain', E: 1, nu: 0, density: 1 }],
    supports: [{ group: 'left', fix: ['x', 'y'] }],
    modes: 2,
  });
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
});
