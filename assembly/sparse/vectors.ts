// Operations on vectors whose length is a multiple of four.
import { Floats } from '../runtime/arrays.js';

export function dot(x: Floats, y: Floats, length: i32): f64 {
  let even: f64 = 0;
  let odd: f64 = 0;
  for (let i = 0; i < length; i += 4) {
    even += x[i] * y[i] + x[i + 2] * y[i + 2];
    odd += x[i + 1] * y[i + 1] + x[i + 3] * y[i + 3];
  }
  return even + odd;
}

/** y += scale x */
export function addScaled(y: Floats, scale: f64, x: Floats, length: i32): void {
  for (let i = 0; i < length; i++) y[i] += scale * x[i];
}
