// The operators and functions of the formula language.
import {
  add,
  divide,
  less,
  lessOrEqual,
  maximum,
  minimum,
  multiply,
  Op,
  power,
  select,
  subtract,
  type Term,
  term,
} from '../engine/term.js';

export const not = (a: Term): Term => term(Op.Equal, a, 0);

interface Operator {
  precedence: number;
  build(a: Term, b: Term): Term;
}

export const COMPARISON = 3;

/** `^` and the prefixes bind tighter than all of these. */
export const OPERATORS = new Map<string, Operator>([
  ['||', { precedence: 1, build: (a, b) => select(a, 1, not(not(b))) }],
  ['&&', { precedence: 2, build: (a, b) => select(a, not(not(b)), 0) }],
  ['<', { precedence: COMPARISON, build: less }],
  ['<=', { precedence: COMPARISON, build: lessOrEqual }],
  ['>', { precedence: COMPARISON, build: (a, b) => less(b, a) }],
  ['>=', { precedence: COMPARISON, build: (a, b) => lessOrEqual(b, a) }],
  ['==', { precedence: COMPARISON, build: (a, b) => term(Op.Equal, a, b) }],
  ['!=', { precedence: COMPARISON, build: (a, b) => not(term(Op.Equal, a, b)) }],
  ['+', { precedence: 4, build: add }],
  ['-', { precedence: 4, build: subtract }],
  ['*', { precedence: 5, build: multiply }],
  ['/', { precedence: 5, build: divide }],
]);

interface FormulaFunction {
  /** Null for one or more. */
  argumentCount: number | null;
  build(operands: Term[]): Term;
}

const direct = (op: Op, argumentCount = 1): FormulaFunction => ({
  argumentCount,
  build: (operands) => term(op, ...operands),
});

export const FUNCTIONS = new Map<string, FormulaFunction>([
  ['if', { argumentCount: 3, build: ([condition, a, b]) => select(condition, a, b) }],
  ['min', { argumentCount: null, build: minimum }],
  ['max', { argumentCount: null, build: maximum }],
  ['pow', { argumentCount: 2, build: ([base, exponent]) => power(base, exponent) }],
  ['sqrt', direct(Op.Sqrt)],
  ['exp', direct(Op.Exp)],
  ['expm1', direct(Op.Expm1)],
  ['log', direct(Op.Log)],
  ['log1p', direct(Op.Log1p)],
  ['log10', direct(Op.Log10)],
  ['abs', direct(Op.Abs)],
  ['floor', direct(Op.Floor)],
  ['sin', direct(Op.Sin)],
  ['cos', direct(Op.Cos)],
  // The sine and cosine have vector forms.
  ['tan', { argumentCount: 1, build: ([angle]) => divide(term(Op.Sin, angle), term(Op.Cos, angle)) }],
  ['asin', direct(Op.Asin)],
  ['acos', direct(Op.Acos)],
  ['atan', direct(Op.Atan)],
  ['atan2', direct(Op.Atan2, 2)],
  ['sinh', direct(Op.Sinh)],
  ['cosh', direct(Op.Cosh)],
  ['tanh', direct(Op.Tanh)],
]);
