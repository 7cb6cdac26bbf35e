export { designLifeRisk, type SpillwayRiskInput, type SpillwayRiskResult, spillwayRisk } from './risk.js';
export { type SpillwayFields, spillway } from './spillway.js';
