// Fills a register with draws. The SIMD twin gives the same values.
import { Floats, Ints } from '../runtime/arrays.js';
import { Generator } from './generator.js';
import { BLOCK, LANES } from './layout.js';
import { fillLane, fractionOf, HALF_STEP } from './xoshiro.js';
import { LAYERS, Ziggurat } from './ziggurat.js';

export function fillWords(state: Ints, words: Ints): void {
  for (let lane = 0; lane < LANES; lane++) fillLane(state, lane, LANES, words, lane, (2 * BLOCK) / LANES);
}

export function drawUniform(generator: Generator, values: Floats, target: i32): void {
  const words = generator.words;
  fillWords(generator.state, words);
  for (let i = 0; i < BLOCK; i++) values[target + i] = fractionOf(words[2 * i], words[2 * i + 1]) + HALF_STEP;
}

export function drawZiggurat(generator: Generator, ziggurat: Ziggurat, values: Floats, target: i32): void {
  const words = generator.words;
  fillWords(generator.state, words);
  for (let i = 0; i < BLOCK; i++) {
    const layer = words[2 * i] & (LAYERS - 1);
    const x = ziggurat.place(layer, fractionOf(words[2 * i], words[2 * i + 1]));
    values[target + i] = ziggurat.inCore(layer, x) ? x : generator.settle(ziggurat, layer, x);
  }
}
