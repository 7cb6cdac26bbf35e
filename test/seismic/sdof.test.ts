import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runStudy } from '../../src/study/run-study.js';
import { engines, withoutShared } from '../support/outside.js';
import { expectNear, sharedFiles, sharedRows } from './support.js';

const evaluate = (fields, engine?): Promise<{ outputs; details; warnings }> =>
  runStudy({ model: { type: 'sdof', ...fields }, method: 'evaluate' }, { engine, files: sharedFiles, threads: 1 });
const record = { synthetic: { seed: 2, duration: 10, pga: 4 } };
const MODELS = {
  bilinear: { type: 'bilinear' },
  peak_nodet: { type: 'peak-oriented' },
  peak_g100: { type: 'peak-oriented', gamma: 100 },
  peak_g30: { type: 'peak-oriented', gamma: 30 },
};

test.skipIf(withoutShared).each(engines)('the reference runs, on %s', async (engine) => {
  for (const row of sharedRows('hysteresis/sdof.csv')) {
    const [period, yieldAcceleration] = [Number(row.T_s), Number(row.fy_over_m)];
    const spring = { period, yieldAcceleration, hardening: Number(row.hardening), hysteresis: MODELS[row.model] };
    const { outputs, details } = await evaluate(
      { ...spring, record: `records/suite/${row.record}`, scale: Number(row.scale) },
      engine,
    );
    const label = Object.values(row).join();
    expect(outputs.collapsed, label).toBe(Number(row.collapse));
    expectNear(outputs.peakDisplacement, Number(row.peak_m), 0.01, label);
    if (outputs.collapsed) {
      expectNear(details[0].collapse.time, Number(row.t_collapse_s), 0.002, label);
      continue;
    }
    expect(Math.abs(outputs.residualDisplacement - Number(row.residual_m)), label).toBeLessThan(
      0.01 * Number(row.peak_m),
    );
    const work = (outputs.hystereticEnergy * ((2 * Math.PI) / period) ** 2) / yieldAcceleration ** 2;
    const expectedWork = Number(row.work_over_fy_uy || work);
    expect(Math.abs(work - expectedWork), label).toBeLessThan(0.01 * (1 + expectedWork));
  }
});

describe('closed forms', () => {
  const omega = 2 * Math.PI;
  const step = { accelerations: Array(500).fill(1), dt: 0.01 };

  test.each(['average-acceleration', 'linear-acceleration'])('a sudden load, by %s', async (newmark) => {
    const { outputs } = await evaluate({ period: 1, damping: 0.05, record: step, newmark });
    expectNear(
      outputs.peakDisplacement,
      (1 + Math.exp((-0.05 * Math.PI) / Math.sqrt(1 - 0.05 ** 2))) / omega ** 2,
      2e-4,
    );
    expect(outputs).toMatchObject({ residualDisplacement: 0, hystereticEnergy: 0, collapsed: 0 });
  });

  test('the error falls with the square of the step, and is halved by linear acceleration', async () => {
    const errorOf = async (fields) => {
      const { details } = await evaluate({ period: 1, damping: 0, record: step, history: true, ...fields });
      return details[0].history.displacement[425] + 1 / omega ** 2;
    };
    const usual = await errorOf({});
    expectNear(usual / (await errorOf({ refinement: 2 })), 4, 0.01);
    expectNear(usual / (await errorOf({ newmark: 'linear-acceleration' })), 2, 0.01);
  });

  test('a sudden load on an elastic-plastic spring gives μ = 1/(2(1 − p/fy))', async () => {
    const { outputs } = await evaluate({ period: 1, damping: 0, yieldAcceleration: 1.25, record: step });
    expectNear(outputs.ductility, 2.5, 1e-3);
    expectNear(outputs.residualDisplacement, (-1.5 * 1.25) / omega ** 2, 2e-3);
    expectNear(outputs.hystereticEnergy, (1.5 * 1.25 ** 2) / omega ** 2, 2e-3);
  });

  test('the peak after an impulse comes when the record is over', async () => {
    const { outputs } = await evaluate({ period: 400, damping: 0, record: { accelerations: [0, 100, 0], dt: 0.005 } });
    expectNear(outputs.peakDisplacement, 100 / Math.PI, 1e-3);
  });
});

test('the engines agree, and strength and shaking scale together', async () => {
  const system = fc.record({
    period: fc.integer({ min: 20, max: 300 }).map((n) => n / 100),
    yieldAcceleration: fc.integer({ min: 5, max: 40 }).map((n) => n / 10),
    hardening: fc.constantFrom(0, 0.05, -0.02),
    hysteresis: fc.constantFrom(...Object.values(MODELS), {
      type: 'peak-oriented',
      gamma: 50,
      cap: { ductility: 2, slope: -0.2, residual: 0.3 },
    }),
  });
  const agree = async (fields) => {
    const { outputs } = await evaluate({ ...fields, record }, 'wasm');
    const doubled = await evaluate(
      { ...fields, yieldAcceleration: 2 * fields.yieldAcceleration, scale: -2, record },
      'js',
    );
    expectNear(doubled.outputs.peakDisplacement, 2 * outputs.peakDisplacement, 1e-9);
    expect(doubled.outputs.residualDisplacement).toBeCloseTo(-2 * outputs.residualDisplacement, 9);
    expect(doubled.outputs.collapsed).toBe(outputs.collapsed);
  };
  await fc.assert(fc.asyncProperty(system, agree), { seed: 4, numRuns: 40 });
});

test('a spring that has lost its unloading stiffness collapses, and does not feed its own motion', async () => {
  const causes = new Set();
  for (let scale = 1; scale < 3; scale += 0.05) {
    const hysteresis = { type: 'peak-oriented', gamma: { unloading: 30 } };
    const { outputs, details } = await evaluate({
      period: 0.2,
      yieldAcceleration: 4,
      hardening: 0.02,
      hysteresis,
      record,
      scale,
    });
    expect(outputs.ductility).toBeLessThan(100);
    causes.add(details[0].collapse?.cause);
  }
  expect(causes).toContain('stiffness-lost');
});

test.skipIf(withoutShared)('a run beside a jump in the response says that the step matters', async () => {
  const run = async (sa, refinement = 1) => {
    const hysteresis = { type: 'peak-oriented', gamma: 30 };
    const spring = { period: 0.79, yieldAcceleration: 3, hardening: 0.0142, hysteresis, refinement };
    const { outputs, warnings } = await evaluate({
      ...spring,
      record: 'records/suite/RSN68_SFERN_PEL180.AT2',
      scaleTo: { sa },
    });
    return { peak: outputs.peakDisplacement, isDoubted: warnings.some(({ code }) => code === 'step-sensitive') };
  };
  for (const sa of [12, 18]) {
    const [usual, fine] = [await run(sa), await run(sa, 16)];
    expect(usual.isDoubted).toBe(sa === 18);
    expect(Math.abs(usual.peak / fine.peak - 1) > 0.01).toBe(usual.isDoubted);
  }
});

test('a collapse is a result, with a warning unless it has a displacement', async () => {
  const weak = { period: 0.5, yieldAcceleration: 0.5, hysteresis: MODELS.peak_g30, record };
  const { outputs, warnings } = await evaluate(weak);
  expect(outputs.collapsed).toBe(1);
  expect(warnings.map(({ code }) => code)).toContain('collapse');
  expect((await evaluate({ ...weak, collapseDisplacement: 9 })).outputs.peakDisplacement).toBe(9);
});

describe('in a reliability study', () => {
  const options = { threads: 1 };

  test('FORM finds the exact β of an elastic oscillator at a random Sd', async () => {
    const model = { type: 'sdof', period: 'T', record: { synthetic: { seed: 2, duration: 20 } }, scaleTo: { sd: 'S' } };
    const variables = { S: { type: 'normal', mean: 0.1, sd: 0.02 }, T: { type: 'normal', mean: 1, sd: 0.05 } };
    const result = await runStudy({ variables, model, limitState: '0.15 - peakDisplacement', method: 'form' }, options);
    expect(result.converged).toBe(true);
    expectNear(result.beta, 2.5, 0.005);
  });

  test('FORM and sampling agree on a yielding oscillator', async () => {
    const variables = {
      fy: { type: 'lognormal', mean: 3, cov: 0.1 },
      s: { type: 'lognormal', mean: 1, cov: 0.3 },
      g: { type: 'lognormal', mean: 100, cov: 0.2 },
    };
    const hysteresis = { type: 'peak-oriented', gamma: 'g' };
    const model = {
      type: 'sdof',
      period: 0.8,
      yieldAcceleration: 'fy',
      hysteresis,
      record,
      scale: 's',
      collapseDisplacement: 1,
    };
    const study = { variables, model, limitState: '0.2 - peakDisplacement' };
    const sampled = await runStudy({ ...study, method: { name: 'monte-carlo', samples: 20_000, seed: 1 } }, options);
    const form = await runStudy({ ...study, method: 'form' }, options);
    expect(form.converged).toBe(true);
    expect(Math.abs(form.beta - sampled.beta)).toBeLessThan(0.1);
  });

  test('a sampled strength below zero is named', async () => {
    const model = { type: 'sdof', period: 1, yieldAcceleration: 'fy', record };
    const study = { variables: { fy: { type: 'normal', mean: 1, sd: 1 } }, model, limitState: '1 - peakDisplacement' };
    await expect(runStudy({ ...study, method: { name: 'monte-carlo', samples: 100 } }, options)).rejects.toThrow(
      /yieldAcceleration: expected more than 0/,
    );
  });
});

test.each([
  [{ period: 0 }, /model.period: expected/],
  [{ damping: 5 }, /model.damping: expected a ratio/],
  [{ hysteresis: { type: 'bilinear' } }, /yieldAcceleration: is missing/],
  [{ scale: 1, scaleTo: { sd: 1 } }, /scaleTo: expected just one/],
  [{ record: { accelerations: [0, 0], dt: 1 }, scaleTo: { pga: 1 } }, /all zeros/],
  [{ period: 0.001, record: { accelerations: [0, 1], dt: 1e6 } }, /time steps.*the limit is/],
])('refuses %j', (fields, message) => expect(evaluate({ period: 1, record, ...fields })).rejects.toThrow(message));
