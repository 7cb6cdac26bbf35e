import { describe, expect, it } from 'vitest';
import { AnalysisError } from '../../src/base/errors.js';
import { auto } from '../../src/reliability/index.js';
import { runStudy } from '../../src/study/run-study.js';
import { hardProblems } from './problems.mjs';
import { codes, expectWithin, standard, tail } from './support.js';

const once = { threads: 1 };
const twoSided = { variables: standard(3), limitState: '4 - abs(x1 + x2)/sqrt(2)' };

describe('auto, where calls are cheap', () => {
  // bench/auto-coverage.mjs --hard runs the largest ones too.
  const small = hardProblems.filter(({ problem }) => Object.keys(problem.variables).length <= 60);
  it.each(small)('$name', async ({ problem, pf }) => {
    const result = await auto(problem, once);
    expect(result).toMatchObject({ converged: true, warnings: [] });
    expect(result.cov).toBeLessThanOrEqual(0.05);
    expectWithin(result.pf, pf, 3.5 * (result.cov ?? 0) + 1e-7);
  });

  it.each([8, 13])('loses none of a hundred regions in tuning, with seed %i', async (seed) => {
    const { problem, pf } = hardProblems.find(({ name }) => name === 'any of 100 variables');
    const result = await auto(problem, { ...once, seed });
    expectWithin(result.pf, pf, 3 * result.cov);
  });

  it('is the default of a study, counts where it can, and says so', async () => {
    const result = await runStudy({ variables: standard(2), limitState: '3 - x1*x2' });
    expect(result).toMatchObject({
      method: 'auto',
      strategy: 'monte-carlo',
      steps: [expect.stringMatching(/Monte Carlo/)],
    });
    expect(result).toMatchObject({ designPoints: [0, 1].map(() => ({ beta: expect.closeTo(Math.sqrt(6), 4) })) });
  });

  it('repeats exactly, at any thread count, and agrees across engines', async () => {
    const problem = { variables: standard(2), limitState: '5.5 - abs(x1)' };
    const result = await auto(problem, { ...once, maxCalls: 1e6, seed: 4 });
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
    expect(await auto(problem, { threads: 2, maxCalls: 1e6, seed: 4 })).toEqual(result);
    expectWithin((await auto(problem, { engine: 'js', maxCalls: 1e6, seed: 4 })).pf, result.pf, 1e-6);
  });

  it('gives β when failure is all but certain, and none when it is certain', async () => {
    expect((await auto({ variables: standard(2), limitState: '-6 - x1' })).beta).toBeCloseTo(-6, 1);
    const certain = await auto({ variables: standard(1), limitState: 'x1 - 5000' });
    expect(certain).toMatchObject({ pf: 1, beta: null, converged: true });
  });

  it('gives only a bound for what cannot fail', async () => {
    const result = await auto({ variables: standard(2), limitState: '1 + exp(x1)' }, { maxCalls: 1e6 });
    expect(result).toMatchObject({ pf: 0, beta: null, converged: false });
    expect(result.ci95[1]).toBeGreaterThan(3e-6);
    expect(codes(result)).toContain('no-failures');
  });

  it('finds by counting a small region that nothing leads to', async () => {
    const limitState = 'if(abs(x1 - 1) < 5e-6, -1, 7 - x2)';
    const result = await auto({ variables: standard(2), limitState }, { ...once, targetCov: 0.2 });
    expectWithin(result.pf, tail(1 - 5e-6) - tail(1 + 5e-6), 0.6);
  });

  it('reports a NaN that matters, and passes over one that does not', async () => {
    const near = { variables: standard(1), limitState: 'sqrt(10 + 2*x1) - 0.3' };
    await expect(auto(near)).rejects.toThrow(AnalysisError);
    expectWithin((await auto(near, { onNaN: 'fail' })).pf, tail(4.955), 0.06);
    expectWithin((await auto({ variables: standard(1), limitState: 'sqrt(8 + x1) - sqrt(3)' })).pf, tail(5), 0.06);
  });

  it('survives a function that throws where the variables never go', async () => {
    const limitState = ({ x1, x2 }) => {
      if (x2 > 8) throw new RangeError('out of range');
      return 5 - Math.abs(x1);
    };
    expectWithin((await auto({ variables: standard(2), limitState })).pf, 2 * tail(5), 0.06);
  });

  it.each(['series', 'parallel'] as const)('gives each limit state of a %s system its pf', async (system) => {
    const result = await auto({ variables: standard(2), limitStates: { a: '2 - x1', b: '5.5 - x2' }, system }, once);
    expectWithin(result.pf, system === 'series' ? tail(2) : tail(2) * tail(5.5), 0.15);
    expectWithin(result.components?.a.pf, tail(2), 0.15);
    expectWithin(result.components?.b.pf, tail(5.5), 0.15);
  });
});

describe('the budget of auto', () => {
  it.each([10, 150, 5000, 30_000])('keeps to %i calls', async (maxCalls) => {
    let calls = 0;
    const limitState = ({ x1, x2 }) => {
      calls++;
      return 4 - Math.abs(x1 + x2) / Math.SQRT2;
    };
    const result = await auto({ variables: standard(3), limitState }, { maxCalls });
    expect(result.calls).toBe(calls);
    expect(calls).toBeLessThanOrEqual(maxCalls);
    if (maxCalls < 100) expect(result.converged).toBe(false);
    else expectWithin(result.pf, 2 * tail(4), 0.15);
  });

  it('says when it ran out first', async () => {
    const result = await auto(twoSided, { maxCalls: 20_000, targetCov: 0.002 });
    expect(result.converged).toBe(false);
    expect(codes(result)).toEqual(['target-not-reached']);
    expect(result.steps.at(-1)).toMatch(/budget ran out/);
    expectWithin(result.pf, 2 * tail(4), 0.1);
  });

  it('turns seconds into calls, and learns a costly limit state', async () => {
    const limitState = { point: ({ x1, x2 }) => 3.5 - 0.6 * x1 - 0.8 * x2, secondsPerCall: 60 };
    const result = await auto({ variables: standard(2), limitState }, { maxSeconds: 3600 });
    expect(result).toMatchObject({ strategy: 'active-learning', converged: true });
    expect(result.calls).toBeLessThanOrEqual(60);
    expectWithin(result.pf, tail(3.5), 0.1);
  });

  it('samples a costly limit state that is a step, or has very many variables', async () => {
    const step = { point: ({ x1, x2 }) => (x1 + x2 > 4.5 ? 0 : 1), secondsPerCall: 0.01 };
    const stepped = await auto({ variables: standard(2), limitState: step });
    expect(stepped.strategy).toBe('importance-sampling');
    expectWithin(stepped.pf, tail(4.5 / Math.SQRT2), 0.2);
    const point = (x) => 4 - Object.values<number>(x).reduce((a, b) => a + b) / 11;
    expectWithin(
      (await auto({ variables: standard(121), limitState: { point, secondsPerCall: 0.02 } })).pf,
      tail(4),
      0.2,
    );
  });

  it('stops by the clock when calls are far slower than reckoned, and says so', async () => {
    const limitState = ({ x1 }) => {
      for (const end = performance.now() + 1; performance.now() < end; );
      return 3 - x1;
    };
    const result = await auto({ variables: standard(1), limitState }, { maxSeconds: 0.1 });
    expect(result.converged).toBe(false);
    expect(codes(result)).toContain('time-limit');
  });
});
