export { type KinematicsInput, type KinematicsResult, kinematics } from './kinematics.js';
export { type PlanarSlopeFields, planarSlope } from './planar-slope.js';
export { type RockMassFields, rockMass } from './rock-mass.js';
export type { SlicesDetails } from './slices/details.js';
export { slices } from './slices/model.js';
export type { SlicesFields } from './slices/schema.js';
