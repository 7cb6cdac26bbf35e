// Expressions for the sampling kernel. Constants fold as they are built, so the same code serves plain numbers too.
import { apply, Op } from '../../assembly/sampling/operation.js';

export { Op };

/** An operation on other terms, or, with no `op`, a value that is supplied. */
export interface TermNode {
  readonly op: Op | null;
  readonly operands: readonly Term[];
}
export type Term = number | TermNode;

export const isConstant = (value: Term): value is number => typeof value === 'number';

export const supplied = (): TermNode => ({ op: null, operands: [] });

export const drawn = (op: Op, ...operands: number[]): TermNode => ({ op, operands });

export function term(op: Op, ...operands: Term[]): Term {
  if (operands.every(isConstant)) return apply(op, operands[0], operands[1], operands[2], operands[3]);
  return { op, operands };
}

export function add(a: Term, b: Term): Term {
  if (isConstant(a)) return isConstant(b) ? a + b : add(b, a);
  return b === 0 ? a : term(Op.Add, a, b);
}

export function multiply(a: Term, b: Term): Term {
  if (isConstant(a)) return isConstant(b) ? a * b : multiply(b, a);
  return b === 1 ? a : term(Op.Multiply, a, b);
}

export const negate = (a: Term): Term => multiply(a, -1);

export function subtract(a: Term, b: Term): Term {
  if (isConstant(b)) return add(a, -b);
  // c − k·x is (−k)·x + c to the last bit, and that is one instruction.
  if (b.op === Op.Multiply && isConstant(b.operands[1])) return add(multiply(b.operands[0], -b.operands[1]), a);
  return term(Op.Subtract, a, b);
}

export function divide(a: Term, b: Term): Term {
  // The reciprocal of a power of two is exact.
  if (isConstant(b) && Math.abs(Math.log2(b)) < 100 && 2 ** Math.round(Math.log2(b)) === b) return multiply(a, 1 / b);
  return term(Op.Divide, a, b);
}

/** offset + factor·x */
export const affine = (offset: Term, factor: Term, x: Term): Term => add(multiply(x, factor), offset);

export const exp = (a: Term): Term => (isConstant(a) ? Math.exp(a) : term(Op.Exp, a));
export const log = (a: Term): Term => (isConstant(a) ? Math.log(a) : term(Op.Log, a));
export const sqrt = (a: Term): Term => term(Op.Sqrt, a);
export const less = (a: Term, b: Term): Term => term(Op.Less, a, b);
export const lessOrEqual = (a: Term, b: Term): Term => term(Op.LessOrEqual, a, b);
export const sum = (terms: readonly Term[]): Term => terms.reduce(add, 0);
export const minimum = (terms: readonly Term[]): Term => terms.reduce((a, b) => term(Op.Min, a, b));
export const maximum = (terms: readonly Term[]): Term => terms.reduce((a, b) => term(Op.Max, a, b));

export function select(condition: Term, whenTrue: Term, whenFalse: Term): Term {
  if (!isConstant(condition)) return term(Op.Select, condition, whenTrue, whenFalse);
  if (Number.isNaN(condition)) return Number.NaN;
  return condition === 0 ? whenFalse : whenTrue;
}

const LARGEST_MULTIPLIED_POWER = 16;

/** Small whole and half powers become products and a root, which are many times faster. */
export function power(base: Term, exponent: Term): Term {
  const simple = isConstant(exponent) && Number.isInteger(2 * exponent) && exponent !== 0;
  if (isConstant(base) || !simple || Math.abs(exponent) > LARGEST_MULTIPLIED_POWER)
    return term(Op.Power, base, exponent);
  if (exponent < 0) return divide(1, power(base, -exponent));
  if (exponent === 0.5) return sqrt(base);
  if (exponent === 1) return base;
  if (exponent % 1 !== 0) return multiply(power(base, exponent - 0.5), sqrt(base));
  if (exponent % 2 === 1) return multiply(power(base, exponent - 1), base);
  const half = power(base, exponent / 2);
  return multiply(half, half);
}

/** The nodes that `roots` depend on, each after its operands. It does not recurse: a long sum is a deep tree. */
export function inOrder(roots: readonly Term[]): TermNode[] {
  const order: TermNode[] = [];
  const seen = new Set<TermNode>();
  const stack: { node: TermNode | null; operands: readonly Term[]; next: number }[] = [
    { node: null, operands: roots, next: 0 },
  ];
  while (stack.length > 0) {
    const top = stack[stack.length - 1];
    if (top.next === top.operands.length) {
      stack.pop();
      if (top.node) order.push(top.node);
      continue;
    }
    const operand = top.operands[top.next++];
    if (isConstant(operand) || seen.has(operand)) continue;
    seen.add(operand);
    stack.push({ node: operand, operands: operand.operands, next: 0 });
  }
  return order;
}

/** The terms with some nodes replaced. When all supplied values are replaced by numbers, this evaluates them. */
export function substitute(roots: readonly Term[], replacements: ReadonlyMap<Term, Term>): Term[] {
  const done = new Map(replacements);
  const lookUp = (value: Term): Term => done.get(value) ?? value;
  for (const node of inOrder(roots)) {
    if (done.has(node) || node.op === null || !node.operands.some((operand) => done.has(operand))) continue;
    done.set(node, term(node.op, ...node.operands.map(lookUp)));
  }
  return roots.map(lookUp);
}
