// The matrix that Newton's method iterates with. Its constant part and the tangent of elements that soften gradually
// are kept, so that it is quick to refresh when a joint slides or a Drucker–Prager material yields.
import type { MatrixHandle, Vector } from '../kernel.js';
import type { Part, Structure } from '../structure.js';
import type { Equations } from './equations.js';

/** Shares of the elastic and the geometric stiffness, tried in turn until the tangent is positive definite. */
const REMEDIES = [
  [1e-6, 1],
  [1e-2, 1],
  [1e-4, 0],
  [0.1, 0],
  [1, 0],
] as const;

const isAbrupt = ({ plan }: Part): boolean => plan.nonlinearity === 'contact' || !!plan.dampedByRate;

export class Tangent {
  /** The stiffness of the linear elements; in time stepping, with the terms of mass and damping. */
  readonly constant: MatrixHandle;
  /** The stiffness term of Rayleigh damping over one step, as a multiple of the stiffness. */
  viscosity = 0;
  /** The same for parts that are damped by the rate of their forces. */
  rateViscosity = 0;
  factorizations = 0;
  /** The nonlinear parts that are in place. */
  nonlinear: Part[] = [];
  private internals: Part[] = [];
  private readonly structure: Structure;
  private readonly equations: Equations;
  private readonly kept: MatrixHandle;

  constructor(structure: Structure, equations: Equations) {
    this.structure = structure;
    this.equations = equations;
    this.constant = structure.newMatrix();
    this.kept = structure.newMatrix();
  }

  setParts(parts: readonly Part[]): void {
    this.nonlinear = parts.filter(({ isLinear }) => !isLinear);
    this.internals = parts.filter(({ hasInternalUnknowns }) => hasInternalUnknowns);
  }

  /** The factor on a part's forces and tangent, for those that bring their own damping. */
  scaleOf({ plan }: Part): number {
    return plan.dampedByRate ? 1 + this.rateViscosity : 1;
  }

  /** Returns the unknown at which it is not positive definite (0 if that is inside an element), or −1. */
  form(state: Vector, elasticShare: number, geometricShare: number): number {
    const { kernel, assembler } = this.structure;
    const { exports } = kernel;
    exports.setTangentShares(assembler, elasticShare, geometricShare);
    exports.clearMatrix(this.kept);
    exports.addMatrix(this.kept, 1, this.constant);
    for (const part of this.nonlinear) {
      if (!isAbrupt(part) && !exports.addTangents(assembler, part.block, state.handle, this.viscosity, this.kept))
        return 0;
    }
    return this.refresh(state, elasticShare, geometricShare);
  }

  /** Forms again only the parts whose stiffness changes abruptly. */
  refresh(state: Vector, elasticShare = 1e-4, geometricShare = 1): number {
    const { kernel, assembler, factor } = this.structure;
    const { exports } = kernel;
    exports.setTangentShares(assembler, elasticShare, geometricShare);
    this.equations.clear();
    exports.addToFactor(this.kept, factor);
    for (const part of this.nonlinear) {
      if (
        isAbrupt(part) &&
        !exports.addTangentsToFactor(assembler, part.block, state.handle, this.scaleOf(part), factor)
      )
        return 0;
    }
    this.factorizations++;
    return this.equations.factorize();
  }

  /** The consistent tangent, or the nearest to it that can be factorised. */
  formConsistent(state: Vector): boolean {
    return REMEDIES.some(([elastic, geometric]) => this.form(state, elastic, geometric) < 0);
  }

  /** y = A x. Inside elements, A is `internalScale` times the elastic stiffness. */
  multiply(matrix: MatrixHandle, internalScale: number, x: Vector, y: Vector): void {
    const { exports } = this.structure.kernel;
    exports.multiply(matrix, x.handle, y.handle);
    y.view.fill(0, this.structure.unknowns.count);
    for (const { block, plan } of this.internals) {
      if (internalScale !== 0 && !plan.dampedByRate) exports.multiplyInternal(block, internalScale, x.handle, y.handle);
    }
  }

  /** In place. The held unknowns come out as `scale` times their targets. */
  solve(x: Vector, scale: number): void {
    const { exports } = this.structure.kernel;
    for (const { block } of this.internals) exports.condenseInternal(block, x.handle);
    this.equations.solve(x, scale);
    for (const { block } of this.internals) exports.recoverInternal(block, x.handle);
  }
}
