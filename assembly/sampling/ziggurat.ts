// The tables of the ziggurat method (Marsaglia and Tsang 2000): a density with its peak of 1 at 0, covered by layers
// of equal area.
import { Floats, fillFloats, newFloats } from '../runtime/arrays.js';
import { HALF_STEP } from './xoshiro.js';

/** With this many, about 0.5% of draws leave the fast path. */
export const LAYERS = 1024;

export enum Shape {
  Normal,
  Exponential,
  Gumbel,
}

export class Ziggurat {
  shape: i32;
  /**
   * How far each layer reaches from 0; the reach of the next one up bounds its core. NaN follows the top layer, which
   * has no core, and a draw that picks a NaN is drawn again.
   */
  widths: Floats = newFloats(LAYERS + 1);
  /** The foot of each layer; 0 for one that holds a tail. */
  heights: Floats = newFloats(LAYERS + 1);
  area: f64 = 0;

  constructor(shape: i32) {
    this.shape = shape;
    fillFloats(this.widths, 0, LAYERS + 1, NaN);
    // Each area goes with the start of the tail at which the lowest layer has that area too.
    if (shape === Shape.Gumbel) {
      // It is not symmetric, so each side has a stack of its own: 646 layers and 377.
      this.area = 0.00267;
      this.stack(this.stack(0, 9.253172878394087) + 1, -2.3146505217246496);
    } else {
      this.area = shape === Shape.Normal ? 0.001226324646353088 : 0.0009796789906620208;
      this.stack(0, shape === Shape.Normal ? 4.038849846109504 : 9.256164544265543);
    }
  }

  density(x: f64): f64 {
    if (this.shape === Shape.Normal) return Math.exp(-0.5 * x * x);
    return Math.exp(this.shape === Shape.Gumbel ? 1 - x - Math.exp(-x) : -x);
  }

  /** Where the density has that height, between 0 and `outside`. */
  reachAt(height: f64, outside: f64): f64 {
    const depth = -Math.log(height);
    if (this.shape !== Shape.Gumbel) return this.shape === Shape.Normal ? Math.sqrt(2 * depth) : depth;
    // Newton's method on x + e⁻ˣ − 1 = depth, which is convex.
    let x: f64 = outside;
    for (let step: f64 = 1; Math.abs(step) > 1e-9; x -= step) {
      const bend = Math.expm1(-x);
      step = (depth - x - bend) / bend;
    }
    return x;
  }

  /** Builds layers from `first` up to the peak, and returns the index after them. */
  stack(first: i32, tailStart: f64): i32 {
    let width: f64 = tailStart;
    let height: f64 = this.density(tailStart);
    this.widths[first] = (Math.sign(tailStart) * this.area) / height;
    let layer = first + 1;
    for (; layer < LAYERS && height < 1; layer++) {
      if (layer > first + 1) width = this.reachAt(height, width);
      this.widths[layer] = width;
      this.heights[layer] = height;
      height += this.area / Math.abs(width);
    }
    return layer;
  }

  /** A fraction in [0, 1) as a point in a layer. The normal's layers reach both ways. */
  place(layer: i32, fraction: f64): f64 {
    return (this.shape === Shape.Normal ? 2 * fraction - 1 : fraction + HALF_STEP) * this.widths[layer];
  }

  inCore(layer: i32, x: f64): bool {
    return Math.abs(x) < Math.abs(this.widths[layer + 1]);
  }
}
