export { type CfrdFields, cfrd } from './cfrd.js';
export type { CfrdDetails } from './details.js';
