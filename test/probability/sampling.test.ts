import jstat from 'jstat';
import { describe, expect, it } from 'vitest';
import { createDistribution, monteCarlo } from '../../src/index.js';
import { Marginal } from '../../src/probability/distribution.js';
import { natafFactor } from '../../src/probability/nataf.js';
import { createRandom } from '../../src/probability/random.js';
import { engines } from '../support/outside.js';
import reference from './reference.json' with { type: 'json' };

/** The p-value of Pearson's test, for counts of samples below each of some rising quantiles. */
function chiSquare(below, levels, samples) {
  const [counts, shares] = [
    [0, ...below, samples],
    [0, ...levels, 1],
  ];
  const cells = counts.slice(1).map((count, i) => [count - counts[i], samples * (shares[i + 1] - shares[i])]);
  return (
    1 -
    jstat.chisquare.cdf(
      cells.reduce((sum, [seen, due]) => sum + (seen - due) ** 2 / due, 0),
      cells.length - 1,
    )
  );
}

async function pValue(problem, levels, samples) {
  const distribution = createDistribution(problem.variables.x);
  const limitStates = Object.fromEntries(levels.map((p, i) => [`q${i}`, `x - ${distribution.quantile(p)}`]));
  const { components } = await monteCarlo({ ...problem, limitStates }, { samples, seed: 3, threads: 1 });
  return chiSquare(
    levels.map((_, i) => Math.round(components[`q${i}`].pf * samples)),
    levels,
    samples,
  );
}

const withTails = (tails) => [
  ...tails,
  0.03,
  0.1,
  0.2,
  0.35,
  0.5,
  0.65,
  0.8,
  0.9,
  0.97,
  ...tails.map((p) => 1 - p).reverse(),
];

describe.each(reference.map(({ spec }) => [JSON.stringify(spec), spec]))('draws of %s', (_, x) => {
  it('follow the distribution, tails included', async () => {
    const samples = x.type === 'gamma' && x.truncate ? 3e5 : 2e6;
    expect(await pValue({ variables: { x } }, withTails([20 / samples, 1e-3, 1e-2]), samples)).toBeGreaterThan(1e-4);
  });

  it('are the same on both engines, directly and through normal space', async () => {
    const variables = { x, y: x, z: { type: 'normal', mean: 0, sd: 1 } };
    const problem = { variables, correlation: [['y', 'z', 0.2]], limitState: 'z' };
    const [wasm, js] = await Promise.all(
      engines.map((engine) =>
        monteCarlo(problem, { samples: 3000, engine, statistics: ['x', 'y'], keepSamples: 3000 }),
      ),
    );
    for (const name of ['x', 'y']) {
      const gaps = wasm.statistics[name].samples.map((value, i) => Math.abs(value - js.statistics[name].samples[i]));
      expect(gaps).toHaveLength(3000);
      expect(Math.max(...gaps)).toBeLessThan(1e-11 * js.statistics[name].sd);
    }
  });
});

// Each ziggurat's tail starts near 3e-5 to 1e-4, and its wedges are 0.5% of the draws.
it.each([
  { type: 'normal', mean: 0, sd: 1 },
  { type: 'exponential', rate: 1 },
  { type: 'gumbel', location: 0, scale: 1 },
])('the $type ziggurat holds out to 3e-7', async (x) => {
  expect(await pValue({ variables: { x } }, withTails([3e-7, 3e-6, 2e-5, 5e-5, 2e-4, 2e-3]), 1e8)).toBeGreaterThan(
    1e-4,
  );
});

it('gives seeds streams that scatter as independent ones do', async () => {
  const problem = {
    variables: { x: { type: 'normal', mean: 0, sd: 1 }, y: { type: 'normal', mean: 0, sd: 1 } },
    limitState: 'x*y',
  };
  let statistic = 0;
  for (let seed = 0; seed < 60; seed++)
    statistic += 4 * 2e5 * ((await monteCarlo(problem, { samples: 2e5, seed })).pf - 0.5) ** 2;
  expect(jstat.chisquare.cdf(statistic, 60)).toBeGreaterThan(1e-3);
  expect(jstat.chisquare.cdf(statistic, 60)).toBeLessThan(1 - 1e-3);
});

it('draws single numbers from the normal distribution', () => {
  const random = createRandom(5);
  const values = Array.from({ length: 1e5 }, random.normal);
  const levels = withTails([1e-3]);
  const below = levels.map((p) => jstat.normal.inv(p, 0, 1)).map((x) => values.filter((value) => value < x).length);
  expect(chiSquare(below, levels, 1e5)).toBeGreaterThan(1e-4);
});

describe('Nataf', () => {
  const coefficient = (a, b, rho) =>
    natafFactor(
      ['a', 'b'],
      [a, b].map((spec) => new Marginal(spec, '')),
      [['a', 'b', rho]],
    )[1][0];

  it('matches the closed forms for lognormal and uniform pairs', () => {
    const [a, b] = [0.4, 1.5].map((cov) => ({ type: 'lognormal', mean: 1, cov }));
    const exact = (rho) => Math.log1p(rho * 0.4 * 1.5) / Math.sqrt(Math.log1p(0.16) * Math.log1p(2.25));
    for (const rho of [-0.5, 0.3, 0.85]) expect(coefficient(a, b, rho)).toBeCloseTo(exact(rho), 10);
    const flat = { type: 'uniform', min: 0, max: 1 };
    expect(coefficient(flat, flat, 0.7)).toBeCloseTo(2 * Math.sin((Math.PI * 0.7) / 6), 10);
  });

  it("gives samples the stated Pearson's coefficient", async () => {
    const variables = { a: { type: 'gumbel', mean: 0, sd: 1 }, b: { type: 'exponential', rate: 1 } };
    const { statistics } = await monteCarlo(
      { variables, correlation: [['a', 'b', -0.6]], limitState: 'a*b' },
      { samples: 4e6, statistics: true },
    );
    expect(Math.abs(statistics.g.mean + 0.6)).toBeLessThan((4 * statistics.g.sd) / 2000);
  });

  it('names the pair, and its reach, when it is out of reach', () => {
    const skewed = { type: 'exponential', rate: 1 };
    // The least is 1 − π²/6.
    expect(() => coefficient(skewed, skewed, -0.7)).toThrow(/correlation\[0\]: .*a and b cannot reach .* -0.6449 to 1/);
  });
});
