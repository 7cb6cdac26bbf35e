import { expect, it } from 'vitest';
import { subset } from '../../src/reliability/index.js';
import { codes, expectWithin, standard, tail } from './support.js';

const plane = { variables: standard(2), limitState: '4 - 0.6*x1 - 0.8*x2' };

it('states a c.o.v. as large as its scatter, and an interval that holds', async () => {
  const results = [];
  for (let seed = 1; seed <= 100; seed++)
    results.push(await subset(plane, { seed, samplesPerLevel: 2000, check: false }));
  const scatter = Math.hypot(...results.map(({ pf }) => pf / tail(4) - 1));
  expectWithin(Math.hypot(...results.map(({ cov }) => cov ?? 0)), scatter, 0.2);
  expect(results.filter(({ ci95: [low, high] }) => low <= tail(4) && tail(4) <= high).length).toBeGreaterThanOrEqual(
    90,
  );
});

it('lists its levels, and gives the same on both engines', async () => {
  const result = await subset(plane, { check: false });
  expect(result.levels.map(({ threshold }) => threshold > 0)).toEqual([true, true, true, true, false]);
  expect(result.levels[1].threshold).toBeCloseTo(4 - 2.326, 1);
  expectWithin((await subset(plane, { check: false, engine: 'js' })).pf, result.pf, 1e-9);
});

it('warns when the slope of g leads away from the region that matters', async () => {
  const result = await subset({ variables: standard(2), limitState: 'min(1 - x1/7, 30*(5.2 - x2))' });
  expect(codes(result)).toContain('check-disagrees');
  expectWithin(result.check?.pf, tail(5.2), 0.3);
});

it('warns when a few samples are the ancestors of all', async () => {
  expect(codes(await subset(plane, { samplesPerLevel: 100, check: false }))).toContain('few-ancestors');
});

it('crosses plateaus, and says when g is flat or never fails', async () => {
  const stairs = '3.5 - (x1 > 0.3) - (x1 > 2) - (x1 > 3) - (x1 > 3.8)';
  expectWithin((await subset({ variables: standard(1), limitState: stairs })).pf, tail(3.8), 0.4);
  for (const limitState of ['0.5 - (x1 > 6)', '1 + exp(x1)']) {
    const result = await subset({ variables: standard(1), limitState }, { samplesPerLevel: 1000, check: false });
    expect(result).toMatchObject({ pf: 0, beta: null, converged: false });
    expect(codes(result)).toEqual(['not-converged', 'no-failures']);
  }
});

it('is a plain count when failure is common', async () => {
  const result = await subset({ variables: standard(1), limitState: 'x1 - 5000' });
  expect(result).toMatchObject({ pf: 1, calls: 10_000, checkCalls: 0, converged: true });
});

it('gives the limit states of a system from the same samples', async () => {
  const { components } = await subset({
    variables: standard(2),
    limitStates: { a: '1 - x1', b: '3 - x2' },
    system: 'parallel',
  });
  expectWithin(components?.a.pf, tail(1), 0.08);
  expectWithin(components?.b.pf, tail(3), 0.6);
});

it('shows the point of a NaN, and refuses more samples than memory holds', async () => {
  await expect(subset({ variables: standard(1), limitState: 'sqrt(x1 + 4)' })).rejects.toThrow(/NaN.*x1 = -4/);
  await expect(subset({ ...plane, variables: standard(50) }, { samplesPerLevel: 1e7 })).rejects.toThrow(
    /samplesPerLevel.*limit/,
  );
});

it('says how many points had no value', async () => {
  const problem = { variables: standard(2), limitState: 'if(x2 > 0, sqrt(-1), 1 - x1)' };
  const result = await subset(problem, { onNaN: 'safe', levelProbability: 0.05 });
  expect(codes(result)).toContain('nan-counted');
  expectWithin(result.nanCount, result.calls / 2, 0.05);
});
