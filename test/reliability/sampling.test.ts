import { describe, expect, it } from 'vitest';
import {
  AnalysisError,
  form,
  gumbel,
  importanceSampling,
  lognormal,
  monteCarlo,
  normal,
  normalCdf,
} from '../../src/index.js';
import { countedProbability } from '../../src/reliability/sampling/monte-carlo.js';
import { expectRelative } from '../support/expect.js';
import { engines } from '../support/outside.js';

const standard = normal({ mean: 0, sd: 1 });
const beam = {
  variables: { R: lognormal({ mean: 200, sd: 20 }), S: gumbel({ mean: 120, cov: 0.2 }), k: 1 },
  limitState: 'k*R - S',
};
const codes = ({ warnings }) => warnings.map(({ code }) => code);

describe('Monte Carlo', () => {
  it('counts the same failures on either engine, for every form of limit state', async () => {
    const forms = [
      beam.limitState,
      ({ R, S, k }) => k * R - S,
      async ({ R, S }) => R - S,
      { point: async ({ R, S }) => R - S, concurrency: 8 },
      { batch: ({ R, S }) => R.map((value, i) => value - S[i]) },
    ];
    const { failures } = await monteCarlo(beam, { samples: 20_001 });
    expect(failures).toBeGreaterThan(100);
    for (const engine of engines) {
      for (const limitState of forms) {
        expect(await monteCarlo({ ...beam, limitState }, { samples: 20_001, engine })).toMatchObject({
          failures,
          calls: 20_001,
          engine,
        });
      }
    }
  });

  it.each([{ samples: 5e6, statistics: true, keepSamples: 1000 }, { targetCov: 0.003 }])(
    'gives one result at any thread count: %j',
    async (options) => {
      const alone = await monteCarlo(beam, { ...options, threads: 1 });
      for (const threads of [2, 3]) expect(await monteCarlo(beam, { ...options, threads })).toEqual(alone);
    },
  );

  it('stops soon after its target, or says that it fell short', async () => {
    const reached = await monteCarlo(beam, { targetCov: 0.01 });
    expect(reached.cov).toBeLessThanOrEqual(0.01);
    expect(reached.cov).toBeGreaterThan(0.008);
    const short = await monteCarlo(beam, { targetCov: 0.01, samples: 5000 });
    expect([short.converged, codes(short)]).toEqual([false, ['target-not-reached']]);
  });

  it('has exact intervals, also beyond 2³² samples', () => {
    // From SciPy's beta.ppf.
    expect(countedProbability(5, 100).ci95).toEqual([expect.closeTo(0.016431879, 8), expect.closeTo(0.112834911, 8)]);
    const { ci95 } = countedProbability(5e9, 1e10);
    expect(ci95[1] - 0.5).toBeCloseTo(1.959964 * 5e-6, 9);
  });

  it('counts past 2³²', async () => {
    const result = await monteCarlo(
      { variables: { x: { type: 'uniform', min: 0, max: 1 } }, limitState: 'x - 0.9999' },
      { samples: 4.4e9 },
    );
    expect(result.calls).toBe(4.4e9);
    expect(Math.abs(result.failures - 0.9999 * 4.4e9)).toBeLessThan(4 * Math.sqrt(4.4e5));
  });

  it.each(['1e9 + 2*x', ({ x }) => 1e9 + 2 * x])(
    'describes g without losing digits to its mean',
    async (limitState) => {
      const {
        statistics: { g },
      } = await monteCarlo({ variables: { x: standard }, limitState }, { samples: 4e5, statistics: true, bins: 20 });
      expect(Math.abs(g.mean - 1e9)).toBeLessThan(0.013);
      expect(Math.abs(g.sd - 2)).toBeLessThan(0.009);
      const { edges, counts, below, above } = g.histogram;
      expect(counts.reduce((a, b) => a + b) + below + above).toBe(4e5);
      expectRelative(counts[10], 4e5 * (normalCdf((edges[11] - 1e9) / 2) - normalCdf((edges[10] - 1e9) / 2)), 0.02);
    },
  );

  it.each([1, 2])('shows the point of a NaN, or counts it as told, on %i threads', async (threads) => {
    const problem = { variables: { x: standard }, limitState: 'sqrt(x + 4.2) - 1' };
    const options = { samples: 3e6, threads };
    const error = await monteCarlo(problem, options).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(AnalysisError);
    expect(error.message).toMatch(/NaN.* at x = -\d/);
    expect(error.point.x).toBeLessThan(-4.2);
    const [failed, safe] = [
      await monteCarlo(problem, { ...options, onNaN: 'fail' }),
      await monteCarlo(problem, { ...options, onNaN: 'safe' }),
    ];
    expectRelative(failed.nanCount, 3e6 * normalCdf(-4.2), 0.6);
    expect(failed.failures - safe.failures).toBe(failed.nanCount);
    expect(codes(safe)).toContain('nan-counted');
  });

  it.each([1, 2])('reports progress, and stops when aborted, on %i threads', async (threads) => {
    const seen = [];
    await monteCarlo(beam, { samples: 3e6, threads, onProgress: (progress) => seen.push(progress) });
    expect(seen.map(({ done }) => done)).toEqual(seen.map(({ done }) => done).sort((a, b) => a - b));
    expect(seen.at(-1)).toMatchObject({ stage: 'samples', done: 3e6, total: 3e6 });
    await expect(monteCarlo(beam, { samples: 1e14, threads, signal: AbortSignal.timeout(100) })).rejects.toMatchObject({
      name: 'TimeoutError',
    });
  });
});

describe('importance sampling', () => {
  it.each([5, 30, -4])('holds the exact pf in its interval at β = %d', async (beta) => {
    const result = await importanceSampling({
      variables: { x: standard, y: standard },
      limitState: `${beta} - (x + y)/sqrt(2)`,
    });
    expect(Math.abs(result.pf - normalCdf(-beta))).toBeLessThan(4 * result.cov * result.pf);
    expect(result.beta).toBeCloseTo(beta, 1);
    expect(result.cov).toBeLessThan(0.03);
  });
});

describe('a limit state function', () => {
  it('may throw, and leaves the engine usable', async () => {
    const before = await form(beam);
    const limitState = () => {
      throw new RangeError('no mesh');
    };
    for (const method of [form, monteCarlo]) {
      await expect(method({ ...beam, limitState })).rejects.toMatchObject({
        message: expect.stringMatching(/at R = .*no mesh/),
        cause: { name: 'RangeError' },
      });
    }
    expect(await form(beam)).toEqual(before);
  });

  it.each(engines)('may start another analysis on %s', async (engine) => {
    const inner = async () => (await monteCarlo(beam, { samples: 300, seed: 9, engine })).calls;
    const nested = await monteCarlo(
      { ...beam, limitState: async ({ R, S }) => R - S + ((await inner()) - 300) },
      { samples: 600, engine },
    );
    expect(nested.failures).toBe((await monteCarlo(beam, { samples: 600, engine })).failures);
  });

  it('must return numbers', async () => {
    await expect(monteCarlo({ ...beam, limitState: ({ R, S }) => R < S })).rejects.toThrow(
      /returned false, not a number/,
    );
    await expect(monteCarlo({ ...beam, limitState: { batch: () => [1] } })).rejects.toThrow(/must return 256 values/);
  });

  it('cannot hang an aborted analysis', async () => {
    await expect(
      form({ ...beam, limitState: () => new Promise(() => {}) }, { signal: AbortSignal.timeout(20) }),
    ).rejects.toMatchObject({ name: 'TimeoutError' });
  });

  it('sees variables named constructor and __proto__', async () => {
    const variables = Object.fromEntries([
      ['constructor', normal({ mean: 5, sd: 0.6 })],
      ['__proto__', normal({ mean: 2, sd: 0.8 })],
    ]);
    const own = (object, key) => Object.getOwnPropertyDescriptor(object, key).value;
    for (const limitState of [
      'constructor - __proto__',
      (values) => own(values, 'constructor') - own(values, '__proto__'),
    ]) {
      const result = await form({ variables, limitState });
      expect(result.beta).toBeCloseTo(3, 6);
      expect(own(result.importance, '__proto__')).toBeCloseTo(0.64, 6);
    }
  });
});
