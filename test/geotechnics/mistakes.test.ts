// Input that is valid but is seldom what was meant.
import { expect, test } from 'vitest';
import { memoryFiles } from '../../src/base/files.js';
import { evaluate, kinematics, rockMass } from '../../src/index.js';
import { summarizeSlices } from '../../src/report/summaries/geotechnics.js';
import { fredlundKrahn, solve } from './slopes.js';

const circle = { ...fredlundKrahn, surface: { center: [120, 90], radius: 80 } };

test.each([
  [[10, 30], ['hidden-material']],
  [[60], ['hidden-material']],
  [[30, 10], []],
  [
    [
      [
        [0, 10],
        [170, 30],
      ],
      [
        [0, 30],
        [170, 0],
      ],
    ],
    [],
  ],
])('layers with the tops %j warn of %j', async (tops, expected) => {
  const layers = tops.map((top) => ({ top, material: circle.material }));
  expect((await solve({ ...circle, layers })).warnings).toEqual(expected);
});

test.each([
  [7, ['strength-units']],
  [7000, []],
])('a ucs of %d among kN and m warns of %j', async (ucs, expected) => {
  const material = { ucs, gsi: 36, mi: 17, unitWeight: 26 };
  const { warnings } = await evaluate({ model: rockMass({ ...material, slopeHeight: 30 }) });
  expect(warnings.map(({ code }) => code)).toEqual(expected);
  expect((await solve({ ...circle, material })).warnings).toEqual(expected);
});

test('ratings cannot add up to more than 100', () =>
  expect(evaluate({ model: rockMass({ ucs: 7000, mi: 17, ratings: { a: 60, b: 44 } }) })).rejects.toThrow(
    /RMR must be from 5 to 100, and is 104/,
  ));

test('a summary keeps the metres of survey coordinates', async () => {
  const ground = circle.ground.map(([x, y]) => [x + 500_000, y]);
  const details = await solve({ ...circle, ground, surface: { center: [500_120, 90], radius: 80 } });
  // The circle meets the crest at 120 − √(80² − 30²).
  expect(summarizeSlices(details)).toContain('(500045.84, 60)');
});

test('planes keep the names that their file gives', async () => {
  const { planes } = await kinematics(
    { face: { dipDirection: 0, dip: 70 }, frictionAngle: 30, planes: 'joints.csv' },
    { files: memoryFiles({ 'joints.csv': 'Name,Dip direction,Dip\nJ1,010,50\nBed,185,80' }) },
  );
  expect(planes.map(({ name }) => name)).toEqual(['J1', 'Bed']);
});
