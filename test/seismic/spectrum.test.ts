import { expect, test } from 'vitest';
import { responseSpectrum, spectrumTables } from '../../src/seismic/index.js';
import { runStudy } from '../../src/study/run-study.js';
import { engines, withoutShared } from '../support/outside.js';
import { expectNear, realRecords, sharedFiles } from './support.js';

const step = { accelerations: Array(400).fill(2), dt: 0.05 };

test.each(engines)('a sudden load peaks between samples, on %s', async (engine) => {
  const { sd, psa } = await responseSpectrum(
    { record: step, periods: [0, 0.013, 0.07, 0.33, 17], damping: 0.1 },
    { engine },
  );
  expect([sd[0], psa[0]]).toEqual([0, 2]);
  for (const value of psa.slice(1)) expectNear(value, 2 * (1 + Math.exp((-0.1 * Math.PI) / Math.sqrt(0.99))), 1e-4);
});

test('a very long period follows the ground', async () => {
  const { sd, record } = await responseSpectrum({
    record: { synthetic: { duration: 5, dt: 0.001 } },
    periods: [1000],
    damping: 0,
  });
  expectNear(sd[0], record.pgd, 1e-3);
});

test.skipIf(withoutShared)('real records reach the published peaks at samples, and little more', async () => {
  for (const { row, source } of realRecords()) {
    const { sd, psa, record } = await responseSpectrum(
      { record: source, periods: [0.79, 1.3, 3] },
      { files: sharedFiles },
    );
    for (const [i, column] of ['sd_0.79_m', 'sd_1.30_m', 'sd_3.0_m'].entries()) {
      expect(sd[i] / Number(row[column]), row.file).toBeGreaterThan(1 - 1e-6);
      // A peak lies at most half a step from a sample, and the acceleration there is at most PGA + PSa.
      expect(sd[i] - Number(row[column]), row.file).toBeLessThan(((record.pga + psa[i]) * record.dt ** 2) / 8);
    }
  }
});

test.each(engines)('constant ductility after an impulse follows R = √(2μ − 1), on %s', async (engine) => {
  const record = { accelerations: [0, 100, ...Array(500).fill(0)], dt: 0.002 };
  const result = await responseSpectrum({ record, periods: [0, 1], damping: 0, ductility: [1, 2, 5] }, { engine });
  for (const { ductility, strengthReduction } of result.inelastic) {
    expect(strengthReduction[0]).toBe(1);
    expectNear(strengthReduction[1], Math.sqrt(2 * ductility - 1), 1e-3);
  }
  expect(spectrumTables(result)['spectrum.csv']).toMatch(
    /^period_s,sd_m,psv_m_s,psa_m_s2,yield_acceleration_m_s2_mu_1,.*\n0,0,0,100,100,/,
  );
});

test('the reduction counts an elastic peak that comes after the record', async () => {
  const record = { accelerations: [0, 100, 0], dt: 0.002 };
  const { inelastic } = await responseSpectrum({ record, periods: [1], damping: 0, ductility: 5 });
  expectNear(inelastic[0].strengthReduction[0], 3, 1e-3);
});

test('the strength found gives the ductility in a lone oscillator', async () => {
  const system = {
    record: { synthetic: { seed: 3, duration: 10 } },
    hardening: 0.03,
    hysteresis: { type: 'peak-oriented', gamma: 100 },
  };
  const [{ yieldAcceleration }] = (await responseSpectrum({ ...system, periods: [0.5], ductility: 4 })).inelastic;
  const { outputs } = await runStudy({
    model: { type: 'sdof', ...system, period: 0.5, yieldAcceleration: yieldAcceleration[0] },
    method: 'evaluate',
  });
  expectNear(outputs.ductility, 4, 1e-3);
});

test('says so when collapse comes before the ductility', async () => {
  const hysteresis = { type: 'peak-oriented', cap: { ductility: 1, slope: -1 } };
  const { warnings } = await responseSpectrum({ record: { synthetic: {} }, periods: [1], ductility: 5, hysteresis });
  expect(warnings.map(({ code }) => code)).toContain('ductility-not-reached');
});

test.each([
  [{ periods: [-1] }, /periods\[0\]/],
  [{ periods: { from: 0, to: 1, count: 5, spacing: 'log' } }, /start above 0/],
  [{ damping: 5 }, /damping: expected a ratio/],
])('refuses %j', (fields, message) => expect(responseSpectrum({ record: step, ...fields })).rejects.toThrow(message));
