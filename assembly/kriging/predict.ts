// The mean, variance and covariance of a conditioned process at new points, a tile of points at a time.
import { Floats, fillFloats, newFloats, quotient } from '../runtime/arrays.js';
import { CONSTANT_VARIANCE, Slot, TILE, TRENDS } from './layout.js';
import { Process, priorCovariance, rowStart, writeFeatures } from './process.js';
import { addCombination, dot, toCovariances } from './tiles.js';

/** Scratch tiles, which any number of processes can share. */
export class Predictor {
  features: Floats;
  /** −2 times the coordinates over their lengths. */
  scaled: Floats;
  scaledSquares: Floats;
  /** The covariances with the known points, k; after `whiten`, −L⁻¹k. */
  covariances: Floats;
  /** The variance before any point was known, and how much of it the known points explain. */
  priors: Floats;
  sums: Floats;
  /** For a covariance: each point's features, times their prior sds. */
  rows: Floats;

  constructor(dimension: i32, capacity: i32, block: i32) {
    this.features = newFloats(TRENDS * dimension * TILE);
    this.scaled = newFloats(dimension * TILE);
    this.scaledSquares = newFloats(TILE);
    this.covariances = newFloats(capacity * TILE);
    this.rows = newFloats(TRENDS * dimension * block);
    this.priors = newFloats(TILE);
    this.sums = newFloats(TILE);
  }
}

export function createPredictor(dimension: i32, capacity: i32, block: i32): Predictor {
  return new Predictor(dimension, capacity, block);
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
      writeFeatures(process, k, u, predictor.features, lane, TILE);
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

/** Adds the trend's part to k and solves with L.  */
function whiten(predictor: Predictor, process: Process): void {
  const d = process.dimension;
  const features = predictor.features;
  const covariances = predictor.covariances;
  const sums = predictor.sums;
  fillFloats(predictor.priors, 0, TILE, priorCovariance(process.parameters, 0, 0));
  for (let t = 0; t < TRENDS; t++) {
    const variance = process.parameters[t];
    for (let i = t * d * TILE; i < (t + 1) * d * TILE; i++) {
      predictor.priors[i & (TILE - 1)] += variance * features[i] * features[i];
      features[i] *= variance;
    }
  }
  fillFloats(sums, 0, TILE, 0);
  for (let i = 0; i < process.count; i++) {
    addCombination(covariances, i * TILE, process.features, TRENDS * d * i, features, TRENDS * d);
    addCombination(covariances, i * TILE, process.factor, rowStart(i), covariances, i);
    const reciprocal = -1 / process.factor[rowStart(i) + i];
    for (let lane = 0; lane < TILE; lane++) {
      const value = (covariances[i * TILE + lane] + CONSTANT_VARIANCE) * reciprocal;
      covariances[i * TILE + lane] = value;
      sums[lane] += value * value;
    }
  }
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
    addCombination(means, first, process.trend, 0, predictor.features, TRENDS * process.dimension);
    addCombination(means, first, process.weights, 0, predictor.covariances, process.count);
    if (!withVariances) continue;
    whiten(predictor, process);
    for (let lane = 0; lane < TILE; lane++) variances[first + lane] = predictor.priors[lane] - predictor.sums[lane];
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
  const d = process.dimension;
  const width = TRENDS * d;
  const rows = predictor.rows;
  for (let first = 0; first < count; first += TILE) {
    loadTile(predictor, process, points, first);
    for (let f = 0; f < width; f++) {
      const sd = Math.sqrt(process.parameters[quotient(f, d)]);
      for (let lane = 0; lane < TILE; lane++)
        rows[(first + lane) * width + f] = sd * predictor.features[f * TILE + lane];
    }
    whiten(predictor, process);
    for (let lane = 0; lane < TILE; lane++)
      for (let i = 0; i < n; i++) whitened[(first + lane) * n + i] = predictor.covariances[i * TILE + lane];
  }
  for (let i = 0; i < count; i++) {
    for (let j = 0; j <= i; j++) {
      let distance: f64 = 0;
      for (let k = 0; k < d; k++) {
        const gap = (points[i * d + k] - points[j * d + k]) * process.parameters[Slot.InverseLengths + k];
        distance += gap * gap;
      }
      const prior = priorCovariance(process.parameters, dot(rows, i * width, rows, j * width, width), distance);
      const value = prior - dot(whitened, i * n, whitened, j * n, n);
      covariance[i * count + j] = value;
      covariance[j * count + i] = value;
    }
  }
}
