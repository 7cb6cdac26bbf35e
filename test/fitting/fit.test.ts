import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { memoryFiles } from '../../src/base/files.js';
import { FAMILY_NAMES } from '../../src/fitting/families.js';
import { createDistribution, fit, form } from '../../src/index.js';
import { runStudy } from '../../src/node/index.js';
import { createRandom } from '../../src/probability/random.js';
import { summarizeFit } from '../../src/report/summaries/fitting.js';
import { shared, withoutShared } from '../support/outside.js';

const data = [
  41.2, 88.5, 23.9, 57.1, 132.4, 35.6, 49.8, 19.3, 74.2, 61.5, 28.7, 203.1, 45.3, 38.9, 96.7, 52.4, 31.8, 67.9, 112.6,
  26.4, 43.7, 81.3, 58.8, 36.2, 149.5,
];
const fitOne = async (family, options = {}) => (await fit({ data, families: [family], ...options })).fits[0];
const evenSample = (spec, count) => {
  const distribution = createDistribution(spec);
  return Array.from({ length: count }, (_, i) => distribution.quantile((i + 0.5) / count));
};

function expectParameters(found, expected, tolerance) {
  for (const [name, value] of Object.entries(expected)) {
    if (name !== 'type') expect(Math.abs(found[name] - value), name).toBeLessThanOrEqual(tolerance * Math.abs(value));
  }
}

// From SciPy: `fit`, with a tight tolerance, and `kstest`.
test.each([
  ['lognormal', { mu: Math.log(55.40852036), sigma: 0.58527562 }, 0.0746357],
  ['gumbel', { location: 48.22573846, scale: 27.63639615 }, 0.1109917],
  ['gumbel-min', { location: 90.63692542, scale: 55.81926985 }, 0.2431532],
  ['gev', { location: 43.30465406, scale: 22.23420712, shape: 0.37089348 }, 0.0463042],
  ['gamma', { shape: 2.94888129, scale: 22.47360729 }, 0.1121694],
  ['weibull', { shape: 1.67764083, scale: 74.88396923 }, 0.1273927],
  ['log-pearson3', { logMean: 1.74357655, logSd: 0.25736838, logSkew: 0.59086432 }, 0.0402274],
  ['beta', { alpha: 2.09631749, beta: 7.17605825 }, 0.1426285],
])("%s by maximum likelihood is SciPy's", async (family, parameters, gap) => {
  const { distribution, kolmogorovSmirnov } = await fitOne(family, { bounds: [0, 300] });
  expectParameters(distribution, parameters, 1e-6);
  expect(kolmogorovSmirnov).toBeCloseTo(gap, 6);
});

test('statistics and ranking', async () => {
  const result = await fit({ data, returnPeriods: [100], resamples: 100 });
  expect(result.sample).toMatchObject({
    count: 25,
    sd: expect.closeTo(44.191595, 5),
    skew: expect.closeTo(1.632749, 5),
    median: 52.4,
  });
  const gumbel = result.fits.find(({ family }) => family === 'gumbel');
  expect([gumbel.aic, gumbel.andersonDarling]).toEqual([
    expect.closeTo(4 + 2 * 124.303064, 5),
    expect.closeTo(0.461784, 5),
  ]);
  expect(result.fits.map(({ family }) => family).slice(0, 3)).toEqual(['lognormal', 'log-pearson3', 'gev']);
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  expect(summarizeFit(result)).toMatch(/lognormal\s+248.90[\s\S]*T = 100[\s\S]*Ruled out\s+pearson3/);
});

describe.each(['maximum-likelihood', 'l-moments', 'moments'])('%s', (estimator) => {
  test.each([
    { type: 'normal', mean: -5, sd: 2 },
    { type: 'lognormal', mu: 1, sigma: 0.4 },
    { type: 'gumbel', location: 1e6, scale: 3 },
    { type: 'gumbel-min', location: 10, scale: 3 },
    { type: 'gev', location: 10, scale: 3, shape: 0.1 },
    { type: 'gev', location: 10, scale: 3, shape: -0.3 },
    { type: 'gamma', shape: 0.7, scale: 1e-6 },
    { type: 'weibull', shape: 1.8, scale: 30 },
    { type: 'exponential', rate: 4 },
    { type: 'pearson3', mean: 3, sd: 2, skew: -0.8 },
    { type: 'log-pearson3', logMean: 2, logSd: 0.3, logSkew: 0.5 },
    { type: 'beta', alpha: 2, beta: 5 },
  ])('recovers %j', async (spec) => {
    const { distribution } = await fitOne(spec.type, { data: evenSample(spec, 10_000), estimator });
    expectParameters(distribution, spec, estimator === 'moments' ? 0.05 : 0.005);
  });

  test('any data give finite fits or a reason, in any order', async () => {
    const values = fc.array(
      fc.oneof(fc.integer({ min: -5, max: 40 }), fc.double({ min: 1e-3, max: 1e6, noNaN: true })),
      { minLength: 3, maxLength: 12 },
    );
    const property = fc.asyncProperty(values, async (sample) => {
      fc.pre(Math.max(...sample) - Math.min(...sample) > 1e-6);
      const input = { families: FAMILY_NAMES, estimator, returnPeriods: [50], confidence: 0.8, resamples: 20 };
      const result = await fit({ ...input, data: sample });
      expect(result.fits.length + result.excluded.length).toBe(FAMILY_NAMES.length);
      expect(JSON.parse(JSON.stringify(result))).toEqual(result);
      expect((await fit({ ...input, data: sample.toReversed() })).fits).toEqual(result.fits);
    });
    await fc.assert(property, { seed: 1, numRuns: 20 });
  });
});

test('symmetric data give a Pearson III with no skew', async () => {
  const { distribution } = await fitOne('pearson3', { data: evenSample({ type: 'normal', mean: 3, sd: 1 }, 50) });
  expect([distribution.mean, distribution.skew]).toEqual([expect.closeTo(3, 9), expect.closeTo(0, 4)]);
});

test.each([
  [{ type: 'gumbel', location: 100, scale: 30 }, 5, 'maximum-likelihood'],
  [{ type: 'gev', location: 100, scale: 30, shape: 0.15 }, 25, 'l-moments'],
])('intervals cover the true level of %j as often as they say, from %d values', async (spec, count, estimator) => {
  const [truth, random] = [createDistribution(spec), createRandom(7)];
  let [under, over, records] = [0, 0, 0];
  for (let seed = 0; seed < 300; seed++) {
    const sample = Array.from({ length: count }, () => truth.quantile(random.uniform()));
    const options = { data: sample, estimator, returnPeriods: [100], confidence: 0.8, resamples: 49, seed };
    const { fits } = await fit({ ...options, families: [spec.type, 'exponential'] });
    const [low, high] = fits.find(({ family }) => family === spec.type)?.returnLevels[0].interval ?? [];
    if (low === undefined) continue;
    if (truth.isf(0.01) < low) under++;
    if (truth.isf(0.01) > high) over++;
    records++;
  }
  // Three standard errors of a tenth.
  for (const misses of [under, over]) expect(Math.abs(misses / records - 0.1)).toBeLessThan(0.052);
});

test.skipIf(withoutShared)('Port Pirie, beside Coles (2001)', async () => {
  const study = { kind: 'fit', data: shared('data/maxima/port-pirie.csv'), families: ['gev'], returnPeriods: [100] };
  const [{ distribution, returnLevels }] = (await runStudy(study)).fits;
  expectParameters(distribution, { location: 3.8747, scale: 0.198, shape: -0.0501 }, 1e-3);
  expect(returnLevels[0].value).toBeCloseTo(4.688, 3);
});

test('a fitted distribution is a variable', async () => {
  const { distribution, returnLevels } = await fitOne('gev', { returnPeriods: [200], resamples: 0 });
  const { pf } = await form({ variables: { flood: distribution }, limitState: `${returnLevels[0].value} - flood` });
  expect(pf).toBeCloseTo(1 / 200, 7);
});

describe('bad input', () => {
  test.each([
    [{ data: [1, 2, null] }, /too few values: a fit needs at least 3, found 2 and 1 missing/],
    [{ data: [4, 4, 4, 4] }, /constant/],
    [{ data: [1, Number.NaN, 3] }, /data\[1\]/],
    [{ data: [1e200, 2e200, 4e200] }, /change their unit/],
    [{ data: [-1, 2, 3], families: ['lognormal'] }, /No family fits. lognormal: it needs values above 0/],
    [{ data, families: ['gumble'] }, /did you mean "gumbel"/],
    [{ data, returnPeriods: [1] }, /expected more than 1/],
    [{ data, returnPeriods: [10], resamples: 5 }, /at least 80/],
  ])('%#', (input, message) => expect(fit(input)).rejects.toThrow(message));

  test('a value outside a support rules out that family only', async () => {
    const { fits, excluded } = await fit({ data: [0, ...data], families: ['normal', 'lognormal', 'exponential'] });
    expect([fits.length, excluded]).toEqual([
      2,
      [{ family: 'lognormal', reason: 'it needs values above 0, and the data hold 0' }],
    ]);
    const bounded = await fit({ data, families: ['normal', 'pearson3'], estimator: 'l-moments' });
    expect(bounded.excluded[0].reason).toMatch(/lower bound, 22.02\d*, rules out the observed 19.3/);
  });

  const fromFile = (text, options = {}) =>
    fit({ data: 'a.csv', families: ['normal'], ...options }, { files: memoryFiles({ 'a.csv': text }) });

  test('gaps and totals in a file are counted and reported', async () => {
    const text = 'Year;Flow\n1;3,5\n2;\n3;4,5\n4;-999\n5;7\nTotal;15\n';
    const { sample, warnings } = await fromFile(text, { missingValue: -999 });
    expect(sample).toMatchObject({ count: 3, missing: 2, mean: 5 });
    expect(warnings.map(({ message }) => message).join()).toMatch(
      /2 missing of 5 values \(lines 3, 5\).*left out line 7/,
    );
    expect((await fromFile(text)).warnings.map(({ code }) => code)).toContain('suspect-value');
    expect((await fromFile('Flow\n1\n\n2\n4\n')).warnings[0].code).toBe('missing-values');
  });

  test('one of several columns must be chosen', () =>
    expect(fromFile('Year,Flow,Level\n1,2,3\n2,3,5\n3,5,4')).rejects.toThrow(
      /set `column` to one of "Year", "Flow", "Level"/,
    ));
});

describe('files that could pass for other data', () => {
  const fitFile = (text, options = {}) =>
    fit({ data: 'q.csv', families: ['normal'], ...options }, { files: memoryFiles({ 'q.csv': text }) });

  test.each([
    ['statistics in any language', 'Jahr;Q\n1990;10\n1991;20\n1992;60\nMittelwert;30\nStreuung;26,5'],
    ['row numbers with no name', ',Year,Q\n0,1990,10\n1,1991,20\n2,1992,60'],
  ])('%s', async (_, text) => expect((await fitFile(text)).sample).toMatchObject({ count: 3, mean: 30 }));

  test.each([
    ['Year,Peak flow\n1990,\n1991,\n1992,\n', /found 0 and 3 missing/],
    ['Year,Q\n1990,10 m3\n1991,20 m3\n1992,60 m3', /line 2, column "Q"/],
    ['Year,Q,Note\n1990,n/a,dry\n1991,n/a,dry\n1992,n/a,dry', /only in what looks like a year/],
  ])('never fits the years of %j', (text, message) => expect(fitFile(text)).rejects.toThrow(message));

  test('a blank among spaces does not take its neighbour', () =>
    expect(fitFile('Year Q H\n1990 10 1.5\n1991    1.6\n1992 60 1.7\n1993 20 1.2', { column: 'Q' })).rejects.toThrow(
      /line 3: has 2 of 3 cells/,
    ));
});

test('a tiny spread rules out gamma at once', async () => {
  const { fits, excluded } = await fit({
    data: [1, 2, 4, 3, 9, 2.5].map((value) => 1e9 + value),
    returnPeriods: [100],
    resamples: 100,
  });
  expect(excluded).toContainEqual({ family: 'gamma', reason: expect.stringMatching(/vary too little/) });
  expect(fits.find(({ family }) => family === 'normal').distribution.mean - 1e9).toBeCloseTo(21.5 / 6, 5);
});
