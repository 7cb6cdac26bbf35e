// The displacement-based fluid of Wilson and Khalvati (1983): it resists a change of volume, and a penalty keeps it
// irrotational. Both are taken at the centre, so that it can slosh.
import { Floats, newFloats } from '../../runtime/arrays.js';
import { ElementGroup, MatrixKind, Work } from '../group.js';
import { newQuadShapes, Quad, quadMass, shapeQuad } from './quadrilateral.js';

enum Property {
  BulkModulus,
  RotationPenalty,
  Density,
  Thickness,
}

/** Of the bulk modulus. It keeps the matrix regular, and is far below the stiffness of a free surface. */
const HOURGLASS_STIFFNESS: f64 = 1e-7;

export class Fluid extends ElementGroup {
  private shapes: Floats;
  /** The x, y of each corner, from the first. */
  private corners: Floats;

  constructor(count: i32) {
    super(count, 4, 2);
    this.shapes = newQuadShapes(count);
    this.corners = newFloats(8 * count);
  }

  override shape(element: i32, coordinates: Floats): f64 {
    for (let i = 0; i < 8; i++) {
      const own: f64 = coordinates[2 * this.nodes[4 * element + (i >> 1)] + (i & 1)];
      this.corners[8 * element + i] = own - coordinates[2 * this.nodes[4 * element] + (i & 1)];
    }
    return shapeQuad(this.shapes, element, this.nodes, coordinates);
  }

  override matrix(kind: MatrixKind, element: i32, out: Floats): bool {
    const thickness: f64 = this.properties[Property.Thickness];
    if (kind === MatrixKind.Mass) quadMass(this.shapes, element, this.properties[Property.Density] * thickness, out);
    if (kind !== MatrixKind.Stiffness) return kind === MatrixKind.Mass;
    const shapes = this.shapes;
    const at = Quad.Count * element;
    const bulk: f64 = thickness * this.properties[Property.BulkModulus];
    const swelling: f64 = bulk * shapes[at + Quad.Area];
    // The rotation is half the curl.
    const curling: f64 = (swelling * this.properties[Property.RotationPenalty]) / 4;
    for (let i = 0; i < 8; i++) {
      for (let j = 0; j < 8; j++) {
        const divergence: f64 = shapes[at + Quad.Gradients + i] * shapes[at + Quad.Gradients + j];
        const curl: f64 = shapes[at + Quad.Gradients + (i ^ 1)] * shapes[at + Quad.Gradients + (j ^ 1)];
        const hourglass: f64 = shapes[at + Quad.Hourglass + (i >> 1)] * shapes[at + Quad.Hourglass + (j >> 1)];
        const rest: f64 = (i ^ j) & 1 ? -curling * curl : curling * curl + HOURGLASS_STIFFNESS * bulk * hourglass;
        out[8 * i + j] = swelling * divergence + rest;
      }
    }
    return true;
  }

  /**
   * The weight as −∮(p − p̄) N n around the element, where p is hydrostatic and p̄ its mean. A pressure that is constant
   * in each element balances this exactly on any mesh; what it left of the usual load would set the fluid flowing.
   */
  override weight(element: i32, gx: f64, gy: f64, work: Work): void {
    const corners = this.corners;
    const first = 8 * element;
    const massPerArea: f64 = this.properties[Property.Density] * this.properties[Property.Thickness];
    const heads = work.displacement;
    let mean: f64 = 0;
    for (let i = 0; i < 4; i++) {
      heads[i] = massPerArea * (gx * corners[first + 2 * i] + gy * corners[first + 2 * i + 1]);
      mean += heads[i] / 4;
    }
    for (let i = 0; i < 4; i++) {
      const next = (i + 1) & 3;
      const last = (i + 3) & 3;
      const ahead: f64 = (2 * heads[i] + heads[next] - 3 * mean) / 6;
      const behind: f64 = (2 * heads[i] + heads[last] - 3 * mean) / 6;
      for (let axis = 0; axis < 2; axis++) {
        const own: f64 = corners[first + 2 * i + axis];
        const run: f64 =
          ahead * (corners[first + 2 * next + axis] - own) + behind * (own - corners[first + 2 * last + axis]);
        work.force[2 * i + 1 - axis] = axis === 0 ? -run : run;
      }
    }
  }

  override stresses(element: i32, work: Work): i32 {
    let swelling: f64 = 0;
    for (let i = 0; i < 8; i++)
      swelling += this.shapes[Quad.Count * element + Quad.Gradients + i] * work.displacement[i];
    for (let i = 0; i < 16; i++) work.matrix[i] = (i & 3) === 2 ? 0 : this.properties[Property.BulkModulus] * swelling;
    return 4;
  }
}
