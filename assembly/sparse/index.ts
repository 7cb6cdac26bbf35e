// The sparse solver as a kernel of its own. Other kernels import its classes instead.
import { Floats, Ints } from '../runtime/arrays.js';
import { Cholesky } from './cholesky.js';
import { Elimination } from './elimination.js';
import { ModeSolver } from './lanczos.js';
import { SparseMatrix } from './matrix.js';
import { SparsePattern } from './pattern.js';

export { newFloats, newInts } from '../runtime/arrays.js';

export function newPlan(size: i32, groupCount: i32, starts: Ints, members: Ints): Elimination {
  return new Elimination(new SparsePattern(size, groupCount, starts, members));
}

export function planBytes(plan: Elimination): f64 {
  return plan.bytes;
}

export function planNonzeros(plan: Elimination): f64 {
  return plan.nonzeros;
}

export function planFlops(plan: Elimination): f64 {
  return plan.flops;
}

export function newMatrix(plan: Elimination): SparseMatrix {
  return new SparseMatrix(plan.pattern);
}

/** Adds the lower triangle of a dense matrix, given by rows, at `count` unknowns from `members[start]` on. */
export function addBlock(matrix: SparseMatrix, members: Ints, start: i32, count: i32, block: Floats): void {
  for (let i = 0; i < count; i++) {
    for (let j = 0; j <= i; j++) {
      matrix.values[matrix.position(members[start + i], members[start + j])] += block[i * count + j];
    }
  }
}

export function multiply(matrix: SparseMatrix, x: Floats, y: Floats): void {
  matrix.multiply(x, y);
}

export function newFactor(plan: Elimination): Cholesky {
  return new Cholesky(plan);
}

export function factorize(factor: Cholesky, matrix: SparseMatrix): i32 {
  factor.clear();
  matrix.addTo(factor, 1);
  return factor.factorize();
}

export function findMechanism(factor: Cholesky): i32 {
  return factor.findMechanism();
}

export function solve(factor: Cholesky, x: Floats): void {
  factor.solve(x, 0);
}

export function newModeSolver(factor: Cholesky, count: i32): ModeSolver {
  return new ModeSolver(factor, count);
}

export function solveModes(solver: ModeSolver, mass: SparseMatrix): i32 {
  return solver.solve(mass);
}

export function eigenvaluesOf(solver: ModeSolver): Floats {
  return solver.eigenvalues;
}

export function shapesOf(solver: ModeSolver): Floats {
  return solver.shapes;
}
