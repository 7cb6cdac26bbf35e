import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { INSTRUCTION } from '../../assembly/sampling/layout.js';
import { Machine, openSamplingKernel } from '../../src/engine/machine.js';
import { compile } from '../../src/engine/program.js';
import { simplified } from '../../src/engine/simplify.js';
import { add, affine, divide, drawn, exp, less, lessOrEqual, multiply, Op, term } from '../../src/engine/term.js';
import { engines } from '../support/outside.js';

const draws = [drawn(Op.DrawNormal), drawn(Op.DrawNormal), drawn(Op.DrawGumbel), drawn(Op.DrawUniform)];
const [u, v, w, p] = draws;
const lognormal = (of, median) => exp(affine(Math.log(median), 0.2, of));
const leaves = [lognormal(u, 2e11), lognormal(v, 1e-3), exp(multiply(w, 0.1)), affine(1, 3, p), lognormal(u, 1)];

// Every value is positive, so that no cancellation magnifies the rounding.
const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(...leaves, add(less(v, 0), 1), 0.37, 1e-9, 4e12),
    ...[Op.Add, Op.Multiply, Op.Divide, Op.Min].map((op) =>
      fc.tuple(tie('expression'), tie('expression')).map(([a, b]) => term(op, a, b)),
    ),
    fc.tuple(tie('expression'), tie('expression')).map(([a, b]) => term(Op.Subtract, a, multiply(b, -2))),
    fc.array(tie('expression'), { minLength: 3, maxLength: 3 }).map(([a, b, c]) => add(multiply(a, b), multiply(b, c))),
    tie('expression').map((a) => term(Op.Sqrt, a)),
  ),
}));

describe.each(engines)('a simplified program on %s', (engine) => {
  async function both(terms) {
    const kernel = await openSamplingKernel(engine);
    const program = compile({ draws, ...terms });
    return [program, simplified(program)].map((one) => {
      const machine = new Machine(kernel, one);
      machine.seed(1, 0, 0);
      return { values: machine.evaluate([], 300).flatMap((column) => [...column]), totals: machine.takeTotals() };
    });
  }

  it('gives the same values, to rounding', async () => {
    const agrees = async (outputs) => {
      const [plain, short] = await both({ outputs });
      expect(Math.max(...plain.values.map((value, i) => Math.abs(short.values[i] / value - 1)))).toBeLessThan(1e-12);
    };
    await fc.assert(fc.asyncProperty(fc.array(expression, { minLength: 1, maxLength: 3 }), agrees), {
      seed: 1,
      numRuns: 300,
    });
  });

  it('keeps ties, overflows and NaN as they were', async () => {
    const tied = affine(-0.9, 3, affine(0.2, 0.1, less(u, 0)));
    const outputs = [
      tied,
      term(Op.Floor, exp(multiply(less(u, 0), Math.log(8)))),
      divide(exp(affine(800, 1, u)), exp(affine(800, 1, v))),
      multiply(multiply(multiply(u, 1e300), 1e300), 1e-300),
      multiply(term(Op.Log, u), 0),
      divide(u, -0),
      exp(affine(-900, 1, u)),
    ];
    const [plain, short] = await both({ outputs, totals: [lessOrEqual(tied, 0), 1] });
    expect(short).toEqual(plain);
  });
});

it('turns a load over a product of lognormals into one exponential, with no division', () => {
  const load = add(affine(5, 2, w), affine(3, 2, p));
  const { code } = simplified(compile({ draws, outputs: [divide(load, multiply(leaves[0], leaves[1]))] }));
  const names = [...code].filter((_, at) => at % INSTRUCTION === 0).map((op) => Op[op]);
  expect(names.slice(draws.length)).toEqual(['Add', 'MultiplyAdd', 'Add', 'ExpAffine', 'Multiply']);
});
