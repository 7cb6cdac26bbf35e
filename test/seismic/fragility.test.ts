import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { memoryFiles } from '../../src/base/files.js';
import { normalCdf, normalQuantile } from '../../src/probability/standard-normal.js';
import { annualRate } from '../../src/seismic/fragility/annual-rate.js';
import { fitMaximumLikelihood } from '../../src/seismic/fragility/maximum-likelihood.js';
import { fitProbabilityPaper } from '../../src/seismic/fragility/probability-paper.js';
import { fragility, fragilityTables, syntheticRecord } from '../../src/seismic/index.js';
import { runStudy } from '../../src/study/run-study.js';
import { engines, withoutShared } from '../support/outside.js';
import { expectNear, sharedFiles } from './support.js';

const oscillator = {
  period: 0.8,
  yieldAcceleration: 3,
  hardening: 0.02,
  hysteresis: { type: 'peak-oriented', gamma: 30 },
};
const base = {
  oscillator,
  records: { synthetic: { count: 12, duration: 10 } },
  levels: { from: 0.02, to: 0.6, count: 30 },
  limits: { LS: { displacement: 0.15 } },
};
const run = (fields, options = {}) => fragility({ ...base, ...fields }, { threads: 1, ...options });
const ratiosOf = (counts, records) =>
  counts.map((count) => Array.from({ length: records }, (_, i) => (i < count ? 2 : 0.5)));

describe('fits', () => {
  test("maximum likelihood agrees with SciPy's minimiser", () => {
    const fit = fitMaximumLikelihood([0.2, 0.3, 0.4, 0.6, 0.7, 0.8, 0.9, 1], ratiosOf([0, 0, 0, 4, 6, 13, 12, 16], 40));
    expectNear(fit.median, 1.0761158, 1e-6);
    expectNear(fit.dispersion, 0.4292372, 1e-6);
  });

  test('maximum likelihood passes through two mixed levels, however steep', () => {
    const count = fc.integer({ min: 1, max: 49 });
    fc.assert(
      fc.property(count, count, fc.integer({ min: -4, max: 1 }), (low, rise, power) => {
        const [counts, upper] = [[low, low + rise], Math.exp(10 ** power)];
        const { median, dispersion } = fitMaximumLikelihood([1, upper], ratiosOf(counts, 100));
        expect(normalCdf(Math.log(1 / median) / dispersion)).toBeCloseTo(counts[0] / 100, 7);
        expect(normalCdf(Math.log(upper / median) / dispersion)).toBeCloseTo(counts[1] / 100, 7);
      }),
      { seed: 5 },
    );
  });

  test.each([
    [[0, 0, 0], /no record exceeds/],
    [[9, 9, 9], /every record/],
    [[0, 4, 9], /dispersion is unknown/],
    [[7, 4, 1], /does not rise/],
  ])('maximum likelihood refuses the counts %j', (counts, reason) => {
    expect(fitMaximumLikelihood([1, 2, 3], ratiosOf(counts, 9)).refusal).toMatch(reason);
  });

  test('probability paper is exact for a demand in proportion to the level', () => {
    const levels = [0.5, 1, 2, 4];
    const fit = fitProbabilityPaper(
      levels,
      levels.map((x) => [0.4 * x, 0.5 * x, 0.6 * x]),
      { capacityDispersion: 0.3, modelCov: 0.17 },
    );
    const variance = Math.log(1.04 * 1.0289);
    expectNear(fit.median, 2 * Math.exp(variance / 2), 1e-12);
    expectNear(fit.dispersion, Math.sqrt(0.09 + variance), 1e-12);
  });

  test('a level with no scatter lies off probability paper', () => {
    const demands = [0.5, 1, 2].map((x) => [0.8 * x, x, 1.2 * x]);
    const fit = fitProbabilityPaper([0.1, 0.5, 1, 2], [[0.1, 0.1001, 0.1], ...demands], {
      capacityDispersion: 0,
      modelCov: 0,
    });
    expectNear(fit.median, Math.sqrt(1.04), 1e-12);
    expectNear(fit.dispersion, Math.sqrt(Math.log(1.04)), 1e-12);
  });

  test('a line on probability paper that misses its points says so', async () => {
    const codes = async (fit) => (await run({ fit })).warnings.map(({ code }) => code);
    expect(await codes('probability-paper')).not.toContain('poor-fit');
    expect(await codes({ method: 'probability-paper', capacityDispersion: 0.02, modelCov: 0 })).toContain('poor-fit');
  });

  test('on probability paper a collapse exceeds the limit for certain', () => {
    const demands = [[1, 1, 1, 1], [1, 1, Infinity, Infinity], Array(4).fill(Infinity)];
    const { estimates, dispersion } = fitProbabilityPaper([1, 2, 3], demands, { capacityDispersion: 0.3, modelCov: 0 });
    expect(estimates.map((p) => p.toFixed(9))).toEqual(['0.500000000', '0.750000000', '1.000000000']);
    expectNear(dispersion, Math.LN2 / normalQuantile(0.75), 1e-9);
  });
});

test('annual rates agree with the closed form for a power law, and with quadrature', () => {
  const curve = { median: 0.8, dispersion: 0.5 };
  const intensities = [0.5, 1, 2];
  const powerLaw = annualRate(curve, { intensities, rates: intensities.map((x) => 1e-3 * x ** -3) });
  expectNear(powerLaw.rate, 1e-3 * 0.8 ** -3 * Math.exp(1.5 ** 2 / 2), 1e-10);
  expectNear(
    powerLaw.outside,
    normalCdf(Math.log(0.5 / 0.8) / 0.5 + 1.5) + normalCdf(-Math.log(2 / 0.8) / 0.5 - 1.5),
    1e-10,
  );
  expectNear(
    annualRate(curve, { intensities: [0.1, 0.5, 1, 3], rates: [0.05, 0.004, 0.0005, 2e-6] }).rate,
    0.0019842398,
    1e-7,
  );
});

describe('incremental dynamic analysis', () => {
  test('each lane is a lone oscillator, at any place in the bank and on either engine', async () => {
    const record = syntheticRecord({ seed: 7, duration: 10 });
    const study = { records: [record], limits: {}, intensity: 'sa', levels: { from: 0.1, to: 90, count: 301 } };
    const [wasm, js] = [await run(study, { engine: 'wasm' }), await run(study, { engine: 'js' })];
    expect(js.ida).toEqual(wasm.ida);
    expect(wasm.collapses).toBeGreaterThan(0);
    for (let level = 0; level < 301; level += 15) {
      const model = { type: 'sdof', ...oscillator, record, scaleTo: { sa: wasm.levels[level] } };
      const { outputs } = await runStudy({ model, method: 'evaluate' });
      expectNear(wasm.ida.peakDisplacement[0][level], outputs.peakDisplacement, 1e-7);
      expect(wasm.ida.collapsed[0][level]).toBe(outputs.collapsed === 1);
    }
  });

  test('a run that stops early misses no late shock', async () => {
    const shock = (seed, pga) => [...syntheticRecord({ seed, pga, duration: 8 }).accelerations];
    for (const hysteresis of [
      { type: 'bilinear' },
      { type: 'peak-oriented', gamma: 60, cap: { ductility: 3, slope: -0.1 } },
    ]) {
      for (const aftershock of [0.3, 2, 4]) {
        const record = { accelerations: [...shock(1, 3), ...Array(1000).fill(0), ...shock(2, aftershock)], dt: 0.01 };
        const system = { ...oscillator, hysteresis };
        const { ida, levels } = await run({
          oscillator: system,
          records: [record],
          limits: {},
          levels: [0.02, 0.06, 0.1, 0.2, 0.4],
        });
        for (const [i, sd] of levels.entries()) {
          const { outputs } = await runStudy({
            model: { type: 'sdof', ...system, record, scaleTo: { sd } },
            method: 'evaluate',
          });
          expectNear(ida.peakDisplacement[0][i], outputs.peakDisplacement, 1e-7);
          expect(ida.collapsed[0][i]).toBe(outputs.collapsed === 1);
        }
      }
    }
  });

  test('an elastic oscillator reaches the Sd it is scaled to', async () => {
    const { ida } = await run({
      oscillator: { period: 0.5, hysteresis: { type: 'elastic' } },
      levels: [0.1],
      limits: {},
    });
    for (const [peak] of ida.peakDisplacement) expectNear(peak, 0.1, 0.005);
  });

  test('peaks are within 1% of those at a tenth of the step', async () => {
    for (const [period, hysteresis] of [
      [0.15, { type: 'bilinear' }],
      [0.8, { type: 'peak-oriented' }],
      [4, { type: 'bilinear' }],
    ]) {
      const peaks = async (refinement) =>
        (
          await run({
            oscillator: { period, yieldAcceleration: 1, hysteresis, refinement },
            intensity: 'pga',
            levels: [1, 3, 9],
            limits: {},
          })
        ).ida.peakDisplacement.flat();
      const fine = await peaks(10);
      for (const [i, peak] of (await peaks(1)).entries()) expectNear(peak, fine[i], 0.01);
    }
  });

  test('a collapse exceeds every limit, and has no percentile', async () => {
    const { curves, ida } = await run({ limits: { far: { displacement: 100 }, down: { collapse: true } } });
    const collapses = ida.collapsed[0].map((_, level) => ida.collapsed.filter((row) => row[level]).length);
    expect(curves.far.exceedances).toEqual(collapses);
    expect(curves.far.median).toBe(curves.down.median);
    expect(ida.percentiles[1].peakDisplacement.map((peak) => peak === null)).toEqual(
      collapses.map((count) => count >= 6),
    );
  });

  test('a limit that is never reached is refused by name', async () => {
    await expect(run({ levels: [0.01, 0.02] })).rejects.toThrow(/"LS": no record exceeds/);
  });
});

test('bootstrap bands are seeded, and narrow as 1/√records', async () => {
  const band = async (count, seed) =>
    (
      await run({
        records: { synthetic: { count, duration: 5 } },
        intensity: 'pga',
        levels: { from: 1, to: 16, count: 16 },
        bootstrap: { seed },
      })
    ).curves.LS;
  const { median, dispersion, bootstrap, probabilities } = await band(100, 1);
  // A lognormal sample's median has a log standard error of dispersion/√n.
  expectNear(Math.log(bootstrap.median[1] / bootstrap.median[0]), (2 * 1.645 * dispersion) / 10, 0.2);
  expect(bootstrap.median[0] < median && median < bootstrap.median[1]).toBe(true);
  expect(probabilities.every((p, i) => bootstrap.lower[i] <= p && p <= bootstrap.upper[i])).toBe(true);
  expect((await band(100, 1)).bootstrap).toEqual(bootstrap);
  expect((await band(100, 2)).bootstrap).not.toEqual(bootstrap);
});

describe('pushover tables', () => {
  const derived = (pushover, files?) => run({ oscillator: {}, pushover, limits: {}, levels: [0.05, 1] }, { files });
  const twoLines = {
    roofDisplacement: [0, 0.05, 0.45],
    baseShear: [0, 1000, 1400],
    drifts: [
      [0, 0.004, 0.02],
      [0, 0.002, 0.05],
    ],
    roofFactor: 1.25,
    modalMass: 500,
  };

  test('two lines are their own fit, and drift is the largest of the storeys', async () => {
    const { oscillator, ida, warnings } = await derived(twoLines);
    expectNear(oscillator.period, 2 * Math.PI * Math.sqrt(0.04 / 2), 1e-12);
    expectNear(oscillator.yieldAcceleration, 2, 1e-12);
    expectNear(oscillator.hardening, 0.05, 1e-12);
    for (const level of [0, 1])
      expectNear(ida.drift[0][level], 0.004 + 0.115 * (1.25 * ida.peakDisplacement[0][level] - 0.05), 1e-12);
    expect(warnings.map(({ code }) => code)).toContain('beyond-pushover');
  });

  test('three lines give two of equal area', async () => {
    const { capacity } = await derived({
      roofDisplacement: [0, 1, 3, 5, 9],
      baseShear: [0, 1, 2, 2, 0],
      roofFactor: 1,
      modalMass: 1,
      ultimateDisplacement: 5,
    });
    expectNear(capacity.yieldAcceleration, (2 * 7.5 - 2 * 5) / (5 - 2), 1e-12);
  });

  test.each([
    ['ends in a drop', [0, 0.05, 0.45, 0.45], [0, 1000, 1400, 0], 0.45, 0.05],
    [
      'drops in two steps to a residual',
      [0, 0.05, 0.45, 0.451, 0.452, 0.9],
      [0, 1000, 1400, 1200, 300, 300],
      0.45,
      0.05,
    ],
    ['falls steadily', [0, 0.05, 0.55], [0, 1000, 0], 0.15, -0.1],
    ['dips and recovers', [0, 0.05, 0.2, 0.2, 0.2, 0.45], [0, 1000, 1150, 100, 1150, 1400], 0.45, 0.05],
    ['starts from a gravity step', [0.01, 0.06, 0.46], [1e-9, 1000, 1400], 0.45, 0.05],
  ])('a curve that %s keeps its own yield point', async (_, roofDisplacement, baseShear, end, hardening) => {
    const { capacity } = await derived({ roofDisplacement, baseShear, roofFactor: 1.25, modalMass: 500 });
    expectNear(capacity.yieldAcceleration, 2, 1e-9);
    expectNear(capacity.hardening, hardening, 1e-9);
    expectNear(capacity.ultimateDisplacement, end / 1.25, 1e-9);
  });

  test.each([
    [{}, false],
    [{ modalMass: 500_000 }, true],
    [{ drifts: [[0, 0.4, 5]] }, true],
    [{ roofDisplacement: [0, 50, 450], modalMass: 0.5 }, true],
  ])('doubts mixed units: %j', async (change, isDoubted) => {
    const { warnings } = await derived({ ...twoLines, ...change });
    expect(warnings.some(({ code }) => code === 'implausible-pushover')).toBe(isDoubted);
  });

  test('a file in other units, pushed the other way, gives the same', async () => {
    const text =
      'Frame 1\r\n\r\nRoof (mm);Base shear (kN);Drift 1 (%);Drift 2 (%)\r\n0;0;0;0\r\n-50;-1000;-0,4;-0,2\r\n-450;-1400;-2;-5\r\n';
    const fromFile = await derived({ file: 'p.csv', roofFactor: 1.25, modalMass: 500 }, memoryFiles({ 'p.csv': text }));
    const inline = await derived(twoLines);
    expectNear(fromFile.oscillator.period, inline.oscillator.period, 1e-12);
    expectNear(fromFile.ida.drift[0][0], inline.ida.drift[0][0], 1e-9);
  });

  test.each([
    'Roof (mm) in X,Base shear,drift_1_pct,drift_2_pct',
    'Roof disp in mm,Base shear in kN,drift_1_pct,drift_roof_pct',
    'Roof displacement (mm)  Base shear (kN)  Drift 1 (%)  Drift 2 (%)',
    '# roof_mm shear_kN drift_1_pct drift_2_pct',
    'Displacement,BaseForce,Drift1,Drift2\nmm,KN,Percent,Percent',
  ])('a file headed %j gives the same', async (heading) => {
    const rows = '0,0,0,0\n50,1000,0.4,0.2\n450,1400,2,5\n';
    const files = memoryFiles({ p: `${heading}\n${heading.includes(',') ? rows : rows.replaceAll(',', ' ')}` });
    const { oscillator, ida } = await derived({ file: 'p', roofFactor: 1.25, modalMass: 500 }, files);
    expectNear(oscillator.period, 2 * Math.PI * Math.sqrt(0.04 / 2), 1e-12);
    expectNear(ida.drift[0][1], 0.004 + 0.115 * (1.25 * ida.peakDisplacement[0][1] - 0.05), 1e-12);
  });

  test('names that commas part are left as they are', async () => {
    const files = memoryFiles({ p: ',roof disp (m),shear (kN)\n0,0,0\n1,0.05,1000\n2,0.45,1400\n' });
    const { oscillator } = await derived({ file: 'p', roofFactor: 1.25, modalMass: 500 }, files);
    expectNear(oscillator.yieldAcceleration, 2, 1e-12);
  });

  test.each([
    ['shear,roof in X\n0,0\n1,1\n', /"roof in X" does not state its unit/],
    ['shear,roof,drift_pct\n0,0,0\n1,1,1\n', /"roof" does not state its unit/],
    ['shear,roof_m,drift\n0,0,0\n1,1,1\n', /"drift" does not state its unit/],
    ['a,b,c\n0,0,0\n1,1,1\n', /which column is the roofDisplacement/],
    ['shear,roof_m\n0,0\n1,x\n2,2\n', /p.csv, line 3/],
    ['shear,roof_m\n0,0\n2,2\n1,1\n0,0\n', /line 4: the roof moves back/],
    ['shear,roof_m\n0,0\n1,1\n2,2\n', /no yielding/],
  ])('refuses %j', (text, message) =>
    expect(derived({ file: 'p.csv', roofFactor: 1, modalMass: 1 }, memoryFiles({ 'p.csv': text }))).rejects.toThrow(
      message,
    ),
  );

  test.skipIf(withoutShared).each([
    ['a', 1.477 * 0.878, 771.1, 0.038, 3.05, 0.0142],
    ['b', 1.751 * 0.788, 620.65, 0.052, 1.3, 0.0274],
  ])(
    "building %s is fitted as in the thesis, within its table's rounding",
    async (name, roofFactor, modalMass, uy, fy, hardening) => {
      const { capacity } = await derived({ file: `pushover/building-${name}.csv`, roofFactor, modalMass }, sharedFiles);
      expectNear(capacity.yieldAcceleration, fy, 0.02);
      expectNear(capacity.yieldDisplacement, uy, 0.12);
      expectNear(capacity.hardening, hardening, 0.12);
    },
  );
});

test.skipIf(withoutShared).each(engines)('building A on the real suite, on %s', async (engine) => {
  const study = {
    oscillator: { period: 0.79, yieldAcceleration: 3.05, hardening: 0.0142 },
    records: 'records/suite',
    levels: { from: 0.01, to: 0.25, count: 25 },
    pushover: { file: 'pushover/building-a.csv', roofFactor: 1.29681 },
    fit: 'probability-paper',
  };
  const { curves } = await fragility(study, { engine, files: sharedFiles, threads: 1 });
  for (const [name, logMedian, dispersion] of [
    ['IO', 2.263, 0.378],
    ['LS', 2.811, 0.34],
    ['CP', 3.254, 0.307],
  ]) {
    expectNear(curves[name].median, Math.exp(logMedian) / 100, 0.005);
    expectNear(curves[name].dispersion, dispersion, 0.01);
  }
});

test('the example is plain data, and its tables keep text as text', async () => {
  const read = (name) => readFileSync(new URL(`../../examples/seismic/${name}`, import.meta.url), 'utf8');
  const limits = JSON.parse('{ "=1+1": { "drift": 0.01 }, "__proto__": { "ductility": 3 } }');
  const study = { ...JSON.parse(read('fragility.json')), limits, bootstrap: { samples: 20 } };
  const result = await runStudy(study, { files: memoryFiles({ 'pushover.csv': read('pushover.csv') }), threads: 1 });
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  const tables = fragilityTables(result);
  expect(tables['curves.csv']).toMatch(/annual_rate\n"'=1\+1",.*\n__proto__,/);
  expect(tables['analyses.csv'].trim().split('\n')).toHaveLength(result.analyses + 1);
});

test.each([
  [{ limits: undefined }, /limits.IO: needs a `pushover`/],
  [{ limits: { a: { drift: 2 } } }, /limits.a.drift: expected a ratio/],
  [{ limits: { a: {} } }, /just one of/],
  [{ oscillator: { period: 1 } }, /oscillator.yieldAcceleration: is missing/],
  [{ fit: 'least-squares' }, /fit: unknown choice/],
  [{ fit: { method: 'maximum-likelihood', modelCov: 1 } }, /fit.modelCov: unknown field/],
  [{ levels: [0] }, /levels\[0\]/],
  [{ records: [{ accelerations: [0, 0], dt: 0.01, name: 'still' }] }, /still: is all zeros/],
  [{ hazard: { intensities: [1, 2], rates: [0.1, 0.2] } }, /rates must not rise/],
])('refuses %j', (fields, message) => expect(run(fields)).rejects.toThrow(message));
