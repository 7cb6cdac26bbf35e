export { type FamilyFit, type FitInput, type FitResult, fit } from './fit.js';
