// The four-node solid with Wilson's incompatible modes, in the form of Taylor, Beresford and Wilson (1976) that
// passes the patch test. The modes have gradients ξ a/J and η b/J (see quadrilateral.ts) and amplitudes α₁ and α₂.
//
// While the material is elastic, α follows from the hourglass displacement q. Where it can yield, the departures from
// those values are internal unknowns, which keeps plastic flow from locking the element.
import { copyFloats, Floats, fillFloats, newFloats } from '../../runtime/arrays.js';
import { addIsotropic, condense, mirror } from '../dense.js';
import { LARGEST_ELEMENT, MatrixKind, Work } from '../group.js';
import { Material } from '../materials/material.js';
import { etaOf, GAUSS, newQuadShapes, Quad, quadMass, shapeQuad, xiOf } from './quadrilateral.js';
import { Solid, SolidProperty } from './solid.js';

/** What condensing the modes leaves, for each element. */
enum Condensed {
  /** The stiffness against q: xx, xy, yy. */
  Hourglass = 0,
  /** α = A q, as four rows of two. */
  Modes = 3,
  Count = 11,
}

export class Quad4 extends Solid {
  private shapes: Floats;
  private condensed: Floats;
  /** The stiffness over (q, α₁, α₂). */
  private bending: Floats = newFloats(36);

  constructor(count: i32, material: Material) {
    super(count, 4, 4, material);
    this.shapes = newQuadShapes(count);
    this.condensed = newFloats(Condensed.Count * count);
    if (material.yields) {
      this.internalCount = 4;
      this.internalStiffness = newFloats(16 * count);
    }
  }

  override shape(element: i32, coordinates: Floats): f64 {
    return shapeQuad(this.shapes, element, this.nodes, coordinates);
  }

  override meanGradients(element: i32, out: Floats): void {
    copyFloats(this.shapes, Quad.Count * element + Quad.Gradients, out, 0, 8);
  }

  override update(): void {
    super.update();
    const bending = this.bending;
    for (let element = 0; element < this.count; element++) {
      this.integrateBending(element);
      for (let i = 0; i < this.internalCount; i++) {
        copyFloats(bending, 6 * (i + 2) + 2, this.internalStiffness, 16 * element + 4 * i, 4);
      }
      condense(bending, 6, 2);
      const at = Condensed.Count * element;
      this.condensed[at + Condensed.Hourglass] = bending[0];
      this.condensed[at + Condensed.Hourglass + 1] = bending[1];
      this.condensed[at + Condensed.Hourglass + 2] = bending[7];
      for (let i = 0; i < 8; i++) this.condensed[at + Condensed.Modes + i] = -bending[6 * (2 + (i >> 1)) + (i & 1)];
    }
  }

  private integrateBending(element: i32): void {
    const shapes = this.shapes;
    const at = Quad.Count * element;
    const ax: f64 = shapes[at + Quad.Ax];
    const ay: f64 = shapes[at + Quad.Ay];
    const bx: f64 = shapes[at + Quad.Bx];
    const by: f64 = shapes[at + Quad.By];
    const even: f64 = shapes[at + Quad.InverseJacobians] + shapes[at + Quad.InverseJacobians + 2];
    const odd: f64 = shapes[at + Quad.InverseJacobians + 1] + shapes[at + Quad.InverseJacobians + 3];
    // The integrals of ξ²/J², which is also that of η²/J², and of ξη/J².
    const square: f64 = (this.properties[SolidProperty.Thickness] * (even + odd)) / 3;
    const mixed: f64 = (this.properties[SolidProperty.Thickness] * (even - odd)) / 3;
    const lambda: f64 = this.material.planeLambda;
    const mu: f64 = this.material.shearModulus;
    // The hourglass gradient, weighted against ξ and against η.
    const xiX: f64 = square * bx + mixed * ax;
    const xiY: f64 = square * by + mixed * ay;
    const etaX: f64 = square * ax + mixed * bx;
    const etaY: f64 = square * ay + mixed * by;
    const out = this.bending;
    fillFloats(out, 0, 36, 0);
    addIsotropic(out, 0, 6, lambda, mu, bx, by, xiX, xiY);
    addIsotropic(out, 0, 6, lambda, mu, ax, ay, etaX, etaY);
    addIsotropic(out, 12, 6, lambda, mu, ax, ay, xiX, xiY);
    addIsotropic(out, 14, 6, lambda, mu, ax, ay, square * ax, square * ay);
    addIsotropic(out, 24, 6, lambda, mu, bx, by, etaX, etaY);
    addIsotropic(out, 26, 6, lambda, mu, bx, by, mixed * ax, mixed * ay);
    addIsotropic(out, 28, 6, lambda, mu, bx, by, square * bx, square * by);
    mirror(out, 6);
  }

  override matrix(kind: MatrixKind, element: i32, out: Floats): bool {
    const thickness: f64 = this.properties[SolidProperty.Thickness];
    if (kind === MatrixKind.Mass)
      quadMass(this.shapes, element, this.properties[SolidProperty.Density] * thickness, out);
    if (kind !== MatrixKind.Stiffness) return kind === MatrixKind.Mass;
    const shapes = this.shapes;
    const at = Quad.Count * element;
    const lambda: f64 = thickness * shapes[at + Quad.Area] * this.material.planeLambda;
    const mu: f64 = thickness * shapes[at + Quad.Area] * this.material.shearModulus;
    const xx: f64 = this.condensed[Condensed.Count * element + Condensed.Hourglass];
    const xy: f64 = this.condensed[Condensed.Count * element + Condensed.Hourglass + 1];
    const yy: f64 = this.condensed[Condensed.Count * element + Condensed.Hourglass + 2];
    for (let i = 0; i < 4; i++) {
      const ux: f64 = shapes[at + Quad.Gradients + 2 * i];
      const uy: f64 = shapes[at + Quad.Gradients + 2 * i + 1];
      for (let j = 0; j < 4; j++) {
        const share: f64 = shapes[at + Quad.Hourglass + i] * shapes[at + Quad.Hourglass + j];
        const block = 16 * i + 2 * j;
        out[block] = share * xx;
        out[block + 1] = share * xy;
        out[block + 8] = share * xy;
        out[block + 9] = share * yy;
        const gradient = at + Quad.Gradients + 2 * j;
        addIsotropic(out, block, 8, lambda, mu, ux, uy, shapes[gradient], shapes[gradient + 1]);
      }
    }
    return true;
  }

  protected override strainMatrix(element: i32, point: i32): f64 {
    const shapes = this.shapes;
    const at = Quad.Count * element;
    const xi: f64 = GAUSS * xiOf(point) * shapes[at + Quad.InverseJacobians + point];
    const eta: f64 = GAUSS * etaOf(point) * shapes[at + Quad.InverseJacobians + point];
    this.setStrainColumns(8, xi * shapes[at + Quad.Ax], xi * shapes[at + Quad.Ay]);
    this.setStrainColumns(10, eta * shapes[at + Quad.Bx], eta * shapes[at + Quad.By]);
    const hx: f64 = xi * shapes[at + Quad.Bx] + eta * shapes[at + Quad.Ax];
    const hy: f64 = xi * shapes[at + Quad.By] + eta * shapes[at + Quad.Ay];
    for (let i = 0; i < 4; i++) {
      const share: f64 = shapes[at + Quad.Hourglass + i];
      const gradient = at + Quad.Gradients + 2 * i;
      this.setStrainColumns(2 * i, shapes[gradient] + share * hx, shapes[gradient + 1] + share * hy);
    }
    const rows = this.strainRows;
    const modes = Condensed.Count * element + Condensed.Modes;
    for (let row = 0; row < 3 * LARGEST_ELEMENT; row += LARGEST_ELEMENT) {
      for (let axis = 0; axis < 2; axis++) {
        let strain: f64 = 0;
        for (let mode = 0; mode < 4; mode++) strain += rows[row + 8 + mode] * this.condensed[modes + 2 * mode + axis];
        for (let i = 0; i < 4; i++) rows[row + 2 * i + axis] += strain * shapes[at + Quad.Hourglass + i];
      }
    }
    return shapes[at + Quad.Jacobians + point];
  }

  /** Without a tangent, the forces come straight from the mean strain and q, at a fraction of the cost of Bᵀσ. */
  override respond(element: i32, work: Work): void {
    if (work.wantsTangent) {
      super.respond(element, work);
      return;
    }
    const shapes = this.shapes;
    const at = Quad.Count * element;
    const u = work.displacement;
    let xx: f64 = 0;
    let yy: f64 = 0;
    let xy: f64 = 0;
    let qx: f64 = 0;
    let qy: f64 = 0;
    for (let i = 0; i < 4; i++) {
      const gx: f64 = shapes[at + Quad.Gradients + 2 * i];
      const gy: f64 = shapes[at + Quad.Gradients + 2 * i + 1];
      xx += gx * u[2 * i];
      yy += gy * u[2 * i + 1];
      xy += gy * u[2 * i] + gx * u[2 * i + 1];
      qx += shapes[at + Quad.Hourglass + i] * u[2 * i];
      qy += shapes[at + Quad.Hourglass + i] * u[2 * i + 1];
    }
    if (this.material.yields) {
      this.integrateForces(element, xx, yy, xy, qx, qy, work);
      return;
    }
    const volume: f64 = this.properties[SolidProperty.Thickness] * shapes[at + Quad.Area];
    const swelling: f64 = volume * this.material.planeLambda * (xx + yy);
    const mu: f64 = volume * this.material.shearModulus;
    const hourglass = Condensed.Count * element + Condensed.Hourglass;
    const forceX: f64 = this.condensed[hourglass] * qx + this.condensed[hourglass + 1] * qy;
    const forceY: f64 = this.condensed[hourglass + 1] * qx + this.condensed[hourglass + 2] * qy;
    this.spread(at, swelling + 2 * mu * xx, swelling + 2 * mu * yy, mu * xy, forceX, forceY, work.force);
  }

  /** The strain at a point is the mean strain plus (ξ εξ + η εη)/J; the forces follow from the same moments of stress. */
  private integrateForces(element: i32, xx: f64, yy: f64, xy: f64, qx: f64, qy: f64, work: Work): void {
    const shapes = this.shapes;
    const condensed = this.condensed;
    const material = this.material;
    const at = Quad.Count * element;
    const modes = Condensed.Count * element + Condensed.Modes;
    const ax: f64 = GAUSS * shapes[at + Quad.Ax];
    const ay: f64 = GAUSS * shapes[at + Quad.Ay];
    const bx: f64 = GAUSS * shapes[at + Quad.Bx];
    const by: f64 = GAUSS * shapes[at + Quad.By];
    const firstX: f64 = work.displacement[8] + condensed[modes] * qx + condensed[modes + 1] * qy;
    const firstY: f64 = work.displacement[9] + condensed[modes + 2] * qx + condensed[modes + 3] * qy;
    const secondX: f64 = work.displacement[10] + condensed[modes + 4] * qx + condensed[modes + 5] * qy;
    const secondY: f64 = work.displacement[11] + condensed[modes + 6] * qx + condensed[modes + 7] * qy;
    const xxByXi: f64 = qx * bx + firstX * ax;
    const yyByXi: f64 = qy * by + firstY * ay;
    const xyByXi: f64 = qx * by + qy * bx + firstX * ay + firstY * ax;
    const xxByEta: f64 = qx * ax + secondX * bx;
    const yyByEta: f64 = qy * ay + secondY * by;
    const xyByEta: f64 = qx * ay + qy * ax + secondX * by + secondY * bx;

    const thickness: f64 = this.properties[SolidProperty.Thickness];
    const force = work.force;
    let sumXx: f64 = 0;
    let sumYy: f64 = 0;
    let sumXy: f64 = 0;
    let xiXx: f64 = 0;
    let xiYy: f64 = 0;
    let xiXy: f64 = 0;
    let etaXx: f64 = 0;
    let etaYy: f64 = 0;
    let etaXy: f64 = 0;
    for (let point = 0; point < 4; point++) {
      const xi: f64 = xiOf(point);
      const eta: f64 = etaOf(point);
      const inverse: f64 = shapes[at + Quad.InverseJacobians + point];
      material.respond(
        4 * element + point,
        xx + inverse * (xi * xxByXi + eta * xxByEta),
        yy + inverse * (xi * yyByXi + eta * yyByEta),
        xy + inverse * (xi * xyByXi + eta * xyByEta),
        work,
      );
      const jacobian: f64 = shapes[at + Quad.Jacobians + point];
      const stressXx: f64 = thickness * material.xx;
      const stressYy: f64 = thickness * material.yy;
      const stressXy: f64 = thickness * material.xy;
      sumXx += jacobian * stressXx;
      sumYy += jacobian * stressYy;
      sumXy += jacobian * stressXy;
      xiXx += xi * stressXx;
      xiYy += xi * stressYy;
      xiXy += xi * stressXy;
      etaXx += eta * stressXx;
      etaYy += eta * stressYy;
      etaXy += eta * stressXy;
    }
    force[8] = xiXx * ax + xiXy * ay;
    force[9] = xiXy * ax + xiYy * ay;
    force[10] = etaXx * bx + etaXy * by;
    force[11] = etaXy * bx + etaYy * by;
    let forceX: f64 = xiXx * bx + xiXy * by + etaXx * ax + etaXy * ay;
    let forceY: f64 = xiXy * bx + xiYy * by + etaXy * ax + etaYy * ay;
    for (let mode = 0; mode < 4; mode++) {
      forceX += condensed[modes + 2 * mode] * force[8 + mode];
      forceY += condensed[modes + 2 * mode + 1] * force[8 + mode];
    }
    this.spread(at, sumXx, sumYy, sumXy, forceX, forceY, force);
  }

  /** Nodal forces from the integral of the stress and from the force against q. @inline */
  private spread(at: i32, xx: f64, yy: f64, xy: f64, forceX: f64, forceY: f64, out: Floats): void {
    const shapes = this.shapes;
    for (let i = 0; i < 4; i++) {
      const gx: f64 = shapes[at + Quad.Gradients + 2 * i];
      const gy: f64 = shapes[at + Quad.Gradients + 2 * i + 1];
      out[2 * i] = gx * xx + gy * xy + shapes[at + Quad.Hourglass + i] * forceX;
      out[2 * i + 1] = gx * xy + gy * yy + shapes[at + Quad.Hourglass + i] * forceY;
    }
  }
}
