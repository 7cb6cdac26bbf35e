// Bishop's or Janbu's equation for a block of samples that share their slices. Samples fill the vector lanes, and each
// slice is visited once: the moments of q give a close first guess, and one step of Halley's method finishes it.
// A sample for which that is not enough is left to the general solver.
import { copyFloats, Floats, fillFloats, Ints, newFloats } from '../runtime/arrays.js';
import { Analysis } from './analysis.js';
import { BLOCK, LARGEST_SAFETY_FACTOR, MaterialSlot, Procedure, Slot } from './layout.js';
import { BlockTerms } from './terms.js';
import { addScaled, addSliceTerms, setScaled, setTangents } from './vectors.js';

const TOLERANCE: f64 = 1e-9;

export class SampleBlock {
  /** One column of `inputs` for each of the `slots`. */
  slots: Ints;
  slotCount: i32;
  inputs: Floats;
  private analysis: Analysis;
  private count: i32 = 0;
  private terms: BlockTerms = new BlockTerms();
  /** A column for each zone, and last for water. */
  private unitWeights: Floats[] = [];
  /** A column for each material. */
  private cohesions: Floats[] = [];
  private frictions: Floats[] = [];
  /** Σ p, Σ p q and Σ p q². */
  private moments: Floats[] = [newFloats(BLOCK), newFloats(BLOCK), newFloats(BLOCK)];
  private gravity: Floats = newFloats(BLOCK);
  private drive: Floats = newFloats(BLOCK);
  private pole: Floats = newFloats(BLOCK);
  private scratch: Floats = newFloats(BLOCK);
  private direction: f64 = 0;

  constructor(analysis: Analysis, slots: Ints, slotCount: i32, inputs: Floats) {
    this.analysis = analysis;
    this.slots = slots;
    this.slotCount = slotCount;
    this.inputs = inputs;
    for (let z = 0; z <= analysis.slices.zones.length; z++) this.unitWeights.push(newFloats(BLOCK));
    for (let material = 0; material <= analysis.section.tops.length; material++) {
      this.cohesions.push(newFloats(BLOCK));
      this.frictions.push(newFloats(BLOCK));
    }
  }

  /** Call it once the slices are cut and solved at the means. */
  settle(): void {
    const analysis = this.analysis;
    let applies = analysis.procedure <= Procedure.Janbu && !analysis.forces.hasHoekBrown;
    for (let material = 0; material < this.cohesions.length; material++) {
      const slot = slotOf(material, MaterialSlot.PorePressureRatio);
      if (analysis.section.values[slot] !== 0 || this.columnOf(slot) >= 0) applies = false;
    }
    this.direction = applies ? analysis.forces.direction : 0;
  }

  /** Writes NaN for each sample that it leaves. */
  solve(count: i32, factors: Floats): void {
    this.count = count;
    if (this.direction === 0) {
      fillFloats(factors, 0, count, NaN);
      return;
    }
    this.gatherLoads();
    this.guess();
    this.sumSlices();
    const terms = this.terms;
    const leastGravity = this.analysis.direction === 0 ? 0 : -Infinity;
    for (let s = 0; s < count; s++) {
      const first = terms.first[s];
      const second = terms.second[s];
      const drive = this.drive[s];
      const newton = (first * (first - drive)) / (drive * second);
      const bend = (newton * (second * second - first * terms.third[s])) / (first * second);
      const factor = terms.factor[s] + newton * (1 - bend);
      const room = Math.min(factor, terms.factor[s]) - this.pole[s];
      const isClose = Math.abs(newton) < 0.03 * room && Math.abs(bend) * newton * newton < TOLERANCE * room * room;
      const isDriven = drive > 0 && this.gravity[s] > leastGravity;
      factors[s] = isClose && isDriven && factor < LARGEST_SAFETY_FACTOR ? factor : NaN;
    }
  }

  private columnOf(slot: i32): i32 {
    for (let k = 0; k < this.slotCount; k++) if (this.slots[k] === slot) return k;
    return -1;
  }

  private gather(slot: i32, target: Floats): void {
    const column = this.columnOf(slot);
    if (column < 0) fillFloats(target, 0, this.count, this.analysis.section.values[slot]);
    else copyFloats(this.inputs, column * BLOCK, target, 0, this.count);
  }

  /** The area that a unit weight acts on in a slice, net of uplift. */
  private areaOf(zone: i32, slice: i32): f64 {
    const slices = this.analysis.slices;
    if (zone === slices.zones.length) return slices.freeWater.area[slice] - slices.head[slice];
    return slices.zones[zone].isPresent ? slices.zones[zone].area[slice] : 0;
  }

  private gatherLoads(): void {
    const zones = this.analysis.slices.zones;
    const count = this.count;
    fillFloats(this.gravity, 0, count, 0);
    fillFloats(this.drive, 0, count, 0);
    for (let z = 0; z <= zones.length; z++) {
      const isWater = z === zones.length;
      const zone = isWater ? this.analysis.slices.freeWater : zones[z];
      if (!zone.isPresent) continue;
      const property = (z & 1) === 0 ? MaterialSlot.UnitWeight : MaterialSlot.SaturatedUnitWeight;
      this.gather(isWater ? Slot.WaterUnitWeight : slotOf(z >> 1, property), this.unitWeights[z]);
      addScaled(this.gravity, this.unitWeights[z], this.direction * zone.gravityDrive, count);
      addScaled(this.drive, this.unitWeights[z], zone.seismicDrive, count);
    }
    this.gather(Slot.SeismicCoefficient, this.scratch);
    for (let s = 0; s < count; s++) this.drive[s] = this.gravity[s] + this.scratch[s] * this.drive[s];
    for (let material = 0; material < this.cohesions.length; material++) {
      this.gather(slotOf(material, MaterialSlot.Cohesion), this.cohesions[material]);
      this.gather(slotOf(material, MaterialSlot.FrictionAngle), this.frictions[material]);
      setTangents(this.frictions[material], count);
    }
  }

  /** Σ p / (F + q) ≈ (Σ p / u)(1 + var q / u²), with u = F + mean q. */
  private guess(): void {
    const slices = this.analysis.slices;
    for (let power = 0; power < 3; power++) fillFloats(this.moments[power], 0, this.count, 0);
    fillFloats(this.pole, 0, this.count, 0);
    for (let run = 0; run < slices.runCount; run++) {
      const start = run === 0 ? 0 : slices.runEnds[run - 1];
      for (let power = 0; power < 3; power++) this.addMoment(power, start, slices.runEnds[run]);
      this.raisePole(start, slices.runEnds[run]);
    }
    const totals = this.moments[0];
    const means = this.moments[1];
    const squares = this.moments[2];
    const factors = this.terms.factor;
    for (let s = 0; s < this.count; s++) {
      const inverse = 1 / totals[s];
      const mean = means[s] * inverse;
      factors[s] = totals[s] / this.drive[s] - mean + (squares[s] * inverse - mean * mean) * this.drive[s] * inverse;
    }
  }

  /** Σ area · influence · tanᵏ α over a run; of the widths for zone −1. */
  private momentOf(zone: i32, power: i32, start: i32, end: i32): f64 {
    const slices = this.analysis.slices;
    let sum: f64 = 0;
    for (let i = start; i < end; i++) {
      const slope = this.direction * slices.slope[i];
      const size = zone < 0 ? slices.width[i] : this.areaOf(zone, i);
      sum += size * slices.influence[i] * (power === 0 ? 1 : power === 1 ? slope : slope * slope);
    }
    return sum;
  }

  private addMoment(power: i32, start: i32, end: i32): void {
    const load = this.scratch;
    const count = this.count;
    fillFloats(load, 0, count, 0);
    for (let z = 0; z < this.unitWeights.length; z++) {
      const moment = this.momentOf(z, power, start, end);
      if (moment !== 0) addScaled(load, this.unitWeights[z], moment, count);
    }
    const material = this.analysis.slices.material[start];
    const cohesion = this.cohesions[material];
    const friction = this.frictions[material];
    const width = this.momentOf(-1, power, start, end);
    const target = this.moments[power];
    for (let s = 0; s < count; s++) {
      const tangent = friction[s];
      target[s] +=
        (cohesion[s] * width + tangent * load[s]) * (power === 0 ? 1 : power === 1 ? tangent : tangent * tangent);
    }
  }

  private raisePole(start: i32, end: i32): void {
    const slices = this.analysis.slices;
    let lowest: f64 = 0;
    for (let i = start; i < end; i++) lowest = Math.min(lowest, this.direction * slices.slope[i]);
    const friction = this.frictions[slices.material[start]];
    for (let s = 0; s < this.count; s++) {
      const pole = friction[s] < 0 ? Infinity : -lowest * friction[s];
      if (pole > this.pole[s]) this.pole[s] = pole;
    }
  }

  private sumSlices(): void {
    const slices = this.analysis.slices;
    const terms = this.terms;
    const count = this.count;
    terms.clear(count);
    for (let i = 0; i < slices.count; i++) {
      // A slice of one zone needs no sum of weights.
      let weights = this.scratch;
      let area: f64 = 0;
      for (let z = 0; z < this.unitWeights.length; z++) {
        const next = this.areaOf(z, i);
        if (next === 0) continue;
        if (area === 0) weights = this.unitWeights[z];
        else {
          if (weights !== this.scratch) setScaled(this.scratch, weights, area, count);
          addScaled(this.scratch, this.unitWeights[z], next, count);
          weights = this.scratch;
        }
        area = area === 0 ? next : 1;
      }
      const material = slices.material[i];
      const influence = slices.influence[i];
      const slope = this.direction * slices.slope[i];
      addSliceTerms(
        terms,
        this.cohesions[material],
        this.frictions[material],
        weights,
        area * influence,
        slices.width[i] * influence,
        slope,
      );
    }
  }
}

/** @inline */
function slotOf(material: i32, slot: MaterialSlot): i32 {
  return Slot.Count + material * MaterialSlot.Count + slot;
}
