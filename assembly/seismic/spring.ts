// A spring whose force follows straight branches. The rules only say which branch comes next.
import { Floats } from '../runtime/arrays.js';
import { Collapse, Input, Output, Rule } from './layout.js';

/** The backbone and the peaks of one side, with displacements and forces counted positive towards that side. */
export class Side {
  yieldForce: f64 = 0;
  hardeningSlope: f64 = 0;
  /** Where the falling line meets the force axis. */
  fallingIntercept: f64 = 0;
  localDisplacement: f64 = 0;
  localForce: f64 = 0;
  globalDisplacement: f64 = 0;
  globalForce: f64 = 0;
}

/** One mode of cyclic deterioration. */
export class Mode {
  capacity: f64 = 0;
  exponent: f64 = 1;
}

export class Spring {
  displacement: f64 = 0;
  force: f64 = 0;
  work: f64 = 0;

  // The present branch.
  slope: f64 = 0;
  low: f64 = 0;
  high: f64 = 0;
  /** +1 or −1 on a branch that can be followed in that direction only; 0 on an elastic one. */
  direction: f64 = 0;
  /** What happens at the end of a one-way branch. */
  collapseAtEnd: Collapse = Collapse.None;

  rule: Rule = Rule.Elastic;
  collapse: Collapse = Collapse.None;
  hasYielded: bool = false;
  stiffness: f64 = 0;
  unloadingStiffness: f64 = 0;
  fallingSlope: f64 = 0;
  residualForce: f64 = 0;
  workAtZeroForce: f64 = 0;
  /** The initial fy·uy. */
  yieldEnergy: f64 = 0;
  /** The least capacity of the four modes. */
  energyCapacity: f64 = 0;
  /** +1 or −1: the side that was last loaded. */
  loadedSide: f64 = 0;
  positive: Side = new Side();
  negative: Side = new Side();
  strength: Mode = new Mode();
  postCap: Mode = new Mode();
  unloading: Mode = new Mode();
  reloading: Mode = new Mode();
}

function resetSide(side: Side, spring: Spring, inputs: Floats, row: i32): void {
  const yieldForce = inputs[row + Input.YieldForce];
  const yieldDisplacement = yieldForce / spring.stiffness;
  const capDisplacement = inputs[row + Input.CapDuctility] * yieldDisplacement;
  side.yieldForce = yieldForce;
  side.hardeningSlope = inputs[row + Input.Hardening] * spring.stiffness;
  const capForce = yieldForce + side.hardeningSlope * (capDisplacement - yieldDisplacement);
  side.fallingIntercept = capDisplacement < Infinity ? capForce - spring.fallingSlope * capDisplacement : Infinity;
  side.localDisplacement = yieldDisplacement;
  side.globalDisplacement = yieldDisplacement;
  side.localForce = yieldForce;
  side.globalForce = yieldForce;
}

function resetMode(mode: Mode, spring: Spring, gamma: f64, exponent: f64): void {
  mode.capacity = gamma * spring.yieldEnergy;
  mode.exponent = exponent;
  spring.energyCapacity = Math.min(spring.energyCapacity, mode.capacity);
}

/** Makes the spring new, from the inputs that start at `row`. */
export function resetSpring(spring: Spring, rule: Rule, inputs: Floats, row: i32): void {
  spring.rule = rule;
  spring.collapse = Collapse.None;
  spring.hasYielded = false;
  spring.displacement = 0;
  spring.force = 0;
  spring.work = 0;
  spring.workAtZeroForce = 0;
  spring.stiffness = inputs[row + Input.Stiffness];
  spring.unloadingStiffness = spring.stiffness;
  spring.fallingSlope = inputs[row + Input.CapSlope] * spring.stiffness;
  spring.residualForce = inputs[row + Input.Residual] * inputs[row + Input.YieldForce];
  resetSide(spring.positive, spring, inputs, row);
  resetSide(spring.negative, spring, inputs, row);
  spring.yieldEnergy = spring.positive.yieldForce * spring.positive.globalDisplacement;
  spring.energyCapacity = Infinity;
  resetMode(spring.strength, spring, inputs[row + Input.StrengthGamma], inputs[row + Input.StrengthExponent]);
  resetMode(spring.postCap, spring, inputs[row + Input.PostCapGamma], inputs[row + Input.PostCapExponent]);
  resetMode(spring.unloading, spring, inputs[row + Input.UnloadingGamma], inputs[row + Input.UnloadingExponent]);
  resetMode(spring.reloading, spring, inputs[row + Input.ReloadingGamma], inputs[row + Input.ReloadingExponent]);
  const reach = rule === Rule.Elastic ? Infinity : spring.positive.globalDisplacement;
  enterElastic(spring, spring.stiffness, -reach, reach);
}

/** @inline Along the present branch, on which the trapezoidal rule gives the work exactly. */
export function slideTo(spring: Spring, displacement: f64): void {
  const travel = displacement - spring.displacement;
  const force = spring.force + spring.slope * travel;
  spring.work += 0.5 * (spring.force + force) * travel;
  spring.force = force;
  spring.displacement = displacement;
}

/** @inline */
export function enterElastic(spring: Spring, slope: f64, low: f64, high: f64): void {
  spring.slope = slope;
  spring.low = low;
  spring.high = high;
  spring.direction = 0;
  spring.collapseAtEnd = Collapse.None;
}

/** @inline A one-way branch. `end` is counted positive in that direction. */
export function enterLoading(spring: Spring, direction: f64, slope: f64, end: f64, collapse: Collapse): void {
  spring.slope = slope;
  spring.low = direction > 0 ? -Infinity : -end;
  spring.high = direction > 0 ? end : Infinity;
  spring.direction = direction;
  spring.collapseAtEnd = collapse;
}

/** @inline The work that unloading would not give back. */
export function dissipated(spring: Spring): f64 {
  return spring.work - (0.5 * spring.force * spring.force) / spring.unloadingStiffness;
}

export function reportSpring(spring: Spring, outputs: Floats, row: i32): void {
  outputs[row + Output.Displacement] = spring.displacement;
  outputs[row + Output.Force] = spring.force;
  outputs[row + Output.Residual] = spring.hasYielded
    ? spring.displacement - spring.force / spring.unloadingStiffness
    : 0;
  outputs[row + Output.Energy] = spring.hasYielded ? dissipated(spring) : 0;
  outputs[row + Output.Collapse] = spring.collapse;
}
