// A Gaussian process conditioned on its points (Rasmussen and Williams 2006, chapters 2 and 5). Its covariance is
//   constant + linear·Σuv + square·Σu²v² + smooth·ρ₁(r) + rough·ρ₂(r) + nugget·δ,   r² = Σ((u − v)/length)²,
// so the trend has a prior, and needs no more points than it has terms.
import { Floats, fillFloats, newFloats } from '../runtime/arrays.js';
import { roughCorrelation, roughSlope, smoothCorrelation, smoothSlope } from './correlation.js';
import { CONSTANT_VARIANCE, Slot } from './layout.js';
import { dot } from './tiles.js';

/** @inline Where a row of a packed lower triangle starts. */
export function rowStart(row: i32): i32 {
  return (row * (row + 1)) >> 1;
}

export class Process {
  dimension: i32;
  capacity: i32;
  count: i32 = 0;
  parameters: Floats;
  /** For each point, its coordinates and then their squares. */
  features: Floats;
  /** The coordinates over their lengths. */
  scaled: Floats;
  scaledSquares: Floats;
  /** Packed triangles: Σuv, Σu²v², r², and the Cholesky factor L. */
  linearProducts: Floats;
  squareProducts: Floats;
  distances: Floats;
  factor: Floats;
  /** K⁻¹y */
  weights: Floats;
  /** The coefficients of the features in the predicted mean. */
  trend: Floats;

  constructor(dimension: i32, capacity: i32, parameters: Floats, weights: Floats) {
    this.dimension = dimension;
    this.capacity = capacity;
    this.parameters = parameters;
    this.weights = weights;
    this.features = newFloats(2 * dimension * capacity);
    this.scaled = newFloats(dimension * capacity);
    this.scaledSquares = newFloats(capacity);
    this.linearProducts = newFloats(rowStart(capacity));
    this.squareProducts = newFloats(rowStart(capacity));
    this.distances = newFloats(rowStart(capacity));
    this.factor = newFloats(rowStart(capacity));
    this.trend = newFloats(2 * dimension);
  }
}

export function createProcess(dimension: i32, capacity: i32, parameters: Floats, weights: Floats): Process {
  return new Process(dimension, capacity, parameters, weights);
}

export function addPoint(process: Process, point: Floats): void {
  const d = process.dimension;
  const features = process.features;
  const i = process.count++;
  for (let k = 0; k < d; k++) {
    features[2 * d * i + k] = point[k];
    features[2 * d * i + d + k] = point[k] * point[k];
  }
  for (let j = 0; j <= i; j++) {
    process.linearProducts[rowStart(i) + j] = dot(features, 2 * d * i, features, 2 * d * j, d);
    process.squareProducts[rowStart(i) + j] = dot(features, 2 * d * i + d, features, 2 * d * j + d, d);
  }
}

/** @inline Without the nugget. */
export function priorCovariance(parameters: Floats, linear: f64, square: f64, distance: f64): f64 {
  const trend = CONSTANT_VARIANCE + parameters[Slot.Linear] * linear + parameters[Slot.Square] * square;
  return (
    trend + parameters[Slot.Smooth] * smoothCorrelation(distance) + parameters[Slot.Rough] * roughCorrelation(distance)
  );
}

/** Factors K and writes the diagonal of L. Returns false if rounding leaves K not positive definite. */
export function factorize(process: Process, pivots: Floats): bool {
  const d = process.dimension;
  const parameters = process.parameters;
  const scaled = process.scaled;
  const squares = process.scaledSquares;
  const factor = process.factor;
  for (let i = 0; i < process.count; i++) {
    for (let k = 0; k < d; k++)
      scaled[d * i + k] = process.features[2 * d * i + k] * parameters[Slot.InverseLengths + k];
    squares[i] = dot(scaled, d * i, scaled, d * i, d);
    const row = rowStart(i);
    for (let j = 0; j <= i; j++) {
      const at = row + j;
      const distance = Math.max(0, squares[i] + squares[j] - 2 * dot(scaled, d * i, scaled, d * j, d));
      process.distances[at] = distance;
      factor[at] = priorCovariance(parameters, process.linearProducts[at], process.squareProducts[at], distance);
    }
    for (let j = 0; j < i; j++)
      factor[row + j] = (factor[row + j] - dot(factor, row, factor, rowStart(j), j)) / pivots[j];
    const rest = factor[row + i] + parameters[Slot.Nugget] - dot(factor, row, factor, row, i);
    if (!(rest > 0)) return false;
    pivots[i] = Math.sqrt(rest);
    factor[row + i] = pivots[i];
  }
  return true;
}

/** Finds the weights and the trend for these values, and returns yᵀK⁻¹y. */
export function condition(process: Process, values: Floats): f64 {
  const n = process.count;
  const d = process.dimension;
  const factor = process.factor;
  const weights = process.weights;
  for (let i = 0; i < n; i++)
    weights[i] = (values[i] - dot(factor, rowStart(i), weights, 0, i)) / factor[rowStart(i) + i];
  const misfit = dot(weights, 0, weights, 0, n);
  fillFloats(process.trend, 0, 2 * d, 0);
  for (let i = n - 1; i >= 0; i--) {
    const weight = weights[i] / factor[rowStart(i) + i];
    weights[i] = weight;
    for (let j = 0; j < i; j++) weights[j] -= weight * factor[rowStart(i) + j];
    for (let k = 0; k < 2 * d; k++) process.trend[k] += weight * process.features[2 * d * i + k];
  }
  for (let k = 0; k < 2 * d; k++) process.trend[k] *= process.parameters[k < d ? Slot.Linear : Slot.Square];
  return misfit;
}

/**
 * The gradient of ½yᵀK⁻¹y + ½ln|K| in the logarithm of each parameter: ½ tr((K⁻¹ − ααᵀ)·∂K).
 * `inverse` is scratch for count² values; its row i becomes column i of L⁻¹.
 */
export function likelihoodGradient(process: Process, inverse: Floats, gradient: Floats): void {
  const n = process.count;
  const d = process.dimension;
  const factor = process.factor;
  const parameters = process.parameters;
  const scaled = process.scaled;
  for (let j = 0; j < n; j++) {
    const reciprocal = 1 / factor[rowStart(j) + j];
    for (let i = 0; i < j; i++)
      inverse[n * i + j] = -dot(factor, rowStart(j) + i, inverse, n * i + i, j - i) * reciprocal;
    inverse[n * j + j] = reciprocal;
  }
  fillFloats(gradient, 0, Slot.InverseLengths + d, 0);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      const at = rowStart(i) + j;
      const entry = dot(inverse, n * i + i, inverse, n * j + i, n - i) - process.weights[i] * process.weights[j];
      const share = i === j ? 0.5 * entry : entry;
      const distance = process.distances[at];
      gradient[Slot.Smooth] += share * smoothCorrelation(distance);
      gradient[Slot.Rough] += share * roughCorrelation(distance);
      gradient[Slot.Linear] += share * process.linearProducts[at];
      gradient[Slot.Square] += share * process.squareProducts[at];
      if (i === j) gradient[Slot.Nugget] += share;
      const slope =
        2 * share * (parameters[Slot.Smooth] * smoothSlope(distance) + parameters[Slot.Rough] * roughSlope(distance));
      for (let k = 0; k < d; k++) {
        const gap = scaled[d * i + k] - scaled[d * j + k];
        gradient[Slot.InverseLengths + k] += slope * gap * gap;
      }
    }
  }
  for (let slot = 0; slot < Slot.InverseLengths; slot++) gradient[slot] *= parameters[slot];
}
