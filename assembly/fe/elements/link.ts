// A stiffness, a mass or a dashpot at one node or between two, with one coefficient along a direction and one across.
// Springs, point masses, Lysmer dashpots, Westergaard masses and a fluid's free surface are all links.
import { Floats } from '../../runtime/arrays.js';
import { ElementGroup, MatrixKind } from '../group.js';

export enum LinkField {
  NormalX,
  NormalY,
  Along,
  Across,
  Count,
}

export class Link extends ElementGroup {
  /** The fields of each element, written by the host. A link of rotations uses `Along` only. */
  coefficients: Floats;
  private kind: MatrixKind;

  constructor(count: i32, nodeCount: i32, dofsPerNode: i32, kind: MatrixKind, coefficients: Floats) {
    super(count, nodeCount, dofsPerNode);
    this.kind = kind;
    this.coefficients = coefficients;
  }

  override matrix(kind: MatrixKind, element: i32, out: Floats): bool {
    if (kind !== this.kind) return false;
    const at = LinkField.Count * element;
    this.expand(element, this.coefficients[at + LinkField.Along], this.coefficients[at + LinkField.Across], out);
    return true;
  }

  protected expand(element: i32, along: f64, across: f64, out: Floats): void {
    const nx: f64 = this.coefficients[LinkField.Count * element + LinkField.NormalX];
    const ny: f64 = this.coefficients[LinkField.Count * element + LinkField.NormalY];
    const size = this.size;
    for (let i = 0; i < this.nodeCount; i++) {
      for (let j = 0; j < this.nodeCount; j++) {
        const sign: f64 = i === j ? 1 : -1;
        const at = this.dofsPerNode * (i * size + j);
        if (this.dofsPerNode === 1) {
          out[at] = sign * along;
          continue;
        }
        out[at] = sign * (along * nx * nx + across * ny * ny);
        out[at + 1] = sign * (along - across) * nx * ny;
        out[at + size] = out[at + 1];
        out[at + size + 1] = sign * (along * ny * ny + across * nx * nx);
      }
    }
  }
}
