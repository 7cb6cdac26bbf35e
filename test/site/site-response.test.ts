import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { memoryFiles } from '../../src/base/files.js';
import { summarizeSiteResponse } from '../../src/report/summaries/site.js';
import { backbonePoints, CURVE_NAMES, NAMED_CURVES } from '../../src/site/curves.js';
import { siteResponse } from '../../src/site/index.js';

const record = { synthetic: { seed: 3, pga: 3, duration: 10 } };
const rock = { density: 2.4, vs: 1200, damping: 0.01 };
const gravel = [
  { thickness: 8, density: 1.9, vs: 280, curves: 'rollins-1998' },
  { thickness: 15, density: 2, vs: 450, curves: 'rollins-1998' },
  { thickness: 20, density: 2.3, vs: 900, curves: 'schnabel-1972' },
];
const codes = (result) => result.warnings.map(({ code }) => code);
const largestGap = (a, b) => a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);

describe('a uniform linear layer', () => {
  test('has the transfer functions of the closed form', async () => {
    const [H, vs, D, density] = [30, 200, 0.06, 1.8];
    const { transfer, sitePeriod, iterations } = await siteResponse({
      record,
      layers: [{ thickness: H, density, vs, damping: D }],
      halfSpace: { ...rock, damping: D },
    });
    const ratio = (density * vs) / (rock.density * rock.vs);
    for (const [k, frequency] of transfer.frequencies.entries()) {
      // 1 / |cos kH + iα sin kH| (Kramer 1996, section 7.2.1), with kH = a − ib.
      const [a, b] = [Math.sqrt(1 - D * D), D].map((part) => (part * 2 * Math.PI * frequency * H) / vs);
      const gain = (α) =>
        1 /
        Math.hypot(Math.cos(a) * (Math.cosh(b) + α * Math.sinh(b)), Math.sin(a) * (Math.sinh(b) + α * Math.cosh(b)));
      expect(transfer.within[k] / gain(0)).toBeCloseTo(1, 9);
      expect(transfer.outcrop[k] / gain(ratio)).toBeCloseTo(1, 9);
    }
    expect(sitePeriod).toBeCloseTo(0.6, 12);
    expect(iterations).toBe(1);
  });

  test('like its half-space only delays the wave, and doubles the upward one', async () => {
    const accelerations = Array.from(
      { length: 200 },
      (_, i) => (1 - (i - 50) ** 2 / 18) * Math.exp(-((i - 50) ** 2) / 36),
    );
    const { motions, profile } = await siteResponse({
      record: { accelerations, dt: 0.01 },
      layers: [{ thickness: 400, density: 2, G: 2e6, damping: 0, sublayers: 1 }],
      halfSpace: { density: 2, vs: 1000 },
      input: { at: 'base', wave: 'upward' },
    });
    expect(
      largestGap(
        accelerations.map((a) => 2 * a),
        motions.surface.record.accelerations.slice(40),
      ),
    ).toBeLessThan(1e-9);
    // A travelling wave has strain v / vs; this one's velocity peaks at 0.03 √2 exp(−1/2), between samples.
    expect(profile[0].peakStrain / ((0.03 * Math.SQRT2 * Math.exp(-0.5)) / 1000)).toBeCloseTo(1, 1);
    expect(profile[0].peakStress / profile[0].peakStrain).toBeCloseTo(2e6, 0);
  });

  test('rings on after a record that ends abruptly', async () => {
    const [period, damping] = [0.6, 0.02];
    const accelerations = Array.from({ length: 241 }, (_, i) => Math.sin((2 * Math.PI * 0.01 * i) / period));
    const layers = [{ thickness: 30, density: 2, vs: 200, damping }];
    const { motions } = await siteResponse({ record: { accelerations, dt: 0.01 }, layers });
    const ringing = 0.01 * (motions.surface.record.accelerations.length - accelerations.length);
    expect(Math.abs(ringing - (Math.log(20) * period) / (2 * Math.PI * damping))).toBeLessThan(period);
  });

  test('in other units than its half-space is flagged', async () => {
    const layers = [{ thickness: 30, density: 1900, vs: 300, damping: 0.05 }];
    expect(codes(await siteResponse({ record, layers, halfSpace: rock }))).toContain('unusual-density');
  });

  test('on a rigid base without damping is flagged', async () => {
    const result = await siteResponse({ record, layers: [{ thickness: 31, density: 2, vs: 300, damping: 0 }] });
    expect(codes(result)).toContain('wrap-around');
  });

  test('does not overflow when deep and heavily damped', async () => {
    const { motions } = await siteResponse({
      record: { synthetic: { duration: 2, dt: 0.001 } },
      layers: [{ thickness: 600, density: 2, vs: 200, damping: 0.25, sublayers: 2 }],
    });
    expect(motions.surface.pga).toBeGreaterThan(0);
    expect(motions.surface.pga).toBeLessThan(1);
  });
});

describe('equivalent-linear iteration', () => {
  test('down and up again returns the record', async () => {
    const site = { layers: gravel, halfSpace: rock, tolerance: 1e-7 };
    const down = await siteResponse({ ...site, record, input: { at: 'surface' } });
    expect(down.startTime).toBeLessThan(0);
    expect(Math.min(...down.profile.map(({ modulusRatio }) => modulusRatio))).toBeLessThan(0.7);
    for (const wave of ['outcrop', 'within'] as const) {
      const up = await siteResponse({ ...site, record: down.motions[wave].record, input: { at: 'base', wave } });
      expect(up.converged).toBe(true);
      expect(
        largestGap(down.motions.surface.record.accelerations, up.motions.surface.record.accelerations),
      ).toBeLessThan(0.01);
    }
  });

  test('ends with properties that suit the strains', async () => {
    const layer = fc.record({ thickness: fc.integer({ min: 2, max: 12 }), vs: fc.integer({ min: 250, max: 700 }) });
    await fc.assert(
      fc.asyncProperty(fc.array(layer, { minLength: 1, maxLength: 3 }), async (layers) => {
        const result = await siteResponse({
          record,
          layers: layers.map((given) => ({ ...given, density: 2, curves: 'rollins-1998' })),
          halfSpace: rock,
        });
        for (const { peakStrain, modulusRatio, damping } of result.profile) {
          expect(modulusRatio / NAMED_CURVES['rollins-1998'].modulus(0.65 * peakStrain)).toBeCloseTo(1, 2);
          expect(damping / NAMED_CURVES['rollins-1998'].damping(0.65 * peakStrain)).toBeCloseTo(1, 2);
        }
        expect(JSON.parse(JSON.stringify(result))).toEqual(result);
      }),
      { seed: 1, numRuns: 6 },
    );
  });

  const peer = fileURLToPath(new URL('../../bench/peers/site_response.py', import.meta.url));
  const withoutNumpy = !process.env.CI && spawnSync('/usr/bin/python3', ['-c', 'import numpy']).status !== 0;
  test.skipIf(withoutNumpy)('agrees with propagator matrices in NumPy', async () => {
    const layers = gravel.slice(0, 2).map((layer) => ({ ...layer, sublayers: 4 }));
    const ours = await siteResponse({ record, layers, halfSpace: rock, tolerance: 1e-8 });
    const input = JSON.stringify({ layers, halfSpace: rock, ...ours.motions.outcrop.record });
    const theirs = JSON.parse(spawnSync('/usr/bin/python3', [peer], { input, encoding: 'utf8' }).stdout);
    expect(largestGap(ours.motions.surface.record.accelerations, theirs.surface)).toBeLessThan(1e-3);
    for (const [k, { peakStrain }] of ours.profile.entries())
      expect(peakStrain / theirs.peakStrains[k]).toBeCloseTo(1, 3);
  });

  test('says when it has not converged', async () => {
    const result = await siteResponse({ record, layers: gravel, maxIterations: 2 });
    expect(result.converged).toBe(false);
    expect(codes(result)).toContain('not-converged');
    expect(summarizeSiteResponse(result)).toMatch(/NOT CONVERGED after 2 iterations/);
  });

  test('refuses a record that soft layers cannot have carried up', async () => {
    const layers = [{ thickness: 80, density: 1.8, vs: 120, curves: 'rollins-1998', sublayers: 10 }];
    await expect(siteResponse({ record, layers, input: { at: 'surface' } })).rejects.toThrow(/diverged.*maxFrequency/);
  });
});

describe('curves', () => {
  test.each(CURVE_NAMES)('%s gives a backbone that rises ever more slowly', (name) => {
    const corners = [[0, 0], ...backbonePoints(name).map(([strain, modulus]) => [strain, strain * modulus])];
    const slopes = corners.slice(1).map(([strain, stress], k) => (stress - corners[k][1]) / (strain - corners[k][0]));
    expect(slopes).toEqual(slopes.toSorted((a, b) => b - a));
    expect(slopes.at(-1)).toBeGreaterThan(0);
  });

  const run = (curves, text = '') =>
    siteResponse(
      { record, layers: [{ ...gravel[0], curves }], halfSpace: rock },
      { files: memoryFiles({ 'c.csv': text }) },
    );
  const tables = {
    modulus: [
      [1e-5, 1],
      [1e-4, 0.8],
      [1e-2, 0.1],
    ],
    damping: [
      [1e-5, 0.01],
      [1e-2, 0.2],
    ],
  };

  test.each([
    ['strain (%),G/Gmax,damping (%)\n0.001,1,1\n0.01,0.8,\n1,0.1,20\n', {}],
    [
      '\ufeffSand\r\n\r\nDamping;Strain;G/Gmax\r\n0,2;0,01;0,1\r\n;0,0001;0,8\r\n0,01;0,00001;1\r\n',
      { strainUnit: 'ratio' },
    ],
  ])('a file gives what its tables give: %#', async (text, options) => {
    const [fromFile, inline] = [await run({ file: 'c.csv', ...options }, text), await run(tables)];
    expect(fromFile.motions.surface.pga).toBeCloseTo(inline.motions.surface.pga, 10);
  });

  test('a file must say what its strains are in, and hold ratios', async () => {
    await expect(run({ file: 'c.csv' }, '0.001,1,1\n1,0.1,20\n')).rejects.toThrow(/strainUnit/);
    await expect(run({ file: 'c.csv', strainUnit: 'percent' }, '0.001,1,1\n1,10,20\n')).rejects.toThrow(
      /line 2.*G\/Gmax/,
    );
  });
});

test.each([
  [{ layers: [{ thickness: 5, density: 2, damping: 0.05 }] }, /layers\[0\]: needs either `vs` or `G`/],
  [{ layers: [{ thickness: 5, density: 2, vs: 200 }] }, /layers\[0\]: needs either `curves`/],
  [{ layers: [{ thickness: 5, density: 2, vs: 200, damping: 5 }] }, /damping: expected a ratio/],
  [{ layers: [{ ...gravel[0], curves: 'rollins1998' }] }, /did you mean "rollins-1998"/],
  [{ layers: gravel, input: { at: 50 } }, /input.at: a depth of 50 is below the base, at 43/],
])('bad input is named: %#', async (input, message) => {
  await expect(siteResponse({ record, ...input })).rejects.toThrow(message);
});
