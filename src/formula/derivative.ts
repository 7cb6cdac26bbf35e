// Exact gradients by reverse accumulation: one pass back through the terms gives every derivative.
import {
  add,
  divide,
  exp,
  inOrder,
  isConstant,
  less,
  lessOrEqual,
  log,
  multiply,
  negate,
  Op,
  power,
  select,
  sqrt,
  subtract,
  type Term,
  type TermNode,
  term,
} from '../engine/term.js';

const square = (a: Term): Term => multiply(a, a);

/** The derivatives of a node with respect to its operands. At a kink it takes one side. */
function partials(node: TermNode): Term[] {
  const [a, b] = node.operands;
  switch (node.op) {
    case Op.Add:
      return [1, 1];
    case Op.Subtract:
      return [1, -1];
    case Op.Multiply:
      return [b, a];
    case Op.Divide:
      return [divide(1, b), negate(divide(node, b))];
    case Op.Min:
      return [lessOrEqual(a, b), less(b, a)];
    case Op.Max:
      return [lessOrEqual(b, a), less(a, b)];
    case Op.Select:
      return [0, select(a, 1, 0), select(a, 0, 1)];
    case Op.Abs:
      return [select(less(a, 0), -1, 1)];
    case Op.Sqrt:
      return [divide(0.5, node)];
    case Op.Power:
      return [term(Op.Chain, b, power(a, add(b, -1))), term(Op.Chain, node, log(a))];
    case Op.Exp:
      return [node];
    case Op.Expm1:
      return [exp(a)];
    case Op.Log:
      return [divide(1, a)];
    case Op.Log1p:
      return [divide(1, add(a, 1))];
    case Op.Log10:
      return [divide(Math.LOG10E, a)];
    case Op.Sin:
      return [term(Op.Cos, a)];
    case Op.Cos:
      return [negate(term(Op.Sin, a))];
    case Op.Asin:
      return [divide(1, sqrt(subtract(1, square(a))))];
    case Op.Acos:
      return [divide(-1, sqrt(subtract(1, square(a))))];
    case Op.Atan:
      return [divide(1, add(square(a), 1))];
    case Op.Atan2:
      return [b, negate(a)].map((part) => divide(part, add(square(a), square(b))));
    case Op.Sinh:
      return [term(Op.Cosh, a)];
    case Op.Cosh:
      return [term(Op.Sinh, a)];
    case Op.Tanh:
      return [divide(1, square(term(Op.Cosh, a)))];
    // Supplied values have no operands; comparisons and `floor` are flat.
    default:
      return [];
  }
}

function chain(adjoint: Term, partial: Term): Term {
  const harmless = isConstant(partial) ? Number.isFinite(partial) : isConstant(adjoint);
  return harmless ? multiply(adjoint, partial) : term(Op.Chain, adjoint, partial);
}

export function gradientTerms(value: Term, variables: readonly TermNode[]): Term[] {
  const adjoints = new Map<Term, Term>([[value, 1]]);
  for (const node of inOrder([value]).reverse()) {
    const adjoint = adjoints.get(node) ?? 0;
    if (adjoint === 0) continue;
    for (const [index, partial] of partials(node).entries()) {
      const operand = node.operands[index];
      if (isConstant(operand) || partial === 0) continue;
      adjoints.set(operand, add(adjoints.get(operand) ?? 0, chain(adjoint, partial)));
    }
  }
  return variables.map((variable) => adjoints.get(variable) ?? 0);
}
