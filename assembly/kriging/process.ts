// A Gaussian process conditioned on its points (Rasmussen and Williams 2006, chapters 2 and 5). Its covariance is
//   constant + linear·Σuv + square·Σu²v² + physical·Σx(u)x(v) + smooth·ρ₁(r) + rough·ρ₂(r) + nugget·δ,
// with r² = Σ((u − v)/length)². So the trend has a prior, and may have more terms than there are points.
import { Floats, fillFloats, minInt, newFloats, quotient, toFloat, toInt } from '../runtime/arrays.js';
import { roughCorrelation, roughSlope, smoothCorrelation, smoothSlope } from './correlation.js';
import { CONSTANT_VARIANCE, Slot, TABLE_REACH, TABLE_STEPS, TRENDS } from './layout.js';
import { dot } from './tiles.js';

/** @inline Where a row of a packed lower triangle starts. */
export function rowStart(row: i32): i32 {
  return (row * (row + 1)) >> 1;
}

export class Process {
  dimension: i32;
  count: i32 = 0;
  parameters: Floats;
  tables: Floats;
  /** For each point, the features of each trend in turn. */
  features: Floats;
  /** The coordinates over their lengths. */
  scaled: Floats;
  scaledSquares: Floats;
  /** Packed triangles: each trend's sum of products, interleaved; r²; and the Cholesky factor L. */
  products: Floats;
  distances: Floats;
  factor: Floats;
  /** K⁻¹y */
  weights: Floats;
  /** The coefficients of the features in the predicted mean. */
  trend: Floats;

  constructor(dimension: i32, capacity: i32, tables: Floats, parameters: Floats, weights: Floats) {
    this.dimension = dimension;
    this.tables = tables;
    this.parameters = parameters;
    this.weights = weights;
    this.features = newFloats(TRENDS * dimension * capacity);
    this.scaled = newFloats(dimension * capacity);
    this.scaledSquares = newFloats(capacity);
    this.products = newFloats(TRENDS * rowStart(capacity));
    this.distances = newFloats(rowStart(capacity));
    this.factor = newFloats(rowStart(capacity));
    this.trend = newFloats(TRENDS * dimension);
  }
}

export function createProcess(
  dimension: i32,
  capacity: i32,
  tables: Floats,
  parameters: Floats,
  weights: Floats,
): Process {
  return new Process(dimension, capacity, tables, parameters, weights);
}

/** @inline Writes the features of variable k at u. Feature f goes to `at + f·stride`. */
export function writeFeatures(process: Process, k: i32, u: f64, features: Floats, at: i32, stride: i32): void {
  const steps = toFloat(TABLE_STEPS);
  const place = Math.max(0, Math.min(steps, (u + TABLE_REACH) * (steps / (2 * TABLE_REACH))));
  const cell = minInt(TABLE_STEPS - 1, toInt(place));
  const left = process.tables[k * (TABLE_STEPS + 1) + cell];
  const right = process.tables[k * (TABLE_STEPS + 1) + cell + 1];
  features[at + k * stride] = u;
  features[at + (process.dimension + k) * stride] = u * u;
  features[at + (2 * process.dimension + k) * stride] = left + (right - left) * (place - toFloat(cell));
}

export function addPoint(process: Process, point: Floats): void {
  const d = process.dimension;
  const features = process.features;
  const i = process.count++;
  for (let k = 0; k < d; k++) writeFeatures(process, k, point[k], features, TRENDS * d * i, 1);
  for (let j = 0; j <= i; j++) {
    for (let t = 0; t < TRENDS; t++)
      process.products[TRENDS * (rowStart(i) + j) + t] = dot(
        features,
        (TRENDS * i + t) * d,
        features,
        (TRENDS * j + t) * d,
        d,
      );
  }
}

/** @inline Given the trends' part, and without the nugget. */
export function priorCovariance(parameters: Floats, trends: f64, distance: f64): f64 {
  return (
    CONSTANT_VARIANCE +
    trends +
    parameters[Slot.Smooth] * smoothCorrelation(distance) +
    parameters[Slot.Rough] * roughCorrelation(distance)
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
      scaled[d * i + k] = process.features[TRENDS * d * i + k] * parameters[Slot.InverseLengths + k];
    squares[i] = dot(scaled, d * i, scaled, d * i, d);
    const row = rowStart(i);
    for (let j = 0; j <= i; j++) {
      const at = row + j;
      const distance = Math.max(0, squares[i] + squares[j] - 2 * dot(scaled, d * i, scaled, d * j, d));
      process.distances[at] = distance;
      factor[at] = priorCovariance(parameters, dot(parameters, 0, process.products, TRENDS * at, TRENDS), distance);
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
  fillFloats(process.trend, 0, TRENDS * d, 0);
  for (let i = n - 1; i >= 0; i--) {
    const weight = weights[i] / factor[rowStart(i) + i];
    weights[i] = weight;
    for (let j = 0; j < i; j++) weights[j] -= weight * factor[rowStart(i) + j];
    for (let k = 0; k < TRENDS * d; k++) process.trend[k] += weight * process.features[TRENDS * d * i + k];
  }
  for (let k = 0; k < TRENDS * d; k++) process.trend[k] *= process.parameters[quotient(k, d)];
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
      for (let t = 0; t < TRENDS; t++) gradient[t] += share * process.products[TRENDS * at + t];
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
