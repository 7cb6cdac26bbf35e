// Small dense matrices, stored row by row.
import { Floats } from '../runtime/arrays.js';

/**
 * Static condensation of unknowns `first` onwards, by Goodnight's sweep. [A B; Bᵀ D] becomes
 * [A − B D⁻¹ Bᵀ, B D⁻¹; D⁻¹ Bᵀ, −D⁻¹]. Returns false unless D is positive definite.
 */
export function condense(matrix: Floats, size: i32, first: i32): bool {
  for (let pivot = first; pivot < size; pivot++) {
    const row = pivot * size;
    if (!(matrix[row + pivot] > 0)) return false;
    const inverse: f64 = 1 / matrix[row + pivot];
    for (let i = 0; i < size; i++) {
      if (i === pivot) continue;
      const ratio: f64 = matrix[i * size + pivot] * inverse;
      for (let j = 0; j < size; j++) matrix[i * size + j] -= ratio * matrix[row + j];
      matrix[i * size + pivot] = ratio;
    }
    for (let j = 0; j < size; j++) matrix[row + j] *= inverse;
    matrix[row + pivot] = -inverse;
  }
  return true;
}

/** Turns the x, y pair at `at` and `at + stride` anticlockwise. @inline */
export function turnPair(values: Floats, at: i32, stride: i32, cos: f64, sin: f64): void {
  const x: f64 = values[at];
  const y: f64 = values[at + stride];
  values[at] = cos * x - sin * y;
  values[at + stride] = sin * x + cos * y;
}

/** R K Rᵀ, where R turns the x, y pair of each node. */
export function turnMatrix(matrix: Floats, size: i32, nodeCount: i32, dofsPerNode: i32, cos: f64, sin: f64): void {
  for (let node = 0; node < nodeCount; node++) {
    const x = node * dofsPerNode;
    for (let i = 0; i < size; i++) turnPair(matrix, i * size + x, 1, cos, sin);
    for (let j = 0; j < size; j++) turnPair(matrix, x * size + j, size, cos, sin);
  }
}

/** Copies the lower triangle to the upper. */
export function mirror(matrix: Floats, size: i32): void {
  for (let i = 1; i < size; i++) {
    for (let j = 0; j < i; j++) matrix[j * size + i] = matrix[i * size + j];
  }
}

/**
 * Adds u·C·v, the 2 × 2 stiffness between two displacement fields with gradients u and v, for an isotropic C.
 * @inline
 */
export function addIsotropic(
  matrix: Floats,
  at: i32,
  size: i32,
  lambda: f64,
  mu: f64,
  ux: f64,
  uy: f64,
  vx: f64,
  vy: f64,
): void {
  const xx: f64 = ux * vx;
  const yy: f64 = uy * vy;
  matrix[at] += (lambda + 2 * mu) * xx + mu * yy;
  matrix[at + 1] += lambda * ux * vy + mu * uy * vx;
  matrix[at + size] += lambda * uy * vx + mu * ux * vy;
  matrix[at + size + 1] += (lambda + 2 * mu) * yy + mu * xx;
}
