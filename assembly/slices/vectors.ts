// The loops over slices that every sample runs. Bishop's and Janbu's equation is Σ p / (F + q) = drive.
import { Floats } from '../runtime/arrays.js';
import { Terms } from './terms.js';

export function setScaled(target: Floats, source: Floats, factor: f64, count: i32): void {
  for (let i = 0; i < count; i++) target[i] = factor * source[i];
}

export function addScaled(target: Floats, source: Floats, factor: f64, count: i32): void {
  for (let i = 0; i < count; i++) target[i] += factor * source[i];
}

/** It may spill one entry past `end`, so fill ranges from left to right. */
export function fillRange(target: Floats, start: i32, end: i32, value: f64): void {
  for (let i = start; i < end; i++) target[i] = value;
}

/** Sets p and q, with `first` = Σ p, `second` = Σ p q, and `pole`. */
export function setTerms(
  terms: Terms,
  width: Floats,
  slope: Floats,
  influence: Floats,
  effective: Floats,
  cohesion: Floats,
  friction: Floats,
  direction: f64,
): void {
  const numerators = terms.numerators;
  const shifts = terms.shifts;
  let first: f64 = 0;
  let second: f64 = 0;
  let lowest: f64 = 0;
  for (let i = 0; i < terms.count; i++) {
    const strength = cohesion[i] * width[i] + effective[i] * friction[i];
    const p = strength > 0 ? strength * influence[i] : 0;
    // A slice with no strength left has no pole.
    const q = p > 0 ? direction * slope[i] * friction[i] : 0;
    numerators[i] = p;
    shifts[i] = q;
    first += p;
    second += p * q;
    if (q < lowest) lowest = q;
  }
  terms.first = first;
  terms.second = second;
  terms.pole = -lowest;
}

/** `first` = Σ p / (F + q) and `second` = Σ p / (F + q)². */
export function sumTerms(terms: Terms, safetyFactor: f64): void {
  const numerators = terms.numerators;
  const shifts = terms.shifts;
  let first: f64 = 0;
  let second: f64 = 0;
  for (let i = 0; i < terms.count; i++) {
    const inverse = 1 / (safetyFactor + shifts[i]);
    const share = numerators[i] * inverse;
    first += share;
    second += share * inverse;
  }
  terms.first = first;
  terms.second = second;
}
