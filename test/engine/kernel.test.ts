import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { Machine, openSamplingKernel } from '../../src/engine/machine.js';
import { compile } from '../../src/engine/program.js';
import { Op, supplied, term } from '../../src/engine/term.js';
import { form, normal, normalCdf } from '../../src/index.js';
import { engines } from '../support/outside.js';

const SPECIAL = [0, -0, 1, -1, 5e-324, 1e-310, 709.7, -745, 800, 1e300, Infinity, -Infinity, Number.NaN];

describe.each(engines)('on %s', (engine) => {
  // The exact functions are V8's. Each range keeps whole blocks on the vector path.
  it.each([
    ['Exp', Math.exp, -699, 699],
    ['Exp', Math.exp, -1, 1],
    ['Log', Math.log, 1e-300, 1e300],
    ['Log', Math.log, 0.5, 2],
    ['Sin', Math.sin, -9e5, 9e5],
    ['Sin', Math.sin, -7, 7],
    ['Cos', Math.cos, -7, 7],
    ['NormalCdf', normalCdf, -37, 37],
  ])('%s is right to a few units in the last place', async (name, exact, min, max) => {
    const x = supplied();
    const machine = new Machine(
      await openSamplingKernel(engine),
      compile({ inputs: [x], outputs: [term(Op[name], x)] }),
    );
    const even = Array.from({ length: 20_001 }, (_, i) => min + ((max - min) * i) / 20_000);
    const varied = fc.sample(fc.double({ min, max, noNaN: true }), { seed: 1, numRuns: 2000 });
    for (const values of [even, varied, SPECIAL, ...SPECIAL.map((value) => [value, 0.5])]) {
      const [found] = machine.evaluate([Float64Array.from(values)], values.length);
      const wrong = values.filter(
        (value, i) =>
          !(Object.is(found[i], exact(value)) || Math.abs(found[i] - exact(value)) <= 1.2e-15 * Math.abs(exact(value))),
      );
      expect(wrong).toEqual([]);
    }
  });

  it('hands out zeroed arrays whose views survive growth', async () => {
    const kernel = await openSamplingKernel(engine);
    const [first, empty] = [kernel.floats([1, 2, 3]), kernel.floats(0)];
    for (let length = 1; length < 200; length++) expect(kernel.ints(length).view.some(Boolean)).toBe(false);
    kernel.floats(3e6);
    expect([...first.view, ...empty.view]).toEqual([1, 2, 3]);
  });
});

describe('the choice of engine', () => {
  const problem = { variables: { x: normal({ mean: 3, sd: 1 }) }, limitState: 'x' };
  afterEach(() => vi.unstubAllGlobals());

  it('is WASM by default', async () => {
    expect((await form(problem)).engine).toBe('wasm');
  });

  class Refusing {
    constructor() {
      throw new Error('no SIMD');
    }
  }

  it.each([undefined, { Module: Refusing }])(
    'falls back to JS without WASM or SIMD, unless WASM was demanded',
    async (stub) => {
      vi.stubGlobal('WebAssembly', stub);
      expect(await form(problem)).toMatchObject({ engine: 'js', beta: expect.closeTo(3, 9) });
      await expect(form(problem, { engine: 'wasm' })).rejects.toThrow(/engine: WebAssembly with SIMD is not available/);
    },
  );
});
