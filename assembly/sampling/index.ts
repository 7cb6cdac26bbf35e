// The sampling kernel runs a program block by block: draw, transform, evaluate, count.
import { Floats, Ints, minInt, newFloats } from '../runtime/arrays.js';
import { countFailures, runOperation, sumOf } from './block.js';
import { drawUniform, drawZiggurat } from './draw.js';
import { drawGamma } from './draw-gamma.js';
import { Generator, zigguratOf } from './generator.js';
import { BLOCK, INSTRUCTION } from './layout.js';
import { apply, Op } from './operation.js';

export { newFloats, newInts } from '../runtime/arrays.js';
export { fillWords } from './draw.js';

class Machine {
  code: Ints;
  codeLength: i32;
  values: Floats;
  /** Where the registers start in `values`. */
  registers: i32;
  totals: Floats;
  scratch: Floats = newFloats(BLOCK);
  generator: Generator | null = null;

  constructor(code: Ints, codeLength: i32, values: Floats, registers: i32, totals: Floats) {
    this.code = code;
    this.codeLength = codeLength;
    this.values = values;
    this.registers = registers;
    this.totals = totals;
  }
}

export function createMachine(code: Ints, codeLength: i32, values: Floats, registers: i32, totals: Floats): Machine {
  return new Machine(code, codeLength, values, registers, totals);
}

/** Gives the machine a generator, and returns its state for the host to seed. */
export function attachGenerator(machine: Machine): Ints {
  const generator = new Generator();
  machine.generator = generator;
  return generator.state;
}

/** Always a whole block, so that a shorter run sees the first samples of a longer one. */
function draw(machine: Machine, op: i32, target: i32, parameter: i32): void {
  const generator = machine.generator;
  if (generator === null) return;
  const values = machine.values;
  if (op === Op.DrawUniform) drawUniform(generator, values, target);
  else if (op === Op.DrawGamma) drawGamma(generator, values[parameter], values, target, machine.scratch);
  else drawZiggurat(generator, zigguratOf(op - Op.DrawNormal), values, target);
}

function runScalar(machine: Machine, at: i32, count: i32): void {
  const code = machine.code;
  const m = machine.values;
  const op = code[at];
  const to = code[at + 1];
  const a = code[at + 2];
  const b = code[at + 3];
  const c = code[at + 4];
  const d = code[at + 5];
  const ia = a < machine.registers ? 0 : -1;
  const ib = b < machine.registers ? 0 : -1;
  const ic = c < machine.registers ? 0 : -1;
  const id = d < machine.registers ? 0 : -1;
  for (let i = 0; i < count; i++) {
    m[to + i] = apply(op, m[a + (i & ia)], m[b + (i & ib)], m[c + (i & ic)], m[d + (i & id)]);
  }
}

/** Runs the program on the first `count` values of each register. */
export function runBlock(machine: Machine, count: i32): void {
  const code = machine.code;
  for (let at = 0; at < machine.codeLength; at += INSTRUCTION) {
    const op = code[at];
    const to = code[at + 1];
    const a = code[at + 2];
    if (op === Op.Sum) machine.totals[to] += sumOf(machine.values, a, count);
    else if (op === Op.CountFailures) machine.totals[to] += countFailures(machine.values, a, count);
    else if (op >= Op.DrawUniform) draw(machine, op, to, a);
    else if (!runOperation(machine.values, machine.registers, op, to, a, code[at + 3], code[at + 4], count)) {
      runScalar(machine, at, count);
    }
  }
}

export function runSamples(machine: Machine, count: i32): void {
  for (let done = 0; done < count; done += BLOCK) runBlock(machine, minInt(BLOCK, count - done));
}
