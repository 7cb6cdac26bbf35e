import { describe, expect, test } from 'vitest';
import { createDistribution } from '../../src/probability/distribution.js';
import { form, sorm } from '../../src/reliability/index.js';
import { standard } from '../methods/support.js';

const beam = {
  variables: { R: { type: 'normal', mean: 200, sd: 30 }, S: { type: 'normal', mean: 100, sd: 40 } },
  limitState: 'R - S',
} as const;

describe('sensitivities', () => {
  test.each([form, sorm])('of R − S are the closed form, for no further calls', async (method) => {
    const { sensitivity, calls } = await method(beam, { sensitivity: true });
    expect(sensitivity?.R).toMatchObject({ mean: expect.closeTo(1 / 50, 8), sd: expect.closeTo((-2 * 30) / 2500, 8) });
    expect(sensitivity?.S).toMatchObject({ mean: expect.closeTo(-1 / 50, 8), sd: expect.closeTo((-2 * 40) / 2500, 8) });
    const plain = await method(beam);
    expect([plain.calls, 'sensitivity' in plain]).toEqual([calls, false]);
  });

  const problemWith = (S, pearson) => ({
    variables: { R: { type: 'lognormal' as const, mean: 16, cov: 0.25 }, S },
    correlation: [['R', 'S', pearson]],
    limitState: 'R - S',
  });
  const specs = [
    { type: 'normal', mean: 8, sd: 2, truncate: [5, 11] },
    { type: 'lognormal', mean: 8, cov: 0.4 },
    { type: 'lognormal', mu: 2, sigma: 0.3, truncate: [null, 14] },
    { type: 'gumbel', location: 7, scale: 1.5, truncate: [6, null] },
    { type: 'gamma', shape: 9, rate: 1.2 },
    { type: 'weibull', shape: 2, scale: 5, location: 3 },
    { type: 'uniform', min: 4, max: 10 },
    { type: 'exponential', rate: 0.5, location: 4 },
    { type: 'gev', location: 7, scale: 1, shape: 0.1 },
    { type: 'beta', alpha: 2, beta: 3, min: 2, max: 15 },
    { type: 'triangular', min: 3, mode: 6, max: 12 },
    { type: 'pearson3', mean: 8, sd: 2, skew: 0.7 },
    { type: 'log-pearson3', logMean: 0.9, logSd: 0.1, logSkew: -0.3 },
  ];

  test.each(specs)('of %j agree with running FORM again, under correlation', async (spec) => {
    const betaOf = async (S) => (await form(problemWith(S, -0.4), { tolerance: 1e-8, check: false })).beta;
    const { S } = (await form(problemWith(spec, -0.4), { sensitivity: true, check: false })).sensitivity ?? {};
    const moment = (varied, name) => createDistribution({ ...varied, truncate: undefined })[name];
    for (const [name, slope] of Object.entries(S.parameters)) {
      const [after, before] = [1e-4, -1e-4].map((step) => ({ ...spec, [name]: spec[name] + step }));
      const expected = ((await betaOf(after)) - (await betaOf(before))) / 2e-4;
      expect(slope).toBeCloseTo(expected, 4);
      // Where the two moments fix the distribution, the chain rule ties all the derivatives together.
      const held = {
        weibull: /location/,
        beta: /min|max/,
        gev: /shape/,
        pearson3: /skew/,
        triangular: /./,
        'log-pearson3': /./,
      };
      if (held[spec.type]?.test(name)) continue;
      const [mean, sd] = ['mean', 'sd'].map((one) => (moment(after, one) - moment(before, one)) / 2e-4);
      expect((S.mean as number) * mean + (S.sd as number) * sd).toBeCloseTo(expected, 4);
    }
    expect(Object.keys(S.parameters).length).toBeGreaterThan(1);
  });

  test('are null by moments that do not exist', async () => {
    const variables = { S: { type: 'gev', location: 0, scale: 1, shape: 0.6 } } as const;
    const { sensitivity } = await form({ variables, limitState: '50 - S' }, { sensitivity: true });
    expect(sensitivity?.S).toMatchObject({ mean: null, sd: null, parameters: { location: expect.any(Number) } });
  });

  test('belong to each component of a system, and to each of several design points', async () => {
    const system = await form(
      { variables: standard(2), limitStates: { a: '3 - x1', b: '2 + x2' } },
      { sensitivity: true },
    );
    expect(system.sensitivity).toBeUndefined();
    expect(system.components?.a.sensitivity?.x1.sd).toBeCloseTo(-3, 6);
    expect(system.components?.b.sensitivity?.x2.mean).toBeCloseTo(1, 6);
    const both = await form(
      { variables: standard(2), limitState: 'min(3 - x1, 3.2 + x1)' },
      { sensitivity: true, designPoints: 4 },
    );
    expect(both.designPoints).toMatchObject(
      [-1, 1].map((mean) => ({ sensitivity: { x1: { mean: expect.closeTo(mean, 6) } } })),
    );
  });
});

describe('partial factors', () => {
  // The design point is R = S = 200 − 2·0.6·30 = 164.
  test('are against the means, or the quantiles given', async () => {
    const { partialFactors } = await form(beam, { partialFactors: { R: 0.05 } });
    expect(partialFactors).toMatchObject({
      R: {
        role: 'resistance',
        design: expect.closeTo(164, 5),
        factor: expect.closeTo((200 - 1.6448536 * 30) / 164, 5),
      },
      S: { role: 'load', characteristic: 100, factor: expect.closeTo(1.64, 5) },
    });
  });

  test('take a negative load by its size, and have none about a zero mean', async () => {
    const variables = { ...standard(1), N: { type: 'normal', mean: -100, sd: 10 } } as const;
    const { partialFactors } = await form({ variables, limitState: '150 + N - 10*x1' }, { partialFactors: true });
    expect(partialFactors).toMatchObject({
      N: { role: 'load', factor: expect.closeTo(1.25, 5) },
      x1: { factor: null },
    });
  });

  test('refuse an unknown name', async () => {
    await expect(form(beam, { partialFactors: { r: 0.05 } })).rejects.toThrow(
      /partialFactors.r: is not a random variable/,
    );
  });
});
