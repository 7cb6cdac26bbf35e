// The forces on slices for one set of values, and the working arrays of the procedures.
import { Floats, newFloats } from '../runtime/arrays.js';
import { MaterialSlot, Slot } from './layout.js';
import { Section } from './section.js';
import { Slices } from './slices.js';
import { addScaled, fillRange, setScaled } from './vectors.js';

export class Forces {
  /** The downward load V: soil, and free water on top. */
  vertical: Floats;
  /** V less the vertical part of the pore pressure on the base. It is `vertical` itself in a dry section. */
  effective: Floats;
  cohesion: Floats;
  /** tan φ. */
  friction: Floats;
  /** The shear on a slice's lower side less that on its upper side; zero for Bishop and Janbu. */
  shearChange: Floats;
  /** +1 if the mass slides towards +x, else −1. */
  direction: f64 = 1;
  /** What the base shears must balance, in Bishop's or Janbu's equation. */
  drive: f64 = 0;
  hasHoekBrown: bool = false;
  private buoyant: Floats;

  constructor(capacity: i32) {
    const vertical = newFloats(capacity);
    this.vertical = vertical;
    this.effective = vertical;
    this.cohesion = newFloats(capacity);
    this.friction = newFloats(capacity);
    this.shearChange = newFloats(capacity);
    this.buoyant = newFloats(capacity);
  }

  /** `direction` is ±1, or 0 for the way that gravity drives. Returns false if nothing drives the mass that way. */
  load(section: Section, slices: Slices, direction: f64): bool {
    const isWet = section.water.count > 0;
    const waterWeight = isWet ? section.values[Slot.WaterUnitWeight] : 0;
    let gravity = waterWeight * slices.freeWater.gravityDrive;
    let seismic: f64 = 0;
    let isEmpty = true;
    for (let z = 0; z < slices.zones.length; z++) {
      const zone = slices.zones[z];
      if (!zone.isPresent) continue;
      const unitWeight = unitWeightOf(section, z);
      if (isEmpty) setScaled(this.vertical, zone.area, unitWeight, slices.count);
      else addScaled(this.vertical, zone.area, unitWeight, slices.count);
      isEmpty = false;
      gravity += unitWeight * zone.gravityDrive;
      seismic += unitWeight * zone.seismicDrive;
    }
    if (isEmpty) return false;
    if (isWet) addScaled(this.vertical, slices.freeWater.area, waterWeight, slices.count);
    this.direction = direction !== 0 ? direction : gravity < 0 ? -1 : 1;
    this.drive = this.direction * gravity + section.values[Slot.SeismicCoefficient] * seismic;
    this.setBases(section, slices, waterWeight);
    return this.drive > 1e-9 * seismic;
  }

  private setBases(section: Section, slices: Slices, waterWeight: f64): void {
    let hasPressure = waterWeight > 0;
    let start = 0;
    this.hasHoekBrown = false;
    for (let run = 0; run < slices.runCount; run++) {
      const material = slices.material[start];
      const end = slices.runEnds[run];
      const angle = (section.property(material, MaterialSlot.FrictionAngle) * Math.PI) / 180;
      fillRange(this.cohesion, start, end, section.property(material, MaterialSlot.Cohesion));
      fillRange(this.friction, start, end, Math.tan(angle));
      if (section.property(material, MaterialSlot.PorePressureRatio) !== 0) hasPressure = true;
      if (section.property(material, MaterialSlot.Ucs) !== 0) this.hasHoekBrown = true;
      start = end;
    }
    this.effective = hasPressure ? this.buoyant : this.vertical;
    if (!hasPressure) return;
    for (let i = 0; i < slices.count; i++) {
      const ratio = section.property(slices.material[i], MaterialSlot.PorePressureRatio);
      const soil = this.vertical[i] - waterWeight * slices.freeWater.area[i];
      const left = this.vertical[i] - waterWeight * slices.head[i] - ratio * soil;
      this.buoyant[i] = Math.max(left, 0);
    }
  }

  /** @inline c b + (V − u b) tan φ, which is never negative. */
  strength(slices: Slices, i: i32): f64 {
    const strength = this.cohesion[i] * slices.width[i] + this.effective[i] * this.friction[i];
    return Math.max(strength, 0);
  }

  /** From the slice's vertical equilibrium. */
  shearStress(slices: Slices, i: i32, safetyFactor: f64): f64 {
    const divisor = safetyFactor + this.direction * slices.slope[i] * this.friction[i];
    const strength = this.strength(slices, i) - this.shearChange[i] * this.friction[i];
    return divisor > 0 ? strength / (divisor * slices.width[i]) : 0;
  }

  /** The effective one. */
  normalStress(slices: Slices, i: i32, safetyFactor: f64): f64 {
    const carried = this.direction * slices.slope[i] * this.shearStress(slices, i, safetyFactor);
    return (this.effective[i] - this.shearChange[i]) / slices.width[i] - carried;
  }
}

/** @inline */
export function unitWeightOf(section: Section, zone: i32): f64 {
  return section.property(zone >> 1, (zone & 1) === 0 ? MaterialSlot.UnitWeight : MaterialSlot.SaturatedUnitWeight);
}
