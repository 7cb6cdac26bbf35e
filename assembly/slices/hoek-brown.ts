// Hoek–Brown strength on the bases of slices (Hoek, Carranza-Torres and Corkum 2002). Each base takes the tangent of the
// envelope at its normal stress. A point of the envelope is kept as t = mb σ3 / σci + s, in which Balmer's equations
// are explicit, and moves one Newton step for each solution of the equilibrium.
import { Floats, newFloats } from '../runtime/arrays.js';
import { Forces } from './forces.js';
import { MaterialSlot } from './layout.js';
import { Section } from './section.js';
import { Slices } from './slices.js';

export class HoekBrown {
  private point: Floats;
  /** σn at that point, and dσn/dt. */
  private stress: Floats;
  private stressRate: Floats;

  constructor(capacity: i32) {
    this.point = newFloats(capacity);
    this.stress = newFloats(capacity);
    this.stressRate = newFloats(capacity);
  }

  /** Sets the tangents for the stresses at `safetyFactor`, or for a first guess if that is NaN. */
  linearize(section: Section, slices: Slices, forces: Forces, safetyFactor: f64): void {
    let start = 0;
    for (let run = 0; run < slices.runCount; run++) {
      const material = slices.material[start];
      const end = slices.runEnds[run];
      const ucs = section.property(material, MaterialSlot.Ucs);
      const gsi = section.property(material, MaterialSlot.Gsi);
      const disturbance = section.property(material, MaterialSlot.Disturbance);
      const mb = section.property(material, MaterialSlot.Mi) * Math.exp((gsi - 100) / (28 - 14 * disturbance));
      const s = Math.exp((gsi - 100) / (9 - 3 * disturbance));
      const a = 0.5 + (Math.exp(-gsi / 15) - Math.exp(-20.0 / 3.0)) / 6;
      for (let i = start; i < end && ucs !== 0; i++) {
        let t: f64;
        if (isNaN(safetyFactor)) {
          const guess = forces.effective[i] / (slices.width[i] * (1 + slices.slope[i] * slices.slope[i]));
          t = s + (0.4 * mb * guess) / ucs;
        } else {
          const step = (forces.normalStress(slices, i, safetyFactor) - this.stress[i]) / this.stressRate[i];
          t = Math.max(this.point[i] + step, this.point[i] / 10);
        }
        const deviator = ucs * t ** a;
        // dσ1/dσ3
        const k = 1 + (a * mb * deviator) / (ucs * t);
        const offset = deviator / (k + 1);
        const root = Math.sqrt(k);
        this.point[i] = t;
        this.stress[i] = (ucs * (t - s)) / mb + offset;
        this.stressRate[i] = ucs / mb + (offset / t) * (a + ((1 - a) * (k - 1)) / (k + 1));
        forces.friction[i] = (k - 1) / (2 * root);
        forces.cohesion[i] = offset * root - this.stress[i] * forces.friction[i];
      }
      start = end;
    }
  }
}
