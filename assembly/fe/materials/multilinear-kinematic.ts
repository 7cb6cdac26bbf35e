// Multilinear kinematic hardening, as an overlay (Besseling, 1958; Iwan, 1967): elastic, perfectly plastic von Mises
// layers strained together. It follows its backbone curve on first loading and Masing's rule after that.
import { Floats, newFloats } from '../../runtime/arrays.js';
import { Material } from './material.js';

enum State {
  /** The square of the largest shear strain so far. Layers that yield beyond it are still elastic, and are skipped. */
  Reach = 0,
  /** The strain on which the curve is centred. */
  Origin = 1,
  /** The plastic strain of each layer, measured from the origin. */
  Layers = 4,
}

export class MultilinearKinematic extends Material {
  /** For each layer, from the weakest: its yield strain, and its share of the shear modulus. The rest never yields. */
  private curve: Floats;
  private layerCount: i32;
  /** The same, scaled for the present properties. */
  private layers: Floats;
  private waitsForDynamics: bool;
  private dormant: bool = false;

  constructor(planeStress: bool, curve: Floats, layerCount: i32, waitsForDynamics: bool) {
    super(planeStress);
    this.curve = curve;
    this.layers = newFloats(2 * layerCount);
    this.layerCount = layerCount;
    this.waitsForDynamics = waitsForDynamics;
    this.yields = true;
    this.stateSize = State.Layers + 3 * layerCount;
  }

  override setPlasticity(properties: Floats, first: i32): void {
    for (let i = 0; i < 2 * this.layerCount; i += 2) {
      this.layers[i] = this.curve[i] * properties[first];
      this.layers[i + 1] = this.curve[i + 1] * this.shearModulus;
    }
  }

  override reset(): void {
    super.reset();
    this.dormant = this.waitsForDynamics;
  }

  override startDynamics(): void {
    this.dormant = false;
  }

  protected override flow(point: i32, a: f64, b: f64, c: f64, volume: f64, derives: bool, commits: bool): void {
    const states = this.states;
    const layers = this.layers;
    const at = this.stateSize * point;
    if (derives) this.setDiagonalModuli(this.shearModulus, this.bulkModulus);
    if (commits && this.dormant) {
      states[at + State.Origin] = a;
      states[at + State.Origin + 1] = b;
      states[at + State.Origin + 2] = c;
    }
    const strainA: f64 = a - states[at + State.Origin];
    const strainB: f64 = b - states[at + State.Origin + 1];
    const strainC: f64 = c - states[at + State.Origin + 2];
    let reach: f64 = strainA * strainA + strainB * strainB + strainC * strainC;
    if (reach < states[at + State.Reach] || this.dormant) reach = states[at + State.Reach];
    if (commits) states[at + State.Reach] = reach;

    let stressA: f64 = this.shearModulus * a;
    let stressB: f64 = this.shearModulus * b;
    let stressC: f64 = this.shearModulus * c;
    for (let layer = 0, count = this.layerCount; layer < count; layer++) {
      const limit: f64 = layers[2 * layer];
      if (limit * limit >= reach) break;
      const modulus: f64 = layers[2 * layer + 1];
      const slot = at + State.Layers + 3 * layer;
      let plasticA: f64 = states[slot];
      let plasticB: f64 = states[slot + 1];
      let plasticC: f64 = states[slot + 2];
      const trialA: f64 = strainA - plasticA;
      const trialB: f64 = strainB - plasticB;
      const trialC: f64 = strainC - plasticC;
      const square: f64 = trialA * trialA + trialB * trialB + trialC * trialC;
      if (square > limit * limit) {
        const lost: f64 = 1 - limit / Math.sqrt(square);
        plasticA += lost * trialA;
        plasticB += lost * trialB;
        plasticC += lost * trialC;
        if (derives) {
          for (let i = 0; i < 3; i++) this.moduli[5 * i] -= modulus * lost;
          this.softenModuli((modulus * (1 - lost)) / square, trialA, trialB, trialC, 0, 0);
        }
        if (commits) {
          states[slot] = plasticA;
          states[slot + 1] = plasticB;
          states[slot + 2] = plasticC;
        }
      }
      stressA -= modulus * plasticA;
      stressB -= modulus * plasticB;
      stressC -= modulus * plasticC;
    }
    this.setStress(stressA, stressB, stressC, this.bulkModulus * volume);
  }
}
