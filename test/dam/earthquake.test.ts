import { describe, expect, test } from 'vitest';
import { calculixEarthquake } from '../../bench/peers/dam-calculix.mjs';
import { withoutProgram } from '../support/outside.js';
import { analyse, compressionAt, crest, gapBetween, torul } from './torul.js';

const peakOf = (values) => Math.max(...values.map(Math.abs));
const gapOf = (ours, theirs) => peakOf(ours.map((value, k) => value - theirs[k])) / peakOf(theirs);

/** A Ricker wavelet, after which the ground is at rest where it began. */
function pulse(peak, frequency, seconds, dt = 0.01) {
  const accelerations = Array.from({ length: Math.round(seconds / dt) + 1 }, (_, k) => {
    const square = (Math.PI * (frequency * k * dt - 1.2)) ** 2;
    return peak * (1 - 2 * square) * Math.exp(-square);
  });
  return { accelerations, dt };
}

describe('earthquakes', { timeout: 120_000 }, () => {
  test.skipIf(withoutProgram('ccx'))('a linear run agrees with CalculiX on the same mesh within 2%', async () => {
    const record = pulse(8, 1, 2.4, 0.08);
    const { details } = await analyse({
      elements: 600,
      earthquake: { record, dt: record.dt, recordAt: 'base', boundaries: 'fixed' },
    });
    const theirs = calculixEarthquake(torul, details, record, 0.05);
    expect(peakOf(theirs.crestX)).toBeGreaterThan(0.2);
    expect(gapOf(details.history.crestX, theirs.crestX)).toBeLessThan(0.02);
    expect(gapOf(details.history.crestY, theirs.crestY)).toBeLessThan(0.02);
    expect(gapOf(details.slab.compression, theirs.compression)).toBeLessThan(0.02);
    expect(gapOf(details.slab.tension, theirs.tension)).toBeLessThan(0.02);
  });

  test.each(['absorbing', 'fixed-base'])(
    'with %s boundaries, a weightless dam moves as the record does',
    async (boundaries) => {
      const light = Object.entries(torul.materials).map(([name, material]) => [
        name,
        { ...material, E: 100, density: 1e-9 },
      ]);
      // So weak that the rock stays at its small-strain modulus, in the deconvolution as in the mesh.
      const record = pulse(0.01, 1.5, 2, 0.005);
      const earthquake = { record, dt: 0.005, boundaries, damping: 0.005 };
      const { details } = await analyse({ elements: 800, materials: Object.fromEntries(light), earthquake });
      expect(gapOf(details.history.crestAcceleration, record.accelerations)).toBeLessThan(0.05);
    },
  );

  test('a record of zeros leaves the static state as it is', async () => {
    const fields = {
      elements: 300,
      waterLevel: 137,
      joints: 'friction',
      nonlinearity: ['geometry', 'fill', 'concrete'],
    };
    const { details } = await analyse({
      ...fields,
      earthquake: { record: { accelerations: [0, 0], dt: 0.01 }, duration: 0.5 },
    });
    expect(gapOf(details.slab.compression, details.slab.staticCompression)).toBeLessThan(1e-3);
    expect(gapBetween(details.history.crestY.at(-1), details.history.crestY[0])).toBeLessThan(1e-4);
  });

  test('fluid elements and added mass start from the same state, and move the face alike', async () => {
    const outputs = {
      rest: { ...compressionAt(50), time: 'start' },
      in: { quantity: 'slab-displacement', height: 70, time: 'max' },
      out: { quantity: 'slab-displacement', height: 70, time: 'min' },
    };
    const earthquake = { record: pulse(3, 0.8, 4), dt: 0.02 };
    const [fluid, added] = await Promise.all(
      ['fluid', 'westergaard'].map((reservoir) =>
        analyse({ elements: 600, waterLevel: 137, reservoir, earthquake, outputs }),
      ),
    );
    expect(gapBetween(fluid.rest, added.rest)).toBeLessThan(0.02);
    expect(gapBetween(fluid.in - fluid.out, added.in - added.out)).toBeLessThan(0.25);
    expect(fluid.details.parts.map(({ name }) => name)).toContain('water');
  });

  test('the error of a linear run falls with the square of the time step', async () => {
    const earthquake = (dt) => ({ record: pulse(3, 1, 2, 0.005), dt });
    const ends = [];
    for (const dt of [0.04, 0.02, 0.01])
      ends.push((await analyse({ elements: 200, earthquake: earthquake(dt), outputs: { x: crest('x', 'end') } })).x);
    expect((ends[0] - ends[1]) / (ends[1] - ends[2])).toBeCloseTo(4, 0);
  });

  test('with everything on, both engines agree, and outputs are the extremes of the history', async () => {
    const fields = {
      elements: 150,
      waterLevel: 137,
      joints: 'friction',
      nonlinearity: ['geometry', 'fill', 'concrete'],
      earthquake: { record: pulse(5, 1.5, 1.6), dt: 0.02 },
      outputs: {
        most: compressionAt(undefined),
        least: crest('x', 'min'),
        end: crest('y', 'end'),
        slip: { quantity: 'joint-slip' },
      },
    };
    const [wasm, js] = [await analyse(fields), await analyse(fields, { engine: 'js' })];
    for (const name of Object.keys(fields.outputs)) expect(gapBetween(js[name], wasm[name])).toBeLessThan(5e-3);
    const { history } = wasm.details;
    expect(history.time).toHaveLength(81);
    expect([wasm.most, wasm.least, wasm.end]).toEqual([
      Math.max(...history.compression),
      Math.min(...history.crestX),
      history.crestY[80],
    ]);
    expect(JSON.parse(JSON.stringify(wasm.details))).toEqual(wasm.details);
  });
});

test('a dam that is not shaken stays as it stood, with no warning', async () => {
  const { start, most, warnings } = await analyse({
    elements: 150,
    waterLevel: 137,
    joints: 'friction',
    nonlinearity: ['geometry', 'fill', 'concrete'],
    earthquake: { record: pulse(3, 1, 1), scale: 0 },
    outputs: { start: crest('x', 'start'), most: crest('x', 'max') },
  });
  expect(gapBetween(most, start)).toBeLessThan(1e-9);
  expect(warnings).toEqual([]);
});
