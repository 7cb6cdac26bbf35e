// The lowest modes of the elastic structure, on its static supports and with its joints stuck.
import { AnalysisError } from '../../base/errors.js';
import type { FeKernel, MatrixHandle } from '../kernel.js';
import type { Structure } from '../structure.js';
import type { Equations } from './equations.js';

export interface Modes {
  /** In Hz, ascending. There are fewer than were asked for if fewer unknowns have mass. */
  frequencies: number[];
  /** With φᵀ M φ = 1. It is good until the next solution. */
  shape(mode: number): Float64Array;
}

export class ModalSolver {
  private readonly structure: Structure;
  private readonly equations: Equations;
  private readonly supports: readonly number[];
  private readonly solvers = new Map<number, ReturnType<FeKernel['exports']['newModeSolver']>>();
  private mass?: MatrixHandle;

  constructor(structure: Structure, equations: Equations, supports: readonly number[]) {
    this.structure = structure;
    this.equations = equations;
    this.supports = supports;
  }

  solve(wanted: number, dry: boolean): Modes {
    const { structure } = this;
    const { kernel, unknowns } = structure;
    const count = Math.min(wanted, unknowns.count - this.supports.length);
    if (count === 0) return { frequencies: [], shape: () => new Float64Array(0) };
    this.equations.factorizeElastic(this.supports);
    this.mass ??= structure.newMatrix();
    structure.assembleMass(this.mass, { dry });
    const solver = this.solvers.get(count) ?? kernel.exports.newModeSolver(structure.factor, count);
    this.solvers.set(count, solver);
    // Mass at a support would bring modes of its own, at the frequency of the support's rigid spring.
    const supported = new Set(this.supports);
    let moving = 0;
    for (let unknown = 0; unknown < unknowns.count && moving < count; unknown++) {
      if (!supported.has(unknown) && kernel.exports.diagonalOf(this.mass, unknown) > 0) moving++;
    }
    const found = moving && Math.min(moving, kernel.exports.solveModes(solver, this.mass));
    if (found < 0) throw new AnalysisError('the modes of vibration did not converge');
    const eigenvalues = kernel.floatsAt(kernel.exports.eigenvaluesOf(solver), found).view;
    const shapes = kernel.floatsAt(kernel.exports.shapesOf(solver), found * unknowns.count);
    return {
      frequencies: Array.from(eigenvalues, (square) => Math.sqrt(square) / (2 * Math.PI)),
      shape: (mode) => shapes.view.subarray(mode * unknowns.count, (mode + 1) * unknowns.count),
    };
  }
}

export function frequencyOf(frequencies: readonly number[], mode: number): number {
  if (mode < frequencies.length) return frequencies[mode];
  if (frequencies.length === 0)
    throw new AnalysisError('the structure has no mass that can move; give its elements a `density`');
  throw new AnalysisError(`there is no mode ${mode}: the structure has ${frequencies.length}, numbered from 0`);
}
