import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { memoryFiles } from '../../src/base/files.js';
import { evaluate, kinematics, planarSlope, rockMass, runStudy } from '../../src/index.js';
import { summarizeKinematics } from '../../src/report/summaries/geotechnics.js';
import { engines } from '../support/outside.js';

const outputsOf = async (model) => (await evaluate({ model })).outputs;
const tan = (degrees) => Math.tan((degrees * Math.PI) / 180);

describe('planar-slope', () => {
  const block = { height: 30, faceAngle: 45, planeAngle: 35, unitWeight: 26, cohesion: 144, frictionAngle: 34 };
  const slope = (change) => outputsOf(planarSlope({ ...block, ...change }));

  test("gives the paper's forces", async () => {
    const outputs = await slope({ waterUnitWeight: 10, crackWaterRatio: 0.5, seismicCoefficient: 0.1 });
    const paper = { planeArea: 43.77, weight: 4564.2, uplift: 535.76, crackThrust: 29.97, normalForce: 2924.04 };
    for (const [name, value] of Object.entries(paper)) expect(outputs[name]).toBeCloseTo(value, 2);
    expect(outputs.safetyFactor).toBeCloseTo(2.74328, 5);
  });

  test.each(engines)("gives the paper's β and design point on %s", async (engine) => {
    const study = JSON.parse(
      readFileSync(new URL('../../examples/slopes/highway-slope.json', import.meta.url), 'utf8'),
    );
    const { beta, designPoint, performanceLevel } = await runStudy(study, { engine });
    const [c, phi, zw, alpha] = [38.639, 23.717, 0.497, 0.092].map((value) => expect.closeTo(value, 2));
    expect([beta, designPoint, performanceLevel]).toEqual([
      expect.closeTo(3.392, 3),
      { c, phi, zw, alpha },
      'above average',
    ]);
  });

  test("weighs the block's polygon, with the crack behind the crest or in the face", async () => {
    const property = fc.asyncProperty(
      fc.integer({ min: 40, max: 90 }),
      fc.integer({ min: 0, max: 29 }),
      async (faceAngle, crackDepth) => {
        const [x, crest] = [(30 - crackDepth) / tan(35), 30 / tan(faceAngle)];
        const underGround = x < crest ? (x * x * tan(faceAngle)) / 2 : 30 * (x - crest / 2);
        const crack = Math.min(30, x * tan(faceAngle)) - (30 - crackDepth);
        const { weight, crackThrust } = await slope({ faceAngle, crackDepth, crackWaterDepth: 100 });
        expect(weight).toBeCloseTo(26 * (underGround - (x * (30 - crackDepth)) / 2), 6);
        expect(crackThrust).toBeCloseTo((9.81 * crack ** 2) / 2, 6);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test('an anchor that outweighs the load is safe, and a lifted block has no strength', async () => {
    const { weight } = await slope({});
    const [sine, cosine] = [Math.sin((35 * Math.PI) / 180), Math.cos((35 * Math.PI) / 180)];
    const anchored = await slope({ cohesion: 0, anchorForce: 1000, anchorAngle: 30 });
    expect(anchored.safetyFactor).toBeCloseTo(
      ((weight * cosine + 500 * Math.sqrt(3)) * tan(34)) / (weight * sine - 500),
      10,
    );
    const held = await slope({ anchorForce: 1e4, anchorAngle: 60 });
    expect([held.safetyFactor, held.drivingForce < 0]).toEqual([1000, true]);
    const lifted = await slope({ cohesion: 0, seismicCoefficient: 2 });
    expect([lifted.safetyFactor, lifted.normalForce < 0]).toEqual([0, true]);
  });

  test.each([
    [{ planeAngle: 50 }, /plane \(50°\) does not daylight in the face \(45°\)/],
    [{ planeAngle: 45 }, /does not daylight/],
    [{ crackDepth: 30 }, /shallower than the slope/],
    [{ height: -3 }, /height: expected more than 0/],
    [{ cohesion: -1 }, /cohesion: expected at least 0/],
    [{ frictionAngle: '10 - 20' }, /frictionAngle: expected at least 0, found -10/],
    [{ faceAngle: 90, anchorForce: 1 }, /give crackDepth/],
    [{ crackWaterRatio: 1.5 }, /crackWaterRatio: expected at most 1/],
    [{ crackWaterRatio: 1, crackWaterDepth: 1 }, /use one of them/],
  ])('refuses %j', (change, message) => expect(slope(change)).rejects.toThrow(message));

  test('a sampled plane that does not daylight is an error, unless it is to count as safe', async () => {
    const study = (onNaN) => ({
      variables: { dip: { type: 'uniform', min: 30, max: 50 } },
      model: { type: 'planar-slope', ...block, cohesion: 0, frictionAngle: 40, planeAngle: 'dip' },
      limitState: 'safetyFactor - 1',
      method: { name: 'monte-carlo', samples: 1e5, onNaN },
    });
    await expect(runStudy(study('error'))).rejects.toThrow(/does not daylight/);
    expect((await runStudy(study('safe'))).pf).toBeCloseTo(0.25, 2);
  });
});

describe('rock-mass', () => {
  const sandstone = { ucs: 7000, gsi: 36, mi: 17, unitWeight: 26, slopeHeight: 30 };

  test.each([
    [0, 156.62, 39.92],
    [0.7, 99.22, 29.64],
  ])("gives the paper's strength at D = %d", async (disturbance, c, phi) => {
    const { cohesion, frictionAngle } = await outputsOf(rockMass({ ...sandstone, disturbance }));
    expect([cohesion, frictionAngle]).toEqual([expect.closeTo(c, 1), expect.closeTo(phi, 2)]);
  });

  test('c and φ are the least-squares line through the envelope', async () => {
    const { mb, s, a, cohesion, frictionAngle, tensileStrength } = await outputsOf(
      rockMass({ ucs: 50, gsi: 45, mi: 10, maxConfinement: 4 }),
    );
    const minors = Array.from(
      { length: 20_000 },
      (_, i) => -tensileStrength + ((4 + tensileStrength) * (i + 0.5)) / 20_000,
    );
    const mean = (f) => minors.reduce((sum, minor) => sum + f(minor), 0) / minors.length;
    const [major, centre] = [(minor) => minor + 50 * ((mb * minor) / 50 + s) ** a, mean((minor) => minor)];
    const slope = mean((minor) => major(minor) * (minor - centre)) / mean((minor) => (minor - centre) ** 2);
    expect(frictionAngle).toBeCloseTo((Math.asin((slope - 1) / (slope + 1)) * 180) / Math.PI, 3);
    expect(cohesion).toBeCloseTo((mean(major) - slope * centre) / (2 * Math.sqrt(slope)), 4);
  });

  test('takes ratings and point loads, and gives both moduli', async () => {
    const outputs = await outputsOf(
      rockMass({
        pointLoadIndex: 5,
        pointLoadFactor: 20,
        ratings: { rock: 50, joints: '2 * 15' },
        mi: 17,
        modulusRatio: 400,
      }),
    );
    expect(outputs).toMatchObject({ ucs: 100, rmr: 80, gsi: 75, modulusMPa: 50_000 });
    expect(outputs.modulus).toBeCloseTo(40_000 * (0.02 + 1 / (1 + Math.exp(-15 / 11))), 6);
  });

  test('feeds a slope, and several rocks keep their outputs apart', async () => {
    const geometry = { height: 30, faceAngle: 45, planeAngle: 35, unitWeight: 26 };
    const chained = await outputsOf([
      rockMass(sandstone),
      rockMass({ ...sandstone, disturbance: 0.7, prefix: 'blasted' }),
      planarSlope({ ...geometry, cohesion: 'blasted_cohesion', frictionAngle: 'blasted_frictionAngle' }),
    ]);
    const typed = await outputsOf(planarSlope({ ...geometry, cohesion: 99.22, frictionAngle: 29.64 }));
    expect([chained.cohesion, chained.safetyFactor]).toEqual([
      expect.closeTo(156.62, 1),
      expect.closeTo(typed.safetyFactor, 3),
    ]);
  });

  test.each([
    [{ gsi: 120 }, /gsi: expected at most 100/],
    [{ gsi: undefined }, /gsi: is missing; give gsi or rmr or ratings/],
    [{ gsi: undefined, ratings: {} }, /RMR must be from 5 to 100, and is 0/],
    [{ rmr: 41 }, /rmr: cannot be given with gsi/],
    [{ unitWeight: undefined }, /unitWeight: is missing; slopeHeight needs it/],
    [{ ucs: '-1' }, /ucs must be positive/],
  ])('refuses %j', (change, message) =>
    expect(outputsOf(rockMass({ ...sandstone, ...change }))).rejects.toThrow(message),
  );
});

describe('kinematics', () => {
  const plane = (dipDirection, dip) => ({ dipDirection, dip });
  const check = (face, ...planes) => kinematics({ face, planes, frictionAngle: 35 });

  test("the paper's beds allow a wedge only", async () => {
    const result = await check(plane(261, 45), plane(217, 49), plane(293, 45));
    expect(result.modes).toEqual(['wedge']);
    // The line lies in both planes.
    const [{ trend, plunge }] = result.wedges;
    for (const [direction, dip] of [
      [217, 49],
      [293, 45],
    ]) {
      expect(tan(dip) * Math.cos(((trend - direction) * Math.PI) / 180)).toBeCloseTo(tan(plunge), 10);
    }
    expect(summarizeKinematics(result)).toMatch(/wedge sliding\s+possible[\s\S]*217\/49 and 293\/45/);
  });

  test.each([
    [plane(355, 60), plane(10, 45), ['planar']],
    [plane(355, 60), plane(20, 45), []],
    [plane(0, 60), plane(0, 30), []],
    [plane(0, 60), plane(0, 60), []],
    [plane(0, 90), plane(0, 80), ['planar']],
    [plane(0, 60), plane(185, 70), ['toppling']],
    [plane(0, 60), plane(185, 60), []],
    [plane(0, 60), plane(0, 90), ['toppling']],
  ])('face %j and plane %j', async (face, joint, modes) =>
    expect((await check(face, joint, joint)).modes).toEqual(modes),
  );

  test('a symmetric wedge gains the wedge factor, and a lopsided one slides on one plane', async () => {
    const [{ plunge, safetyFactor }] = (await check(plane(180, 80), plane(135, 60), plane(225, 60))).wedges;
    const halfOpening = (Math.PI - Math.acos(0.25)) / 2;
    expect(safetyFactor).toBeCloseTo(tan(35) / tan(plunge) / Math.sin(halfOpening), 10);
    const [lopsided] = (await check(plane(180, 80), plane(175, 45), plane(120, 80))).wedges;
    expect([lopsided.slidesOn, lopsided.safetyFactor]).toEqual([[0], expect.closeTo(tan(35), 10)]);
  });

  test('the stereonet is equal-area, with north up', async () => {
    const { stereonet, planes } = await check(plane(90, 30), plane(0, 90));
    const near = (x, y) => [expect.closeTo(x, 4), expect.closeTo(y, 4)];
    expect([stereonet.face[0], stereonet.face[30], planes[0].pole]).toEqual([
      near(0, 1),
      near(Math.SQRT1_2, 0),
      near(0, -1),
    ]);
  });

  test('reads planes from a file', async () => {
    const input = { face: plane(261, 45), planes: 'joints.csv', frictionAngle: 35 };
    const from = (text) => kinematics(input, { files: memoryFiles({ 'joints.csv': text }) });
    const { modes, warnings } = await from('Dip (°);Dip direction\n49;217\n;100\n45;293\n');
    expect([modes, warnings[0].code]).toEqual([['wedge'], 'missing-values']);
    await expect(from('dip,dipDirection\n217,49\n')).rejects.toThrow(/line 2, column "dip": expected at most 90/);
  });
});

test.each(engines)('sampling from rock data to a slope gives the pf of NumPy on %s', async (engine) => {
  const study = JSON.parse(readFileSync(new URL('../../examples/slopes/rock-to-slope.json', import.meta.url), 'utf8'));
  const { pf } = await runStudy({ ...study, method: { name: 'monte-carlo', samples: 3e5 } }, { engine, threads: 1 });
  // From 6e6 samples of the published formulas. The margin is 3.5 standard errors.
  expect(Math.abs(pf / 1.777e-3 - 1)).toBeLessThan(0.16);
});
