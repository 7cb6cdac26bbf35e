export { type MomentCurvatureInput, type MomentCurvatureResult, momentCurvature } from './section-study.js';
export { type PushoverInput, type PushoverResult, pushover } from './study.js';
