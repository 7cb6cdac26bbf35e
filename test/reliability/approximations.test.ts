import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  form,
  fosm,
  gumbel,
  improvedResponseSurface,
  lognormal,
  normal,
  normalCdf,
  responseSurface,
  sorm,
  uniform,
} from '../../src/index.js';
import { expectRelative } from '../support/expect.js';

const standard = normal({ mean: 0, sd: 1 });
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const range = (min, max) => fc.double({ min, max, noNaN: true });

describe('FORM', () => {
  it('is exact for two correlated lognormals, in any units, as a formula or a function', async () => {
    const inputs = fc.tuple(
      range(0.3, 8),
      range(0.05, 0.6),
      range(0.05, 0.6),
      range(-0.6, 0.8),
      fc.integer({ min: -12, max: 12 }),
    );
    await fc.assert(
      fc.asyncProperty(inputs, async ([ratio, covR, covS, rho, power]) => {
        const unit = 10 ** power;
        const variables = { R: lognormal({ mean: ratio * unit, cov: covR }), S: lognormal({ mean: unit, cov: covS }) };
        const [vR, vS] = [covR, covS].map((cov) => Math.log1p(cov ** 2));
        const exact = (Math.log(ratio) - vR / 2 + vS / 2) / Math.sqrt(vR + vS - 2 * Math.log1p(rho * covR * covS));
        for (const limitState of ['R - S', ({ R, S }) => R / S - 1]) {
          const result = await form({ variables, correlation: [['R', 'S', rho]], limitState });
          expect(result.converged).toBe(true);
          expect(result.beta).toBeCloseTo(exact, 5);
        }
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  it('gives correlated variables an importance that does not depend on their order', async () => {
    const [R, S, T] = [normal({ mean: 20, sd: 3 }), gumbel({ mean: 5, sd: 2 }), lognormal({ mean: 3, sd: 1 })];
    const rest = { correlation: [['S', 'T', 0.6]], limitState: 'R - S - T' };
    const [one, other] = [
      await form({ variables: { R, S, T }, ...rest }),
      await form({ variables: { T, S, R }, ...rest }),
    ];
    for (const name of 'RST') expect(one.importance[name]).toBeCloseTo(other.importance[name], 5);
    expect(one.alpha.R).toBeLessThan(0);
  });

  it('leaves a zero gradient, with exact gradients or without', async () => {
    for (const limitState of ['9 - x^2', '27 + x^3', ({ x }) => 9 - x * x, ({ x }) => 81 - x ** 4]) {
      expect((await form({ variables: { x: standard }, limitState })).beta).toBeCloseTo(3, 4);
    }
  });

  it('converges on values rounded to six digits', async () => {
    const variables = { R: lognormal({ mean: 200, cov: 0.1 }), S: lognormal({ mean: 100, cov: 0.2 }) };
    const exact = (await form({ variables, limitState: 'R - S' })).beta;
    const result = await form({
      variables,
      limitState: ({ R, S }) => Number(R.toPrecision(6)) - Number(S.toPrecision(6)),
    });
    expect(result).toMatchObject({ converged: true, beta: expect.closeTo(exact, 3) });
  });

  it.each(['1 + x^2', '5', 'exp(x)', '-1 - x^2', '2 + sin(x)'])(
    'does not converge on %s, which has no root',
    async (limitState) => {
      const result = await form({ variables: { x: standard }, limitState });
      expect(result).toMatchObject({ converged: false, performanceLevel: null });
      expect(codes(result)).toContain('not-converged');
      expect(JSON.parse(JSON.stringify(result))).toEqual(result);
    },
  );

  it('reaches into the end of a bounded range', async () => {
    const result = await form({ variables: { x: uniform({ min: 0, max: 1 }) }, limitState: 'x - 1e-9' });
    expectRelative(result.pf, 1e-9, 1e-5);
  });
});

describe('SORM', () => {
  // g = β − z + ½κ₁x² + ½κ₂y², whose pf is a double integral.
  function paraboloidPf(beta, [k1, k2]) {
    let pf = 0;
    for (let x = -7; x <= 7; x += 0.1) {
      for (let y = -7; y <= 7; y += 0.1)
        pf +=
          (0.01 * Math.exp(-(x * x + y * y) / 2) * normalCdf(-beta - (k1 * x * x + k2 * y * y) / 2)) / (2 * Math.PI);
    }
    return pf;
  }
  const variables = { x: standard, y: standard, z: standard };

  it.each(['4 - z + 0.15*x^2 - 0.025*y^2', ({ x, y, z }) => 4 - z + 0.15 * x * x - 0.025 * y * y])(
    'finds the curvatures of a paraboloid',
    async (limitState) => {
      const result = await sorm({ variables, limitState });
      expect(result.curvatures).toEqual([expect.closeTo(-0.05, 5), expect.closeTo(0.3, 5)]);
      expectRelative(normalCdf(-result.betas.breitung), normalCdf(-4) / Math.sqrt(2.2 * 0.8), 1e-5);
      expectRelative(result.pf, paraboloidPf(4, [0.3, -0.05]), 0.005);
    },
  );

  it('takes the complement when the origin fails', async () => {
    const result = await sorm({ variables, limitState: '-(4 - z + 0.15*x^2 - 0.025*y^2)' });
    expectRelative(1 - result.pf, paraboloidPf(4, [0.3, -0.05]), 0.005);
  });

  it('has a β where pf underflows', async () => {
    expect((await sorm({ variables, limitState: '60 - z' })).beta).toBeCloseTo(60, 9);
  });

  it('gives no answer at a saddle', async () => {
    const result = await sorm({ variables, limitState: '4 - z - 0.5*x^2' });
    expect(result).toMatchObject({ converged: false, betas: { breitung: null, tvedt: null } });
    expect(codes(result)).toContain('strong-curvature');
  });
});

describe('FOSM', () => {
  const problem = {
    variables: { R: gumbel({ mean: 10, sd: 3 }), S: lognormal({ mean: 2, sd: 2 }) },
    correlation: [['R', 'S', 0.5]],
  };

  it.each(['R - S^2', ({ R, S }) => R - S * S])(
    "uses the moments and Pearson's coefficient alone",
    async (limitState) => {
      expect((await fosm({ ...problem, limitState })).beta).toBeCloseTo(6 / Math.sqrt(9 + 64 - 24), 7);
    },
  );

  it('refuses a flat limit state', async () => {
    await expect(fosm({ variables: { x: standard }, limitState: '3 - x^2' })).rejects.toThrow(/flat/);
  });
});

describe('response surfaces', () => {
  const variables = {
    a: normal({ mean: 2e11, sd: 2e10 }),
    b: normal({ mean: 1e-5, sd: 1e-6 }),
    c: normal({ mean: 1, sd: 0.2 }),
  };
  const withCross = { variables, limitState: 'a*b/1e6 - c - 0.1*c^2' };

  it.each([
    ['full-factorial', 27],
    ['central-composite', 15],
    ['box-behnken', 13],
  ])('the %s design recovers a quadratic with a cross term', async (design, points) => {
    const result = await responseSurface(withCross, { design });
    expect(result.beta).toBeCloseTo((await form(withCross)).beta, 6);
    expect(result.calls).toBe(2 * points + 2);
    expect(Math.abs(result.surface.betaError)).toBeLessThan(1e-6);
  });

  it('says when the surface misses g', async () => {
    const cantilever = {
      variables: { w: normal({ mean: 1000, sd: 200 }), h: normal({ mean: 0.25, sd: 0.0375 }) },
      limitState: '0.01846154 - 7.476923077e-8*w/h^3',
    };
    expect(codes(await responseSurface(cantilever))).toContain('surface-misses');
    expect(codes(await improvedResponseSurface(cantilever))).not.toContain('surface-misses');
  });

  it.each([responseSurface, improvedResponseSurface])('never steps outside the range of a variable', async (method) => {
    const seen = [];
    const limitState = ({ E }) => (seen.push(E) ? E - 0.4 : 0);
    const E = lognormal({ mean: 1, cov: 0.5 });
    expect((await method({ variables: { E }, limitState })).beta).toBeCloseTo(-E.toStandard(0.4), 5);
    expect(Math.min(...seen)).toBeGreaterThan(0);
  });

  it.each([
    ['one variable', { x: standard }, 'exp(3) - exp(x)', 3],
    ['an axis along the gradient', { x: standard, y: standard }, '3 - x', 3],
    ['an origin that fails', { x: standard, y: standard }, 'x + y - 2*sqrt(2)', -2],
  ])('the improved one handles %s', async (_, given, limitState, beta) => {
    const result = await improvedResponseSurface({ variables: given, limitState }, {});
    expect(result.converged).toBe(true);
    expect(Math.abs(result.betas.form - beta)).toBeLessThan(0.05);
    expect(result.calls).toBeLessThanOrEqual(10 * Object.keys(given).length + 12);
  });

  it('the improved one goes on past a corner that keeps its sign', async () => {
    // The first fit, a parabola through ±3σ, has no root, and its lowest point is more than 3σ short of g = 0.
    const values = [];
    const limitState = ({ x }) => values[values.push(Math.exp(-x / 2) - Math.exp(-3.5)) - 1];
    const result = await improvedResponseSurface({ variables: { x: standard }, limitState });
    expect(values.some((g) => g < 0)).toBe(true);
    expect(result.beta).toBeCloseTo(7, 1);
  });

  it('refuses a design too large to run', async () => {
    const many = Object.fromEntries(Array.from({ length: 12 }, (_, i) => [`x${i}`, standard]));
    await expect(responseSurface({ variables: many, limitState: 'x0' }, { design: 'full-factorial' })).rejects.toThrow(
      /531,441 points/,
    );
  });
});
