import { describe, expect, test } from 'vitest';
import { designLifeRisk, evaluate, form, monteCarlo, normalCdf, spillway, spillwayRisk } from '../../src/index.js';
import { summarizeSpillwayRisk } from '../../src/report/summaries/hydraulics.js';
import { engines } from '../support/outside.js';

const weir = { coefficient: 2, width: 10, head: 4 };
const camgazi = { spillway: { capacity: 135 }, flood: { mean: 40.2, sd: 48.6032, years: 3 } };
const codes = ({ warnings }) => warnings.map(({ code }) => code);

describe('spillway', () => {
  test.each(engines)('gives the four spillways their β on %s', async (engine) => {
    for (const [mean, sd, flow, width, head, expected] of [
      [57.744, 51.5614, 1528, 22.5, 10.5, 28.515],
      [25.8215, 16.6245, 621, 13.65, 10, 35.801],
      [40.2, 48.6032, 135, 7, 5.42, 1.9505],
      [17.6769, 18.1645, 612, 17.6, 6.7, 32.719],
    ]) {
      const model = spillway({ coefficient: flow / (width * head ** 1.5), width, head });
      const problem = { variables: { flood: { type: 'normal', mean, sd } }, model, limitState: 'capacity - flood' };
      expect((await form(problem, { engine })).beta).toBeCloseTo(expected, 3);
    }
  });

  test('scales with the open gates', async () => {
    expect((await evaluate({ model: spillway({ ...weir, gates: 4, gatesOpen: 3 }) })).outputs.capacity).toBe(120);
  });

  test.each([
    [{ gatesOpen: 1 }, /gates: is missing/],
    [{ gates: 2, gatesOpen: 3 }, /from 0 to 2, and is 3/],
    [{ head: -1 }, /head must not be negative/],
    [{ width: 0 }, /width must be positive/],
  ])('refuses %j', (change, message) =>
    expect(evaluate({ model: spillway({ ...weir, ...change }) })).rejects.toThrow(message),
  );
});

describe('spillway-risk', () => {
  test("Çamgazi's three years leave the risk wide open", async () => {
    const result = await spillwayRisk({ ...camgazi, families: ['normal'], resamples: 40_000 });
    const [{ annualRisk, beta, annualInterval, lifeRisk }] = result.risks;
    expect([annualRisk, beta]).toEqual([expect.closeTo(0.025559, 6), expect.closeTo(1.95049, 5)]);
    expect(lifeRisk).toBeCloseTo(1 - (1 - annualRisk) ** 100, 12);
    // The exact limits, from SciPy's noncentral t.
    expect(Math.abs(Math.log(annualInterval[0] / 2.953e-5))).toBeLessThan(0.2);
    expect(Math.abs(annualInterval[1] - 0.5624)).toBeLessThan(0.01);
    expect(codes(result)).toEqual(['short-record']);
  });

  test('gates that fail agree with a simulation of each gate', async () => {
    const gates = { gates: 2, gateFailureProbability: 0.2, commonFailureProbability: 0.05 };
    const flood = { mean: 60, sd: 30, years: 40 };
    const result = await spillwayRisk({ spillway: { ...weir, ...gates }, flood, families: ['gumbel'] });
    expect(result.gateStates.map(({ probability }) => probability)).toEqual(
      [0.088, 0.304, 0.608].map((p) => expect.closeTo(p, 12)),
    );
    const luck = { type: 'uniform', min: 0, max: 1 };
    const { pf, cov } = await monteCarlo(
      {
        variables: { flood: { type: 'gumbel', mean: 60, sd: 30 }, first: luck, second: luck, power: luck },
        model: spillway({ ...weir, gates: 2, gatesOpen: '(power > 0.05) * ((first > 0.2) + (second > 0.2))' }),
        limitState: 'capacity - flood',
      },
      { samples: 1e6, threads: 1 },
    );
    expect(Math.abs(result.risks[0].withGateFailures.annualRisk / pf - 1)).toBeLessThan(4 * cov);
    expect(summarizeSpillwayRisk(result)).toMatch(/Capacity 160[\s\S]*may stay shut[\s\S]*gumbel/);
  });

  test('skewed floods are far more dangerous than normal ones', async () => {
    const flood = { mean: 57.744, sd: 51.5614, skew: 1.79631, years: 25 };
    const result = await spillwayRisk({ spillway: { capacity: 1528 }, flood, resamples: 0 });
    const sigma = Math.sqrt(Math.log1p((51.5614 / 57.744) ** 2));
    const { annualRisk, annualInterval } = result.risks.find(({ family }) => family === 'lognormal');
    expect(annualRisk / normalCdf(-Math.log(1528 / 57.744) / sigma - sigma / 2)).toBeCloseTo(1, 9);
    expect([result.risks.length, annualInterval, codes(result)]).toEqual([5, null, ['family-matters']]);
  });

  test('data rank the families, and a bounded fit is pointed out', async () => {
    const data = [52, 61, 48, 70, 66, 39, 58, 73, 55, 64, 44, 68];
    const result = await spillwayRisk({
      spillway: { capacity: 200 },
      flood: { data },
      families: ['gumbel', 'gev'],
      estimator: 'l-moments',
      resamples: 200,
    });
    expect(result.risks[0]).toMatchObject({ family: 'gev', annualRisk: 0, beta: null, returnPeriod: null });
    expect(codes(result)).toContain('bounded-floods');
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  });

  test.each([
    [{ spillway: { width: 7, head: 5 } }, /spillway.coefficient: is missing/],
    [{ spillway: { capacity: 135, head: 5 } }, /spillway.head: cannot be given with capacity/],
    [{ spillway: { capacity: 135, gateFailureProbability: 0.1 } }, /spillway.gates: is missing/],
    [{ flood: { mean: 40, sd: 48 } }, /flood.years: is missing/],
    [{ flood: { mean: 40, sd: 48, years: 2 } }, /flood.years: expected at least 3/],
    [{ flood: { data: [1, 2, 4], mean: 2 } }, /cannot be given with data/],
    [{ estimator: 'l-moments' }, /needs flood.data/],
    [{ families: ['gev'] }, /gev: it needs the skew/],
  ])('refuses %j', (change, message) => expect(spillwayRisk({ ...camgazi, ...change })).rejects.toThrow(message));
});

test('design-life risk keeps tiny risks', () => {
  expect([designLifeRisk(0, 50), designLifeRisk(1, 50), designLifeRisk(0.5, 2)]).toEqual([0, 1, 0.75]);
  expect(designLifeRisk(1e-20, 100) / 1e-18).toBeCloseTo(1, 12);
  expect(() => designLifeRisk(2, 1)).toThrow(/annualRisk/);
});

test('a recorded flood above the capacity is pointed out', async () => {
  const study = { flood: { data: [40, 20, 140, 30, 55] }, families: ['gumbel'], resamples: 0 };
  const result = await spillwayRisk({ ...study, spillway: { capacity: 135 } });
  expect(codes(result)).toContain('capacity-exceeded');
  expect(result.flood.observed.map(({ value }) => value)).toEqual([20, 30, 40, 55, 140]);
  expect(codes(await spillwayRisk({ ...study, spillway: { capacity: 145 } }))).not.toContain('capacity-exceeded');
});
