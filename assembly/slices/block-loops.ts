// The loops over the samples of a block, for Σ p / (F + q) = drive with p = c · width + weight · area · tan φ.
import { Floats } from '../runtime/arrays.js';
import { LARGEST_SAFETY_FACTOR } from './layout.js';
import { RunRule } from './run-rule.js';
import { BlockTerms, LONGEST_STEP, STEP_TOLERANCE } from './terms.js';

/** Degrees to their tangents, in place. */
export function setTangents(angles: Floats, count: i32): void {
  for (let i = 0; i < count; i++) angles[i] = Math.tan((angles[i] * Math.PI) / 180);
}

/** Adds p · tanᵏ φ to `sums`, for k = `power`. */
export function addMoment(terms: BlockTerms, sums: Floats, area: f64, width: f64, power: i32): void {
  const cohesion = terms.cohesion;
  const friction = terms.friction;
  const weight = terms.weight;
  for (let s = 0; s < terms.count; s++) {
    const tangent = friction[s];
    const strength = cohesion[s] * width + weight[s] * area * tangent;
    sums[s] += strength * (power === 0 ? 1 : power === 1 ? tangent : tangent * tangent);
  }
}

/** From the sums Σ p, Σ p q and Σ p q²: Σ p / (F + q) ≈ (Σ p / u)(1 + var q / u²), with u = F + mean q. */
export function guessFactors(terms: BlockTerms): void {
  const first = terms.first;
  const second = terms.second;
  const third = terms.third;
  for (let s = 0; s < terms.count; s++) {
    const drive = terms.drive[s];
    const inverse = 1 / first[s];
    const mean = second[s] * inverse;
    terms.factor[s] = first[s] / drive - mean + (third[s] * inverse - mean * mean) * drive * inverse;
  }
}

/** Raises each sample's pole to that of the run, or to infinity if the rule does not suit the sample. */
export function raisePoles(terms: BlockTerms, rule: RunRule): void {
  for (let s = 0; s < terms.count; s++) {
    const tangent = terms.friction[s];
    const low = (terms.factor[s] + tangent * rule.lowest) * rule.lowestScale;
    const high = (terms.factor[s] + tangent * rule.highest) * rule.highestScale;
    const suits = tangent >= 0 && terms.cohesion[s] >= 0 && Math.abs(high - low) <= rule.largestTilt * (high + low);
    const pole = suits ? -rule.lowest * tangent : Infinity;
    if (pole > terms.pole[s]) terms.pole[s] = pole;
  }
}

/** Adds p / (F + q)ᵏ of one node, for k = 1, 2 and 3. */
export function addNode(terms: BlockTerms, area: f64, width: f64, slope: f64): void {
  const cohesion = terms.cohesion;
  const friction = terms.friction;
  const weight = terms.weight;
  const factor = terms.factor;
  const first = terms.first;
  const second = terms.second;
  const third = terms.third;
  for (let s = 0; s < terms.count; s++) {
    const inverse = 1 / (factor[s] + slope * friction[s]);
    const share = (cohesion[s] * width + weight[s] * area * friction[s]) * inverse;
    first[s] += share;
    second[s] += share * inverse;
    third[s] += share * inverse * inverse;
  }
}

/** One step of Halley's method on the inverse of the sum. `factors` is NaN where that is not enough. */
export function stepFactors(terms: BlockTerms, leastGravity: f64, factors: Floats): void {
  for (let s = 0; s < terms.count; s++) {
    const first = terms.first[s];
    const second = terms.second[s];
    const drive = terms.drive[s];
    const excess = (first - drive) / (drive * second);
    const newton = first * excess;
    const bend = (excess * (second * second - first * terms.third[s])) / second;
    const factor = terms.factor[s] + newton * (1 - bend);
    const room = Math.min(factor, terms.factor[s]) - terms.pole[s];
    const isClose =
      Math.abs(newton) < LONGEST_STEP * room && Math.abs(bend) * newton * newton < STEP_TOLERANCE * room * room;
    const isDriven = drive > 0 && terms.gravity[s] > leastGravity;
    terms.factor[s] = factor;
    factors[s] = isClose && isDriven && factor < LARGEST_SAFETY_FACTOR ? factor : NaN;
  }
}
