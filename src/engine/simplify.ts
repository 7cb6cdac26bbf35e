// Shortens a sampling program by algebra: constant factors and offsets are carried along until something needs them,
// and a product of exponentials becomes one. Only smooth functions of the draws are touched. They change by rounding
// alone, whereas after a comparison, a floor or a minimum there may be ties that rounding decides.
import { INSTRUCTION, TURN } from '../../assembly/sampling/layout.js';
import { compile, type Program, type ProgramTerms } from './program.js';
import { add, affine, inOrder, isConstant, lessOrEqual, multiply, Op, type Term, type TermNode, term } from './term.js';

/** core·scale + offset */
interface Scaled {
  core: Term;
  scale: number;
  offset: number;
  /** If the core is an exponential that nothing else uses. */
  exponent?: Scaled;
}

const SMOOTH = [Op.Add, Op.Subtract, Op.Multiply, Op.Divide, Op.Abs, Op.Sqrt, Op.Exp, Op.Log, Op.Sin, Op.Cos];
/** Constants beyond this size, or its inverse, stay where they are, lest moving them cause an overflow. */
const LARGEST = 1e30;
const LARGEST_EXPONENT = 100;

const plain = (core: Term): Scaled => ({ core, scale: 1, offset: 0 });
const termOf = ({ core, scale, offset }: Scaled): Term =>
  scale === 1 && offset === 0 ? core : affine(offset, scale, core);
const expOf = ({ core, scale, offset }: Scaled): Term => term(Op.ExpAffine, core, scale, offset);
const exponential = (exponent: Scaled): Scaled => ({ ...plain(expOf(exponent)), exponent });
const isModest = (value: number): boolean => Math.abs(value) < LARGEST && Math.abs(value) > 1 / LARGEST;
const times = (a: Scaled, factor: number): Scaled => ({ ...a, scale: a.scale * factor, offset: a.offset * factor });

/** The same value with no offset. */
const asFactor = (a: Scaled): Scaled => (a.offset === 0 ? a : plain(termOf(a)));

function sumOf(a: Scaled, b: Scaled): Scaled {
  if (isConstant(b.core)) return { ...a, offset: a.offset + (termOf(b) as number) };
  if (isConstant(a.core)) return sumOf(b, a);
  return { core: add(a.core, multiply(b.core, b.scale / a.scale)), scale: a.scale, offset: a.offset + b.offset };
}

function productOf(left: Scaled, right: Scaled): Scaled {
  if (isConstant(right.core)) return times(left, termOf(right) as number);
  if (isConstant(left.core)) return productOf(right, left);
  const [a, b] = [left, right].map(asFactor);
  const product =
    a.exponent && b.exponent ? exponential(sumOf(a.exponent, b.exponent)) : plain(multiply(a.core, b.core));
  return times(product, a.scale * b.scale);
}

function quotientOf(left: Scaled, right: Scaled): Scaled {
  if (isConstant(right.core)) return times(left, 1 / (termOf(right) as number));
  const [a, b] = [left, right].map(asFactor);
  if (b.exponent) return productOf(left, times(exponential(times(b.exponent, -1)), 1 / b.scale));
  return times(plain(term(Op.Divide, a.core, b.core)), a.scale / b.scale);
}

/** Such as the logarithm of a lognormal variable, which cannot overflow on its own where the product would not. */
function isBounded({ core, scale, offset }: Scaled): boolean {
  return !isConstant(core) && core.op === Op.DrawNormal && 10 * Math.abs(scale) + Math.abs(offset) < LARGEST_EXPONENT;
}

function rewrite(op: Op, [a, b]: Scaled[]): Scaled | undefined {
  if (op === Op.Add) return sumOf(a, b);
  if (op === Op.Subtract) return sumOf(a, times(b, -1));
  if (op === Op.Multiply) return productOf(a, b);
  if (op === Op.Divide) return quotientOf(a, b);
  if (op !== Op.Exp) return undefined;
  return isBounded(a) ? exponential(a) : plain(expOf(a));
}

function simplify(roots: readonly Term[]): Term[] {
  const nodes = inOrder(roots);
  const uses = new Map<Term, number>();
  for (const used of [...roots, ...nodes.flatMap(({ operands }) => operands)])
    uses.set(used, (uses.get(used) ?? 0) + 1);
  const smooth = new Set<Term>();
  const done = new Map<Term, Scaled>();
  const lookUp = (value: Term): Scaled => done.get(value) ?? plain(value);
  for (const node of nodes) {
    const op = node.op as Op;
    const operands = node.operands.map(lookUp);
    const isDraw = op >= Op.DrawUniform;
    if (isDraw || (SMOOTH.includes(op) && node.operands.every((one) => isConstant(one) || smooth.has(one))))
      smooth.add(node);
    if (isDraw) continue;
    const shorter = smooth.has(node) ? rewrite(op, operands) : undefined;
    const isSafe = shorter && isModest(shorter.scale) && Math.abs(shorter.offset) < LARGEST;
    const found = isSafe ? shorter : plain(term(op, ...operands.map(termOf)));
    done.set(node, uses.get(node) === 1 ? found : { ...found, exponent: undefined });
  }
  return roots.map((root) => termOf(lookUp(root)));
}

/** The terms that a program with no inputs was compiled from. Operands that an operation does not use are 0. */
function termsOf({ code, constants, outputs }: Program): Required<Omit<ProgramTerms, 'inputs'>> {
  const held = new Map<number, Term>([...constants].map((value, index) => [index * TURN, value]));
  const read = (offset: number): Term => held.get(offset) as Term;
  const draws: TermNode[] = [];
  const totals: Term[] = [];
  for (let at = 0; at < code.length; at += INSTRUCTION) {
    const [op, target, ...offsets] = code.subarray(at, at + INSTRUCTION);
    const operands = offsets.map(read);
    const [a, b, c] = operands;
    if (op === Op.Sum) totals[target] = a;
    else if (op === Op.CountFailures) totals[target] = lessOrEqual(a, 0);
    else if (op === Op.MultiplyAdd) held.set(target, term(Op.Add, term(Op.Multiply, a, b), c));
    else held.set(target, op >= Op.DrawUniform ? draws[draws.push({ op, operands }) - 1] : term(op, ...operands));
  }
  return { draws, outputs: outputs.map(read), totals };
}

/** It draws the same samples. */
export function simplified(program: Program): Program {
  const { draws, outputs, totals } = termsOf(program);
  const roots = simplify([...outputs, ...totals]);
  return compile({ draws, outputs: roots.slice(0, outputs.length), totals: roots.slice(outputs.length) });
}
