// The matrix that Newton's method iterates with: a constant part, the nonlinear elements' tangent and the joints'.
// The first two are kept, so that when a joint sticks or slides only the factorisation is done again.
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

export class Tangent {
  /** The stiffness of the linear elements; in time stepping, with the terms of mass and damping. */
  readonly constant: MatrixHandle;
  /** The damping term of the unknowns inside elements, as a multiple of their elastic stiffness. */
  internalViscosity = 0;
  factorizations = 0;
  /** The nonlinear parts that are in place. */
  solids: Part[] = [];
  joints: Part[] = [];
  internals: Part[] = [];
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
    this.joints = parts.filter(({ plan }) => plan.nonlinearity === 'contact');
    this.solids = parts.filter(({ plan, isLinear }) => !isLinear && plan.nonlinearity !== 'contact');
    this.internals = parts.filter(({ hasInternalUnknowns }) => hasInternalUnknowns);
  }

  /** Returns the unknown at which it is not positive definite (0 if that is inside an element), or −1. */
  form(state: Vector, elasticShare: number, geometricShare: number): number {
    const { kernel, assembler } = this.structure;
    const { exports } = kernel;
    exports.setTangentShares(assembler, elasticShare, geometricShare, this.internalViscosity);
    exports.clearMatrix(this.kept);
    exports.addMatrix(this.kept, 1, this.constant);
    if (!this.solids.every(({ block }) => exports.addTangents(assembler, block, state.handle, this.kept))) return 0;
    return this.formJoints(state, elasticShare);
  }

  formJoints(state: Vector, elasticShare: number = REMEDIES[0][0]): number {
    const { kernel, assembler, factor } = this.structure;
    const { exports } = kernel;
    exports.setTangentShares(assembler, elasticShare, 0, 0);
    this.equations.clear();
    exports.addToFactor(this.kept, factor);
    for (const { block } of this.joints) exports.addTangentsToFactor(assembler, block, state.handle, factor);
    this.factorizations++;
    return this.equations.factorize();
  }

  /** The consistent tangent, or the nearest to it that can be factorised. */
  formConsistent(state: Vector): boolean {
    return REMEDIES.some(([elastic, geometric]) => this.form(state, elastic, geometric) < 0);
  }

  /** How many points of the joints were, in the last evaluation, not as the matrix has them. */
  jointChanges(): number {
    const { exports } = this.structure.kernel;
    return this.joints.reduce((sum, { group }) => sum + exports.statusChangesOf(group), 0);
  }

  /** y = A x. Inside elements, A is `internalScale` times the elastic stiffness. */
  multiply(matrix: MatrixHandle, internalScale: number, x: Vector, y: Vector): void {
    const { exports } = this.structure.kernel;
    exports.multiply(matrix, x.handle, y.handle);
    if (internalScale === 0) y.view.fill(0, this.structure.unknowns.count);
    else for (const { block } of this.internals) exports.multiplyInternal(block, internalScale, x.handle, y.handle);
  }

  /** In place. The held unknowns come out as `scale` times their targets. */
  solve(x: Vector, scale: number): void {
    const { exports } = this.structure.kernel;
    for (const { block } of this.internals) exports.condenseInternal(block, x.handle);
    this.equations.solve(x, scale);
    for (const { block } of this.internals) exports.recoverInternal(block, x.handle);
  }
}
