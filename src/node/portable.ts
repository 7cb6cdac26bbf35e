// The entry point `gzero` as Node sees it: with threads, but with no files and no outside programs.
import { usePlatform } from '../engine/platform.js';
import { nodePlatform } from './platform.js';

export * from '../index.js';

usePlatform(nodePlatform);
