// xoshiro128++ (Blackman and Vigna 2021), one generator at a time.
import { Ints } from '../runtime/arrays.js';

/** Writes `count` outputs, `stride` apart, of the generator whose four state words lie `stride` apart from `at`. */
export function fillLane(state: Ints, at: i32, stride: i32, words: Ints, first: i32, count: i32): void {
  let s0 = state[at];
  let s1 = state[at + stride];
  let s2 = state[at + 2 * stride];
  let s3 = state[at + 3 * stride];
  for (let i = 0; i < count; i++) {
    const sum = (s0 + s3) | 0;
    words[first + i * stride] = (((sum << 7) | (sum >>> 25)) + s0) | 0;
    const shifted = s1 << 9;
    s2 ^= s0;
    s3 ^= s1;
    s1 ^= s2;
    s0 ^= s3;
    s2 ^= shifted;
    s3 = (s3 << 11) | (s3 >>> 21);
  }
  state[at] = s0;
  state[at + stride] = s1;
  state[at + 2 * stride] = s2;
  state[at + 3 * stride] = s3;
}

/** @inline The top 52 bits of two words as a number in [0, 1). The low 12 bits stay free to pick a ziggurat layer. */
export function fractionOf(low: i32, high: i32): f64 {
  const highPart: f64 = high ^ (1 << 31);
  const lowPart: f64 = low >>> 12;
  return ((highPart + 2147483648.0) * 1048576.0 + lowPart) * 2.220446049250313e-16;
}

/** Added to a fraction, it keeps it off both 0 and 1. */
export const HALF_STEP: f64 = 1.1102230246251565e-16;
