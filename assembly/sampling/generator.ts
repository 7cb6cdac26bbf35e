// The state of the random streams, and the rare ziggurat draws that fall outside a layer's core.
import { Ints, newInts } from '../runtime/arrays.js';
import { BLOCK, GENERATOR_WORDS, LANES } from './layout.js';
import { fillLane, fractionOf, HALF_STEP } from './xoshiro.js';
import { LAYERS, Shape, Ziggurat } from './ziggurat.js';

/** Constant once built, so all generators share them. */
const ziggurats: (Ziggurat | null)[] = [null, null, null];

export function zigguratOf(shape: i32): Ziggurat {
  const known = ziggurats[shape];
  if (known !== null) return known;
  const built = new Ziggurat(shape);
  ziggurats[shape] = built;
  return built;
}

/** The lanes give each draw 64 bits. Rejections use a spare generator, so that the lanes stay in step. */
export class Generator {
  state: Ints = newInts(GENERATOR_WORDS);
  words: Ints = newInts(2 * BLOCK);
  spareWords: Ints = newInts(2);

  spareUniform(): f64 {
    fillLane(this.state, 4 * LANES, 1, this.spareWords, 0, 2);
    return fractionOf(this.spareWords[0], this.spareWords[1]) + HALF_STEP;
  }

  spareDraw(ziggurat: Ziggurat): f64 {
    const fraction = this.spareUniform() - HALF_STEP;
    const layer = this.spareWords[0] & (LAYERS - 1);
    const x = ziggurat.place(layer, fraction);
    return ziggurat.inCore(layer, x) ? x : this.settle(ziggurat, layer, x);
  }

  /** Finishes a draw outside its layer's core: from the tail, or tested against the density, or drawn again. */
  settle(ziggurat: Ziggurat, layer: i32, x: f64): f64 {
    if (isNaN(x)) return this.spareDraw(ziggurat);
    const foot = ziggurat.heights[layer];
    if (foot === 0) return this.tail(ziggurat.shape, ziggurat.widths[layer + 1], x);
    const height = foot + (this.spareUniform() * ziggurat.area) / Math.abs(ziggurat.widths[layer]);
    return height < ziggurat.density(x) ? x : this.spareDraw(ziggurat);
  }

  /** By inversion, except for the normal, which takes Marsaglia's (1964) method. */
  tail(shape: i32, start: f64, side: f64): f64 {
    const uniform = this.spareUniform();
    if (shape === Shape.Exponential) return start - Math.log(uniform);
    if (shape === Shape.Gumbel) {
      if (start < 0) return -Math.log(Math.exp(-start) - Math.log(uniform));
      return -Math.log(-Math.log1p(uniform * Math.expm1(-Math.exp(-start))));
    }
    const excess = -Math.log(uniform) / start;
    if (excess * excess > -2 * Math.log(this.spareUniform())) return this.tail(shape, start, side);
    return side < 0 ? -start - excess : start + excess;
  }
}
