import { expect, it } from 'vitest';
import { openSamplingKernel } from '../../src/engine/machine.js';
import { philox } from '../../src/engine/philox.js';
import { engines } from '../support/outside.js';

// The known answers of Random123 (Salmon and others 2011).
it.each([
  [
    [0, 0, 0, 0],
    [0, 0],
    [0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8],
  ],
  [
    [-1, -1, -1, -1],
    [-1, -1],
    [0x408f276d, 0x41c83b0e, 0xa20bc7c6, 0x6d5451fd],
  ],
  [
    [0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344],
    [0xa4093822, 0x299f31d0],
    [0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1],
  ],
])('Philox4x32-10 gives its known answer for %j', (counter, key, answer) => {
  expect(philox(counter, key).map((word) => word >>> 0)).toEqual(answer);
});

// The outputs of the authors' reference program from the state 1, 2, 3, 4.
const XOSHIRO = [
  641, 1573767, 3222811527, 3517856514, 836907274, 4247214768, 3867114732, 1355841295, 495546011, 621204420,
];

it.each(engines)('every lane is xoshiro128++ on %s', async (engine) => {
  const kernel = await openSamplingKernel(engine);
  for (let lane = 0; lane < 8; lane++) {
    const state = kernel.ints(Array.from({ length: 32 }, (_, i) => (i % 8 === lane ? 1 + (i >> 3) : 99 + i)));
    const words = kernel.ints(512);
    kernel.exports.fillWords(state.handle, words.handle);
    expect(XOSHIRO.map((_, k) => words.view[8 * k + lane] >>> 0)).toEqual(XOSHIRO);
  }
});
