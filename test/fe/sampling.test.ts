import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { analyzeStructure, fe } from '../../src/fe/index.js';
import { summarizeFe } from '../../src/report/summaries/fe.js';
import { runStudy } from '../../src/study/run-study.js';
import { engines } from '../support/outside.js';
import { clamped, displacement, evaluatePoints, expectNear, rectangle } from './structures.js';

const portal = ({ E, A, I, k, P, q, rho, width = 4 }, outputs) => ({
  nodes: [
    [0, 0],
    [0, 3],
    [width, 3],
    [4, 0],
    [5, 0],
    [5, 3],
  ],
  elements: [
    {
      type: 'frame',
      E,
      A,
      I,
      density: rho,
      nodes: [
        [0, 1],
        [1, 2],
      ],
    },
    { type: 'truss', E, A: 0.5, nodes: [[0, 2]] },
    { type: 'quad4', plane: 'stress', E, nu: 0.2, thickness: A, nodes: [[3, 4, 5, 2]] },
    { type: 'spring', direction: 'x', k, nodes: [[1]] },
  ],
  supports: [{ nodes: [0, 3, 4], fix: clamped }],
  loads: [
    { nodes: [1], fx: P, moment: 2 },
    { members: [[1, 2]], qy: q },
    { edges: [[4, 5]], pressure: P },
    { gravity: 10 },
  ],
  outputs,
});
const motions = { u: displacement(1, 'x'), drift: displacement(2, 'y', { relativeTo: 1 }), held: displacement(0, 'x') };
const forces = {
  M: { quantity: 'member-force', component: 'moment' },
  R: { quantity: 'reaction', nodes: [0, 3], direction: 'y' },
  s: { quantity: 'stress', component: 'von-mises' },
};
const names = ['E', 'A', 'I', 'k', 'P', 'q', 'rho'];
const formulas = (list) => Object.fromEntries(list.map((name) => [name, name]));

describe.each(engines)('sampling on %s', (engine) => {
  it.each([
    ['displacements, in lanes', names, motions],
    ['forces, from lanes', names, forces],
    ['a moving node, by the general solver', [...names, 'width'], { ...motions, ...forces }],
    ['frequencies', names, { f: { quantity: 'frequency', mode: 1 }, ...motions }],
  ])('gives each point what a fresh analysis gives: %s', async (_, varied, outputs) => {
    const value = fc.integer({ min: 1, max: 4 }).map((k) => k + 0.5);
    const points = fc.sample(fc.record(Object.fromEntries(varied.map((name) => [name, value]))), {
      seed: 3,
      numRuns: 11,
    });
    points.push({ ...points[10], P: 7 }, { ...points[10], rho: 7 });
    const columns = Object.fromEntries(varied.map((name) => [name, points.map((point) => point[name])]));
    const found = await evaluatePoints(fe(portal(formulas(varied), outputs)), columns, engine);
    expect(found.failures.size).toBe(0);
    for (const [k, point] of points.entries()) {
      const fresh = await analyzeStructure(portal(point, outputs), { engine: 'wasm' });
      for (const name of Object.keys(outputs)) expectNear(found.outputs[name][k], fresh.outputs[name], 1e-8);
    }
  });

  it('names the elements and the value of an unsound point, and goes on', async () => {
    const model = fe({
      mesh: rectangle('width', 1, [2, 1]),
      elements: [{ type: 'quad4', group: 'all', name: 'web', plane: 'stress', E: 'E', nu: 'nu' }],
      supports: [
        { group: 'left', fix: ['x'] },
        { group: 'bottom-left', fix: ['y'] },
      ],
      loads: [{ group: 'right', tx: 6 }],
      outputs: { u: displacement('top-right', 'x') },
    });
    const { outputs, failures } = await evaluatePoints(
      model,
      { E: [2, -3, 2, 2, 3], nu: [0.2, 0.2, 0.5, 0.2, 0.2], width: [1, 2, 2, -1, 2] },
      engine,
    );
    expect(failures.get(1)).toBe('elements[0].E: E of the quad4 elements "web" is -3; it must be more than 0');
    expect(failures.get(2)).toMatch(/nu of the quad4 elements "web" is 0.5/);
    expect(failures.get(3)).toMatch(/width is -1/);
    expectNear(outputs.u[0], 3);
    expectNear(outputs.u[4], 4);
  });

  it('lets no unsound point through the lanes', async () => {
    const model = fe({
      nodes: [
        [0, 0],
        [2, 0],
      ],
      elements: [
        { type: 'truss', E: 'E', A: 'A', nodes: [[0, 1]] },
        { type: 'spring', direction: 'y', k: 'k', nodes: [[1]] },
      ],
      supports: [{ nodes: [0], fix: ['x', 'y'] }],
      loads: [{ nodes: [1], fx: 3 }],
      outputs: { u: displacement(1, 'x') },
    });
    const ones = Array(300).fill(1);
    const { outputs, failures } = await evaluatePoints(
      model,
      { E: [...ones, -1, 1, 2], A: [...ones, -1, 1, 1], k: [...ones, 1, 0, 1] },
      engine,
    );
    expect([...failures.keys()]).toEqual([300, 301]);
    expect(failures.get(301)).toMatch(/mechanism: node 1 at \(2, 0\) can move freely in y/);
    expectNear(outputs.u[302], 3);
  });

  it('starts each nonlinear point afresh', async () => {
    const model = fe({
      mesh: rectangle(4, 1, [4, 1]),
      elements: [
        {
          type: 'quad4',
          group: 'all',
          plane: 'strain',
          E: 1e3,
          nu: 0.3,
          density: 1,
          plasticity: { type: 'multilinear', curve: 'rollins-1998', strainScale: 30 },
        },
      ],
      supports: [{ group: 'left', fix: ['x', 'y'] }],
      loads: [{ gravity: 0.01 }, { group: 'right', ty: 'P', history: [[0, 1]] }],
      largeDisplacements: true,
      dynamics: { dt: 0.05, duration: 1, damping: { ratio: 0.05 } },
      outputs: { tip: displacement('top-right', 'y') },
    });
    const { outputs } = await evaluatePoints(model, { P: [0.1, 0.3, 0.1] }, engine);
    expect(outputs.tip[2]).toBe(outputs.tip[0]);
    expect(outputs.tip[1]).toBeGreaterThan(3 * outputs.tip[0]);
  });
});

it('gives a study the details and the summary of its one dynamic solution', async () => {
  const stages = [];
  const { outputs, details } = await runStudy(
    {
      variables: { k: { type: 'normal', mean: 4, sd: 1 } },
      model: {
        type: 'fe',
        nodes: [[0, 0]],
        elements: [
          { type: 'spring', direction: 'x', k: 'k', nodes: [[0]] },
          { type: 'mass', mass: 1, nodes: [0] },
        ],
        supports: [{ nodes: [0], fix: ['y'] }],
        loads: [{ nodes: [0], fx: 2, history: [[0, 1]] }],
        dynamics: { dt: Math.PI / 200, duration: Math.PI / 2 },
        outputs: { u: displacement(0, 'x') },
      },
      method: 'evaluate',
    },
    { onProgress: ({ stage }) => stages.push(stage) },
  );
  expectNear(outputs.u, 1, 1e-6);
  expect(details[0].history.outputs.u[100]).toBe(outputs.u);
  expect(stages.filter((stage) => stage === 'time steps')).toHaveLength(101);
  expect(summarizeFe(details[0])).toMatch(/at t = 1.571\n +largest displacement +1 at node 0/);
});
