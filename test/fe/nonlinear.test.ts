import { describe, expect, it } from 'vitest';
import { analyzeStructure, buildMesh } from '../../src/fe/index.js';
import { engines } from '../support/outside.js';
import { clamped, displacement, expectNear, imposed, line, range, rectangle, unitSquare } from './structures.js';

const stress = (component) => ({ quantity: 'stress', component, node: 0 });
const RADIANS = Math.PI / 180;

describe.each(engines)('on %s', (engine) => {
  const solve = (model) => analyzeStructure(model, { engine });

  describe('large displacements', () => {
    // The elliptic-integral solution for P L²/EI = 2 (Bisshopp and Drucker, 1945).
    const elastica = { shortening: 0.160641, deflection: 0.493457 };
    const { nodes, members } = line(24, 1);
    const beam = {
      nodes,
      elements: [{ type: 'frame', E: 1, A: 1e6, I: 1, nodes: members }],
      supports: [{ nodes: [0], fix: clamped }],
      largeDisplacements: true,
    };

    it('bends a frame into the elastica, converging as Newton should', async () => {
      const { displacements, solution } = await solve({ ...beam, loads: [{ nodes: [24], fy: 2 }] });
      expectNear(-displacements[24][0], elastica.shortening, 5e-4);
      expectNear(displacements[24][1], elastica.deflection, 5e-4);
      expect(solution.iterations).toBeLessThan(8 * solution.steps);
    });

    it.each(['quad4', 'tri6'])('bends a strip of %s into the elastica', async (type) => {
      const { outputs } = await solve({
        mesh: rectangle(1, 0.01, [40, 1], type),
        elements: [{ type, group: 'all', plane: 'stress', E: 12e6, nu: 0 }],
        supports: [{ group: 'left', fix: ['x', 'y'] }],
        loads: [{ group: 'right', ty: 200 }],
        largeDisplacements: true,
        outputs: { u: displacement('right', 'x', { take: 'mean' }), v: displacement('right', 'y', { take: 'mean' }) },
      });
      expectNear(-outputs.u, elastica.shortening, 3e-3);
      expectNear(outputs.v, elastica.deflection, 3e-3);
    });

    it('rolls a beam into a full circle', async () => {
      const { displacements } = await solve({ ...beam, steps: 12, loads: [{ nodes: [24], moment: 2 * Math.PI }] });
      expectNear(displacements[24][0], -1, 1e-7);
      expectNear(displacements[24][2], 2 * Math.PI, 1e-7);
    });

    it.each(['quad4', 'tri6'])(
      'finds no stress in a rigid rotation of %s, and turns the stress that it has',
      async (type) => {
        const mesh = await buildMesh(rectangle(2, 1, [2, 2], type));
        const [cos, sin] = [Math.cos(2), Math.sin(2)];
        const turned = async (stretch) => {
          const field = (x, y) => [cos * stretch * x - sin * y - x, sin * stretch * x + cos * y - y];
          const elements = [{ type, plane: 'stress', E: 1000, nu: 0, nodes: mesh.elementGroups.all.nodes }];
          return (
            await solve({
              nodes: mesh.nodes,
              elements,
              supports: imposed(mesh.nodes, field),
              largeDisplacements: true,
              steps: 1,
            })
          ).stresses[0];
        };
        expect(Math.max(...(await turned(1))['von-mises'])).toBeLessThan(1e-10);
        const { xx, xy } = await turned(1.001);
        expectNear(xx[0], cos * cos);
        expectNear(xy[0], cos * sin);
      },
    );

    it('accepts a translation, which leaves no energy to measure errors by', async () => {
      const { displacements } = await solve({
        ...beam,
        supports: [{ nodes: [0], fix: ['rotation'], displacement: { x: 0.3, y: 0.7 } }],
      });
      expectNear(displacements[24][1], 0.7);
    });

    it('follows a shallow truss', async () => {
      const [span, rise, sag] = [10, 1, 0.3];
      const [before, after] = [Math.hypot(span, rise), Math.hypot(span, rise - sag)];
      const { displacements } = await solve({
        nodes: [
          [0, 0],
          [span, rise],
        ],
        elements: [{ type: 'truss', E: 1e4, A: 1, nodes: [[0, 1]] }],
        supports: [
          { nodes: [0], fix: ['x', 'y'] },
          { nodes: [1], fix: ['x'] },
        ],
        loads: [{ nodes: [1], fy: (1e4 * (after / before - 1) * (rise - sag)) / after }],
        largeDisplacements: true,
      });
      expectNear(displacements[1][1], -sag, 1e-7);
    });

    it("refuses a straight column just past Euler's load", async () => {
      const pushed = (share) => solve({ ...beam, loads: [{ nodes: [24], fx: (-share * Math.PI ** 2) / 4 }] });
      await expect(pushed(0.99)).resolves.toBeDefined();
      await expect(pushed(1.01)).rejects.toThrow('buckles');
    });
  });

  describe('Drucker–Prager', () => {
    const [c, phi] = [2500, 30 * RADIANS];
    const concrete = (plane, more) => ({
      nodes: unitSquare,
      elements: [
        {
          type: 'quad4',
          plane,
          E: 28e6,
          nu: 0.2,
          nodes: [[0, 1, 2, 3]],
          plasticity: { type: 'drucker-prager', cohesion: c, frictionAngle: 30, ...more },
        },
      ],
      outputs: { yy: stress('yy'), xy: stress('xy') },
    });
    const rollers = [
      { nodes: [0, 1], fix: ['y'] },
      { nodes: [0], fix: ['x'] },
    ];
    const strained = (model, y) => solve({ ...model, supports: [...rollers, { nodes: [2, 3], displacement: { y } }] });
    const [alpha, k] = [2 * Math.sin(phi), 6 * c * Math.cos(phi)].map(
      (value) => value / (Math.sqrt(3) * (3 - Math.sin(phi))),
    );

    it.each([30, 0])('yields at the uniaxial strengths, with a dilation of %d°', async (dilationAngle) => {
      const model = concrete('stress', { dilationAngle });
      expectNear((await strained(model, -0.002)).outputs.yy, (-2 * c * Math.cos(phi)) / (1 - Math.sin(phi)), 1e-6);
      expectNear((await strained(model, 0.001)).outputs.yy, k / (1 / Math.sqrt(3) + alpha), 1e-6);
    });

    it('reaches the limit of plane strain', async () => {
      const { outputs } = await strained({ ...concrete('strain'), steps: 40 }, -0.1);
      expectNear(outputs.yy, (-2 * k) / (Math.sqrt(1 - 3 * alpha ** 2) - 3 * alpha), 1e-4);
    });

    it('stops at the apex, and at k in shear without dilation', async () => {
      const pulled = await solve({
        ...concrete('strain'),
        supports: imposed(unitSquare, (x, y) => [0.01 * x, 0.01 * y]),
      });
      expectNear(pulled.outputs.yy, c / Math.tan(phi));
      const sheared = await solve({
        ...concrete('strain', { dilationAngle: 0 }),
        supports: imposed(unitSquare, (_, y) => [0.01 * y, 0]),
      });
      expectNear(sheared.outputs.xy, k);
    });

    it('says how much of an overload it carried, and where it failed', async () => {
      const overloaded = solve({
        ...concrete('stress'),
        supports: rollers,
        loads: [{ edges: [[2, 3]], pressure: 10_000 }],
      });
      await expect(overloaded).rejects.toThrow(/did not converge beyond 86\.\d+% of the load.*node \d at/);
    });
  });

  describe('multilinear kinematic hardening', () => {
    const curve = [
      [1e-5, 1],
      [1e-4, 0.8],
      [1e-3, 0.35],
      [1e-2, 0.08],
    ];
    const G = 1e5;
    const backbone = (point) => G * curve[point][0] * curve[point][1];
    async function shear(strains, plasticity = {}) {
      const { outputs } = await solve({
        nodes: unitSquare,
        elements: [
          {
            type: 'quad4',
            plane: 'strain',
            E: 2.6 * G,
            nu: 0.3,
            nodes: [[0, 1, 2, 3]],
            plasticity: { type: 'multilinear', curve, ...plasticity },
          },
        ],
        supports: strains.flatMap((strain, stage) => imposed(unitSquare, (_, y) => [strain * y, 0], { stage })),
        outputs: { xy: stress('xy') },
      });
      return outputs.xy;
    }

    it('follows its curve', async () => {
      for (const point of range(4)) expectNear(await shear([curve[point][0]]), backbone(point));
      expectNear(await shear([3e-3], { strainScale: 3 }), 3 * backbone(2));
      expectNear(await shear([1e-3], { curve: curve.slice(1) }), backbone(2));
      expectNear(await shear([1e-2], { from: 'dynamics' }), 1e-2 * G);
    });

    it("unloads by Masing's rule, closes its loops and remembers its backbone", async () => {
      for (const point of range(4))
        expectNear(await shear([1e-2, 1e-2 - 2 * curve[point][0]]), backbone(3) - 2 * backbone(point));
      expectNear(await shear([1e-3, -1e-3, 1e-3]), backbone(2));
      expectNear(await shear([1e-3, -5e-4, 2e-4, 0, 1e-2]), backbone(3));
    });
  });

  describe('contact', () => {
    const solid = { type: 'quad4', plane: 'stress', E: 1e6, nu: 0 };
    const block = (joint, more) => ({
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
        { type: 'contact', friction: Math.tan(30 * RADIANS), nodes: [[3, 2, 4, 5]], ...joint },
      ],
      supports: [{ nodes: [0, 1, 2, 3], fix: ['x', 'y'] }],
      ...more,
    });
    const contact = (component) => ({ quantity: 'contact', component, take: 'mean' });

    it('holds a block on an incline up to the friction angle', async () => {
      const tilted = (angle) =>
        solve(
          block(
            {},
            {
              loads: [{ gravity: [10 * Math.sin(angle * RADIANS), -10 * Math.cos(angle * RADIANS)] }],
              outputs: { p: contact('pressure'), tau: contact('shear') },
            },
          ),
        );
      const { outputs } = await tilted(29.5);
      expectNear(outputs.p, 5 * Math.cos(29.5 * RADIANS), 1e-6);
      expectNear(Math.abs(outputs.tau), 5 * Math.sin(29.5 * RADIANS), 1e-6);
      await expect(tilted(30.5)).rejects.toThrow('did not converge');
    });

    it('drags with μ N, and back again', async () => {
      const model = block(
        {},
        { loads: [{ gravity: 10 }], outputs: { drag: { quantity: 'reaction', node: 4, direction: 'x' } } },
      );
      const moved = (...path) =>
        solve({
          ...model,
          supports: [...model.supports, ...path.map((x, k) => ({ nodes: [4], displacement: { x }, stage: k + 1 }))],
        });
      expectNear((await moved(0.01)).outputs.drag, 10 * Math.tan(30 * RADIANS), 1e-6);
      expectNear((await moved(0.01, 0.005)).outputs.drag, -10 * Math.tan(30 * RADIANS), 1e-6);
    });

    it('opens freely, unless it is kept closed', async () => {
      const lifted = async (opening) => {
        const model = block(
          { opening, normalStiffness: 5e6 },
          { outputs: { p: contact('pressure'), gap: contact('opening') } },
        );
        const held = [...model.supports, { nodes: [6, 7], fix: ['x'], displacement: { y: 1e-3 } }];
        return (await solve({ ...model, supports: held })).outputs;
      };
      expectNear((await lifted(true)).gap, 1e-3, 1e-7);
      expect((await lifted(true)).p).toBe(0);
      expectNear((await lifted(false)).p, -2500, 1e-7);
    });
  });

  it.each([false, true])('builds a column in lifts (large displacements: %s)', async (largeDisplacements) => {
    const lifts = 10;
    const { displacements, stresses } = await solve({
      nodes: range(lifts + 1).flatMap((y) => [
        [0, y],
        [1, y],
      ]),
      elements: range(lifts).map((k) => ({
        type: 'quad4',
        plane: 'stress',
        E: 1e5,
        nu: 0,
        density: 2,
        stage: k,
        nodes: [[2 * k, 2 * k + 1, 2 * k + 3, 2 * k + 2]],
      })),
      supports: [{ nodes: [0, 1], fix: ['x', 'y'] }],
      loads: [{ gravity: 10 }],
      largeDisplacements,
    });
    // γ z (H − z)/E from the lifts above a node, and (z − ½) γ/E from the lift that placed it.
    for (const z of [1, 5, 10]) expectNear(displacements[2 * z][1], (-20 * (z * (lifts - z) + z - 0.5)) / 1e5, 1e-7);
    expectNear(stresses[0].yy[stresses[0].nodes.indexOf(10)], -100, 1e-7);
  });
});

it('presses a slab on soft ground along its cone, without dilation', async () => {
  const mesh = await buildMesh(rectangle(40, 4, [20, 4]));
  const cells = mesh.elementGroups.all.nodes;
  const isSlab = (cell) => cell.some((node) => mesh.nodeGroups.top.includes(node));
  const solid = { type: 'quad4', plane: 'strain', nu: 0.2 };
  const plasticity = { type: 'drucker-prager', cohesion: 2500, frictionAngle: 30, dilationAngle: 0 };
  const { stresses } = await analyzeStructure({
    nodes: mesh.nodes,
    elements: [
      { ...solid, E: 28e6, plasticity, nodes: cells.filter(isSlab) },
      { ...solid, E: 4e6, nodes: cells.filter((cell) => !isSlab(cell)) },
    ],
    supports: [
      ...imposed(mesh.nodes, (x) => [-0.004 * x, 0], { on: mesh.nodeGroups.bottom }),
      { nodes: mesh.nodeGroups.left, fix: ['x'] },
    ],
  });
  // With σzz at the mean of the other two, √J₂ = σ/2 and p = σ/2, so that σ = 2k/(1 − η).
  const middle = stresses[0].nodes.indexOf(mesh.nodeGroups['top-left'][0]);
  expectNear(stresses[0].xx[middle], -6000 / (1 - 0.4 * Math.sqrt(3)), 0.03);
});

it("reaches Prandtl's collapse load without locking", async () => {
  const mesh = await buildMesh({ ...rectangle(4, 2, [32, 12]), grading: [1, 0.3] });
  const footing = mesh.nodeGroups.top.filter((node) => mesh.nodes[node][0] < 1.01);
  const pressure = async (y) => {
    const { outputs } = await analyzeStructure({
      nodes: mesh.nodes,
      elements: [
        {
          type: 'quad4',
          plane: 'strain',
          E: 1e3,
          nu: 0.3,
          nodes: mesh.elementGroups.all.nodes,
          plasticity: { type: 'drucker-prager', cohesion: Math.sqrt(3) / 2, frictionAngle: 0 },
        },
      ],
      supports: [
        { nodes: mesh.nodeGroups.bottom, fix: ['x', 'y'] },
        { nodes: [...mesh.nodeGroups.left, ...mesh.nodeGroups.right], fix: ['x'] },
        { nodes: footing, displacement: { y } },
      ],
      steps: 10,
      outputs: { force: { quantity: 'reaction', nodes: footing, direction: 'y' } },
    });
    // The footing's edge lies half an element beyond its last node.
    return -outputs.force / (1 + 1 / 16);
  };
  const [first, second] = [await pressure(-0.1), await pressure(-0.2)];
  expectNear(first, 2 + Math.PI, 0.025);
  expectNear(second, first, 2e-3);
});
