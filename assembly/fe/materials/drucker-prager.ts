// Perfectly plastic Drucker–Prager, on the outer cone: the one through Mohr–Coulomb's corners of triaxial compression.
// The yield function is √J₂ + η p − k, with tension positive. The return and its consistent tangent are in closed form.
import { Floats } from '../../runtime/arrays.js';
import { Material } from './material.js';

/** The plastic strain of a point, and 1 if it was yielding in the last tangent. */
enum State {
  A,
  B,
  C,
  Volume,
  Yielding,
  Count,
}

const RADIANS: f64 = Math.PI / 180;

function coneFactor(angle: f64): f64 {
  return 6 / (Math.sqrt(3) * (3 - Math.sin(angle)));
}

export class DruckerPrager extends Material {
  private strength: f64 = 0;
  private friction: f64 = 0;
  private dilation: f64 = 0;

  constructor(planeStress: bool) {
    super(planeStress);
    this.yields = true;
    this.stateSize = State.Count;
  }

  /** Cohesion, friction angle, dilation angle. */
  override setPlasticity(properties: Floats, first: i32): void {
    const frictionAngle: f64 = RADIANS * properties[first + 1];
    const dilationAngle: f64 = RADIANS * properties[first + 2];
    this.strength = coneFactor(frictionAngle) * properties[first] * Math.cos(frictionAngle);
    this.friction = coneFactor(frictionAngle) * Math.sin(frictionAngle);
    this.dilation = coneFactor(dilationAngle) * Math.sin(dilationAngle);
  }

  protected override flow(point: i32, a: f64, b: f64, c: f64, volume: f64, derives: bool, commits: bool): void {
    const states = this.states;
    const at = State.Count * point;
    const shear: f64 = this.shearModulus;
    const bulk: f64 = this.bulkModulus;
    const trialA: f64 = shear * (a - states[at + State.A]);
    const trialB: f64 = shear * (b - states[at + State.B]);
    const trialC: f64 = shear * (c - states[at + State.C]);
    const norm: f64 = Math.sqrt(trialA * trialA + trialB * trialB + trialC * trialC);
    let mean: f64 = bulk * (volume - states[at + State.Volume]);
    const excess: f64 = norm + this.friction * mean - this.strength;
    if (derives && !this.needsExactModuli) states[at + State.Yielding] = excess > 0 ? 1 : 0;
    else if (states[at + State.Yielding] !== (excess > 0 ? 1 : 0)) this.staleness++;
    if (excess <= 0) {
      this.setStress(trialA, trialB, trialC, mean);
      if (derives) this.setDiagonalModuli(shear, bulk);
      return;
    }

    const multiplier: f64 = excess / (shear + bulk * this.friction * this.dilation);
    const atApex = shear * multiplier >= norm && this.friction > 0;
    const kept: f64 = atApex ? 0 : 1 - (shear * multiplier) / norm;
    mean = atApex ? this.strength / this.friction : mean - bulk * this.dilation * multiplier;
    this.setStress(kept * trialA, kept * trialB, kept * trialC, mean);
    if (derives) this.setDiagonalModuli(kept * shear, atApex ? 0 : bulk);
    if (derives && !atApex) {
      const scale: f64 = shear / norm;
      this.softenModuli((shear * (kept - 1)) / (norm * norm), trialA, trialB, trialC, 0, 0);
      // Non-associated flow has no symmetric tangent. The global matrix takes that of associated flow, which is never indefinite.
      const spreading: f64 = bulk * (this.needsExactModuli ? this.dilation : this.friction);
      const weight: f64 = 1 / (shear + spreading * this.friction);
      this.softenModuli(weight, scale * trialA, scale * trialB, scale * trialC, spreading, bulk * this.friction);
    }
    if (!commits) return;
    states[at + State.A] = a - (kept * trialA) / shear;
    states[at + State.B] = b - (kept * trialB) / shear;
    states[at + State.C] = c - (kept * trialC) / shear;
    states[at + State.Volume] = volume - mean / bulk;
  }
}
