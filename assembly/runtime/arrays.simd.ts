// Kernel arrays in WASM: a bare pointer, aligned to a cache line, that indexes like a typed array.

@unmanaged
export class Floats {
  @inline
  @operator('[]')
  get(index: i32): f64 {
    return load<f64>(addressOf(this, index));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: f64): void {
    store<f64>(addressOf(this, index), value);
  }
}

@unmanaged
export class Ints {
  @inline
  @operator('[]')
  get(index: i32): i32 {
    return load<i32>(intAddressOf(this, index));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: i32): void {
    store<i32>(intAddressOf(this, index), value);
  }
}

/** @inline For `v128.load` and `v128.store`; SIMD twins only. */
export function addressOf(array: Floats, index: i32): usize {
  return changetype<usize>(array) + ((index as usize) << 3);
}

/** @inline */
export function intAddressOf(array: Ints, index: i32): usize {
  return changetype<usize>(array) + ((index as usize) << 2);
}

const CACHE_LINE: usize = 64;
const PAGE: u64 = 65536;
// The stub runtime refuses more than 1 GiB at once and doubles the memory when it grows, so arrays bypass both.
const LARGEST_PIECE: usize = 1 << 29;

/** Memory is never reused, so it is still zero. A spare cache line lets vector loops read past the end. */
function allocate(bytes: u64): usize {
  const start = heap.alloc(0);
  const padded = bytes + 2 * (CACHE_LINE as u64);
  const missingPages = (((start as u64) + padded + 2 * PAGE) / PAGE) as i32;
  if (missingPages > memory.size() && memory.grow(missingPages - memory.size()) < 0) unreachable();
  // The allocator notes each size just before its block, which may be inside the array: that word is cleared.
  let left = padded as usize;
  for (; left > LARGEST_PIECE; left -= LARGEST_PIECE) store<u32>(heap.alloc(LARGEST_PIECE) - 4, 0);
  store<u32>(heap.alloc(left) - 4, 0);
  return (start + CACHE_LINE - 1) & ~(CACHE_LINE - 1);
}

export function newFloats(length: i32): Floats {
  return changetype<Floats>(allocate((length as u64) << 3));
}

export function newInts(length: i32): Ints {
  return changetype<Ints>(allocate((length as u64) << 2));
}

export function fillFloats(array: Floats, start: i32, count: i32, value: f64): void {
  if (count > 64 && reinterpret<u64>(value) === 0) memory.fill(addressOf(array, start), 0, (count as usize) << 3);
  else for (let i = 0; i < count; i++) array[start + i] = value;
}

export function fillInts(array: Ints, start: i32, count: i32, value: i32): void {
  for (let i = 0; i < count; i++) array[start + i] = value;
}

export function copyFloats(source: Floats, sourceStart: i32, target: Floats, targetStart: i32, count: i32): void {
  // `memory.copy` leaves WASM for a call into the host, which short runs cannot pay for.
  if (count > 64) memory.copy(addressOf(target, targetStart), addressOf(source, sourceStart), (count as usize) << 3);
  else for (let i = 0; i < count; i++) target[targetStart + i] = source[sourceStart + i];
}

/** @inline */
export function toInt(value: f64): i32 {
  return value as i32;
}

/** @inline */
export function toFloat(value: i32): f64 {
  return value as f64;
}

/** @inline */
export function quotient(dividend: i32, divisor: i32): i32 {
  return dividend / divisor;
}

/** @inline */
export function minInt(a: i32, b: i32): i32 {
  return min(a, b);
}

/** @inline */
export function maxInt(a: i32, b: i32): i32 {
  return max(a, b);
}
