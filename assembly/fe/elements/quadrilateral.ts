// The geometry of four-node elements, in the form of Flanagan and Belytschko (1981).
//
// A displacement is a linear field plus q·ξη. With J the Jacobian determinant and a = J∇ξ, b = J∇η at the centre,
// ∇(ξη) = (ξ b + η a)/J everywhere, so that a few numbers stand for all the shape functions' gradients.
import { Floats, fillFloats, Ints, newFloats } from '../../runtime/arrays.js';

/** Where each element's numbers lie. */
export enum Quad {
  Ax = 0,
  Ay = 1,
  Bx = 2,
  By = 3,
  Area = 4,
  /** The x, y of each node's mean gradient. */
  Gradients = 5,
  /** q = Σ hourglass[i]·u[i]. */
  Hourglass = 13,
  /** J at the Gauss points, which are numbered as the nodes. */
  Jacobians = 17,
  InverseJacobians = 21,
  Count = 25,
}

export const GAUSS: f64 = 0.5773502691896257;

/** @inline */
export function xiOf(corner: i32): f64 {
  return corner === 1 || corner === 2 ? 1 : -1;
}

/** @inline */
export function etaOf(corner: i32): f64 {
  return corner > 1 ? 1 : -1;
}

export function newQuadShapes(count: i32): Floats {
  return newFloats(Quad.Count * count);
}

/** Returns the least Jacobian at a corner, where a straight angle counts as sound. */
export function shapeQuad(shapes: Floats, element: i32, nodes: Ints, coordinates: Floats): f64 {
  let ax: f64 = 0;
  let ay: f64 = 0;
  let bx: f64 = 0;
  let by: f64 = 0;
  let twistX: f64 = 0;
  let twistY: f64 = 0;
  const origin = 2 * nodes[4 * element];
  for (let i = 1; i < 4; i++) {
    const node = 2 * nodes[4 * element + i];
    const x: f64 = (coordinates[node] - coordinates[origin]) / 4;
    const y: f64 = (coordinates[node + 1] - coordinates[origin + 1]) / 4;
    ax += etaOf(i) * y;
    ay -= etaOf(i) * x;
    bx -= xiOf(i) * y;
    by += xiOf(i) * x;
    twistX += xiOf(i) * etaOf(i) * x;
    twistY += xiOf(i) * etaOf(i) * y;
  }
  const centre: f64 = ax * by - ay * bx;
  const at = Quad.Count * element;
  shapes[at + Quad.Ax] = ax;
  shapes[at + Quad.Ay] = ay;
  shapes[at + Quad.Bx] = bx;
  shapes[at + Quad.By] = by;
  shapes[at + Quad.Area] = 4 * centre;
  let least: f64 = centre;
  for (let i = 0; i < 4; i++) {
    const gx: f64 = (xiOf(i) * ax + etaOf(i) * bx) / (4 * centre);
    const gy: f64 = (xiOf(i) * ay + etaOf(i) * by) / (4 * centre);
    shapes[at + Quad.Gradients + 2 * i] = gx;
    shapes[at + Quad.Gradients + 2 * i + 1] = gy;
    shapes[at + Quad.Hourglass + i] = (xiOf(i) * etaOf(i)) / 4 - twistX * gx - twistY * gy;
    const rise: f64 = xiOf(i) * (twistX * bx + twistY * by) + etaOf(i) * (twistX * ax + twistY * ay);
    shapes[at + Quad.Jacobians + i] = centre + GAUSS * rise;
    shapes[at + Quad.InverseJacobians + i] = 1 / (centre + GAUSS * rise);
    least = Math.min(least, centre + rise + 1e-9 * Math.abs(centre));
  }
  return least;
}

/** The consistent mass matrix. */
export function quadMass(shapes: Floats, element: i32, massPerArea: f64, out: Floats): void {
  fillFloats(out, 0, 64, 0);
  for (let point = 0; point < 4; point++) {
    const mass: f64 = massPerArea * shapes[Quad.Count * element + Quad.Jacobians + point];
    for (let i = 0; i < 4; i++) {
      for (let j = 0; j < 4; j++) {
        out[16 * i + 2 * j] += mass * shapeFunction(i, point) * shapeFunction(j, point);
        out[16 * i + 2 * j + 9] = out[16 * i + 2 * j];
      }
    }
  }
}

/** @inline */
function shapeFunction(corner: i32, point: i32): f64 {
  return ((1 + GAUSS * xiOf(corner) * xiOf(point)) * (1 + GAUSS * etaOf(corner) * etaOf(point))) / 4;
}
