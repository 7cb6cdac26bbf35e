// Loops over the elements of a block: matrices, forces, tangents and stresses.
import { copyFloats, Floats, Ints } from '../runtime/arrays.js';
import { Cholesky } from '../sparse/cholesky.js';
import { SparseMatrix } from '../sparse/matrix.js';
import { Block, Turn } from './block.js';
import { Corotation } from './corotation.js';
import { condense } from './dense.js';
import { MatrixKind, Work } from './group.js';

export class Assembler {
  work: Work = new Work();
  /** The factor on the geometric stiffness in a tangent. */
  geometricShare: f64 = 1;
  private coordinates: Floats;
  private frame: Corotation = new Corotation();

  constructor(coordinates: Floats) {
    this.coordinates = coordinates;
  }

  /** Returns the first element that is inverted or has no size, or −1. */
  shape(block: Block): i32 {
    for (let element = 0; element < block.group.count; element++) {
      if (!(this.measure(block, element) > 0)) return element;
    }
    return -1;
  }

  measure(block: Block, element: i32): f64 {
    return block.group.shape(element, this.coordinates);
  }

  /** Adds elastic matrices in the shape as built. */
  addMatrices(block: Block, kind: MatrixKind, scale: f64, slots: Ints, sums: Floats): void {
    const group = block.group;
    const matrix = this.work.matrix;
    for (let element = 0; element < group.count && group.matrix(kind, element, matrix); element++) {
      block.scatterMatrix(element, matrix, group.size, scale, slots, sums);
    }
  }

  /** Adds the elastic stiffness of the elements as they lie in `state`, so that as damping it resists no rigid motion. */
  addTurnedStiffness(block: Block, state: Floats, scale: f64, target: SparseMatrix): void {
    const group = block.group;
    const work = this.work;
    const frame = this.frame;
    const slots = block.slotsInMatrix(target);
    for (let element = 0; element < group.count; element++) {
      this.enter(block, element, state);
      group.matrix(MatrixKind.Stiffness, element, work.matrix);
      const at = Turn.Count * element;
      block.turns[at + Turn.Dilation] = scale * frame.dilationStiffness(group, work.matrix);
      block.turns[at + Turn.Lag] -= this.lag(block, element);
      block.turns[at + Turn.Cos] = frame.cos;
      block.turns[at + Turn.Sin] = frame.sin;
      frame.leaveMatrix(group, work.matrix, group.size, work.displacement, 0);
      block.scatterMatrix(element, work.matrix, group.size, scale, slots, target.values);
    }
  }

  /** The sine of the element's rotation since `addTurnedStiffness`. @inline */
  private lag(block: Block, element: i32): f64 {
    const at = Turn.Count * element;
    return this.frame.sin * block.turns[at + Turn.Cos] - this.frame.cos * block.turns[at + Turn.Sin];
  }

  /** A damping matrix that lags by δ takes a turn of Δθ for a dilation of δ Δθ. This is its work in one more such step. */
  private falseWork(block: Block, element: i32): f64 {
    const at = Turn.Count * element;
    const lag: f64 = this.lag(block, element);
    const turn: f64 = lag - block.turns[at + Turn.Lag];
    const dilation: f64 = (lag + turn) * turn;
    block.turns[at + Turn.Lag] = lag;
    return block.turns[at + Turn.Dilation] * dilation * dilation;
  }

  addWeight(block: Block, gx: f64, gy: f64, sums: Floats): void {
    for (let element = 0; element < block.group.count; element++) {
      block.group.weight(element, gx, gy, this.work);
      block.scatter(element, this.work.force, 1, sums);
    }
  }

  /** @inline */
  private enter(block: Block, element: i32, state: Floats): void {
    block.gather(element, state, this.work.displacement);
    if (block.corotates) this.frame.enter(block.group, element, this.coordinates, this.work.displacement);
  }

  /** Adds the internal forces. When it commits, it returns the sum of `falseWork`. */
  addForces(block: Block, state: Floats, commits: bool, scale: f64, sums: Floats): f64 {
    const group = block.group;
    const work = this.work;
    const frame = this.frame;
    work.wantsTangent = false;
    work.commits = commits;
    let falseWork: f64 = 0;
    for (let element = 0; element < group.count; element++) {
      this.enter(block, element, state);
      group.respond(element, work);
      if (block.corotates) {
        frame.leave(group, work.force);
        if (commits) falseWork += this.falseWork(block, element);
      }
      block.scatter(element, work.force, scale, sums);
      const own = block.internalStart + group.internalCount * element;
      for (let i = 0; i < group.internalCount; i++) sums[own + i] += scale * work.force[group.size + i];
    }
    return falseWork;
  }

  /**
   * Adds `scale` times the consistent tangent, in which internal unknowns get `viscosity` times their elastic stiffness
   * besides. Returns false if their part of it is not positive definite.
   */
  addTangents(block: Block, state: Floats, scale: f64, viscosity: f64, slots: Ints, sums: Floats): bool {
    const group = block.group;
    const work = this.work;
    const inner = group.internalCount;
    const size = group.size + inner;
    work.wantsTangent = true;
    work.commits = false;
    for (let element = 0; element < group.count; element++) {
      this.enter(block, element, state);
      group.respond(element, work);
      if (block.corotates) this.frame.leaveMatrix(group, work.matrix, size, work.force, this.geometricShare);
      for (let i = 0; scale !== 1 && i < size * size; i++) work.matrix[i] *= scale;
      for (let i = 0; i < inner; i++) {
        for (let j = 0; j < inner; j++) {
          const elastic: f64 = group.internalStiffness[inner * (inner * element + i) + j];
          work.matrix[size * (group.size + i) + group.size + j] += viscosity * elastic;
        }
      }
      if (!condense(work.matrix, size, group.size)) return false;
      copyFloats(work.matrix, size * group.size, block.condensation, inner * size * element, inner * size);
      block.scatterMatrix(element, work.matrix, size, 1, slots, sums);
    }
    return true;
  }

  /** One element's forces, along the axes that it had as built, into `work.force`. */
  findForces(block: Block, element: i32, state: Floats, commits: bool): void {
    this.work.wantsTangent = false;
    this.work.commits = commits;
    this.enter(block, element, state);
    block.group.respond(element, this.work);
  }

  /** xx, yy, xy and zz at each integration point of one element, on the fixed axes, into `work.matrix`. */
  findStresses(block: Block, element: i32, state: Floats): void {
    const stresses = this.work.matrix;
    this.work.wantsTangent = false;
    this.work.commits = false;
    this.enter(block, element, state);
    const count = block.group.stresses(element, this.work);
    if (!block.corotates) return;
    const cos: f64 = this.frame.cos * this.frame.cos - this.frame.sin * this.frame.sin;
    const sin: f64 = 2 * this.frame.cos * this.frame.sin;
    for (let at = 0; at < 4 * count; at += 4) {
      const centre: f64 = (stresses[at] + stresses[at + 1]) / 2;
      const half: f64 = (stresses[at] - stresses[at + 1]) / 2;
      stresses[at] = centre + cos * half - sin * stresses[at + 2];
      stresses[at + 1] = 2 * centre - stresses[at];
      stresses[at + 2] = sin * half + cos * stresses[at + 2];
    }
  }
}

/**
 * A held unknown keeps its equation, with this on the diagonal. The rest then see its value to the last bit, and one
 * pattern serves supports that are released and nodes that join in a later stage.
 */
const RIGID: f64 = 1e80;

/** Returns the unknown at which the matrix is singular or indefinite, or −1. */
export function factorizeHeld(factor: Cholesky, held: Ints, heldCount: i32): i32 {
  for (let i = 0; i < heldCount; i++) factor.values[factor.position(held[i], held[i])] = RIGID;
  return factor.factorize();
}

/** Solves in place. Each held unknown comes out as `scale` times its entry in `targets`. */
export function solveHeld(factor: Cholesky, held: Ints, heldCount: i32, targets: Floats, scale: f64, x: Floats): void {
  for (let i = 0; i < heldCount; i++) x[held[i]] = RIGID * scale * targets[held[i]];
  factor.solve(x, 0);
  for (let i = 0; i < heldCount; i++) x[held[i]] = scale * targets[held[i]];
}
