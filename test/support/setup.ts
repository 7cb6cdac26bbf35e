// Tests import the source, which has no threads until an entry point says how they start.
import { usePlatform } from '../../src/engine/platform.js';
import { nodePlatform } from '../../src/node/platform.js';

usePlatform(nodePlatform);
