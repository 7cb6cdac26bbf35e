// The sparse solver for code that assembles its matrices in TypeScript.
import type * as Sparse from '../../assembly/sparse/index.js';
import { AnalysisError, InputError } from '../base/errors.js';
import { formatCount, formatNumber } from '../base/format.js';
import { type Engine, KERNEL_MEMORY_LIMIT, type Kernel, type KernelArray, openKernel } from '../engine/kernel.js';

const source = {
  wasm: () => import('../generated/sparse.js'),
  js: () => import('../../assembly/sparse/index.js'),
};

export type SparseMatrix = ReturnType<typeof Sparse.newMatrix>;

export interface Mode {
  /** ω² */
  eigenvalue: number;
  /** With φᵀ M φ = 1. */
  shape: Float64Array;
}

/** Symmetric matrices of one pattern, and room for the factor of one of them. */
export class SparseSystem {
  readonly size: number;
  readonly nonzeros: number;
  readonly flops: number;
  /** The estimate of the factor's memory. */
  readonly bytes: number;
  private readonly kernel: Kernel<typeof Sparse>;
  private readonly plan: ReturnType<typeof Sparse.newPlan>;
  private readonly factor: ReturnType<typeof Sparse.newFactor>;
  private readonly starts: readonly number[];
  private readonly members: KernelArray<Int32Array>;
  private readonly block: KernelArray<Float64Array>;
  private readonly vector: KernelArray<Float64Array>;
  private readonly product: KernelArray<Float64Array>;

  /** Each group lists the distinct unknowns that one element couples; negative ones are fixed. */
  static async open(size: number, groups: readonly (readonly number[])[], engine: Engine): Promise<SparseSystem> {
    return new SparseSystem(await openKernel(source, engine), size, groups);
  }

  private constructor(kernel: Kernel<typeof Sparse>, size: number, groups: readonly (readonly number[])[]) {
    const { exports } = kernel;
    const starts = [0];
    for (const group of groups) starts.push(starts[starts.length - 1] + group.length);
    this.kernel = kernel;
    this.size = size;
    this.starts = starts;
    this.members = kernel.ints(groups.flat());
    this.plan = exports.newPlan(size, groups.length, kernel.ints(starts).handle, this.members.handle);
    this.nonzeros = exports.planNonzeros(this.plan);
    this.flops = exports.planFlops(this.plan);
    this.bytes = exports.planBytes(this.plan);
    if (this.bytes > KERNEL_MEMORY_LIMIT) {
      const need = `${formatCount(size)} unknowns need ${formatNumber(this.bytes / 2 ** 30, 3)} GiB`;
      throw new InputError(
        '',
        `the model is too large: its ${need}, and the limit is ${KERNEL_MEMORY_LIMIT / 2 ** 30}`,
      );
    }
    this.factor = exports.newFactor(this.plan);
    this.block = kernel.floats(groups.reduce((most, group) => Math.max(most, group.length), 0) ** 2);
    this.vector = kernel.floats(size);
    this.product = kernel.floats(size);
  }

  /** Sums the groups' matrices, each given by rows. */
  assemble(blockOf: (group: number) => ArrayLike<number>): SparseMatrix {
    const { kernel, starts, members, block } = this;
    const matrix = kernel.exports.newMatrix(this.plan);
    for (let group = 0; group + 1 < starts.length; group++) {
      block.view.set(blockOf(group));
      kernel.exports.addBlock(matrix, members.handle, starts[group], starts[group + 1] - starts[group], block.handle);
    }
    return matrix;
  }

  /** Returns null, or the unknown whose pivot failed. */
  factorize(matrix: SparseMatrix): number | null {
    const failed = this.kernel.exports.factorize(this.factor, matrix);
    return failed < 0 ? null : failed;
  }

  /** After `factorize`: null, or an unknown that moves freely although every pivot passed. */
  findMechanism(): number | null {
    const free = this.kernel.exports.findMechanism(this.factor);
    return free < 0 ? null : free;
  }

  solve(load: ArrayLike<number>): Float64Array {
    this.vector.view.set(load);
    this.kernel.exports.solve(this.factor, this.vector.handle);
    return this.vector.view.slice();
  }

  multiply(matrix: SparseMatrix, x: ArrayLike<number>): Float64Array {
    this.vector.view.set(x);
    this.kernel.exports.multiply(matrix, this.vector.handle, this.product.handle);
    return this.product.view.slice();
  }

  /** The lowest modes of the factorised stiffness: fewer than `count` if fewer unknowns have mass. */
  modes(mass: SparseMatrix, count: number): Mode[] {
    const { kernel, size } = this;
    const solver = kernel.exports.newModeSolver(this.factor, count);
    const found = kernel.exports.solveModes(solver, mass);
    if (found < 0) throw new AnalysisError('the modes of vibration did not converge');
    const shapes = kernel.floatsAt(kernel.exports.shapesOf(solver), found * size).view;
    return Array.from(kernel.floatsAt(kernel.exports.eigenvaluesOf(solver), found).view, (eigenvalue, mode) => ({
      eigenvalue,
      shape: shapes.slice(mode * size, (mode + 1) * size),
    }));
  }
}
