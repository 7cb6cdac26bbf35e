// The mean, variance and covariance of a conditioned process at new points, a tile of points at a time.
import { Floats, fillFloats, newFloats } from '../runtime/arrays.js';
import { CONSTANT_VARIANCE, Slot, TILE } from './layout.js';
import { Process, priorCovariance, rowStart } from './process.js';
import { addCombination, dot, toCovariances } from './tiles.js';

/** Scratch tiles, which any number of processes can share. */
export class Predictor {
  features: Floats;
  /** −2 times the coordinates over their lengths. */
  scaled: Floats;
  scaledSquares: Floats;
  /** The covariances with the known points, k; after `whiten`, −L⁻¹k. */
  covariances: Floats;
  sums: Floats;

  constructor(dimension: i32, capacity: i32) {
    this.features = newFloats(2 * dimension * TILE);
    this.scaled = newFloats(dimension * TILE);
    this.scaledSquares = newFloats(TILE);
    this.covariances = newFloats(capacity * TILE);
    this.sums = newFloats(TILE);
  }
}

export function createPredictor(dimension: i32, capacity: i32): Predictor {
  return new Predictor(dimension, capacity);
}

/** Loads a tile of points and finds the part of k that depends on distance. */
function loadTile(predictor: Predictor, process: Process, points: Floats, first: i32): void {
  const d = process.dimension;
  const parameters = process.parameters;
  const covariances = predictor.covariances;
  const squares = predictor.scaledSquares;
  for (let lane = 0; lane < TILE; lane++) {
    let square: f64 = 0;
    for (let k = 0; k < d; k++) {
      const u = points[(first + lane) * d + k];
      const scaled = u * parameters[Slot.InverseLengths + k];
      predictor.features[k * TILE + lane] = u;
      predictor.features[(d + k) * TILE + lane] = u * u;
      predictor.scaled[k * TILE + lane] = -2 * scaled;
      square += scaled * scaled;
    }
    squares[lane] = square;
  }
  for (let i = 0; i < process.count; i++) {
    const own = process.scaledSquares[i];
    for (let lane = 0; lane < TILE; lane++) covariances[i * TILE + lane] = own + squares[lane];
    addCombination(covariances, i * TILE, process.scaled, d * i, predictor.scaled, d);
  }
  toCovariances(covariances, process.count, parameters[Slot.Smooth], parameters[Slot.Rough]);
}

/** Adds the trend's part to k and solves with L. `sums` is left with the variance that the known points explain. */
function whiten(predictor: Predictor, process: Process): void {
  const d = process.dimension;
  const features = predictor.features;
  const covariances = predictor.covariances;
  const sums = predictor.sums;
  for (let i = 0; i < d * TILE; i++) {
    features[i] *= process.parameters[Slot.Linear];
    features[d * TILE + i] *= process.parameters[Slot.Square];
  }
  fillFloats(sums, 0, TILE, 0);
  for (let i = 0; i < process.count; i++) {
    addCombination(covariances, i * TILE, process.features, 2 * d * i, features, 2 * d);
    addCombination(covariances, i * TILE, process.factor, rowStart(i), covariances, i);
    const reciprocal = -1 / process.factor[rowStart(i) + i];
    for (let lane = 0; lane < TILE; lane++) {
      const value = (covariances[i * TILE + lane] + CONSTANT_VARIANCE) * reciprocal;
      covariances[i * TILE + lane] = value;
      sums[lane] += value * value;
    }
  }
}

function priorBetween(process: Process, points: Floats, first: i32, second: i32): f64 {
  const d = process.dimension;
  let linear: f64 = 0;
  let square: f64 = 0;
  let distance: f64 = 0;
  for (let k = 0; k < d; k++) {
    const u = points[first * d + k];
    const v = points[second * d + k];
    const gap = (u - v) * process.parameters[Slot.InverseLengths + k];
    linear += u * v;
    square += u * v * u * v;
    distance += gap * gap;
  }
  return priorCovariance(process.parameters, linear, square, distance);
}

/** `points` go row by row. Every array has room for a whole last tile. */
export function predict(
  predictor: Predictor,
  process: Process,
  points: Floats,
  count: i32,
  means: Floats,
  variances: Floats,
  withVariances: bool,
): void {
  let constant: f64 = 0;
  for (let i = 0; i < process.count; i++) constant += CONSTANT_VARIANCE * process.weights[i];
  for (let first = 0; first < count; first += TILE) {
    loadTile(predictor, process, points, first);
    fillFloats(means, first, TILE, constant);
    addCombination(means, first, process.trend, 0, predictor.features, 2 * process.dimension);
    addCombination(means, first, process.weights, 0, predictor.covariances, process.count);
    if (!withVariances) continue;
    whiten(predictor, process);
    for (let lane = 0; lane < TILE; lane++)
      variances[first + lane] = priorBetween(process, points, first + lane, first + lane) - predictor.sums[lane];
  }
}

/** The count × count covariance of the predictions. `whitened` is scratch with a row for each point. */
export function predictCovariance(
  predictor: Predictor,
  process: Process,
  points: Floats,
  count: i32,
  whitened: Floats,
  covariance: Floats,
): void {
  const n = process.count;
  for (let first = 0; first < count; first += TILE) {
    loadTile(predictor, process, points, first);
    whiten(predictor, process);
    for (let lane = 0; lane < TILE; lane++)
      for (let i = 0; i < n; i++) whitened[(first + lane) * n + i] = predictor.covariances[i * TILE + lane];
  }
  for (let i = 0; i < count; i++) {
    for (let j = 0; j <= i; j++) {
      const value = priorBetween(process, points, i, j) - dot(whitened, i * n, whitened, j * n, n);
      covariance[i * count + j] = value;
      covariance[j * count + i] = value;
    }
  }
}
