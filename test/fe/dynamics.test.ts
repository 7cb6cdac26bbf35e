import { describe, expect, it } from 'vitest';
import { analyzeStructure } from '../../src/fe/index.js';
import { engines } from '../support/outside.js';
import { displacement, expectNear, line, range, rectangle } from './structures.js';

const sampled = (count, dt, at) => ({ accelerations: range(count + 1).map((k) => at(k * dt)), dt });

describe.each(engines)('dynamics on %s', (engine) => {
  const solve = (model) => analyzeStructure(model, { engine });
  const omega = 2 * Math.PI;
  const oscillator = (dynamics, extra = []) => ({
    nodes: [
      [0, 0],
      [1, 0],
    ],
    elements: [
      { type: 'spring', direction: 'x', k: 2 * omega ** 2, nodes: [[0, 1]] },
      { type: 'mass', mass: 2, nodes: [1] },
      ...extra,
    ],
    supports: [
      { nodes: [0], fix: ['x'] },
      { nodes: [0, 1], fix: ['y'] },
    ],
    loads: [{ nodes: [1], fx: 2 * omega ** 2, history: [[0, 1]] }],
    dynamics: { dt: 0.002, duration: 1.25, ...dynamics },
    outputs: { peak: displacement(1, 'x'), end: displacement(1, 'x', { time: 'end' }) },
  });
  const stepResponse = (zeta, time) => {
    const root = Math.sqrt(1 - zeta ** 2);
    return (
      1 -
      Math.exp(-zeta * omega * time) * (Math.cos(root * omega * time) + (zeta / root) * Math.sin(root * omega * time))
    );
  };

  it.each([
    ['a ratio at its mode', { damping: { ratio: 0.05 } }, []],
    ['a ratio at two frequencies', { damping: { ratio: 0.05, frequencies: [1, 7] } }, []],
    ['a factor on the mass', { damping: { mass: 0.1 * omega } }, []],
    ['a dashpot', {}, [{ type: 'dashpot', direction: 'axial', c: 0.2 * omega, nodes: [[0, 1]] }]],
  ])('rings down after a sudden load, damped by %s', async (_, dynamics, extra) => {
    const { outputs, solution } = await solve(oscillator(dynamics, extra));
    expectNear(outputs.peak, 1 + Math.exp((-0.05 * Math.PI) / Math.sqrt(1 - 0.05 ** 2)), 1e-4);
    expectNear(outputs.end, stepResponse(0.05, 1.25), 2e-4);
    expectNear(solution.energy.input, 2 * omega ** 2 * outputs.end);
    expectNear(solution.energy.strain, omega ** 2 * outputs.end ** 2);
    expect(solution.energy.error).toBeLessThan(1e-8);
  });

  it.each([
    [0.5, 2],
    [0.6, 1],
  ])('with γ = %d, converges at order %d', async (gamma, order) => {
    const error = async (dt) =>
      (await solve(oscillator({ dt, gamma, duration: 1.1, damping: { ratio: 0.05 } }))).outputs.end -
      stepResponse(0.05, 1.1);
    expect(Math.log2((await error(0.002)) / (await error(0.001)))).toBeCloseTo(order, 0.5);
  });

  it('resonates with the ground, from its static state', async () => {
    const model = oscillator({
      dt: 0.005,
      duration: undefined,
      damping: { ratio: 0.2 },
      groundMotion: { record: sampled(2000, 0.005, (t) => Math.sin(omega * t)), scale: 3 },
    });
    const { outputs, history } = await solve({
      ...model,
      loads: [{ nodes: [1], fx: 2 * omega ** 2 }],
      outputs: {
        u: displacement(1, 'x', { time: 'max' }),
        a: { quantity: 'acceleration', node: 1, direction: 'x' },
        R: { quantity: 'reaction', node: 0, direction: 'x', time: 'max' },
      },
    });
    expectNear(history.outputs.u[0], 1);
    expectNear(outputs.u - 1, 3 / (0.4 * omega ** 2), 1e-3);
    expectNear(outputs.a, (3 * Math.hypot(1, 0.4)) / 0.4, 1e-3);
    expectNear(outputs.R + 2 * omega ** 2, (6 * Math.hypot(1, 0.2)) / 0.4, 1e-3);
  });

  describe('a column of rock 100 deep, with Vs = 100 and Vp = 173', () => {
    const pulse = (t) => (t > 0 && t < 0.4 ? Math.sin((Math.PI * t) / 0.4) ** 4 : 0);
    const column = (direction, more, dynamics) => ({
      mesh: rectangle(1, 100, [1, 100]),
      elements: [
        { type: 'quad4', group: 'all', plane: 'strain', E: 5e4, nu: 0.25, density: 2 },
        { type: 'absorbing', group: 'bottom' },
      ],
      supports: [
        { group: 'all', fix: [direction === 'x' ? 'y' : 'x'] },
        { group: 'bottom', fix: [direction], staticOnly: true },
      ],
      dynamics: { dt: 0.004, duration: 3, ...dynamics },
      outputs: {
        v: { quantity: 'velocity', group: 'top-left', direction },
        a: { quantity: 'acceleration', group: 'top-left', direction },
        u: displacement('top-left', direction),
      },
      ...more,
    });

    it.each([
      ['x', 200],
      ['y', 200 * Math.sqrt(3)],
    ])('lets a pulse in %s leave without an echo', async (direction, impedance) => {
      const loads = [
        { group: 'top', [`t${direction}`]: 1, history: range(101).map((k) => [0.004 * k, pulse(0.004 * k)]) },
        { gravity: 10 },
      ];
      const { outputs, history, solution } = await solve(column(direction, { loads }));
      expectNear(outputs.v, 1 / impedance, 0.01);
      expect(Math.max(...history.outputs.v.slice(125).map(Math.abs))).toBeLessThan(0.01 * outputs.v);
      expectNear(solution.energy.damping, solution.energy.input, 1e-3);
    });

    it.each([
      ['upward', 2],
      ['outcrop', 1],
    ])('brings an %s motion to the surface %d times as large', async (wave, factor) => {
      const { history } = await solve(column('x', {}, { groundMotion: { record: sampled(100, 0.004, pulse), wave } }));
      for (const [k, time] of history.time.entries())
        expect(Math.abs(history.outputs.a[k] / factor - pulse(time - 1))).toBeLessThan(0.02);
    });

    it('takes dashpots to the ground for an absorbing base', async () => {
      const model = column('x', {}, { groundMotion: { record: sampled(100, 0.004, pulse), wave: 'upward' } });
      const elements = [model.elements[0], { type: 'dashpot', group: 'bottom', direction: 'x', c: 100 }];
      expectNear((await solve({ ...model, elements })).outputs.a, 2, 0.01);
    });

    it('refuses the motion within the rock for an absorbing base', async () => {
      await expect(solve(column('x', {}, { groundMotion: { record: sampled(100, 0.004, pulse) } }))).rejects.toThrow(
        'the base is absorbing',
      );
    });
  });

  it("slides a block as far as Newmark's rigid block under a pulse", async () => {
    const solid = { type: 'quad4', plane: 'stress', E: 1e6, nu: 0 };
    const { outputs, solution } = await solve({
      nodes: [
        [0, -1],
        [2, -1],
        [2, 0],
        [0, 0],
        [0, 0],
        [2, 0],
        [2, 0.2],
        [0, 0.2],
      ],
      elements: [
        { ...solid, nodes: [[0, 1, 2, 3]] },
        { ...solid, density: 2.5, nodes: [[4, 5, 6, 7]] },
        { type: 'contact', friction: 0.2, nodes: [[3, 2, 4, 5]] },
      ],
      supports: [{ nodes: [0, 1, 2, 3], fix: ['x', 'y'] }],
      loads: [{ gravity: 10 }],
      dynamics: { dt: 0.001, duration: 1, groundMotion: { record: { accelerations: [5, 5], dt: 0.2995 } } },
      outputs: { slip: { quantity: 'contact', component: 'slip', time: 'end' } },
    });
    expectNear(outputs.slip, (5 * (5 - 2) * 0.3 ** 2) / (2 * 2), 0.005);
    expectNear(solution.energy.strain, 2 * outputs.slip, 0.005);
  });

  it('swings a pendulum from the level, undamped by its stiffness term', async () => {
    const quarterPeriod = 1.8540746773 * Math.sqrt(1 / 10);
    const { outputs } = await solve({
      nodes: [
        [0, 0],
        [1, 0],
      ],
      elements: [
        { type: 'truss', E: 1e6, A: 1, nodes: [[0, 1]] },
        { type: 'mass', mass: 1, nodes: [1] },
      ],
      supports: [{ nodes: [0], fix: ['x', 'y'] }],
      loads: [{ gravity: 10, history: [[0, 1]] }],
      largeDisplacements: true,
      dynamics: { dt: quarterPeriod / 500, duration: 2 * quarterPeriod, damping: { stiffness: 1e-3 } },
      outputs: { x: displacement(1, 'x', { time: 'end' }), speed: { quantity: 'velocity', node: 1, direction: 'x' } },
    });
    expectNear(outputs.x, -2, 1e-4);
    expectNear(outputs.speed, Math.sqrt(20), 2e-3);
  });

  describe('Drucker–Prager', () => {
    const cone = (cohesion) => ({ type: 'drucker-prager', cohesion, frictionAngle: 30 });
    const pressed = (plasticity, { density = 0, gamma = 0.5, k = 0 } = {}) =>
      solve({
        mesh: rectangle(1, 1, [2, 2]),
        elements: [
          { type: 'quad4', group: 'all', plane: 'stress', E: 1e7, nu: 0.2, density, plasticity },
          { type: 'spring', group: 'top', direction: 'y', k },
        ],
        supports: [
          { group: 'bottom', fix: ['y'] },
          { group: 'bottom-left', fix: ['x'] },
        ],
        loads: [
          {
            group: 'top',
            pressure: 5000,
            history: [
              [0, 0],
              [0.1, 1],
            ],
          },
        ],
        dynamics: { dt: 0.002, duration: 0.12, gamma, damping: { stiffness: 0.003 } },
        outputs: {
          u: displacement('top-left', 'y', { time: 'end' }),
          yy: { quantity: 'stress', component: 'yy', take: 'mean', time: 'min' },
        },
      });

    it.each([0.5, 0.6])('is damped as an elastic solid is until it yields (γ = %d)', async (gamma) => {
      const [elastic, strong] = [
        await pressed(undefined, { density: 500, gamma }),
        await pressed(cone(1e6), { density: 500, gamma }),
      ];
      expectNear(strong.outputs.u, elastic.outputs.u, 1e-3);
    });

    it('gains no strength from its damping', async () => {
      const { outputs } = await pressed(cone(1000), { k: 1e5 });
      expectNear(outputs.yy, -2000 * Math.sqrt(3), 0.01);
    });

    it('reports the time and the place of a step that has no solution', async () => {
      await expect(pressed(cone(1000))).rejects.toThrow(
        /time step from t = 0\.0[67]\d* did not converge.*at node \d at/,
      );
    });
  });

  it('keeps the energy of a yielding layer in balance', async () => {
    const layer = (tolerance) =>
      solve({
        mesh: rectangle(2, 20, [1, 10]),
        elements: [
          {
            type: 'quad4',
            group: 'all',
            plane: 'strain',
            E: 2e5,
            nu: 0.3,
            density: 2,
            plasticity: { type: 'multilinear', curve: 'rollins-1998', from: 'dynamics' },
          },
        ],
        supports: [
          { group: 'all', fix: ['y'] },
          { group: 'bottom', fix: ['x'] },
        ],
        tolerance,
        dynamics: { dt: 0.005, groundMotion: { record: sampled(300, 0.005, (t) => 1.5 * Math.sin(12 * t)) } },
        outputs: { top: displacement('top-left', 'x') },
      });
    const [usual, tight] = [await layer(undefined), await layer(1e-9)];
    expectNear(usual.outputs.top, tight.outputs.top, 1e-4);
    expect(usual.solution.energy.error).toBeLessThan(1e-4);
    expect(usual.solution.energy.strain).toBeGreaterThan(0.8 * usual.solution.energy.input);
  });
});

describe("a member's own inertia", () => {
  const beam = (count, supports) => ({
    nodes: line(count, 10).nodes,
    elements: [{ type: 'frame', E: 2e11, A: 0.01, I: 1e-4, density: 7850, nodes: line(count, 10).members }],
    supports,
  });
  const force = (component, member, at) => ({ quantity: 'member-force', component, member, at });

  it.each([false, true])(
    'loads it as its weight would, in a slow motion (large displacements: %s)',
    async (largeDisplacements) => {
      const { outputs } = await analyzeStructure({
        ...beam(2, [
          { nodes: [0], fix: ['x', 'y'] },
          { nodes: [2], fix: ['y'] },
        ]),
        largeDisplacements,
        dynamics: {
          dt: 0.01,
          groundMotion: { direction: 'y', record: sampled(600, 0.01, (time) => Math.sin((Math.PI * time) / 6) ** 2) },
          damping: { ratio: 0.05 },
        },
        outputs: { moment: force('moment'), pin: force('moment', [0, 1], 0), shear: force('shear', [0, 1], 0) },
      });
      expectNear(outputs.moment, (78.5 * 10 ** 2) / 8, 1e-3);
      expectNear(outputs.shear, (78.5 * 10) / 2, 1e-3);
      expect(outputs.pin).toBeLessThan(1e-4 * outputs.moment);
    },
  );

  it.each([0, 0.05])(
    'leaves its ends in balance with a sudden load and the support, at a damping of %d',
    async (ratio) => {
      const { history } = await analyzeStructure({
        ...beam(3, [{ nodes: [0], fix: ['x', 'y', 'rotation'] }]),
        loads: [{ nodes: [3], fy: -1000, history: [[0, 1]] }],
        dynamics: { dt: 0.01, duration: 0.5, damping: { ratio } },
        outputs: {
          tip: force('shear', [2, 3], 1),
          root: force('moment', [0, 1], 0),
          reaction: { quantity: 'reaction', node: 0, direction: 'rotation' },
        },
      });
      const { tip, root, reaction } = history.outputs;
      for (const step of range(51).slice(1)) {
        expectNear(tip[step], 1000, 1e-5);
        expect(root[step]).toBeCloseTo(-reaction[step], 2);
      }
    },
  );
});

it.each([
  [0.01, undefined],
  [0.01, { stiffness: 0.002 }],
  [0.002, { mass: 0.01 }],
])(
  'a block rocks as far as a rigid one, and its impacts throw it no further (dt %d, damping %j)',
  async (dt, damping) => {
    const [push, lasting, tipping] = [5, 0.3, 9.81 / 3];
    const { outputs, warnings } = await analyzeStructure({
      nodes: [
        [0, -1],
        [1, -1],
        [1, 0],
        [0, 0],
        [0, 0],
        [1, 0],
        [1, 3],
        [0, 3],
      ],
      elements: [
        {
          type: 'quad4',
          plane: 'stress',
          E: 3e7,
          nu: 0.2,
          density: 2.4,
          nodes: [
            [0, 1, 2, 3],
            [4, 5, 6, 7],
          ],
        },
        { type: 'contact', nodes: [[3, 2, 4, 5]], friction: 0.9 },
      ],
      supports: [{ nodes: [0, 1], fix: ['x', 'y'] }],
      loads: [{ gravity: 9.81 }],
      dynamics: {
        dt,
        duration: 2,
        damping,
        groundMotion: {
          record: sampled(1000, dt, (time) =>
            time < lasting - dt / 2 ? push : time < lasting + dt / 2 ? push / 2 : 0,
          ),
        },
      },
      outputs: { top: displacement(6, 'x') },
    });
    // About a corner, I θ'' = m h (a − g b/h), with I = 4/3 m (b² + h²), b = 0.5 and h = 1.5.
    const rotation = ((0.45 * (push - tipping) * lasting ** 2) / 2) * (push / tipping);
    expectNear(outputs.top, 3 * rotation, 0.05);
    expect(warnings.map(({ code }) => code)).not.toContain('energy-gained');
  },
);
