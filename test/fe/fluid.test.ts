import { describe, expect, it } from 'vitest';
import { analyzeStructure } from '../../src/fe/index.js';
import { engines } from '../support/outside.js';
import { displacement, expectNear, range, rectangle } from './structures.js';

const water = [
  { type: 'fluid', group: 'all', bulkModulus: 2.07e6, density: 1 },
  { type: 'free-surface', group: 'top', gravity: 9.81 },
];
const walls = [
  { group: 'left', fix: ['x'] },
  { group: 'right', fix: ['x'] },
  { group: 'bottom', fix: ['y'] },
];
/** Rises smoothly to 1 over a second. */
const ramp = { accelerations: range(101).map((k) => (1 - Math.cos((Math.PI * k) / 100)) / 2), dt: 0.01 };

describe.each(engines)('water on %s', (engine) => {
  const solve = (model) => analyzeStructure(model, { engine });

  it('rests under hydrostatic pressure, on a distorted mesh too', async () => {
    const { outputs } = await solve({
      mesh: {
        type: 'mapped',
        corners: [
          [0, 0],
          [30, 0],
          [30, 10],
          [0, 10],
        ],
        sides: { bottom: { through: [[15, 0]] }, left: { through: [[0, 2]] } },
        divisions: [10, 8],
        grading: [3, 0.5],
      },
      elements: water,
      supports: walls,
      loads: [{ gravity: 9.81 }],
      outputs: {
        thrust: { quantity: 'reaction', group: 'left', direction: 'x' },
        drift: displacement('all', 'x'),
        sink: displacement('top', 'y', { take: 'mean' }),
      },
    });
    expectNear(outputs.thrust, (9.81 * 100) / 2, 1e-4);
    expectNear(outputs.sink, (-9.81 * 100) / (2 * 2.07e6), 0.01);
    expect(outputs.drift).toBeLessThan(1e-4);
  });

  it('sloshes at ω² = g k tanh(k h)', async () => {
    const { modes } = await solve({ mesh: rectangle(20, 8, [40, 16]), elements: water, supports: walls, modes: 2 });
    for (const [mode, { frequency }] of modes.entries()) {
      const k = ((mode + 1) * Math.PI) / 20;
      expectNear(frequency, Math.sqrt(9.81 * k * Math.tanh(8 * k)) / (2 * Math.PI), 0.005);
    }
  });

  it('presses on a rigid wall with 0.543 ρ a H² in all, and 0.742 ρ a H at its foot', async () => {
    const { outputs } = await solve({
      mesh: { ...rectangle(60, 10, [24, 12]), grading: [12, 1] },
      // With no gravity, no waves form.
      elements: [water[0], { type: 'absorbing', group: 'right' }],
      supports: [walls[0], walls[2]],
      dynamics: { dt: 0.01, groundMotion: { record: ramp } },
      outputs: {
        thrust: { quantity: 'reaction', group: 'left', direction: 'x', time: 'end' },
        foot: { quantity: 'pressure', group: 'bottom-left', time: 'end' },
      },
    });
    expectNear(outputs.thrust, 54.28, 0.01);
    expectNear(outputs.foot, 7.425, 0.04);
  });

  it("adds Westergaard's 7/12 ρ H² to a wall", async () => {
    const { outputs } = await solve({
      mesh: rectangle(1, 12, [1, 12]),
      elements: [
        { type: 'quad4', group: 'all', plane: 'strain', E: 1e9, nu: 0 },
        { type: 'westergaard', group: 'left', waterLevel: 10, depth: 10, density: 1 },
        { type: 'spring', group: 'bottom-left', direction: 'x', k: 1 },
      ],
      supports: [{ group: 'all', fix: ['y'] }],
      outputs: { f: { quantity: 'frequency' } },
    });
    expectNear(1 / (2 * Math.PI * outputs.f) ** 2, 700 / 12, 1e-3);
  });

  it('loads a sloping wall, to which it is tied along the normal, as a hydrostatic pressure does', async () => {
    const rows = range(7);
    const at = (column, row) => 7 * column + row;
    const cells = (column) =>
      range(6).map((row) => [at(column, row), at(column + 1, row), at(column + 1, row + 1), at(column, row + 1)]);
    const face = range(6).map((row) => [at(4, row), at(4, row + 1)]);
    const nodes = [0, 1 / 3, 2 / 3, 1, 1, 1.2].flatMap((share) => rows.map((y) => [share * (10 + 1.4 * y), y]));
    const wall = { type: 'quad4', plane: 'strain', E: 3e7, nu: 0.2, nodes: cells(4) };
    const base = { nodes: [at(4, 0), at(5, 0)], fix: ['x', 'y'] };
    const outputs = { tip: displacement(at(4, 6), 'y') };
    const loaded = await solve({
      nodes,
      elements: [wall],
      supports: [base],
      loads: [{ edges: face, waterLevel: 6, unitWeight: 10 }],
      outputs,
    });
    const wetted = await solve({
      nodes,
      elements: [
        wall,
        { type: 'fluid', bulkModulus: 2e6, density: 1, nodes: range(3).flatMap(cells) },
        { type: 'free-surface', gravity: 10, edges: range(3).map((column) => [at(column, 6), at(column + 1, 6)]) },
        {
          type: 'contact',
          friction: 0,
          opening: false,
          nodes: face.map(([low, high]) => [low, high, low - 7, high - 7]),
        },
      ],
      supports: [base, { nodes: rows, fix: ['x'] }, { nodes: range(4).map((column) => at(column, 0)), fix: ['y'] }],
      loads: [{ gravity: 10 }],
      outputs,
    });
    expectNear(wetted.outputs.tip, loaded.outputs.tip, 0.01);
  });
});
