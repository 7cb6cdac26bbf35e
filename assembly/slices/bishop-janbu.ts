// Bishop's (1955) and Janbu's (1954) simplified procedures. With no shear between slices, vertical equilibrium gives each
// base shear, and moments (Bishop) or horizontal forces (Janbu) give one equation: Σ p / (F + q) = drive.
import { Forces } from './forces.js';
import { Slices } from './slices.js';
import { Terms } from './terms.js';
import { setTerms, sumTerms } from './vectors.js';

const MOST_STEPS = 100;
/** Convergence is quadratic, so the error left after such a step is under 1e-10. */
const LAST_STEP: f64 = 1e-5;
const NO_STRENGTH: f64 = 1e-12;

/**
 * The one root at which every m-alpha is positive: 0 if the strength cannot hold the mass at any F, NaN if not found.
 * The inverse of the sum is concave and nearly straight, so Newton's method on it takes two or three steps.
 */
export function solveSimplified(terms: Terms, slices: Slices, forces: Forces): f64 {
  terms.count = slices.count;
  setTerms(
    terms,
    slices.width,
    slices.slope,
    slices.influence,
    forces.effective,
    forces.cohesion,
    forces.friction,
    forces.direction,
  );
  if (terms.first === 0) return 0;
  const pole = terms.pole;
  const drive = forces.drive;
  // Exact if q is the same on every slice.
  let factor = terms.first / drive - terms.second / terms.first;
  if (factor <= pole) factor = pole + terms.first / drive;
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    sumTerms(terms, factor);
    const step = (terms.first * (terms.first - drive)) / (drive * terms.second);
    const room = factor - pole;
    if (Math.abs(step) <= LAST_STEP * room) return factor + step;
    factor += step > -room ? step : -0.9 * room;
    if (factor < NO_STRENGTH) return 0;
  }
  return NaN;
}

/** Janbu's f0, by the usual fit to his chart. It is held at its peak for surfaces deeper than the chart. */
export function janbuCorrection(slices: Slices, forces: Forces): f64 {
  let hasCohesion = false;
  let hasFriction = false;
  for (let i = 0; i < slices.count; i++) {
    if (forces.cohesion[i] > 0) hasCohesion = true;
    if (forces.friction[i] > 0) hasFriction = true;
  }
  const soil: f64 = hasCohesion && hasFriction ? 0.5 : hasCohesion ? 0.69 : 0.31;
  const bulge = Math.min(slices.bulge, 1 / 2.8);
  return 1 + soil * (bulge - 1.4 * bulge * bulge);
}
