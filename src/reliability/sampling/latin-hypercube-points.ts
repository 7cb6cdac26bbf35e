// Latin hypercubes (McKay, Beckman and Conover 1979): one point in each of `count` slices of every coordinate.
import { newColumns } from '../../engine/machine.js';
import { createRandom } from '../../probability/random.js';
import type { PointSource } from './sobol-points.js';

/** Each batch is a hypercube of its own. */
export function latinHypercubePoints(dimension: number, seed: number, stream = 0): PointSource {
  const random = createRandom(seed, stream);
  return {
    next(count) {
      const columns = newColumns(dimension, count);
      for (const column of columns) {
        for (let slice = 0; slice < count; slice++) {
          const place = random.below(slice + 1);
          column[slice] = column[place];
          column[place] = Math.min((slice + random.uniform()) / count, 1 - Number.EPSILON / 2);
        }
      }
      return columns;
    },
  };
}
