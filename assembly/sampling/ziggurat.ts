// The ziggurat method (Marsaglia and Tsang 2000): its tables, and the rare draws that fall outside a layer's core.
import { Floats, Ints, newFloats, newInts } from '../runtime/arrays.js';
import { BLOCK, GENERATOR_WORDS, LANES } from './layout.js';
import { fillLane, fractionOf, HALF_STEP } from './xoshiro.js';

/** With this many, 0.4% of normal draws leave the fast path. */
export const LAYERS = 1024;

export class Ziggurat {
  isNormal: bool;
  /** The half-width of each layer; that of the next layer up bounds its core. */
  widths: Floats = newFloats(LAYERS + 1);
  heights: Floats = newFloats(LAYERS + 1);

  constructor(isNormal: bool) {
    this.isNormal = isNormal;
    // Where the tail starts, and the area of a layer, for which the layers close at the top.
    const tailStart: f64 = isNormal ? 4.038849846109504 : 9.256164544265543;
    const area: f64 = isNormal ? 0.001226324646353088 : 0.0009796789906620208;
    let width: f64 = tailStart;
    let height: f64 = this.density(tailStart);
    this.widths[0] = area / height;
    for (let layer = 1; layer < LAYERS; layer++) {
      this.widths[layer] = width;
      this.heights[layer] = height;
      height += area / width;
      width = isNormal ? Math.sqrt(-2 * Math.log(height)) : -Math.log(height);
    }
    this.heights[LAYERS] = 1;
  }

  density(x: f64): f64 {
    return Math.exp(this.isNormal ? -0.5 * x * x : -x);
  }

  /** A fraction in [0, 1) as a point in a layer. */
  place(layer: i32, fraction: f64): f64 {
    return (this.isNormal ? 2 * fraction - 1 : fraction + HALF_STEP) * this.widths[layer];
  }
}

/** The lanes give each draw 64 bits. Rejections use a spare generator, so that the lanes stay in step. */
export class Generator {
  state: Ints = newInts(GENERATOR_WORDS);
  words: Ints = newInts(2 * BLOCK);
  spareWords: Ints = newInts(2);
  normal: Ziggurat = new Ziggurat(true);
  exponential: Ziggurat = new Ziggurat(false);

  spareUniform(): f64 {
    fillLane(this.state, 4 * LANES, 1, this.spareWords, 0, 2);
    return fractionOf(this.spareWords[0], this.spareWords[1]) + HALF_STEP;
  }

  /** Finishes a draw `x` of a layer: in the core it stands, in the wedge it is tested, in the tail it is redrawn. */
  settle(ziggurat: Ziggurat, firstLayer: i32, first: f64): f64 {
    let layer = firstLayer;
    let x: f64 = first;
    while (Math.abs(x) >= ziggurat.widths[layer + 1]) {
      if (layer === 0) return this.tail(ziggurat, x);
      const floor = ziggurat.heights[layer];
      if (floor + this.spareUniform() * (ziggurat.heights[layer + 1] - floor) < ziggurat.density(x)) break;
      const fraction = this.spareUniform() - HALF_STEP;
      layer = this.spareWords[0] & (LAYERS - 1);
      x = ziggurat.place(layer, fraction);
    }
    return x;
  }

  /** Marsaglia's (1964) method for the normal tail. The exponential one has no memory. */
  tail(ziggurat: Ziggurat, side: f64): f64 {
    const start = ziggurat.widths[1];
    if (!ziggurat.isNormal) return start - Math.log(this.spareUniform());
    let excess: f64 = -Math.log(this.spareUniform()) / start;
    while (excess * excess > -2 * Math.log(this.spareUniform())) excess = -Math.log(this.spareUniform()) / start;
    return side < 0 ? -start - excess : start + excess;
  }

  spareNormal(): f64 {
    const fraction = this.spareUniform() - HALF_STEP;
    const layer = this.spareWords[0] & (LAYERS - 1);
    return this.settle(this.normal, layer, this.normal.place(layer, fraction));
  }
}
