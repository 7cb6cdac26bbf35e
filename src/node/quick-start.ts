// The part of the API that Node loads on its own, for a quick first result. See `scripts/build-node.mjs`.
import { usePlatform } from '../engine/platform.js';
import { nodePlatform } from './platform.js';

export { AnalysisError, InputError } from '../base/errors.js';
export * from '../probability/index.js';
export { form } from '../reliability/form.js';
export { fosm } from '../reliability/fosm.js';
export { monteCarlo } from '../reliability/sampling/monte-carlo.js';

usePlatform(nodePlatform);
