export { newFloats, newInts } from '../runtime/arrays.js';
export { createPredictor, predict, predictCovariance } from './predict.js';
export { addPoint, condition, createProcess, factorize, likelihoodGradient } from './process.js';
