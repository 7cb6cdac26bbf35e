// Coulomb friction between two facing nodes, by penalty springs and return mapping. Sliding is small beside the mesh.
import { Floats, fillFloats, Ints, newFloats, newInts } from '../../runtime/arrays.js';
import { MatrixKind, Work } from '../group.js';
import { Link, LinkField } from './link.js';

enum Status {
  Stuck,
  Sliding,
  Open,
}

export enum ContactResult {
  Slip,
  Opening,
  NormalForce,
  ShearForce,
  Count,
}

/** The normal points from the first node's side to the second's. The one property is the coefficient of friction. */
export class CoulombContact extends Link {
  /** Of the committed state. */
  results: Floats;
  private opens: bool;
  /** The slip at which the shear spring is slack. */
  private anchors: Floats;
  private tangentStatus: Ints;
  private staleness: i32 = 0;

  constructor(count: i32, opens: bool, coefficients: Floats, results: Floats) {
    super(count, 2, 2, MatrixKind.Stiffness, coefficients);
    this.opens = opens;
    this.results = results;
    this.anchors = newFloats(count);
    this.tangentStatus = newInts(count);
  }

  override reset(): void {
    fillFloats(this.anchors, 0, this.count, 0);
    fillFloats(this.results, 0, ContactResult.Count * this.count, 0);
  }

  override takeStaleness(): i32 {
    const staleness = this.staleness;
    this.staleness = 0;
    return staleness;
  }

  override respond(element: i32, work: Work): void {
    const at = LinkField.Count * element;
    const nx: f64 = this.coefficients[at + LinkField.NormalX];
    const ny: f64 = this.coefficients[at + LinkField.NormalY];
    const normalStiffness: f64 = this.coefficients[at + LinkField.Along];
    const shearStiffness: f64 = this.coefficients[at + LinkField.Across];
    const dx: f64 = work.displacement[2] - work.displacement[0];
    const dy: f64 = work.displacement[3] - work.displacement[1];
    const gap: f64 = nx * dx + ny * dy;
    const slip: f64 = nx * dy - ny * dx;

    const isOpen = this.opens && gap > 0;
    const tension: f64 = isOpen ? 0 : normalStiffness * gap;
    const strength: f64 = tension < 0 ? -this.properties[0] * tension : 0;
    const trial: f64 = shearStiffness * (slip - this.anchors[element]);
    const shear: f64 = Math.max(-strength, Math.min(strength, trial));
    const status = isOpen ? Status.Open : shear === trial ? Status.Stuck : Status.Sliding;

    work.force[2] = tension * nx - shear * ny;
    work.force[3] = tension * ny + shear * nx;
    work.force[0] = -work.force[2];
    work.force[1] = -work.force[3];

    if (work.wantsTangent) {
      // The pull of the pressure on the friction is not symmetric: it is left to Anderson's acceleration.
      const along: f64 = status === Status.Open ? work.elasticShare : 1;
      const across: f64 = status === Status.Stuck ? 1 : work.elasticShare;
      this.expand(element, along * normalStiffness, across * shearStiffness, work.matrix);
      this.tangentStatus[element] = status;
    } else if (status !== this.tangentStatus[element]) this.staleness++;

    if (!work.commits) return;
    if (status !== Status.Stuck && shearStiffness > 0) this.anchors[element] = slip - shear / shearStiffness;
    const result = ContactResult.Count * element;
    this.results[result + ContactResult.Slip] = slip;
    this.results[result + ContactResult.Opening] = gap;
    this.results[result + ContactResult.NormalForce] = -tension;
    this.results[result + ContactResult.ShearForce] = shear;
  }
}
