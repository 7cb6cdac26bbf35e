// Bishop's or Janbu's equation for a block of samples that share their slices. Samples fill the vector lanes, and a short
// rule stands in for each run of slices: the moments of q give a close first guess, and a step or two of Halley's
// method finish it. A sample for which that is not enough, or in which a strength may be clipped, is left to the general solver.
import { copyFloats, Floats, fillFloats, Ints, newFloats } from '../runtime/arrays.js';
import { Analysis } from './analysis.js';
import { addMoment, addNode, guessFactors, raisePoles, setTangents, stepFactors } from './block-loops.js';
import { BLOCK, MaterialSlot, Procedure, Slot } from './layout.js';
import { MOMENTS, RunRule } from './run-rule.js';
import { BlockTerms } from './terms.js';
import { addScaled, fillRange, setScaled } from './vectors.js';

/** A guess that is off by more than this share at the means calls for two steps. */
const POOR_GUESS: f64 = 1.5e-3;

export class SampleBlock {
  /** One column of `inputs` for each of the `slots`. */
  slots: Ints;
  slotCount: i32;
  inputs: Floats;
  private analysis: Analysis;
  private terms: BlockTerms = new BlockTerms();
  /** Empty where every sample needs the general solver. */
  private rules: RunRule[] = [];
  /** A column for each zone, and last for water. */
  private unitWeights: Floats[] = [];
  /** A column for each material. */
  private cohesions: Floats[] = [];
  private frictions: Floats[] = [];
  private scratch: Floats = newFloats(BLOCK);
  private direction: f64 = 0;
  /** The same for every block, so that a sample's result does not depend on its neighbours. */
  private steps: i32 = 1;
  /** Ground that weighs this many times as much as water floats on no slice. */
  private buoyancy: f64 = 0;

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
    const slices = analysis.slices;
    if (analysis.procedure > Procedure.Janbu || analysis.forces.hasHoekBrown) return;
    for (let material = 0; material < this.cohesions.length; material++) {
      if (!this.isAlwaysZero(slotOf(material, MaterialSlot.PorePressureRatio))) return;
    }
    this.direction = analysis.forces.direction;
    for (let run = 0; run < slices.runCount; run++) {
      const ratio = analysis.forces.friction[slices.runEnds[run] - 1] / analysis.safetyFactor;
      this.rules.push(new RunRule(slices, run, this.direction, ratio));
    }
    for (let i = 0; i < slices.count; i++) {
      let soil: f64 = 0;
      for (let z = 0; z < slices.zones.length; z++) soil += slices.netArea(z, i);
      const lifted = -slices.netArea(slices.zones.length, i);
      if (lifted > this.buoyancy * soil) this.buoyancy = lifted / soil;
    }
    for (let k = 0; k < this.slotCount; k++) this.inputs[k * BLOCK] = analysis.section.values[this.slots[k]];
    this.guess(1);
    if (Math.abs(this.terms.factor[0] - analysis.safetyFactor) > POOR_GUESS * analysis.safetyFactor) this.steps = 2;
  }

  /** Writes NaN for each sample that it leaves. */
  solve(count: i32, factors: Floats): void {
    const terms = this.terms;
    if (this.rules.length === 0) {
      fillFloats(factors, 0, count, NaN);
      return;
    }
    this.guess(count);
    if (this.buoyancy > 0) this.leaveFloating();
    for (let step = 1; step <= this.steps; step++) {
      terms.clearSums();
      for (let run = 0; run < this.rules.length; run++) {
        this.addNodes(this.rules[run]);
        if (step === this.steps) raisePoles(terms, this.rules[run]);
      }
      stepFactors(terms, this.analysis.direction === 0 ? 0 : -Infinity, factors);
    }
  }

  private guess(count: i32): void {
    this.terms.clear(count);
    this.gatherLoads();
    for (let run = 0; run < this.rules.length; run++) this.addMoments(this.rules[run]);
    guessFactors(this.terms);
  }

  private columnOf(slot: i32): i32 {
    for (let k = 0; k < this.slotCount; k++) if (this.slots[k] === slot) return k;
    return -1;
  }

  private isAlwaysZero(slot: i32): bool {
    return this.analysis.section.values[slot] === 0 && this.columnOf(slot) < 0;
  }

  private gather(slot: i32, target: Floats): void {
    const column = this.columnOf(slot);
    if (column < 0) fillRange(target, 0, this.terms.count, this.analysis.section.values[slot]);
    else copyFloats(this.inputs, column * BLOCK, target, 0, this.terms.count);
  }

  private gatherLoads(): void {
    const zones = this.analysis.slices.zones;
    const count = this.terms.count;
    const gravity = this.terms.gravity;
    const drive = this.terms.drive;
    const scratch = this.scratch;
    const isShaken = !this.isAlwaysZero(Slot.SeismicCoefficient);
    for (let z = 0; z <= zones.length; z++) {
      const isWater = z === zones.length;
      const zone = isWater ? this.analysis.slices.freeWater : zones[z];
      if (!zone.isPresent) continue;
      const property = (z & 1) === 0 ? MaterialSlot.UnitWeight : MaterialSlot.SaturatedUnitWeight;
      this.gather(isWater ? Slot.WaterUnitWeight : slotOf(z >> 1, property), this.unitWeights[z]);
      addScaled(gravity, this.unitWeights[z], this.direction * zone.gravityDrive, count);
      if (isShaken) addScaled(drive, this.unitWeights[z], zone.seismicDrive, count);
    }
    if (isShaken) {
      this.gather(Slot.SeismicCoefficient, scratch);
      for (let s = 0; s < count; s++) drive[s] = gravity[s] + scratch[s] * drive[s];
    } else copyFloats(gravity, 0, drive, 0, count);
    for (let material = 0; material < this.cohesions.length; material++) {
      this.gather(slotOf(material, MaterialSlot.Cohesion), this.cohesions[material]);
      this.gather(slotOf(material, MaterialSlot.FrictionAngle), this.frictions[material]);
      setTangents(this.frictions[material], count);
    }
  }

  private leaveFloating(): void {
    const zones = this.analysis.slices.zones;
    const water = this.unitWeights[zones.length];
    for (let z = 0; z < zones.length; z++) {
      if (!zones[z].isPresent) continue;
      const weight = this.unitWeights[z];
      for (let s = 0; s < this.terms.count; s++)
        if (weight[s] < this.buoyancy * water[s]) this.terms.pole[s] = Infinity;
    }
  }

  /** Points the terms at the columns for a row of the rule, and returns the area that their weight acts on. */
  private choose(rule: RunRule, row: i32): f64 {
    const terms = this.terms;
    terms.cohesion = this.cohesions[rule.material];
    terms.friction = this.frictions[rule.material];
    terms.weight = this.unitWeights[0];
    let area: f64 = 0;
    for (let z = 0; z < this.unitWeights.length; z++) {
      const next = rule.area(z, row);
      if (next === 0) continue;
      // A row of one zone needs no sum of weights.
      if (area === 0) terms.weight = this.unitWeights[z];
      else {
        if (terms.weight !== this.scratch) setScaled(this.scratch, terms.weight, area, terms.count);
        addScaled(this.scratch, this.unitWeights[z], next, terms.count);
        terms.weight = this.scratch;
      }
      area = area === 0 ? next : 1;
    }
    return area;
  }

  private addMoments(rule: RunRule): void {
    const terms = this.terms;
    for (let power = 0; power < 3; power++) {
      const sums = power === 0 ? terms.first : power === 1 ? terms.second : terms.third;
      addMoment(terms, sums, this.choose(rule, MOMENTS + power), rule.width[MOMENTS + power], power);
    }
  }

  private addNodes(rule: RunRule): void {
    for (let j = 0; j < rule.count; j++) addNode(this.terms, this.choose(rule, j), rule.width[j], rule.slope[j]);
  }
}

/** @inline */
function slotOf(material: i32, slot: MaterialSlot): i32 {
  return Slot.Count + material * MaterialSlot.Count + slot;
}
