// Gamma draws by the squeeze method of Marsaglia and Tsang (2000).
import { Floats } from '../runtime/arrays.js';
import { drawUniform, drawZiggurat } from './draw.js';
import { Generator, zigguratOf } from './generator.js';
import { BLOCK } from './layout.js';
import { Shape } from './ziggurat.js';

/** `shape` is at least 1. `scratch` holds one block. */
export function drawGamma(generator: Generator, shape: f64, values: Floats, target: i32, scratch: Floats): void {
  const d = shape - 1 / 3.0;
  const c = 1 / Math.sqrt(9 * d);
  const normal = zigguratOf(Shape.Normal);
  drawZiggurat(generator, normal, values, target);
  drawUniform(generator, scratch, 0);
  for (let i = 0; i < BLOCK; i++) {
    let z = values[target + i];
    let uniform = scratch[i];
    while (true) {
      const root = 1 + c * z;
      const cube = root * root * root;
      const squeezed = uniform < 1 - 0.0331 * z * z * z * z;
      if (root > 0 && (squeezed || Math.log(uniform) < 0.5 * z * z + d * (1 - cube + Math.log(cube)))) {
        values[target + i] = d * cube;
        break;
      }
      z = generator.spareDraw(normal);
      uniform = generator.spareUniform();
    }
  }
}
