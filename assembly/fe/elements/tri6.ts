// The six-node isoparametric triangle: corners, then the middles of sides 01, 12 and 20.
import { Floats, fillFloats, newFloats } from '../../runtime/arrays.js';
import { addIsotropic, mirror } from '../dense.js';
import { MatrixKind } from '../group.js';
import { Material } from '../materials/material.js';
import { Solid, SolidProperty } from './solid.js';

/** Each integration point holds its area, then the x, y gradient of each shape function. */
const POINT = 13;
/** The mass needs the six-point rule of degree 4 (Dunavant, 1985): two orbits of three points. */
const INNER_ORBIT: f64 = 0.445948490915965;
const INNER_WEIGHT: f64 = 0.223381589678011;
const OUTER_ORBIT: f64 = 0.091576213509771;

export class Tri6 extends Solid {
  private points: Floats;
  private massAreas: Floats;
  private values: Floats = newFloats(6);
  private gradients: Floats = newFloats(12);

  constructor(count: i32, material: Material) {
    super(count, 6, 3, material);
    this.points = newFloats(3 * POINT * count);
    this.massAreas = newFloats(6 * count);
  }

  /** The shape functions and their natural gradients, where two area coordinates are `orbit` and `corner` has the rest. */
  private evaluate(corner: i32, orbit: f64): void {
    const l0: f64 = corner === 0 ? 1 - 2 * orbit : orbit;
    const l1: f64 = corner === 1 ? 1 - 2 * orbit : orbit;
    const l2: f64 = 1 - l0 - l1;
    this.setFunction(0, l0 * (2 * l0 - 1), 1 - 4 * l0, 1 - 4 * l0);
    this.setFunction(1, l1 * (2 * l1 - 1), 4 * l1 - 1, 0);
    this.setFunction(2, l2 * (2 * l2 - 1), 0, 4 * l2 - 1);
    this.setFunction(3, 4 * l0 * l1, 4 * (l0 - l1), -4 * l1);
    this.setFunction(4, 4 * l1 * l2, 4 * l2, 4 * l1);
    this.setFunction(5, 4 * l2 * l0, -4 * l2, 4 * (l0 - l2));
  }

  /** @inline */
  private setFunction(node: i32, value: f64, byXi: f64, byEta: f64): void {
    this.values[node] = value;
    this.gradients[2 * node] = byXi;
    this.gradients[2 * node + 1] = byEta;
  }

  /** Turns the natural gradients into those in x and y, and returns the Jacobian. */
  private map(element: i32, corner: i32, orbit: f64, coordinates: Floats): f64 {
    this.evaluate(corner, orbit);
    const gradients = this.gradients;
    const origin = 2 * this.nodes[6 * element];
    let xByXi: f64 = 0;
    let xByEta: f64 = 0;
    let yByXi: f64 = 0;
    let yByEta: f64 = 0;
    for (let i = 1; i < 6; i++) {
      const node = 2 * this.nodes[6 * element + i];
      const x: f64 = coordinates[node] - coordinates[origin];
      const y: f64 = coordinates[node + 1] - coordinates[origin + 1];
      xByXi += gradients[2 * i] * x;
      xByEta += gradients[2 * i + 1] * x;
      yByXi += gradients[2 * i] * y;
      yByEta += gradients[2 * i + 1] * y;
    }
    const jacobian: f64 = xByXi * yByEta - xByEta * yByXi;
    const inverse: f64 = 1 / jacobian;
    for (let i = 0; i < 12; i += 2) {
      const byXi: f64 = gradients[i] * inverse;
      const byEta: f64 = gradients[i + 1] * inverse;
      gradients[i] = yByEta * byXi - yByXi * byEta;
      gradients[i + 1] = xByXi * byEta - xByEta * byXi;
    }
    return jacobian;
  }

  override shape(element: i32, coordinates: Floats): f64 {
    let least: f64 = Infinity;
    for (let corner = 0; corner < 3; corner++) {
      const inner: f64 = this.map(element, corner, INNER_ORBIT, coordinates);
      const outer: f64 = this.map(element, corner, OUTER_ORBIT, coordinates);
      this.massAreas[6 * element + corner] = (INNER_WEIGHT * inner) / 2;
      this.massAreas[6 * element + 3 + corner] = ((1.0 / 3 - INNER_WEIGHT) * outer) / 2;
      // A quarter-point element, with no Jacobian at one corner, is sound.
      const atCorner: f64 = this.map(element, corner, 0, coordinates) + 1e-9 * Math.abs(inner);
      const jacobian: f64 = this.map(element, corner, 1.0 / 6, coordinates);
      const at = POINT * (3 * element + corner);
      this.points[at] = jacobian / 6;
      for (let i = 0; i < 12; i++) this.points[at + 1 + i] = this.gradients[i];
      least = Math.min(Math.min(least, atCorner), Math.min(jacobian, Math.min(inner, outer)));
    }
    return least;
  }

  override meanGradients(element: i32, out: Floats): void {
    const first = 3 * POINT * element;
    for (let i = 0; i < 12; i++) {
      out[i] =
        (this.points[first + 1 + i] + this.points[first + POINT + 1 + i] + this.points[first + 2 * POINT + 1 + i]) / 3;
    }
  }

  protected override strainMatrix(element: i32, point: i32): f64 {
    const at = POINT * (3 * element + point);
    for (let i = 0; i < 12; i += 2) this.setStrainColumns(i, this.points[at + 1 + i], this.points[at + 2 + i]);
    return this.points[at];
  }

  override matrix(kind: MatrixKind, element: i32, out: Floats): bool {
    if (kind === MatrixKind.Damping) return false;
    fillFloats(out, 0, 144, 0);
    if (kind === MatrixKind.Mass) this.addMass(element, out);
    else this.addStiffness(element, out);
    mirror(out, 12);
    return true;
  }

  private addStiffness(element: i32, out: Floats): void {
    const points = this.points;
    for (let point = 0; point < 3; point++) {
      const at = POINT * (3 * element + point);
      const volume: f64 = points[at] * this.properties[SolidProperty.Thickness];
      const lambda: f64 = volume * this.material.planeLambda;
      const mu: f64 = volume * this.material.shearModulus;
      for (let i = 0; i < 12; i += 2) {
        const ux: f64 = points[at + 1 + i];
        const uy: f64 = points[at + 2 + i];
        for (let j = 0; j <= i; j += 2) {
          addIsotropic(out, 12 * i + j, 12, lambda, mu, ux, uy, points[at + 1 + j], points[at + 2 + j]);
        }
      }
    }
  }

  private addMass(element: i32, out: Floats): void {
    const massPerArea: f64 = this.properties[SolidProperty.Density] * this.properties[SolidProperty.Thickness];
    for (let point = 0; point < 6; point++) {
      this.evaluate(point % 3, point < 3 ? INNER_ORBIT : OUTER_ORBIT);
      for (let i = 0; i < 6; i++) {
        const share: f64 = massPerArea * this.massAreas[6 * element + point] * this.values[i];
        for (let j = 0; j <= i; j++) {
          out[24 * i + 2 * j] += share * this.values[j];
          out[24 * i + 2 * j + 13] = out[24 * i + 2 * j];
        }
      }
    }
  }
}
