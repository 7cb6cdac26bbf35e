// A group is a run of elements of one type with one set of properties. A new element type is a subclass.
import { Floats, fillFloats, Ints, newFloats, newInts } from '../runtime/arrays.js';

export enum MatrixKind {
  Stiffness,
  Mass,
  Damping,
}

/** The most unknowns of one element, internal ones included. */
export const LARGEST_ELEMENT = 12;

/** What passes between the assembler and one element. Matrices are full, row by row. */
export class Work {
  displacement: Floats = newFloats(LARGEST_ELEMENT);
  force: Floats = newFloats(LARGEST_ELEMENT);
  matrix: Floats = newFloats(LARGEST_ELEMENT * LARGEST_ELEMENT);
  wantsTangent: bool = false;
  /** The state reached becomes the one that later steps start from. */
  commits: bool = false;
  /** The share of the elastic stiffness in a tangent, which keeps it positive definite. */
  elasticShare: f64 = 0;
}

export class ElementGroup {
  count: i32;
  nodeCount: i32;
  dofsPerNode: i32;
  /** Unknowns of one element, at its nodes. */
  size: i32;
  nodes: Ints;
  dofs: Ints;
  /** Written by the host, in the order that the subclass reads them. */
  properties: Floats = newFloats(8);
  /** Unknowns inside each element, which the equation solver never sees, and their elastic stiffness. */
  internalCount: i32 = 0;
  internalStiffness: Floats = newFloats(0);

  constructor(count: i32, nodeCount: i32, dofsPerNode: i32) {
    this.count = count;
    this.nodeCount = nodeCount;
    this.dofsPerNode = dofsPerNode;
    this.size = nodeCount * dofsPerNode;
    this.nodes = newInts(count * nodeCount);
    this.dofs = newInts(count * nodeCount * dofsPerNode);
  }

  /** Takes in the coordinates. Returns the length or the least Jacobian, which must be positive. */
  shape(_element: i32, _coordinates: Floats): f64 {
    return 1;
  }

  /** Takes in new properties, or a new shape. */
  update(): void {}

  /** Forgets all yielding and sliding. */
  reset(): void {}

  /** How many points have been found, since the last call, in a state that the last tangent does not reflect. */
  takeStaleness(): i32 {
    return 0;
  }

  /** Called when the static loads are on and time stepping starts. */
  startDynamics(): void {}

  /** The elastic stiffness, the mass or the damping. Returns false if the element has none. */
  matrix(_kind: MatrixKind, _element: i32, _out: Floats): bool {
    return false;
  }

  /** The mean gradient of each node's shape function, as x, y pairs. It defines the element's rotation. */
  meanGradients(_element: i32, _out: Floats): void {}

  /** The nodal forces of an acceleration field, into `work.force`. */
  weight(element: i32, gx: f64, gy: f64, work: Work): void {
    fillFloats(work.displacement, 0, this.size, 0);
    for (let node = 0; node < this.nodeCount && this.dofsPerNode > 1; node++) {
      work.displacement[node * this.dofsPerNode] = gx;
      work.displacement[node * this.dofsPerNode + 1] = gy;
    }
    this.product(MatrixKind.Mass, element, work);
  }

  /** The forces at `work.displacement`, and the tangent if it is wanted. */
  respond(element: i32, work: Work): void {
    this.product(MatrixKind.Stiffness, element, work);
  }

  /** xx, yy, xy and zz at each integration point, into `work.matrix`. Returns the number of points. */
  stresses(_element: i32, _work: Work): i32 {
    return 0;
  }

  product(kind: MatrixKind, element: i32, work: Work): void {
    const size = this.size;
    const matrix = work.matrix;
    const displacement = work.displacement;
    if (!this.matrix(kind, element, matrix)) fillFloats(matrix, 0, size * size, 0);
    for (let i = 0; i < size; i++) {
      let sum: f64 = 0;
      for (let j = 0; j < size; j++) sum += matrix[i * size + j] * displacement[j];
      work.force[i] = sum;
    }
  }
}
