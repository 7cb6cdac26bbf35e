// Kernel arrays on the JavaScript path. Kernels use `x[i]` and these functions only: in WASM an array has no length.

export type Floats = Float64Array;
export type Ints = Int32Array;

/** A zeroed array that lives as long as the kernel instance. */
export function newFloats(length: i32): Floats {
  return new Float64Array(length);
}

export function newInts(length: i32): Ints {
  return new Int32Array(length);
}

export function fillFloats(array: Floats, start: i32, count: i32, value: f64): void {
  array.fill(value, start, start + count);
}

export function fillInts(array: Ints, start: i32, count: i32, value: i32): void {
  array.fill(value, start, start + count);
}

/** The two ranges must not overlap. */
export function copyFloats(source: Floats, sourceStart: i32, target: Floats, targetStart: i32, count: i32): void {
  if (count > 64) target.set(source.subarray(sourceStart, sourceStart + count), targetStart);
  else for (let i = 0; i < count; i++) target[targetStart + i] = source[sourceStart + i];
}

/** Truncates towards zero. A cast would do so in WASM only. */
export function toInt(value: f64): i32 {
  return value | 0;
}

/** Makes a division of two integers a real one on both paths. */
export function toFloat(value: i32): f64 {
  return value;
}

/** Integer division, towards zero. */
export function quotient(dividend: i32, divisor: i32): i32 {
  return (dividend / divisor) | 0;
}

export function minInt(a: i32, b: i32): i32 {
  return a < b ? a : b;
}

export function maxInt(a: i32, b: i32): i32 {
  return a > b ? a : b;
}
