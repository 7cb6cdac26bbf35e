import fc from 'fast-check';
import { expect, test } from 'vitest';
import { momentCurvature } from '../../src/pushover/index.js';
import { kentPark } from '../../src/pushover/kent-park.js';

const [b, h, d, fc28, fy] = [0.3, 0.55, 0.5, 28, 420];
const As = 3 * Math.PI * 0.01 ** 2;
const beam = {
  concrete: { fc: fc28, crushingStrain: 0.003 },
  steel: { fy, fu: fy },
  section: { type: 'rectangle', width: b, depth: h, bars: [{ count: 3, diameter: 0.02, depth: d }] },
} as const;

/** The mean stress over fc, and the depth of its centroid over that of the block (Park and Paulay 1975). */
function stressBlock(strain) {
  const r = strain / 0.002;
  if (r <= 1) return { alpha: r - r ** 2 / 3, gamma: (4 - r) / (12 - 4 * r) };
  const z = 0.5 / ((3 + 0.29 * fc28) / (145 * fc28 - 1000) - 0.002);
  const past = strain - 0.002;
  const area = (2 / 3) * 0.002 + past - (z * past ** 2) / 2;
  const moment = (5 / 12) * 0.002 ** 2 + (strain ** 2 - 0.002 ** 2) / 2 - z * (past ** 3 / 3 + 0.001 * past ** 2);
  return { alpha: area / strain, gamma: 1 - moment / (area * strain) };
}

test('Kent–Park halves the stress at ε50u + ε50h, and keeps a fifth', () => {
  // In the paper's psi: ε50u = (3 + 0.002 fc)/(fc − 1000), which is 0.003667 at 4000 psi.
  const strength = 4000 / 145.038;
  expect(kentPark(strength, 1).stress(11 / 3000) / strength).toBeCloseTo(0.5, 3);
  const confined = kentPark(strength, 1, { ratio: 0.01, coreWidth: 0.4, spacing: 0.1 });
  const shares = [-0.001, 0.001, 0.002, 11 / 3000 + 0.015, 0.5].map((strain) => confined.stress(strain) / strength);
  for (const [k, share] of [0, 0.75, 1, 0.5, 0.2].entries()) expect(shares[k]).toBeCloseTo(share, 3);
});

test.each([0, 300, -100])('the ultimate moment under %d kN is the stress block’s', (axialLoad) => {
  const { alpha, gamma } = stressBlock(0.003);
  const [tension, compression] = [1000 * As * fy, 1000 * As * fy + axialLoad];
  const c = compression / (1000 * alpha * fc28 * b);
  const { ultimate } = momentCurvature({ ...beam, axialLoad });
  expect(ultimate.cause).toBe('concrete');
  expect(ultimate.curvature).toBeCloseTo(0.003 / c, 9);
  expect(ultimate.moment).toBeCloseTo(compression * (h / 2 - gamma * c) + tension * (d - h / 2), 6);
});

test('the yield moment is the parabolic block’s', () => {
  let c = 0.1;
  const strain = () => ((fy / 200_000) * c) / (d - c);
  for (let k = 0; k < 200; k++) c = 0.8 * c + (0.2 * As * fy) / (stressBlock(strain()).alpha * fc28 * b);
  const { firstYield } = momentCurvature(beam);
  expect(firstYield.cause).toBe('steel');
  expect(firstYield.curvature).toBeCloseTo(strain() / c, 10);
  expect(firstYield.moment).toBeCloseTo(1000 * As * fy * (d - stressBlock(strain()).gamma * c), 6);
});

test('negative bending is positive bending of the section turned over', () => {
  const section = { ...beam.section, bars: [{ count: 3, diameter: 0.02, depth: h - d }] };
  const { ultimate } = momentCurvature({ ...beam, section, bending: 'negative' });
  expect(ultimate.moment).toBeCloseTo(momentCurvature(beam).ultimate.moment, 8);
});

const column = (spacing = 0.1, count = 3) => ({
  concrete: { fc: fc28 },
  steel: { fy, fu: 550 },
  section: {
    type: 'rectangle',
    width: 0.4,
    depth: 0.4,
    bars: [0.05, 0.35].map((depth) => ({ count, diameter: 0.02, depth })),
    hoops: { diameter: 0.01, spacing, cover: 0.03 },
  },
});

test('a confined, hardening column agrees with a sum over thin fibres', () => {
  const ratio = (Math.PI * 0.005 ** 2 * 4) / (0.1 * 0.34);
  const [cover, core] = [kentPark(fc28, 0.004), kentPark(fc28, 1, { ratio, coreWidth: 0.34, spacing: 0.1 })];
  const { ultimate } = momentCurvature({ ...column(), axialLoad: 800 });
  const strainAt = (y) => 0.004 + (0.9 * ratio * fy) / 300 - ultimate.curvature * (y - 0.03);
  const forces = Array.from({ length: 40_000 }, (_, k) => {
    const y = (k + 0.5) * 1e-5;
    const inside = y > 0.03 && y < 0.37 ? 0.34 : 0;
    return [y, 1e-5 * (inside * core.stress(strainAt(y)) + (0.4 - inside) * cover.stress(strainAt(y)))];
  });
  for (const y of [0.05, 0.35]) {
    const stress = Math.sign(strainAt(y)) * (fy + (130 * (Math.abs(strainAt(y)) - 0.008)) / 0.092);
    forces.push([y, As * (stress - core.stress(strainAt(y)))]);
  }
  expect(forces.reduce((sum, [, force]) => sum + 1000 * force, 0)).toBeCloseTo(800, 0);
  expect(forces.reduce((sum, [y, force]) => sum + 1000 * force * (0.2 - y), 0)).toBeCloseTo(ultimate.moment, 1);
});

test('any column gets two lines that rise and stay under its peak', () => {
  const spacings = fc.double({ min: 0.04, max: 0.4, noNaN: true });
  const sound = fc.property(
    spacings,
    fc.integer({ min: 2, max: 9 }),
    fc.integer({ min: -400, max: 4500 }),
    (spacing, count, axialLoad) => {
      const { bilinear, moments, curvatures } = momentCurvature({ ...column(spacing, count), axialLoad });
      expect(bilinear.yield.moment).toBeGreaterThan(0.5 * Math.max(...moments));
      expect(bilinear.ultimate.moment).toBeGreaterThanOrEqual(bilinear.yield.moment);
      expect(bilinear.ultimate.moment).toBeLessThan(1.05 * Math.max(...moments));
      expect(bilinear.ultimate.curvature).toBeGreaterThanOrEqual(bilinear.yield.curvature);
      expect(curvatures).toEqual(curvatures.toSorted((x, y) => x - y));
    },
  );
  fc.assert(sound, { seed: 1, numRuns: 100 });
});

test.each([
  [{ axialLoad: 9000 }, /no strength left in bending under 9000 kN of compression/],
  [{ axialLoad: -900 }, /900 kN of tension/],
  [{ concrete: { fc: 28_000 } }, /concrete.fc: expected from 7 to 120 MPa, found 28000/],
  [{ steel: undefined }, /section.steel: is missing/],
  [{ steel: { fy, fu: 400 } }, /steel.fu: expected at least fy/],
  [{ section: { ...beam.section, depth: 0.4 } }, /section.bars\[0\]: these bars do not fit/],
])('refuses %j', (change, message) => expect(() => momentCurvature({ ...beam, ...change })).toThrow(message));
