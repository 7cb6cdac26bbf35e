// Two-node members: the truss bar and the Euler–Bernoulli frame element.
import { Floats, fillFloats, newFloats } from '../../runtime/arrays.js';
import { mirror, turnMatrix } from '../dense.js';
import { ElementGroup, MatrixKind } from '../group.js';

enum Property {
  Modulus,
  Area,
  Density,
  Inertia,
}

/** A truss bar with two unknowns at each node, or a frame element with three. Masses are consistent. */
export class Bar extends ElementGroup {
  /** Length, cosine and sine of each element. */
  private axes: Floats;

  constructor(count: i32, dofsPerNode: i32) {
    super(count, 2, dofsPerNode);
    this.axes = newFloats(3 * count);
  }

  override shape(element: i32, coordinates: Floats): f64 {
    const from = 2 * this.nodes[2 * element];
    const to = 2 * this.nodes[2 * element + 1];
    const dx: f64 = coordinates[to] - coordinates[from];
    const dy: f64 = coordinates[to + 1] - coordinates[from + 1];
    const length: f64 = Math.sqrt(dx * dx + dy * dy);
    this.axes[3 * element] = length;
    this.axes[3 * element + 1] = dx / length;
    this.axes[3 * element + 2] = dy / length;
    return length;
  }

  override meanGradients(element: i32, out: Floats): void {
    for (let axis = 0; axis < 2; axis++) {
      out[2 + axis] = this.axes[3 * element + 1 + axis] / this.axes[3 * element];
      out[axis] = -out[2 + axis];
    }
  }

  override matrix(kind: MatrixKind, element: i32, out: Floats): bool {
    if (kind === MatrixKind.Damping) return false;
    const size = this.size;
    const length: f64 = this.axes[3 * element];
    const modulus: f64 = this.properties[Property.Modulus];
    const area: f64 = this.properties[Property.Area];
    fillFloats(out, 0, size * size, 0);
    if (kind === MatrixKind.Stiffness) {
      this.setPair(out, 0, (modulus * area) / length, (-modulus * area) / length);
      if (size === 6) setBending(out, (modulus * this.properties[Property.Inertia]) / length, length);
    } else {
      const mass: f64 = this.properties[Property.Density] * area * length;
      this.setPair(out, 0, mass / 3, mass / 6);
      if (size === 6) setTransverseMass(out, mass / 420, length);
      else this.setPair(out, 1, mass / 3, mass / 6);
    }
    mirror(out, size);
    turnMatrix(out, size, 2, this.dofsPerNode, this.axes[3 * element + 1], this.axes[3 * element + 2]);
    return true;
  }

  private setPair(out: Floats, near: i32, own: f64, mutual: f64): void {
    const far = near + this.dofsPerNode;
    out[near * this.size + near] = own;
    out[far * this.size + far] = own;
    out[far * this.size + near] = mutual;
  }
}

/** The lower triangle over (v₁, θ₁, v₂, θ₂), which are rows 1, 2, 4 and 5. */
function setBending(out: Floats, rigidity: f64, length: f64): void {
  const coupling: f64 = (6 * rigidity) / length;
  const sway: f64 = (2 * coupling) / length;
  setRow(out, 1, sway, 0, 0, 0);
  setRow(out, 2, coupling, 4 * rigidity, 0, 0);
  setRow(out, 4, -sway, -coupling, sway, 0);
  setRow(out, 5, coupling, 2 * rigidity, -coupling, 4 * rigidity);
}

function setTransverseMass(out: Floats, unit: f64, length: f64): void {
  const first: f64 = unit * length;
  const second: f64 = first * length;
  setRow(out, 1, 156 * unit, 0, 0, 0);
  setRow(out, 2, 22 * first, 4 * second, 0, 0);
  setRow(out, 4, 54 * unit, 13 * first, 156 * unit, 0);
  setRow(out, 5, -13 * first, -3 * second, -22 * first, 4 * second);
}

function setRow(out: Floats, row: i32, v1: f64, theta1: f64, v2: f64, theta2: f64): void {
  out[6 * row + 1] = v1;
  out[6 * row + 2] = theta1;
  out[6 * row + 4] = v2;
  out[6 * row + 5] = theta2;
}
