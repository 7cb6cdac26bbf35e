import { addressOf, Floats, Ints, intAddressOf, newInts } from '../runtime/arrays.js';
import { Generator } from './generator.js';
import { BLOCK } from './layout.js';
import { HALF_STEP } from './xoshiro.js';
import { LAYERS, Shape, Ziggurat } from './ziggurat.js';

/** @inline */
function rotate(words: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(words, bits), i32x4.shr_u(words, 32 - bits));
}

/** Two vectors of four lanes: one alone would wait on its own results. */
export function fillWords(state: Ints, words: Ints): void {
  const at = intAddressOf(state, 0);
  let a0 = v128.load(at, 0);
  let b0 = v128.load(at, 16);
  let a1 = v128.load(at, 32);
  let b1 = v128.load(at, 48);
  let a2 = v128.load(at, 64);
  let b2 = v128.load(at, 80);
  let a3 = v128.load(at, 96);
  let b3 = v128.load(at, 112);
  for (let out = intAddressOf(words, 0), end = intAddressOf(words, 2 * BLOCK); out < end; out += 32) {
    v128.store(out, i32x4.add(rotate(i32x4.add(a0, a3), 7), a0), 0);
    const aShifted = i32x4.shl(a1, 9);
    a2 = v128.xor(a2, a0);
    a3 = v128.xor(a3, a1);
    a1 = v128.xor(a1, a2);
    a0 = v128.xor(a0, a3);
    a2 = v128.xor(a2, aShifted);
    a3 = rotate(a3, 11);
    v128.store(out, i32x4.add(rotate(i32x4.add(b0, b3), 7), b0), 16);
    const bShifted = i32x4.shl(b1, 9);
    b2 = v128.xor(b2, b0);
    b3 = v128.xor(b3, b1);
    b1 = v128.xor(b1, b2);
    b0 = v128.xor(b0, b3);
    b2 = v128.xor(b2, bShifted);
    b3 = rotate(b3, 11);
  }
  v128.store(at, a0, 0);
  v128.store(at, b0, 16);
  v128.store(at, a1, 32);
  v128.store(at, b1, 48);
  v128.store(at, a2, 64);
  v128.store(at, b2, 80);
  v128.store(at, a3, 96);
  v128.store(at, b3, 112);
}

// Read from memory, since V8 would rebuild a constant vector at every use.
const CONSTANTS = memory.data<f64>([1, 1 - HALF_STEP, 2, 3]);

/** @inline Puts 52 random bits under the exponent of `power`, which gives [power, 2·power), and shifts the range. */
function spread(bits: v128, power: v128, shift: v128): v128 {
  return f64x2.sub(v128.or(i64x2.shr_u(bits, 12), power), shift);
}

export function drawUniform(generator: Generator, values: Floats, target: i32): void {
  fillWords(generator.state, generator.words);
  const power = v128.load64_splat(CONSTANTS, 0);
  const shift = v128.load64_splat(CONSTANTS, 8);
  const words = intAddressOf(generator.words, 0);
  const out = addressOf(values, target);
  for (let i: usize = 0; i < 8 * BLOCK; i += 16) v128.store(out + i, spread(v128.load(words + i), power, shift));
}

/** @inline Stores two draws, and returns the lanes that lie in their layer's core. */
function drawPair(words: usize, out: usize, widths: usize, power: v128, shift: v128, magnitude: v128): v128 {
  // One load fetches a layer's width and, beside it, that of its core.
  const first = v128.load(widths + ((load<u32>(words) & (LAYERS - 1)) << 3));
  const second = v128.load(widths + ((load<u32>(words, 8) & (LAYERS - 1)) << 3));
  const x = f64x2.mul(spread(v128.load(words), power, shift), f64x2.shuffle(first, second, 0, 2));
  v128.store(out, x);
  return f64x2.lt(v128.and(x, magnitude), v128.and(f64x2.shuffle(first, second, 1, 3), magnitude));
}

/** @inline */
function drawFour(words: usize, out: usize, widths: usize, power: v128, shift: v128, magnitude: v128): v128 {
  const low = drawPair(words, out, widths, power, shift, magnitude);
  return i16x8.narrow_i32x4_s(low, drawPair(words + 16, out + 16, widths, power, shift, magnitude));
}

const MAGNITUDE = memory.data<u64>([u64.MAX_VALUE >> 1]);
const unsettled = newInts(BLOCK);

export function drawZiggurat(generator: Generator, ziggurat: Ziggurat, values: Floats, target: i32): void {
  fillWords(generator.state, generator.words);
  const constants = ziggurat.shape === Shape.Normal ? CONSTANTS + 16 : CONSTANTS;
  const power = v128.load64_splat(constants, 0);
  const shift = v128.load64_splat(constants, 8);
  const magnitude = v128.load64_splat(MAGNITUDE);
  const widths = addressOf(ziggurat.widths, 0);
  const words = intAddressOf(generator.words, 0);
  const out = addressOf(values, target);
  const list = unsettled;
  let count = 0;
  // No branch and no call in the loop: each group of eight with a miss is listed, and settled afterwards.
  for (let i: usize = 0; i < 8 * BLOCK; i += 64) {
    const first = drawFour(words + i, out + i, widths, power, shift, magnitude);
    const second = drawFour(words + i + 32, out + i + 32, widths, power, shift, magnitude);
    const misses = i16x8.bitmask(i16x8.narrow_i32x4_s(first, second)) ^ 255;
    list[count] = ((i as i32) << 5) | misses;
    count += (misses !== 0) as i32;
  }
  for (let k = 0; k < count; k++) {
    for (let misses = list[k] & 255; misses !== 0; misses &= misses - 1) {
      const i = (list[k] >> 8) + ctz(misses);
      values[target + i] = generator.settle(ziggurat, generator.words[2 * i] & (LAYERS - 1), values[target + i]);
    }
  }
}
