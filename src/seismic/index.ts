export type { CapacityCurve } from './capacity/two-line-fit.js';
export type { FragilityCurve, FragilityResult } from './fragility/result.js';
export type { FragilityInput } from './fragility/schema.js';
export { fragility } from './fragility/study.js';
export { type HysteresisInput, type HysteresisResult, hysteresis } from './hysteresis.js';
export {
  describeRecord,
  type GroundMotion,
  parseRecord,
  type RecordDescription,
  type RecordOptions,
  type RecordSource,
  type RecordSuite,
  type RecordSuiteSource,
  type SyntheticOptions,
  scaleRecord,
  syntheticRecord,
} from './records/index.js';
export { type SdofDetails, type SdofFields, sdof } from './sdof-model.js';
export { responseSpectrum, type SpectrumInput, type SpectrumResult } from './spectrum.js';
export { fragilityTables, hysteresisTables, spectrumTables } from './tables.js';
