import { expect, it } from 'vitest';
import { analyzeStructure } from '../../src/fe/index.js';
import { clamped, displacement, expectNear, rectangle, unitSquare } from './structures.js';

const codesOf = async (model) => (await analyzeStructure(model)).warnings.map(({ code }) => code);

const solid = { type: 'quad4', plane: 'stress', E: 1, nu: 0.3, density: 1 };
const block = {
  mesh: rectangle(2, 1, [2, 1]),
  elements: [{ ...solid, group: 'all' }],
  supports: [{ group: 'bottom', fix: clamped }],
};
const frameOf = (...groups) => ({
  mesh: { type: 'frame', bays: [5], storeys: [3, 3] },
  elements: groups.map((group) => ({ type: 'frame', group, E: 1, A: 1, I: 1 })),
  supports: [{ group: 'base', fix: clamped }],
});
const twoSquares = (...joints) => ({
  nodes: [...unitSquare, ...unitSquare.map(([x, y]) => [x + 1, y])],
  elements: [
    {
      ...solid,
      nodes: [
        [0, 1, 2, 3],
        [4, 5, 6, 7],
      ],
    },
    ...joints,
  ],
  supports: [{ nodes: [0, 3, 5, 6], fix: clamped }],
});
const pushed = (history) => ({
  ...block,
  loads: [{ group: 'top', fx: 1, history }],
  dynamics: { dt: 0.1, duration: 1 },
});
const shaken = (gravity, scale) => ({
  ...block,
  loads: [{ gravity }],
  dynamics: { dt: 0.1, groundMotion: { record: { accelerations: [0, 1, 0], dt: 0.1 }, scale } },
});

it.each([
  ['a solid given twice', { ...block, elements: [...block.elements, ...block.elements] }, ['overlapping-elements']],
  ['groups of members that overlap', frameOf('columns', 'beams', 'columns-0'), ['overlapping-elements']],
  ['beams left out', frameOf('columns'), ['unused-elements']],
  ['a whole frame', frameOf('columns', 'beams-0', 'beams-1'), []],
  ['solids that only touch', twoSquares(), ['unjoined-nodes']],
  ['solids with a joint', twoSquares({ type: 'contact', friction: 1, nodes: [[1, 2, 4, 7]] }), []],
  ['dynamics with static loads only', pushed(undefined), ['no-excitation']],
  [
    'a pulse between two steps',
    pushed([
      [0.11, 0],
      [0.15, 1],
      [0.19, 0],
    ]),
    ['coarse-time-step'],
  ],
  [
    'a blast shorter than a step',
    pushed([
      [0, 1],
      [0.05, 0],
    ]),
    ['coarse-time-step'],
  ],
  [
    'a long pulse with sharp edges',
    pushed([
      [0, 0],
      [0.001, 1],
      [0.5, 1],
      [0.5, 0],
    ]),
    [],
  ],
  ['a record beside gravity in mm', shaken(9810, 1), ['units']],
  ['a record scaled to mm', shaken(9810, 1000), []],
])('warnings for %s', async (_, model, codes) => {
  expect(await codesOf(model)).toEqual(codes);
});

it.each([
  [3.7, []],
  [3.9, ['snap-through']],
  [4.2, ['snap-through']],
  [20, ['snap-through']],
])('a shallow truss, whose limit load is 3.81, under %d', async (load, codes) => {
  const { outputs, warnings } = await analyzeStructure({
    nodes: [
      [0, 0],
      [10, 1],
      [20, 0],
    ],
    elements: [
      {
        type: 'truss',
        E: 1e4,
        A: 1,
        nodes: [
          [0, 1],
          [1, 2],
        ],
      },
    ],
    supports: [{ nodes: [0, 2], fix: ['x', 'y'] }],
    loads: [{ nodes: [1], fy: -load }],
    largeDisplacements: true,
    outputs: { u: displacement(1, 'y') },
  });
  const rise = 1 + outputs.u;
  expectNear(2e4 * rise * (1 / Math.hypot(10, rise) - 1 / Math.hypot(10, 1)), load, 1e-6);
  expect(warnings.map(({ code }) => code)).toEqual(codes);
});
