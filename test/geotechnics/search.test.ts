import { describe, expect, test } from 'vitest';
import { form, monteCarlo, slices } from '../../src/index.js';
import { engines } from '../support/outside.js';
import { factorOf, fredlundKrahn, PROCEDURES, solve } from './slopes.js';

const faceOf = (degrees) => [
  [-40, 10],
  [0, 10],
  [10 / Math.tan((degrees * Math.PI) / 180), 0],
  [60, 0],
];
const soil = { unitWeight: 19, cohesion: 28, frictionAngle: 20 };
const seam = {
  ground: [
    [-30, 12],
    [0, 12],
    [24, 0],
    [50, 0],
  ],
  material: soil,
  layers: [
    { top: -1, material: { unitWeight: 19, cohesion: 0, frictionAngle: 10 } },
    { top: -1.5, material: soil },
  ],
};
const benches = {
  ground: [
    [-300, 24],
    [0, 24],
    [16, 14],
    [30, 14],
    [33, 8],
    [45, 8],
    [59, 0],
    [400, 0],
  ],
  material: { unitWeight: 20, cohesion: 10, frictionAngle: 30 },
};

describe.each(engines)('on %s', (engine) => {
  test.each([
    [90, 3.83],
    [75, 4.57],
    [60, 5.24],
  ])("finds Taylor's stability number for clay at %d°", async (angle, number) => {
    for (const procedure of ['bishop', 'spencer']) {
      const clay = { ground: faceOf(angle), material: { unitWeight: 1, cohesion: 10, frictionAngle: 0 }, procedure };
      expect(Math.abs((await factorOf(clay, engine)) - number)).toBeLessThan(0.015);
    }
  });

  test.each(PROCEDURES)('%s finds the infinite slope in sand', async (procedure) => {
    const sand = { ...fredlundKrahn, material: { unitWeight: 20, cohesion: 0, frictionAngle: 30 }, procedure };
    expect(await factorOf(sand, engine)).toBeCloseTo(2 / Math.sqrt(3), 3);
  });
});

test.each([
  ['one soil', fredlundKrahn, [70, 150], [60, 160], [0, 50]],
  ['a weak seam', seam, [5, 25], [12, 35], [-3, 2]],
  ['benches', benches, [25, 45], [14, 30], [4, 12]],
])('no random circle beats the search in %s', async (_, section, x, y, low) => {
  const found = await solve(section);
  const uniform = ([min, max]) => ({ type: 'uniform', min, max });
  const { statistics } = await monteCarlo(
    {
      variables: { x: uniform(x), y: uniform(y), low: uniform(low) },
      model: slices({ ...section, surface: { center: ['x', 'y'], radius: 'y - low' } }),
      limitState: 'safetyFactor',
    },
    { samples: 1e5, statistics: ['safetyFactor'], onNaN: 'safe', threads: 1 },
  );
  expect(found.safetyFactor).toBeLessThan(statistics.safetyFactor.min * (1 + 1e-6));
  expect(found.safetyFactor).toBeGreaterThan(statistics.safetyFactor.min * 0.97);
  const { center, radius } = found.surface;
  expect(await factorOf({ ...section, surface: { center, radius } })).toBeCloseTo(found.safetyFactor, 5);
});

test('a polyline follows a weak seam, and is lower than any circle', async () => {
  const found = await solve({ ...seam, surface: { shape: 'polyline' } });
  const byHand = {
    points: [
      [-4, 12],
      [3, 2],
      [8, -1.5],
      [23, -1.5],
      [27, 0],
    ],
  };
  expect(found.safetyFactor).toBeLessThan(await factorOf({ ...seam, surface: byHand }));
  expect(found.safetyFactor).toBeLessThan(0.9 * (await factorOf({ ...seam, procedure: 'spencer' })));
  expect(Math.min(...found.surface.points.map(([, y]) => y))).toBeCloseTo(-1.5, 1);
  expect(await factorOf({ ...seam, surface: { points: found.surface.points } })).toBeCloseTo(found.safetyFactor, 2);
});

test('both faces of an embankment are searched, unless one is asked for', async () => {
  const bank = {
    ground: [
      [-50, 0],
      [-15, 0],
      [0, 10],
      [6, 10],
      [36, 0],
      [70, 0],
    ],
    material: soil,
  };
  const [either, right] = [await solve(bank), await solve({ ...bank, direction: 'right' })];
  expect([either.direction, right.direction]).toEqual(['left', 'right']);
  expect(either.safetyFactor).toBeLessThan(right.safetyFactor);
});

test('the limits of a search hold, and a surface that meets one is pointed out', async () => {
  const clay = { ground: faceOf(20), material: { unitWeight: 18, cohesion: 40, frictionAngle: 0 } };
  expect((await solve(clay)).warnings).toEqual(['search-at-limit']);
  const { surface, warnings } = await solve({ ...clay, surface: { bottom: -4 } });
  expect([surface.center[1] - surface.radius, warnings]).toEqual([expect.closeTo(-4, 3), []]);
  const limited = await solve({ ...fredlundKrahn, surface: { leftEnd: [10, 30], rightEnd: [150, 150] } });
  expect([limited.slices[0].left, limited.slices.at(-1).right]).toEqual([
    expect.closeTo(30, 2),
    expect.closeTo(150, 6),
  ]);
  const sand = { ...fredlundKrahn, material: { unitWeight: 20, cohesion: 0, frictionAngle: 30 } };
  expect(await factorOf({ ...sand, surface: { minDepth: 10 } })).toBeGreaterThan(1.01 * (await factorOf(sand)));
});

test('a search for every sample is never above the surface found once, and FORM converges on it', async () => {
  const problem = (search) => ({
    variables: { c: { type: 'lognormal', mean: 400, cov: 0.5 }, phi: { type: 'normal', mean: 20, sd: 2 } },
    model: slices({
      ...fredlundKrahn,
      material: { unitWeight: 120, cohesion: 'c', frictionAngle: 'phi' },
      surface: { search },
    }),
    limitState: 'safetyFactor - 1',
  });
  const sampled = async (search) =>
    (await monteCarlo(problem(search), { samples: 200, keepSamples: 200, threads: 1 })).statistics.safetyFactor.samples;
  const [once, every] = [await sampled('once'), await sampled('every-sample')];
  const ratios = every.map((factor, i) => factor / once[i]);
  expect(Math.max(...ratios)).toBeLessThan(1 + 1e-6);
  expect(Math.min(...ratios)).toBeLessThan(0.99);
  const [fixed, searched] = [await form(problem('once')), await form(problem('every-sample'))];
  expect(searched.converged).toBe(true);
  expect(searched.beta).toBeLessThan(fixed.beta);
});
