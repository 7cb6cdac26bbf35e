import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { momentCurvature, pushover, runStudy } from '../../src/index.js';
import { engines } from '../support/outside.js';

const EI = 40_000;
const hinged = (yieldMoment, more = {}) => ({ type: 'hinged', EI, yieldMoment, ...more });
const frameOf = (storeys, column, beam, more = {}) => ({
  bays: [6],
  storeys,
  sections: { column, beam },
  columns: 'column',
  beams: 'beam',
  masses: 20,
  pDelta: false,
  ...more,
});
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const expectNear = (found, expected, tolerance = 2e-5) =>
  expect(Math.abs(found / expected - 1)).toBeLessThan(tolerance);

describe.each(engines)('closed forms on %s', (engine) => {
  const push = (input) => pushover(input, { engine });

  test('a portal’s stiffness, period and first hinge', async () => {
    const { baseShear, roofDisplacement, mode, events } = await push(frameOf([3], hinged(100), hinged(100)));
    // Chopra: k = (24 EI/h³)(12ρ + 1)/(12ρ + 4), with ρ = (EI/L)/(2 EI/h).
    const stiffness = (((24 * EI) / 27) * 4) / 7;
    expectNear(baseShear[1] / roofDisplacement[1], stiffness);
    expectNear(mode.period, 2 * Math.PI * Math.sqrt(20 / stiffness));
    expect(events[0]).toMatchObject({ type: 'yield', end: 'bottom' });
    expectNear(baseShear[events[0].step], 100 / ((3 / 2) * (2.5 / 4)));
  });

  test.each([
    ['columns', frameOf([3], hinged(100), hinged(150)), 400 / 3],
    ['beam', frameOf([3], hinged(100), hinged([40, 70])), 310 / 3],
    ['equal corners', frameOf([3], hinged(100), hinged(100)), 400 / 3],
    ['pinned bases', frameOf([3], hinged(100), hinged(60), { base: 'pinned' }), 120 / 3],
    ['two storeys, beams', frameOf([3, 3], hinged(200), hinged(100)), 800 / 5],
    ['two storeys, soft storey', frameOf([4, 3], hinged(100), hinged(500)), 400 / 4],
    ['two storeys, uniform', frameOf([3, 3], hinged(200), hinged(100), { pattern: 'uniform' }), 800 / 4.5],
    [
      'upper storey',
      frameOf([3, 3], hinged(300), hinged(50), { columns: ['column', 'beam'], beams: 'column' }),
      200 / 2,
    ],
  ])('the collapse load: %s', async (_, input, load) => {
    const result = await push(input);
    expect(result.end).toBe('target');
    expectNear(result.baseShear.at(-1), load);
  });

  test('gravity moves the hinges but not the sway mechanism’s load', async () => {
    const result = await push(frameOf([3], hinged(200), hinged([150, 50]), { beamLoad: 25 }));
    expectNear(result.baseShear.at(-1), 600 / 3);
    expect(codesOf(result)).toEqual(['gravity-yields', 'span-yields']);
    expectNear(result.members[0].axialLoad, 75);
  });

  test('P-delta takes P Δ/h from the mechanism, down to nothing', async () => {
    const input = frameOf([3], hinged(100), hinged(150), { pDelta: true, jointLoad: 400, leaningLoad: 200 });
    expectNear((await push(input)).baseShear.at(-1), 400 / 3 - 1000 * 0.04);
    const { end, roofDisplacement, baseShear } = await push({ ...input, roofDrift: 0.2 });
    expect([end, baseShear.at(-1)]).toEqual(['collapse', 0]);
    expectNear(roofDisplacement.at(-1), 0.4, 1e-4);
  });

  test('a hardening cantilever stops at its rotation capacity, or holds its moment', async () => {
    const column = hinged([1, 100], { ultimateMoment: [1, 120], rotationCapacity: 0.02 });
    const input = frameOf([3], column, column, { bays: [] });
    const { end, baseShear, roofDisplacement } = await push(input);
    expect(end).toBe('ultimate');
    expectNear(baseShear.at(-1), 40);
    expectNear(roofDisplacement.at(-1), (40 * 27) / (3 * EI) + 0.06);
    const held = await push({ ...input, atUltimate: 'continue' });
    expect([held.end, codesOf(held)]).toEqual(['target', ['hinge-spent']]);
    expectNear(held.baseShear.at(-1), 40);
    expectNear((await push({ ...input, direction: 'left' })).baseShear.at(-1), 1 / 3, 1e-3);
  });

  test('the first mode of a two-storey shear building', async () => {
    const input = frameOf([3, 3], hinged(100), hinged(100, { EI: 1e11 }), { pattern: 'first-mode', roofDrift: 1e-4 });
    const { mode, pattern, drifts } = await push(input);
    const golden = (Math.sqrt(5) - 1) / 2;
    expectNear(mode.period, (2 * Math.PI * Math.sqrt(20 / ((24 * EI) / 27))) / golden);
    expectNear(mode.roofFactor, (1 + golden) / (1 + golden ** 2));
    expectNear(mode.modalMass, (20 * (1 + golden) ** 2) / (1 + golden ** 2));
    expectNear(pattern[0] / pattern[1], golden);
    expectNear(drifts[0].at(-1), 2e-4 * golden);
  });
});

test('a reinforced-concrete column takes its hinge from its section, under its load', async () => {
  const materials = { concrete: { fc: 28 }, steel: { fy: 475 } };
  const bars = [0.05, 0.35].map((depth) => ({ count: 3, diameter: 0.02, depth }));
  const section = {
    type: 'rectangle',
    width: 0.4,
    depth: 0.4,
    bars,
    hoops: { diameter: 0.01, spacing: 0.1, cover: 0.03 },
  };
  const { bilinear } = momentCurvature({ ...materials, section, axialLoad: 600 });
  const result = await pushover({
    ...materials,
    bays: [],
    storeys: [3],
    sections: { section },
    columns: 'section',
    jointLoad: 600,
    roofDrift: 0.1,
  });
  const cracked = (0.4 * 1000 * (3250 * Math.sqrt(28) + 14_000) * 0.4 ** 4) / 12;
  const { moment, curvature } = bilinear.ultimate;
  const roof = (moment * 9) / (3 * cracked) + 3 * 0.2 * (curvature - bilinear.yield.curvature);
  expectNear(result.roofDisplacement.at(-1), roof);
  expectNear(result.baseShear.at(-1), (moment - 600 * roof) / 3);
});

test('before it yields, the frame is as stiff as its finite-element model', async () => {
  const grid = { bays: [6, 4], storeys: [4, 3, 3] };
  const sections = { column: hinged(100, { EA: 5e5 }), beam: hinged(100, { EI: 25_000 }) };
  const { baseShear, roofDisplacement } = await pushover(
    frameOf([], {}, {}, { ...grid, sections, pattern: [1, 2, 5] }),
  );
  const model = {
    type: 'fe',
    mesh: { type: 'frame', ...grid },
    elements: [
      { type: 'frame', group: 'columns', E: 1, A: 5e5, I: EI },
      { type: 'frame', group: 'beams', E: 1, A: 1e11, I: 25_000 },
    ],
    supports: [{ group: 'base', fix: ['x', 'y', 'rotation'] }],
    loads: [1, 2, 5].map((fx, floor) => ({ group: `joint-0-${floor + 1}`, fx })),
    outputs: { roof: { quantity: 'displacement', group: 'joint-0-3', direction: 'x' } },
  };
  expectNear(baseShear[1] / roofDisplacement[1], 8 / (await runStudy({ model, method: 'evaluate' })).outputs.roof);
});

describe('any frame', () => {
  const frames = fc.tuple(fc.integer({ min: 1, max: 6 }), fc.integer({ min: 1, max: 3 })).chain(([storeys, bays]) => {
    const names = (count) =>
      fc.array(fc.array(fc.constantFrom('a', 'b', 'c', 'd'), { minLength: count, maxLength: count }), {
        minLength: storeys,
        maxLength: storeys,
      });
    return fc.record({
      bays: fc.constant(Array(bays).fill(5)),
      storeys: fc.array(fc.constantFrom(3, 4), { minLength: storeys, maxLength: storeys }),
      columns: names(bays + 1),
      beams: names(bays),
      beamLoad: fc.constantFrom(5, 20, 40),
      direction: fc.constantFrom('left', 'right'),
    });
  });
  const sections = { a: hinged(100), b: hinged([80, 150]), c: hinged(200, { EI: 90_000, EA: 4e6 }), d: hinged(300) };

  test('ends in a mechanism that obeys both theorems of plastic collapse', async () => {
    const collapses = fc.asyncProperty(frames, async (frame) => {
      const { end, baseShear, members, pattern } = await pushover({
        ...frame,
        sections,
        pDelta: false,
        roofDrift: 0.2,
      });
      expect(end).toBe('target');
      expectNear(baseShear.at(-2), baseShear.at(-1));
      for (const { moments, hinge } of members) {
        expect(Math.max(...moments)).toBeLessThan(1.0001 * hinge.positive.yieldMoment);
        expect(-Math.min(...moments)).toBeLessThan(1.0001 * hinge.negative.yieldMoment);
      }
      for (const [storey, height] of frame.storeys.entries()) {
        const columns = members.filter((member) => member.type === 'column' && member.storey === storey);
        const shear = columns.reduce((sum, { moments }) => sum + (moments[1] - moments[0]) / height, 0);
        expectNear(Math.abs(shear), baseShear.at(-1) * pattern.slice(storey).reduce((sum, share) => sum + share));
      }
    });
    await fc.assert(collapses, { seed: 1, numRuns: 60 });
  });

  test('with P-delta, gives the same end whatever the steps and the engine', async () => {
    const agrees = fc.asyncProperty(frames, async (frame) => {
      const coarse = await pushover({ ...frame, sections, steps: 1 }, { engine: 'wasm' });
      const fine = await pushover({ ...frame, sections, steps: 50 }, { engine: 'js' });
      expect(coarse.end).toBe(fine.end);
      expect(coarse.baseShear.at(-1)).toBeCloseTo(fine.baseShear.at(-1), 3);
      expect(JSON.parse(JSON.stringify(coarse))).toEqual(coarse);
    });
    await fc.assert(agrees, { seed: 2, numRuns: 60 });
  });
});

test.each([
  [{ columns: 'colum' }, /columns: unknown section "colum"; did you mean "column"/],
  [{ columns: [['column']] }, /columns\[0\]: expected one entry per column line, 2 in all, found 1/],
  [{ beams: undefined }, /beams: is missing/],
  [{ masses: undefined }, /has no mass/],
  [{ pattern: [0] }, /pattern: expected a force/],
  [{ roofDrift: 4 }, /roofDrift: expected from .* to 0.2 \(a ratio\), found 4/],
  [{ base: 'pinned', beams: [[null]] }, /is a mechanism: the (floor|joint)/],
  [{ pDelta: true, jointLoad: 1e5 }, /buckles/],
  [{ columns: [['column', null]], beamLoad: 50 }, /fails under gravity alone/],
  [{ bays: Array(30).fill(5), storeys: Array(30).fill(3) }, /1,830 members; the limit is 1,000/],
])('refuses %j', async (change, message) => {
  await expect(pushover(frameOf([3], hinged(100), hinged(100), change))).rejects.toThrow(message);
});
