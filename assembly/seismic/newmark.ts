// Newmark's method (γ = ½) for a bank of unit-mass oscillators under one record. Eliminating velocity and acceleration
// leaves a recurrence in the increments d(n+1) = u(n+1) − u(n), with p the ground's inertia force:
//   (1 + ch/2)·d(n+1) + βh²·Δf(n+1) = (1 − ch/2)·d(n) + βh²·Δf(n) − h²·f(n) + h²·(βp(n+1) + (1 − 2β)p(n) + βp(n−1)).
// On a straight branch Δf = slope·d, so all lanes step alike; only a lane that leaves its branch needs its spring.
import { Floats, fillFloats, Ints, newFloats, newInts, toFloat } from '../runtime/arrays.js';
import { balance } from './hysteresis.js';
import { laneStart, Slot } from './lane-layout.js';
import { Collapse, Input, Output, Rule } from './layout.js';
import { isPeakFinal } from './peak-barrier.js';
import { reportSpring, resetSpring, Spring, slideTo } from './spring.js';
import { sweep } from './sweep.js';

/** Room for the lanes that a vector sweep touches past the last. */
const SPARE_LANES: i32 = 4;
const RINGING_SECONDS: f64 = 60;
const RINGING_PERIODS: f64 = 40;

export class Oscillator extends Spring {
  scale: f64 = 0;
  /** ch/2. */
  drag: f64 = 0;
  peak: f64 = 0;
  collapseStep: f64 = 0;
  isFinished: bool = false;
}

export class Bank {
  oscillators: Oscillator[] = [];
  lanes: Floats;
  strays: Ints;
  count: i32 = 0;
  /** The lanes `[first, end)` are stepped. From `awake` on they still follow the pilot; the others are finished. */
  first: i32 = 0;
  end: i32 = 0;
  awake: i32 = 0;

  ground: Floats;
  samples: i32 = 0;
  substeps: i32 = 1;
  substepShare: f64 = 1;
  step: f64 = 0;
  beta: f64 = 0;
  sample: i32 = 0;
  substep: i32 = 0;
  lastForce: f64 = 0;
  force: f64 = 0;

  /** An elastic oscillator under the unscaled record. Until they yield, lanes of its period are multiples of it. */
  pilot: Oscillator = new Oscillator();
  pilotIncrement: f64 = 0;

  constructor(capacity: i32, ground: Floats) {
    this.lanes = newFloats(laneStart(capacity + 2 * SPARE_LANES));
    this.strays = newInts(capacity + SPARE_LANES);
    this.ground = ground;
    for (let lane = 0; lane < capacity; lane++) this.oscillators.push(new Oscillator());
  }
}

export function newBank(capacity: i32, ground: Floats): Bank {
  return new Bank(capacity, ground);
}

/** The record is followed by zeros. */
export function setRecord(bank: Bank, ground: Floats, samples: i32, dt: f64, substeps: i32, beta: f64): void {
  bank.ground = ground;
  bank.samples = samples;
  bank.substeps = substeps;
  bank.substepShare = 1 / toFloat(substeps);
  bank.step = dt / toFloat(substeps);
  bank.beta = beta;
}

/** @inline Writes the lane for the oscillator's present branch, after a step of `increment` and `forceChange`. */
function writeLane(bank: Bank, lane: i32, oscillator: Oscillator, increment: f64, forceChange: f64): void {
  const lanes = bank.lanes;
  const at = laneStart(lane);
  const squared = bank.step * bank.step;
  const weight = bank.beta * squared;
  const carry = 1 - oscillator.drag + weight * oscillator.slope;
  const flexibility = 1 / (1 + oscillator.drag + weight * oscillator.slope);
  lanes[at + Slot.Displacement] = oscillator.displacement;
  // The increment that would carry as much into the next step, had it been made along this branch.
  lanes[at + Slot.Increment] = ((1 - oscillator.drag) * increment + weight * forceChange) / carry;
  lanes[at + Slot.Carry] = carry * flexibility;
  lanes[at + Slot.Restoring] = squared * oscillator.slope * flexibility;
  lanes[at + Slot.Gain] = oscillator.scale * flexibility;
  lanes[at + Slot.Bias] = squared * (oscillator.slope * oscillator.displacement - oscillator.force) * flexibility;
  lanes[at + Slot.Direction] = oscillator.direction;
  // A one-way branch peaks where it is left. An elastic one is cut at the peak so far, so that a new peak is seen.
  const isElastic = oscillator.direction === 0;
  lanes[at + Slot.Low] = isElastic && oscillator.low < -oscillator.peak ? -oscillator.peak : oscillator.low;
  lanes[at + Slot.High] = isElastic && oscillator.high > oscillator.peak ? oscillator.peak : oscillator.high;
}

/** A lane of zeros stays at zero, and never strays. */
function finish(bank: Bank, lane: i32): void {
  bank.oscillators[lane].isFinished = true;
  for (let slot = 0; slot < Slot.PairSize; slot += 2) bank.lanes[laneStart(lane) + slot] = 0;
  while (bank.first < bank.awake && bank.oscillators[bank.first].isFinished) bank.first++;
  while (bank.end > bank.first && bank.oscillators[bank.end - 1].isFinished) bank.end--;
}

function reset(bank: Bank, oscillator: Oscillator, rule: Rule, inputs: Floats, row: i32): void {
  resetSpring(oscillator, rule, inputs, row);
  oscillator.scale = inputs[row + Input.Scale];
  oscillator.drag = inputs[row + Input.DampingRatio] * Math.sqrt(oscillator.stiffness) * bank.step;
  oscillator.peak = 0;
  oscillator.collapseStep = 0;
  oscillator.isFinished = false;
}

/** With `piloted`, all have one stiffness and damping, and come in the order in which they would yield. */
export function start(bank: Bank, rule: Rule, inputs: Floats, count: i32, piloted: bool): void {
  fillFloats(bank.lanes, 0, laneStart(count + 2 * SPARE_LANES), 0);
  for (let lane = 0; lane < count; lane++) {
    const oscillator = bank.oscillators[lane];
    reset(bank, oscillator, rule, inputs, lane * Input.Count);
    if (!piloted) writeLane(bank, lane, oscillator, 0, 0);
  }
  reset(bank, bank.pilot, Rule.Elastic, inputs, 0);
  bank.pilotIncrement = 0;
  bank.count = count;
  bank.first = 0;
  bank.awake = piloted ? 0 : count;
  bank.end = bank.awake;
  bank.sample = 0;
  bank.substep = 0;
  // At rest the acceleration is p(0). Taking p(−1) = −p(0)·(1 − 2β)/2β starts the recurrence there.
  bank.force = -bank.ground[0];
  bank.lastForce = (bank.force * (bank.beta - 0.5)) / bank.beta;
}

/** @inline The load term of the next step. */
function nextLoad(bank: Bank): f64 {
  const from: f64 = bank.sample < bank.samples ? bank.ground[bank.sample] : 0;
  const to: f64 = bank.sample + 1 < bank.samples ? bank.ground[bank.sample + 1] : 0;
  bank.substep++;
  const next = -from - (to - from) * toFloat(bank.substep) * bank.substepShare;
  if (bank.substep === bank.substeps) {
    bank.substep = 0;
    bank.sample++;
  }
  const load = bank.beta * (next + bank.lastForce) + (1 - 2 * bank.beta) * bank.force;
  bank.lastForce = bank.force;
  bank.force = next;
  return bank.step * bank.step * load;
}

function followPilot(bank: Bank, oscillator: Oscillator): void {
  slideTo(oscillator, oscillator.scale * bank.pilot.displacement);
  oscillator.peak = Math.abs(oscillator.scale) * bank.pilot.peak;
}

/** Steps the pilot, and wakes the lanes that would yield in this step, as they were before it. */
function stepPilot(bank: Bank, load: f64): void {
  const pilot = bank.pilot;
  const restoring = bank.step * bank.step * pilot.stiffness;
  const inertia = 1 + bank.beta * restoring;
  const pushed = (inertia - pilot.drag) * bank.pilotIncrement - restoring * pilot.displacement + load;
  const increment = pushed * (1 / (inertia + pilot.drag));
  const size = Math.abs(pilot.displacement + increment);
  if (size > pilot.peak) {
    for (; bank.awake < bank.count; bank.awake++) {
      const oscillator = bank.oscillators[bank.awake];
      if (size * Math.abs(oscillator.scale) <= oscillator.high) break;
      followPilot(bank, oscillator);
      const last = oscillator.scale * bank.pilotIncrement;
      writeLane(bank, bank.awake, oscillator, last, oscillator.slope * last);
      bank.end = bank.awake + 1;
    }
    pilot.peak = size;
  }
  pilot.displacement += increment;
  bank.pilotIncrement = increment;
}

/** Does again, through the spring's rules, the step that took a lane off its branch. */
function redoStep(bank: Bank, lane: i32): void {
  const oscillator = bank.oscillators[lane];
  const trial = bank.lanes[laneStart(lane) + Slot.Increment];
  const before = bank.lanes[laneStart(lane) + Slot.Displacement] - trial;
  slideTo(oscillator, before);
  const forceBefore = oscillator.force;
  const inertia = 1 + oscillator.drag;
  const weight = bank.beta * bank.step * bank.step;
  balance(oscillator, (inertia + weight * oscillator.slope) * trial, inertia, weight);
  if (Math.abs(before) > oscillator.peak) oscillator.peak = Math.abs(before);
  if (Math.abs(oscillator.displacement) > oscillator.peak) oscillator.peak = Math.abs(oscillator.displacement);
  if (oscillator.collapse === Collapse.None) {
    writeLane(bank, lane, oscillator, oscillator.displacement - before, oscillator.force - forceBefore);
  } else {
    oscillator.collapseStep = toFloat(bank.sample) * toFloat(bank.substeps) + toFloat(bank.substep);
    finish(bank, lane);
  }
}

export function advance(bank: Bank, steps: i32): void {
  const strays = bank.strays;
  for (let step = 0; step < steps; step++) {
    const load = nextLoad(bank);
    if (bank.awake < bank.count) stepPilot(bank, load);
    const count = sweep(bank.lanes, bank.first, bank.end, load, strays);
    for (let i = 0; i < count; i++) redoStep(bank, strays[i]);
  }
}

/** Finishes the oscillators whose peak is final. `shakingLeft` is ∫a²dt over the rest of the unscaled record. */
export function retire(bank: Bank, shakingLeft: f64): void {
  for (let lane = bank.first; lane < bank.end; lane++) {
    const oscillator = bank.oscillators[lane];
    const input = (oscillator.scale * oscillator.scale * shakingLeft * bank.step) / (8 * oscillator.drag);
    if (oscillator.isFinished || !(input < oscillator.positive.yieldForce * oscillator.peak)) continue;
    const velocity = bank.lanes[laneStart(lane) + Slot.Increment] / bank.step;
    slideTo(oscillator, bank.lanes[laneStart(lane) + Slot.Displacement]);
    if (isPeakFinal(oscillator, oscillator.peak, input + 0.5 * velocity * velocity)) finish(bank, lane);
  }
}

/** Only an oscillator with next to no damping gets this far. */
function hasRungOut(oscillator: Oscillator, seconds: f64): bool {
  return seconds > RINGING_SECONDS && seconds * Math.sqrt(oscillator.stiffness) > 2 * Math.PI * RINGING_PERIODS;
}

/** The amplitude of undamped free vibration along the present branch. */
function amplitudeOf(bank: Bank, force: f64, slope: f64, increment: f64): f64 {
  const velocity = increment / bank.step;
  return slope > 0 ? Math.sqrt((force * force) / (slope * slope) + (velocity * velocity) / slope) : Infinity;
}

/**
 * `seconds` after the record: finishes the oscillators that can no longer leave an elastic branch, whose swing is below
 * `tolerance` times their peak, or that have rung long enough. Returns whether any still moves.
 */
export function settle(bank: Bank, tolerance: f64, seconds: f64): bool {
  const pilot = bank.pilot;
  const pilotSwing = amplitudeOf(bank, pilot.stiffness * pilot.displacement, pilot.stiffness, bank.pilotIncrement);
  const isPilotMoving = bank.awake < bank.count && pilotSwing > pilot.peak && !hasRungOut(pilot, seconds);
  for (let lane = bank.first; lane < bank.awake; lane++) {
    const oscillator = bank.oscillators[lane];
    if (oscillator.isFinished) continue;
    const at = laneStart(lane);
    const displacement = bank.lanes[at + Slot.Displacement];
    const force = oscillator.force + oscillator.slope * (displacement - oscillator.displacement);
    const swing = amplitudeOf(bank, force, oscillator.slope, bank.lanes[at + Slot.Increment]);
    const centre = displacement - force / oscillator.slope;
    const isCaught = centre - swing >= bank.lanes[at + Slot.Low] && centre + swing <= bank.lanes[at + Slot.High];
    if (
      swing <= tolerance * oscillator.peak ||
      (oscillator.direction === 0 && isCaught) ||
      hasRungOut(oscillator, seconds)
    ) {
      slideTo(oscillator, displacement);
      finish(bank, lane);
    }
  }
  return isPilotMoving || bank.first < bank.awake;
}

/** Writes one row of outputs per oscillator, as they stand now. */
export function report(bank: Bank, outputs: Floats): void {
  for (let lane = 0; lane < bank.count; lane++) {
    const oscillator = bank.oscillators[lane];
    if (lane >= bank.awake) followPilot(bank, oscillator);
    else if (!oscillator.isFinished) slideTo(oscillator, bank.lanes[laneStart(lane) + Slot.Displacement]);
    const row = lane * Output.Count;
    reportSpring(oscillator, outputs, row);
    outputs[row + Output.Peak] = Math.max(oscillator.peak, Math.abs(oscillator.displacement));
    outputs[row + Output.CollapseStep] = oscillator.collapseStep;
  }
}
