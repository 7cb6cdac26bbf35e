// Terms → a program of whole-block instructions, as plain data that a worker can be sent.
import { BLOCK, INSTRUCTION, TURN } from '../../assembly/sampling/layout.js';
import { inOrder, isConstant, Op, type Term, type TermNode } from './term.js';

export interface Program {
  code: Int32Array;
  constants: Float64Array;
  registerCount: number;
  /** Offsets in the kernel's values. An output below the registers is a constant. */
  inputs: number[];
  outputs: number[];
  totalCount: number;
}

export interface ProgramTerms {
  /** Supplied by the caller, block by block. */
  inputs?: readonly TermNode[];
  /** Drawn first and in this order, used or not, so that the samples do not depend on what is computed from them. */
  draws?: readonly TermNode[];
  /** Left in registers for the caller. */
  outputs?: readonly Term[];
  /** Summed over all samples. */
  totals?: readonly Term[];
}

/** An operand is the index of an earlier step, or −1 − the index of a constant. */
interface Step {
  op: Op | null;
  operands: number[];
  total?: number;
}

const isLeaf = (op: Op | null): boolean => op === null || op >= Op.DrawUniform;

/** Lists the steps, with each repeated subexpression once. */
function listSteps({ inputs = [], draws = [], outputs = [], totals = [] }: ProgramTerms) {
  const steps: Step[] = [];
  const constants = new Map<number | '-0', number>([[0, 0]]);
  const stepOf = new Map<Term, number>();
  const byContent = new Map<string, number>();
  const operandOf = (value: Term): number => {
    if (!isConstant(value)) return stepOf.get(value) as number;
    const key = Object.is(value, -0) ? '-0' : value;
    if (!constants.has(key)) constants.set(key, constants.size);
    return -1 - (constants.get(key) as number);
  };
  for (const node of inOrder([...inputs, ...draws, ...outputs, ...totals])) {
    const operands = node.operands.map(operandOf);
    const content = isLeaf(node.op) ? `${steps.length}` : `${node.op}:${operands}`;
    if (!byContent.has(content)) byContent.set(content, steps.push({ op: node.op, operands }) - 1);
    stepOf.set(node, byContent.get(content) as number);
  }
  for (const [total, value] of totals.entries()) {
    if (!isConstant(value) && value.op === Op.LessOrEqual && value.operands[1] === 0) {
      steps.push({ op: Op.CountFailures, operands: [operandOf(value.operands[0])], total });
      continue;
    }
    // Only a register can be summed, so a constant is first spread over one.
    const summed = isConstant(value)
      ? steps.push({ op: Op.Add, operands: [operandOf(value), -1] }) - 1
      : operandOf(value);
    steps.push({ op: Op.Sum, operands: [summed], total });
  }
  const kept = [...inputs, ...outputs].map(operandOf);
  return { steps, kept, constants: Float64Array.from(constants.keys(), Number) };
}

function countUses(steps: readonly Step[], kept: readonly number[]): Int32Array {
  const uses = new Int32Array(steps.length);
  for (const operand of [...kept, ...steps.flatMap((step) => step.operands)]) if (operand >= 0) uses[operand]++;
  return uses;
}

/** A product used only by a sum joins it, which saves a pass through memory. */
function fuseProducts(steps: Step[], uses: Int32Array): void {
  for (const step of steps) {
    if (step.op !== Op.Add) continue;
    const side = step.operands.findLastIndex((index) => steps[index]?.op === Op.Multiply && uses[index] === 1);
    if (side < 0) continue;
    const product = step.operands[side];
    step.op = Op.MultiplyAdd;
    step.operands = [...steps[product].operands.slice(0, 2), step.operands[1 - side]];
    if (step.operands[0] < 0) step.operands = [step.operands[1], step.operands[0], step.operands[2]];
    uses[product] = 0;
  }
}

export function compile(terms: ProgramTerms): Program {
  const { steps, kept, constants } = listSteps(terms);
  const uses = countUses(steps, kept);
  fuseProducts(steps, uses);

  const offsets = new Int32Array(steps.length);
  const offsetOf = (operand: number): number => (operand < 0 ? (-1 - operand) * TURN : offsets[operand]);
  const free: number[] = [];
  const code: number[] = [];
  let registerCount = 0;
  for (const [index, { op, operands, total }] of steps.entries()) {
    if (uses[index] === 0 && !isLeaf(op)) continue;
    // The target is taken before the operands are freed: a vector function may have to read its input twice.
    offsets[index] = total ?? free.pop() ?? constants.length * TURN + BLOCK * registerCount++;
    if (op !== null) code.push(op, offsets[index], ...[0, 1, 2, 3].map((i) => offsetOf(operands[i] ?? -1)));
    for (const operand of operands) if (operand >= 0 && --uses[operand] === 0) free.push(offsets[operand]);
  }
  const inputCount = terms.inputs?.length ?? 0;
  return {
    code: Int32Array.from(code),
    constants,
    registerCount,
    inputs: kept.slice(0, inputCount).map(offsetOf),
    outputs: kept.slice(inputCount).map(offsetOf),
    totalCount: terms.totals?.length ?? 0,
  };
}

/** A rough cost of one sample on the WASM path. */
export function secondsPerSample({ code }: Program): number {
  let nanoseconds = 1;
  for (let at = 0; at < code.length; at += INSTRUCTION) {
    const op = code[at];
    if (op === Op.GammaQuantile || op === Op.BetaQuantile) nanoseconds += 800;
    else if (op <= Op.Floor || op >= Op.Sum || op === Op.IsNaN) nanoseconds += 0.2;
    else nanoseconds += op <= Op.Cos || op >= Op.DrawUniform ? 1.5 : 10;
  }
  return nanoseconds * 1e-9;
}
