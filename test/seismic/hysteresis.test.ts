import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hysteresis } from '../../src/seismic/hysteresis.js';
import { engines, withoutShared } from '../support/outside.js';
import { sharedRows } from './support.js';

const unit = { stiffness: 1, yieldForce: 1, hardening: 0.03 };
const CAP = { ductility: 4, slope: -0.1, residual: 0.2 };
const MODES = { strength: 'strength', postcap: 'postCap', reload: 'reloading', unload: 'unloading' };
const peakOriented = (fields, displacements, engine?) =>
  hysteresis({ ...unit, hysteresis: { type: 'peak-oriented', ...fields }, displacements }, { engine });

function gammaOf(column) {
  const [mode, gamma] = column.split('_g');
  if (mode === 'none') return undefined;
  return mode === 'all' ? Number(gamma) : { [MODES[mode]]: Number(gamma) };
}

describe.skipIf(withoutShared).each(engines)("OpenSees' IMKPeakOriented, on %s", (engine) => {
  test.each(['growing_cap', 'growing_nocap', 'partial_cap', 'partial_nocap'])('%s', async (name) => {
    const rows = sharedRows(`hysteresis/cyclic_IMKPeakOriented_${name}.csv`);
    const path = rows.map(({ u }) => Number(u));
    for (const column of Object.keys(rows[0]).slice(2)) {
      const { forces, collapse } = await peakOriented(
        { gamma: gammaOf(column), cap: name.endsWith('_cap') ? CAP : undefined },
        path,
        engine,
      );
      const failure = rows.findIndex((row) => row[column] === '');
      // The reference lets the hardening line sink below the residual here.
      const sinks = name === 'growing_cap' && column === 'strength_g30';
      const end = sinks ? 2617 : failure < 0 ? rows.length : failure;
      const errors = rows.slice(0, end).map((row, i) => Math.abs(forces[i] - Number(row[column])));
      expect(Math.max(...errors), column).toBeLessThan(1e-6);
      if (sinks) expect(forces[2617]).toBeCloseTo(-0.2, 12);
      else expect(Math.abs((collapse?.index ?? -1) - failure), column).toBeLessThanOrEqual(failure < 0 ? 0 : 1);
    }
  });
});

describe('closed forms', () => {
  test('a bilinear loop', async () => {
    const { forces, hystereticEnergy, path } = await hysteresis({
      stiffness: 2,
      yieldForce: 2,
      hardening: 0.1,
      displacements: [3, -3, 3],
    });
    expect(forces.map((force) => force.toFixed(9))).toEqual(['2.400000000', '-2.400000000', '2.400000000']);
    expect(hystereticEnergy[2] - hystereticEnergy[0]).toBeCloseTo(4 * 2 * (1 - 0.1) * (3 - 1), 10);
    expect(path.displacements).toEqual([0, 1, 3, 1, -3, -1, 3]);
  });

  test('energy is spent on a monotonic push, at (γ + 1)·uy', async () => {
    const spring = { ...unit, hardening: 0, hysteresis: { type: 'peak-oriented', gamma: 10 } };
    const { collapse, forces } = await hysteresis({ ...spring, displacements: [5, 50, 0] });
    expect(collapse).toEqual({ index: 1, displacement: 11, cause: 'energy-spent' });
    expect(forces).toEqual([1, 0, 0]);
  });

  test('a falling line collapses at zero force', async () => {
    const { collapse } = await peakOriented({ cap: { ductility: 4, slope: -0.1 } }, [-20]);
    expect(collapse.cause).toBe('strength-lost');
    expect(collapse.displacement).toBeCloseTo(-14.9, 10);
    expect((await hysteresis({ ...unit, hardening: -0.1, displacements: [20] })).collapse.displacement).toBeCloseTo(
      11,
      10,
    );
  });

  test('the exponent applies to its own mode', async () => {
    // The first excursion to 3 dissipates 0.5 + 2.06 − 1.06²/2, and the other side's strength falls by β.
    const work = 2.56 - 1.06 ** 2 / 2;
    const kept = 1 - (work / (30 - work)) ** 2;
    const { forces } = await peakOriented(
      { gamma: { strength: 30 }, exponent: { strength: 2, reloading: 9 } },
      [3, -3],
    );
    expect(forces[1]).toBeCloseTo(-kept * (1 + 0.03 * (3 - kept)), 12);
  });
});

test('one large step equals many small ones, on either engine', async () => {
  const ratio = (min, max) => fc.integer({ min: 1000 * min, max: 1000 * max }).map((n) => (n + 0.37) / 1000);
  const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined });
  const gamma = maybe(ratio(5, 200));
  const spring = fc.record({
    gamma: fc.record({ strength: gamma, postCap: gamma, unloading: gamma, reloading: gamma }),
    exponent: maybe(ratio(0.5, 2)),
    cap: maybe(fc.record({ ductility: ratio(1, 6), slope: ratio(-1, -0.01), residual: maybe(ratio(0, 0.9)) })),
  });
  const agree = async (fields, turns) => {
    const fine = turns.flatMap((to, i) =>
      [0.13, 0.5, 0.77].map((share) => to + (1 - share) * ((turns[i - 1] ?? 0) - to)).concat(to),
    );
    const [large, small] = [await peakOriented(fields, turns, 'wasm'), await peakOriented(fields, fine, 'js')];
    for (const [i, force] of large.forces.entries()) expect(force).toBeCloseTo(small.forces[4 * i + 3], 7);
    expect(Math.max(...large.path.forces.map(Math.abs))).toBeLessThan(2);
  };
  await fc.assert(fc.asyncProperty(spring, fc.array(ratio(-9, 9), { minLength: 1, maxLength: 25 }), agree), {
    seed: 3,
    numRuns: 300,
  });
});

test('the CUREE protocol has 37 cycles up to the reference displacement', async () => {
  const peaks = async (upTo) =>
    (await hysteresis({ ...unit, protocol: { type: 'curee', reference: 100, upTo } })).displacements
      .filter((u) => u > 0)
      .map((u) => Number(u.toFixed(6)));
  const basic = await peaks(1);
  expect(basic.length).toBe(37);
  expect(basic.slice(5, 8)).toEqual([5, 7.5, 5.625]);
  expect(basic.slice(20)).toEqual([20, 15, 15, 15, 30, 22.5, 22.5, 22.5, 40, 30, 30, 70, 52.5, 52.5, 100, 75, 75]);
  expect((await peaks(1.5)).slice(37)).toEqual([150, 112.5, 112.5]);
});

test.each([
  [{ displacements: undefined }, /either this or `protocol`/],
  [{ yieldForce: undefined }, /yieldForce: is missing/],
  [{ hardening: 3 }, /hardening: expected a ratio/],
  [
    { hysteresis: { type: 'peak-oriented', gamma: { strength: 0 } } },
    /hysteresis.gamma.strength: expected more than 0/,
  ],
  [{ hysteresis: { type: 'peak-oriented', gamma: { strenght: 1 } } }, /did you mean "strength"/],
  [{ hysteresis: { type: 'peak-oriented', cap: { ductility: 4, slope: 0.1 } } }, /cap.slope: expected a negative/],
])('refuses %j', (fields, message) =>
  expect(hysteresis({ ...unit, displacements: [1], ...fields })).rejects.toThrow(message),
);
