export { GRAVITY, type GroundMotion, peakOf, type RecordFormat, scaled } from './ground-motion.js';
export { describeRecord, type RecordDescription } from './measures.js';
export { parseRecord, type RecordOptions } from './parse.js';
export { scaleRecord } from './scale.js';
export { loadRecord, type RecordSource, type RecordSpec, recordSource } from './source.js';
export { loadSuite, type RecordSuite, type RecordSuiteSource, suiteSource } from './suite.js';
export { type SyntheticOptions, syntheticRecord } from './synthetic.js';
export type { AccelerationUnit } from './units.js';
