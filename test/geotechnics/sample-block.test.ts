// The short rule that stands in for the slices of a block of samples, against the sum over every slice.
import { expect, test } from 'vitest';
import { monteCarlo, slices } from '../../src/index.js';
import { engines } from '../support/outside.js';
import { fredlundKrahn } from './slopes.js';

const variables = {
  c: { type: 'lognormal', mean: 300, cov: 1.5 },
  phi: { type: 'uniform', min: 0, max: 50 },
  gamma: { type: 'uniform', min: 50, max: 140 },
};
const material = { unitWeight: 'gamma', cohesion: 'c', frictionAngle: 'phi' };
const clay = { unitWeight: 110, cohesion: '2 * c', frictionAngle: 0 };
const circle = { center: [120, 90], radius: 80 };
const mirrored = fredlundKrahn.ground.map(([x, y]) => [-x, y]);
const points = [
  [40, 60],
  [80, 20],
  [130, 15],
  [150, 20],
];

const SECTIONS = {
  'a circle': { surface: circle },
  'a mirrored circle': { ground: mirrored, surface: { ...circle, center: [-120, 90] }, sliceCount: 200 },
  'a circle with steep ends': { surface: { center: [110, 61], radius: 60 } },
  'a polyline': { surface: { points }, procedure: 'janbu', seismicCoefficient: 0.1 },
  'ground that may float': {
    surface: circle,
    layers: [{ top: 15, material: clay }],
    waterTable: 45,
    waterUnitWeight: 62.4,
  },
};

test.each(engines.flatMap((engine) => Object.keys(SECTIONS).map((name) => [name, engine])))(
  '%s on %s',
  async (name, engine) => {
    const section = { ground: fredlundKrahn.ground, material, ...SECTIONS[name] };
    const sampled = async (spec) => {
      const problem = { variables, model: slices(spec), limitState: 'safetyFactor - 1' };
      const { statistics } = await monteCarlo(problem, { samples: 1001, keepSamples: 1001, engine, threads: 1 });
      return statistics.safetyFactor.samples;
    };
    // Ground that is a formula makes each sample cut and sum its own slices.
    const ground = section.ground.map(([x, y]) => [x, `${y} + 0 * c`]);
    const [together, apart] = [await sampled(section), await sampled({ ...section, ground })];
    expect(together).toHaveLength(1001);
    expect(Math.max(...together.map((factor, i) => Math.abs(factor / apart[i] - 1)))).toBeLessThan(1e-9);
  },
);
