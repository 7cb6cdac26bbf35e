import { Spring } from './spring.js';

export { newFloats, newInts } from '../runtime/arrays.js';
export { elasticPeak } from './elastic-peak.js';
export { pushTowards } from './hysteresis.js';
export { advance, newBank, report, retire, setRecord, settle, start } from './newmark.js';
export { reportSpring, resetSpring } from './spring.js';

export function newSpring(): Spring {
  return new Spring();
}
