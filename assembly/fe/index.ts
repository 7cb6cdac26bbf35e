// The finite-element kernel. The host drives the analysis; every loop over elements or unknowns is here.
import { Floats } from '../runtime/arrays.js';
import { Cholesky } from '../sparse/cholesky.js';
import { SparseMatrix } from '../sparse/matrix.js';
import { Assembler } from './assembler.js';
import { Block } from './block.js';
import { MatrixKind } from './group.js';

export * from '../sparse/index.js';
export { addScaled, dot } from '../sparse/vectors.js';
export { factorizeHeld, solveHeld } from './assembler.js';
export * from './handles.js';
export { condenseInternal, multiplyInternal, recoverInternal } from './internal-unknowns.js';
export { runLanes } from './lanes.js';
export { updateRates } from './newmark.js';

export function newAssembler(coordinates: Floats): Assembler {
  return new Assembler(coordinates);
}

export function shapeBlock(assembler: Assembler, block: Block): i32 {
  return assembler.shape(block);
}

export function measureElement(assembler: Assembler, block: Block, element: i32): f64 {
  return assembler.measure(block, element);
}

export function addStiffnessToFactor(assembler: Assembler, block: Block, factor: Cholesky): void {
  assembler.addMatrices(block, MatrixKind.Stiffness, 1, block.slotsInFactor(factor), factor.values);
}

export function addMatrices(
  assembler: Assembler,
  block: Block,
  kind: MatrixKind,
  scale: f64,
  target: SparseMatrix,
): void {
  assembler.addMatrices(block, kind, scale, block.slotsInMatrix(target), target.values);
}

export function addTurnedStiffness(
  assembler: Assembler,
  block: Block,
  state: Floats,
  scale: f64,
  target: SparseMatrix,
): void {
  assembler.addTurnedStiffness(block, state, scale, target);
}

export function addWeight(assembler: Assembler, block: Block, gx: f64, gy: f64, sums: Floats): void {
  assembler.addWeight(block, gx, gy, sums);
}

export function addForces(
  assembler: Assembler,
  block: Block,
  state: Floats,
  commits: bool,
  scale: f64,
  sums: Floats,
): f64 {
  return assembler.addForces(block, state, commits, scale, sums);
}

export function setTangentShares(assembler: Assembler, elastic: f64, geometric: f64): void {
  assembler.work.elasticShare = elastic;
  assembler.geometricShare = geometric;
}

export function addTangents(
  assembler: Assembler,
  block: Block,
  state: Floats,
  viscosity: f64,
  target: SparseMatrix,
): bool {
  return assembler.addTangents(block, state, 1, viscosity, block.slotsInMatrix(target), target.values);
}

export function addTangentsToFactor(
  assembler: Assembler,
  block: Block,
  state: Floats,
  scale: f64,
  factor: Cholesky,
): bool {
  return assembler.addTangents(block, state, scale, 0, block.slotsInFactor(factor), factor.values);
}

export function findForces(assembler: Assembler, block: Block, element: i32, state: Floats, commits: bool): void {
  assembler.findForces(block, element, state, commits);
}

export function findStresses(assembler: Assembler, block: Block, element: i32, state: Floats): void {
  assembler.findStresses(block, element, state);
}

export function workForces(assembler: Assembler): Floats {
  return assembler.work.force;
}

export function workMatrix(assembler: Assembler): Floats {
  return assembler.work.matrix;
}

export function clearFactor(factor: Cholesky): void {
  factor.clear();
}

export function addToFactor(matrix: SparseMatrix, factor: Cholesky): void {
  matrix.addTo(factor, 1);
}

export function conditionOf(factor: Cholesky): f64 {
  return factor.condition;
}

export function clearMatrix(matrix: SparseMatrix): void {
  matrix.clear();
}

export function addMatrix(target: SparseMatrix, scale: f64, source: SparseMatrix): void {
  for (let i = 0; i < target.length; i++) target.values[i] += scale * source.values[i];
}

export function diagonalOf(matrix: SparseMatrix, unknown: i32): f64 {
  return matrix.values[matrix.position(unknown, unknown)];
}
