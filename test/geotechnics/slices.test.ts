import { execFileSync, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluate, monteCarlo, planarSlope, slices } from '../../src/index.js';
import { summarizeSlices } from '../../src/report/summaries/geotechnics.js';
import { engines } from '../support/outside.js';
import { factorOf, fredlundKrahn, PROCEDURES, solve } from './slopes.js';

const circle = { ...fredlundKrahn, surface: { center: [120, 90], radius: 80 } };
const mirror = (points) => points.map(([x, y]) => [-x, y]);

const layered = {
  ground: [
    [-40, 12],
    [0, 12],
    [24, 0],
    [60, 0],
  ],
  material: { unitWeight: 18, saturatedUnitWeight: 20.5, cohesion: 12, frictionAngle: 30 },
  layers: [
    {
      top: [
        [-40, 8],
        [60, -4],
      ],
      material: { unitWeight: 21, cohesion: 25, frictionAngle: 22 },
    },
  ],
  waterTable: [
    [-40, 9],
    [5, 7],
    [24, 0],
  ],
  seismicCoefficient: 0.08,
  surface: { center: [14, 20], radius: 25 },
};
const polyline = {
  ...layered,
  surface: {
    points: [
      [-10, 12],
      [2, 1],
      [18, -3],
      [30, 0],
    ],
  },
};
const rock = {
  ground: [
    [-60, 30],
    [0, 30],
    [30, 0],
    [90, 0],
  ],
  material: { unitWeight: 26, ucs: 7000, gsi: 36, mi: 17, disturbance: 0.3 },
  seismicCoefficient: 0.1,
  surface: { center: [35, 55], radius: 55 },
};

describe.each(engines)('on %s', (engine) => {
  test.each([
    ['bishop', 2.0756, 1.6723],
    ['janbu', 1.877, 1.4956],
    ['spencer', 2.0718, 1.6722],
    ['gle', 2.0714, 1.6708],
  ])("%s solves Fredlund and Krahn's slope, facing either way", async (procedure, still, shaken) => {
    const fine = { ...circle, procedure, sliceCount: 2000 };
    expect(await factorOf(fine, engine)).toBeCloseTo(still, 3);
    const mirrored = { ground: mirror(circle.ground), surface: { center: [-120, 90], radius: 80 } };
    expect(await factorOf({ ...fine, ...mirrored, seismicCoefficient: 0.1 }, engine)).toBeCloseTo(shaken, 3);
    expect(Math.abs((await factorOf({ ...circle, procedure }, engine)) - still)).toBeLessThan(1e-3);
  });

  test.each(PROCEDURES)('%s on a plane with a flooded crack is the rigid block', async (procedure) => {
    const block = { unitWeight: 26, cohesion: 60, frictionAngle: 32 };
    const crackX = 30 - 22 / Math.tan((35 * Math.PI) / 180);
    const { outputs } = await evaluate({
      model: planarSlope({
        ...block,
        height: 30,
        faceAngle: 45,
        planeAngle: 35,
        crackDepth: 8,
        crackWaterDepth: 6,
        seismicCoefficient: 0.1,
      }),
    });
    const section = {
      ground: rock.ground,
      material: block,
      waterTable: [
        [crackX, 28],
        [30, 0],
      ],
      seismicCoefficient: 0.1,
      surface: {
        points: [
          [crackX, 30],
          [crackX, 22],
          [30, 0],
        ],
      },
    };
    expect(await factorOf({ ...section, procedure }, engine)).toBeCloseTo(outputs.safetyFactor, 7);
  });

  test.each(['bishop', 'janbu'])(
    '%s gives a block of samples the answers that it gives one by one',
    async (procedure) => {
      const variables = {
        c: { type: 'normal', mean: 12, sd: 10 },
        phi: { type: 'uniform', min: -2, max: 75 },
        wet: { type: 'uniform', min: 8, max: 24 },
        kh: { type: 'uniform', min: -0.4, max: 0.3 },
      };
      const at = ({ c, phi, wet, kh }) => ({
        ...layered,
        procedure,
        material: { unitWeight: 18, saturatedUnitWeight: wet, cohesion: c, frictionAngle: phi },
        seismicCoefficient: kh,
      });
      const model = at({ c: 'c', phi: 'phi', wet: 'wet', kh: 'kh' });
      const sampled = async (spec) => {
        const options = { samples: 601, keepSamples: 601, engine, threads: 1 };
        const { statistics } = await monteCarlo(
          { variables, model: slices(spec), limitState: 'safetyFactor - 1' },
          options,
        );
        return statistics.safetyFactor.samples;
      };
      // A radius that is a formula makes each sample cut its own slices.
      const [together, apart] = [
        await sampled(model),
        await sampled({ ...model, surface: { center: [14, 20], radius: '25 + 0 * c' } }),
      ];
      expect(together).toHaveLength(601);
      expect(Math.max(...together.map((factor, i) => Math.abs(factor / apart[i] - 1)))).toBeLessThan(1e-8);
    },
  );
});

const python = '/usr/bin/python3';
describe.skipIf(!process.env.CI && spawnSync(python, ['-c', 'import scipy']).status !== 0)(
  'beside a general solver',
  () => {
    test('layers, water, shaking, polylines and Hoek–Brown', async () => {
      const wet = { ...circle, material: { ...circle.material, porePressureRatio: 0.25 } };
      const models = [layered, polyline, rock, wet]
        .flatMap((model) => PROCEDURES.map((procedure) => ({ ...model, procedure, sliceCount: 400 })))
        .filter(({ procedure, surface }) => procedure !== 'bishop' || surface.center);
      const ours = await Promise.all(models.map((model) => solve(model)));
      const input = JSON.stringify(
        models.map((model, i) => [model, [ours[i].slices[0].left, ours[i].slices.at(-1).right]]),
      );
      const script = fileURLToPath(new URL('slices-reference.py', import.meta.url));
      const theirs = JSON.parse(execFileSync(python, [script], { input, env: { OPENBLAS_NUM_THREADS: '1' } }));
      for (const [i, [factor, lambda]] of theirs.entries()) {
        expect(Math.abs(ours[i].safetyFactor / factor - 1)).toBeLessThan(1e-3);
        expect(Math.abs((ours[i].lambda ?? 0) - lambda)).toBeLessThan(0.005);
      }
    });
  },
);

test.each(['bishop', 'janbu'])(
  'under still water, %s gives the safety factor of the buoyant weight',
  async (procedure) => {
    const cliff = {
      ground: [
        [-30, 10],
        [0, 10],
        [0, 4],
        [6, 0],
        [30, 0],
      ],
      surface: { center: [5, 14], radius: 15 },
      procedure,
      sliceCount: 1000,
    };
    const material = (unitWeight) => ({ unitWeight, cohesion: 20, frictionAngle: 25 });
    const submerged = await factorOf({ ...cliff, material: material(20), waterTable: 25, waterUnitWeight: 10 });
    expect(submerged).toBeCloseTo(await factorOf({ ...cliff, material: material(10) }), 4);
  },
);

test("Janbu's correction follows the depth of the surface", async () => {
  const { surface, safetyFactor } = await solve({ ...circle, procedure: 'janbu', janbuCorrection: true });
  const [[x0, y0], [x1, y1]] = [surface.points[0], surface.points.at(-1)];
  const chord = Math.hypot(x1 - x0, y1 - y0);
  const depth = (80 - Math.sqrt(80 ** 2 - chord ** 2 / 4)) / chord;
  expect(safetyFactor).toBeCloseTo(1.877 * (1 + 0.5 * (depth - 1.4 * depth ** 2)), 3);
});

test('the reported forces balance, on both engines and in any units', async () => {
  const number = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((value) => value / 100);
  const inputs = [number(1, 40), number(5, 40), number(0, 0.25), number(21, 27), fc.constantFrom('spencer', 'gle')];
  const property = fc.asyncProperty(
    ...inputs,
    async (cohesion, frictionAngle, seismicCoefficient, radius, procedure) => {
      const inUnits = (k) => ({
        ground: layered.ground.map(([x, y]) => [k * x + 1000, k * y]),
        material: { unitWeight: 19, cohesion: k * cohesion, frictionAngle },
        surface: { center: [14 * k + 1000, 20 * k], radius: k * radius },
        seismicCoefficient,
        procedure,
      });
      const { slices: cut, safetyFactor } = await solve(inUnits(1));
      let [right, up, total] = [0, 0, 0];
      for (const { left, right: end, baseAngle, weight, normalStress, shearStress } of cut) {
        const [width, slope] = [end - left, Math.tan((baseAngle * Math.PI) / 180)];
        right += width * (normalStress * slope - shearStress) + seismicCoefficient * weight;
        up += width * (normalStress + shearStress * slope) - weight;
        total += weight;
        expect(shearStress * safetyFactor).toBeCloseTo(
          cohesion + normalStress * Math.tan((frictionAngle * Math.PI) / 180),
          6,
        );
      }
      expect(Math.hypot(right, up) / total).toBeLessThan(1e-9);
      expect(await factorOf(inUnits(1000), 'js')).toBeCloseTo(safetyFactor, 8);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 25 });
});

describe('bad input', () => {
  test.each([
    [{ surface: { center: [120, 200], radius: 80 } }, /model.surface: the slip surface misses the slope/],
    [{ surface: { center: [120, 90], radius: 110 } }, /extend the ground/],
    [{ surface: { center: [100, 40], radius: 30 } }, /ends underground/],
    [
      {
        surface: {
          points: [
            [50, 50],
            [100, 20],
            [140, 20],
          ],
        },
      },
      /ends underground/,
    ],
    [
      {
        surface: {
          points: [
            [40, 60],
            [80, 30],
            [80, 20],
            [140, 20],
          ],
        },
      },
      /first and last segments/,
    ],
    [{ surface: { center: [30, 70], radius: 20 } }, /nothing drives/],
    [{ direction: 'left' }, /nothing drives/],
    [{ surface: { center: [120, 90] } }, /surface.radius: is missing/],
    [{ surface: { ...circle.surface, search: 'once' } }, /cannot be given with center/],
    [{ surface: { bottom: 100 } }, /no slip surface fits/],
    [
      {
        ground: [
          [0, 60],
          [60, 60],
          [50, 20],
          [170, 20],
        ],
      },
      /ground\[2\]: x turns back/,
    ],
    [{ material: { unitWeight: 120, cohesion: 600 } }, /material.frictionAngle: is missing/],
    [{ material: { ...circle.material, gsi: 40 } }, /cannot be given with cohesion/],
    [{ material: { ...circle.material, cohesion: '-5' } }, /cohesion: expected at least 0/],
    [{ material: { ...circle.material, frictionAngle: 90 } }, /frictionAngle: expected less than 90/],
    [{ janbuCorrection: true }, /applies to the procedure janbu/],
  ])('%j', (change, message) => expect(solve({ ...circle, ...change })).rejects.toThrow(message));

  test('equations with no admissible solution give no safety factor', async () => {
    const steep = {
      ground: [
        [-60, 30],
        [0, 30],
        [10, 0],
        [90, 0],
      ],
      material: { unitWeight: 26, cohesion: 100, frictionAngle: 35 },
    };
    const { center, radius } = (await solve(steep)).surface;
    await expect(solve({ ...steep, surface: { center, radius }, procedure: 'spencer' })).rejects.toThrow(
      /spencer iteration did not converge/,
    );
    expect((await solve({ ...steep, procedure: 'spencer' })).warnings).toEqual(['unsolved-surfaces']);
  });

  test.each([
    [{ material: { ...circle.material, unitWeight: 'x' } }, /unitWeight: expected more than 0, found -/],
    [{ surface: { center: [120, 90], radius: 'min(80, abs(x))' } }, /misses the slope/],
  ])('a sample that is impossible says why', async (change, message) => {
    const variables = { x: { type: 'normal', mean: 100, sd: 50 } };
    const problem = { variables, model: slices({ ...circle, ...change }), limitState: 'safetyFactor - 1' };
    await expect(monteCarlo(problem, { samples: 1000, threads: 1 })).rejects.toThrow(message);
  });

  test('doubts are warnings', async () => {
    expect((await solve({ ...circle, waterTable: 20 })).warnings).toEqual(['water-units']);
    expect((await solve({ ...polyline, procedure: 'bishop' })).warnings).toEqual(['bishop-on-polyline']);
    const notch = {
      points: [
        [30, 60],
        [110, 10],
        [143, 10],
        [146, 20],
      ],
    };
    expect((await solve({ ...circle, surface: notch, procedure: 'janbu' })).warnings).toEqual(['steep-exit']);
  });
});

test('the summary names the surface', async () => {
  expect(summarizeSlices(await solve(circle))).toMatch(/circle about \(120, 90\) of radius 80[\s\S]*bishop/);
});
