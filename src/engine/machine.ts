// Runs programs in the sampling kernel.
import type * as sampling from '../../assembly/sampling/index.js';
import { BLOCK, GENERATOR_WORDS, LANES, TURN } from '../../assembly/sampling/layout.js';
import { type Engine, type Kernel, type KernelArray, type KernelSource, openKernel } from './kernel.js';
import { generatorState } from './philox.js';
import type { Program } from './program.js';

export { BLOCK };

/** Points, one array per quantity. */
export type Columns = readonly Float64Array[];
export type SamplingKernel = Kernel<typeof sampling>;

const source: KernelSource<typeof sampling> = {
  wasm: () => import('../generated/sampling.js'),
  js: () => import('../../assembly/sampling/index.js'),
};

export const openSamplingKernel = (engine: Engine): Promise<SamplingKernel> => openKernel(source, engine);

export function newColumns(width: number, count: number): Float64Array[] {
  return Array.from({ length: width }, () => new Float64Array(count));
}

export function columnsOf(points: readonly ArrayLike<number>[], width: number): Float64Array[] {
  return Array.from({ length: width }, (_, column) => Float64Array.from(points, (point) => point[column]));
}

export const pointOf = (columns: Columns, index: number): number[] => columns.map((column) => column[index]);

/** One program with its registers. They last as long as the kernel, so make a machine once and run it often. */
export class Machine {
  private readonly kernel: SamplingKernel;
  private readonly program: Program;
  private readonly handle: ReturnType<typeof sampling.createMachine>;
  private readonly values: KernelArray<Float64Array>;
  private readonly totals: KernelArray<Float64Array>;
  private readonly registers: number;
  private state?: KernelArray<Int32Array>;

  constructor(kernel: SamplingKernel, program: Program) {
    const { code, constants, registerCount, totalCount } = program;
    this.kernel = kernel;
    this.program = program;
    this.registers = constants.length * TURN;
    this.values = kernel.floats(this.registers + registerCount * BLOCK);
    for (const [index, value] of constants.entries()) this.values.view.fill(value, index * TURN, (index + 1) * TURN);
    this.totals = kernel.floats(totalCount);
    const instructions = kernel.ints(code).handle;
    this.handle = kernel.exports.createMachine(
      instructions,
      code.length,
      this.values.handle,
      this.registers,
      this.totals.handle,
    );
  }

  /** Starts the draws of one chunk of one stream. They go on from there, block by block. */
  seed(seed: number, stream: number, chunk: number): void {
    this.state ??= this.kernel.intsAt(this.kernel.exports.attachGenerator(this.handle), GENERATOR_WORDS);
    const state = this.state.view;
    for (let lane = 0; lane < LANES; lane++) {
      const words = generatorState(seed, stream, chunk, lane);
      for (let word = 0; word < 4; word++) state[word * LANES + lane] = words[word];
    }
    state.set(generatorState(seed, stream, chunk, LANES), 4 * LANES);
  }

  /** Runs the program on `count` points and returns its outputs, in `outputs` if that is given. */
  evaluate(inputs: Columns, count: number, outputs: Columns = newColumns(this.program.outputs.length, count)): Columns {
    for (let start = 0; start < count; start += BLOCK) {
      const size = Math.min(BLOCK, count - start);
      for (const [column, offset] of this.program.inputs.entries()) {
        this.values.view.set(inputs[column].subarray(start, start + size), offset);
      }
      this.kernel.exports.runBlock(this.handle, size);
      // The first draws build their tables, which may grow the memory.
      const values = this.values.view;
      for (const [column, offset] of this.program.outputs.entries()) {
        if (offset < this.registers) outputs[column].fill(values[offset], start, start + size);
        else outputs[column].set(values.subarray(offset, offset + size), start);
      }
    }
    return outputs;
  }

  /** Runs a program with no inputs on `count` samples, for its totals alone. */
  sample(count: number): void {
    this.kernel.exports.runSamples(this.handle, count);
  }

  /** The totals since they were last taken. */
  takeTotals(): number[] {
    const totals = [...this.totals.view];
    this.totals.view.fill(0);
    return totals;
  }
}
