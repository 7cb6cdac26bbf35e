import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { Machine, openSamplingKernel } from '../../src/engine/machine.js';
import { compile } from '../../src/engine/program.js';
import { supplied } from '../../src/engine/term.js';
import { gradientTerms } from '../../src/formula/derivative.js';
import { parseFormula } from '../../src/formula/parse.js';
import { engines } from '../support/outside.js';

const inputs = [supplied(), supplied()];
const parse = (text) =>
  parseFormula(
    text,
    new Map([
      ['x', inputs[0]],
      ['y', inputs[1]],
    ]),
    'g',
  );

/** The value, then the two derivatives. */
function run(kernel, text, x, y) {
  const value = parse(text);
  const machine = new Machine(kernel, compile({ inputs, outputs: [value, ...gradientTerms(value, inputs)] }));
  return machine.evaluate([Float64Array.of(x), Float64Array.of(y)], 1).map(([result]) => result);
}

const UNARY = [
  'sqrt',
  'exp',
  'log',
  'log10',
  'log1p',
  'expm1',
  'abs',
  'sin',
  'cos',
  'tan',
  'asin',
  'acos',
  'atan',
  'sinh',
  'cosh',
  'tanh',
];

/** A random formula, with the same thing as a JavaScript function. */
const { formula } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 5, depthSize: 'large' },
    fc.constantFrom(['x', (x) => x], ['y', (_, y) => y], ['2', () => 2], ['0.3', () => 0.3]),
    fc
      .tuple(fc.constantFrom('sin', 'cos', 'atan', 'tanh', 'abs'), tie('formula'))
      .map(([name, [text, f]]) => [`${name}(${text})`, (x, y) => Math[name](f(x, y))]),
    fc.tuple(tie('formula'), tie('formula'), fc.nat(5)).map(([[s, f], [t, h], choice]) => {
      const [text, combine] = [
        [`(${s} + ${t})`, (a, b) => a + b],
        [`(${s} - ${t})`, (a, b) => a - b],
        [`(${s} * ${t})`, (a, b) => a * b],
        [`(${s} / (1 + ${t}^2))`, (a, b) => a / (1 + b * b)],
        [`min(${s}, ${t})`, Math.min],
        [`if(x > y, ${s}, -${t})`, (a, b, first) => (first ? a : -b)],
      ][choice];
      return [text, (x, y) => (choice === 4 ? combine(f(x, y), h(x, y)) : combine(f(x, y), h(x, y), x > y))];
    }),
  ),
}));

describe.each(engines)('on %s', (engine) => {
  it.each([
    ['-x^2', -9],
    ['2^x^2', 512],
    ['x**-1', 1 / 3],
    ['x - y - 1', 0],
    ['x / y / 2', 0.75],
    ['-x^y * 2', -18],
    ['(-x)^3', -27],
    ['x^2.5', 3 ** 2.5],
    ['x^0.3', 3 ** 0.3],
    ['(-x)^y', 9],
    ['x^0', 1],
    ['1e1*.5 + 2.', 7],
    ['max(1, x, y) + min(y)', 5],
    ['(x > y) + (x >= 3) + (x < y) + (x <= 3) + (x == 3) + (x != 3)', 4],
    ['x > 1 && y > 5 || !(y > 5)', 1],
    ['floor(-x/y)', -2],
    ['a = x + y; b = a^2; b - 3;', 22],
    ['atan2(x, y)', Math.atan2(3, 2)],
    ['cos(pi)', -1],
    ['if(x > 0, 1, sqrt(-x))', 1],
  ])('%s at x = 3, y = 2', async (text, value) => {
    expect(run(await openSamplingKernel(engine), text, 3, 2)[0]).toBeCloseTo(value, 13);
  });

  it('lets no NaN hide in a comparison, a min or a condition', async () => {
    const kernel = await openSamplingKernel(engine);
    for (const text of [
      'min(sqrt(-x), 1)',
      'max(1, log(-x))',
      'sqrt(-x) < 1',
      'if(sqrt(-x) > 0, 1, 2)',
      '0*sqrt(-x)',
    ]) {
      expect(run(kernel, text, 3, 2)[0], text).toBeNaN();
    }
  });

  it('differentiates every function as finite differences do', async () => {
    const kernel = await openSamplingKernel(engine);
    const functions = [
      ...UNARY.map((name) => [`${name}(x*y)`, (x, y) => Math[name](x * y)]),
      ['atan2(x, y)', Math.atan2],
      ['x^y', Math.pow],
      ['max(x, y)/y', (x, y) => Math.max(x, y) / y],
    ];
    for (const [text, f] of functions) {
      const [value, byX, byY] = run(kernel, text, 0.7, 0.4);
      expect(value, text).toBeCloseTo(f(0.7, 0.4), 14);
      expect(byX, text).toBeCloseTo((f(0.7 + 1e-6, 0.4) - f(0.7 - 1e-6, 0.4)) / 2e-6, 8);
      expect(byY, text).toBeCloseTo((f(0.7, 0.4 + 1e-6) - f(0.7, 0.4 - 1e-6)) / 2e-6, 8);
    }
  });

  it('keeps a branch not taken out of the gradient', async () => {
    expect(run(await openSamplingKernel(engine), 'if(x > 0, x*y, sqrt(-x))', 3, 2)).toEqual([6, 2, 3]);
  });

  it('computes random formulas as JavaScript does', async () => {
    const kernel = await openSamplingKernel(engine);
    const number = fc.double({ min: -3, max: 3, noNaN: true });
    fc.assert(
      fc.property(
        formula,
        number,
        number,
        ([text, f], x, y) => Math.abs(run(kernel, text, x, y)[0] - f(x, y)) <= 1e-11 * (1 + Math.abs(f(x, y))),
      ),
      { seed: 1, numRuns: 400 },
    );
  });

  it('takes a sum of 40,000 terms', async () => {
    expect(run(await openSamplingKernel(engine), `x${'+x*y'.repeat(40_000)}`, 1, 2)).toEqual([80_001, 80_001, 40_000]);
  });
});

it.each(
  [
    ['20 - 7x', /unexpected "x"; expected an operator.*position 7/],
    ['x +', /unexpected end of the formula/],
    ['', /unexpected end of the formula/],
    ['(x + y', /expected an operator or "\)"/],
    ['x + z1', /unknown name "z1".*position 5/],
    ['sqr(x)', /did you mean "sqrt"/],
    ['ln(x)', /did you mean "log"/],
    ['x(y + 1)', /x is not a function/],
    ['atan2(x)', /takes 2 arguments, found 1/],
    ['0 < x < 1', /comparisons do not chain/],
    ['x = 1; x', /"x" already has a value/],
    ['a = 1', /must end with its value/],
    ['x − y', /unexpected "−"/],
    ['1e999', /too large/],
    ['constructor', /unknown name "constructor"/],
    ['toString(x)', /unknown function/],
    [`${'('.repeat(5000)}x`, /nested too deeply; the limit is 200/],
    [`${'-'.repeat(5000)}x`, /nested too deeply/],
    ['x+'.repeat(200_000), /the limit is 200,000/],
  ].map(([text, message]) => [text.slice(0, 12), text, message]),
)('refuses "%s"', (_, text, message) => {
  expect(() => parse(text)).toThrow(message);
});

it('answers any text with a value or an InputError', () => {
  const pieces = fc.constantFrom(
    'x',
    'y',
    '1',
    '.',
    'e',
    '(',
    ')',
    ',',
    ';',
    '=',
    '<',
    '-',
    '^',
    '*',
    'if',
    'min',
    ' ',
    '!',
    'φ',
    '"',
  );
  fc.assert(
    fc.property(fc.string({ unit: pieces, maxLength: 12 }), (text) => {
      try {
        return parse(text) !== undefined;
      } catch (error) {
        return error instanceof InputError;
      }
    }),
    { seed: 1, numRuns: 3000 },
  );
});
