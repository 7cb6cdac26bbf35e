// Random numbers one at a time, for bootstraps and searches. Mass sampling goes through the kernel.
import { fillLane, fractionOf, HALF_STEP } from '../../assembly/sampling/xoshiro.js';
import { generatorState } from '../engine/philox.js';
import { normalQuantile } from './standard-normal.js';

export interface Random {
  /** Strictly between 0 and 1. */
  uniform(): number;
  normal(): number;
  /** A whole number from 0 to `count` − 1. */
  below(count: number): number;
}

// No kernel lane has this number, so these streams are apart from the kernel's.
const LANE = 255;
const WORDS = 64;

export function createRandom(seed: number, stream = 0): Random {
  const state = Int32Array.from(generatorState(seed, stream, 0, LANE));
  const words = new Int32Array(WORDS);
  let used = WORDS;
  const uniform = (): number => {
    if (used === WORDS) {
      fillLane(state, 0, 1, words, 0, WORDS);
      used = 0;
    }
    return fractionOf(words[used++], words[used++]) + HALF_STEP;
  };
  return { uniform, normal: () => normalQuantile(uniform()), below: (count) => Math.floor(uniform() * count) };
}
