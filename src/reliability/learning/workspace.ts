// The kriging kernel and its scratch arrays, which all surrogates of a run share.
import type * as exported from '../../../assembly/kriging/index.js';
import { Slot, TABLE_REACH, TABLE_STEPS, TILE } from '../../../assembly/kriging/layout.js';
import { type Engine, type Kernel, type KernelSource, openKernel } from '../../engine/kernel.js';
import type { Distribution } from '../../probability/distribution.js';
import type { RandomSpace } from '../../probability/space.js';

const source: KernelSource<typeof exported> = {
  wasm: () => import('../../generated/kriging.js'),
  js: () => import('../../../assembly/kriging/index.js'),
};

/** The most points in one call of the kernel, and in a covariance. */
export const BLOCK = 20 * TILE;

/** A heavy tail is cut off here, or it would swamp the covariance. */
const LARGEST_FEATURE = 100;

/** How a variable departs from a straight line in its normal value. With it, the trend can be a sum of physical values. */
function physicalFeature(marginal: Distribution): number[] {
  const [low, median, high] = [-1, 0, 1].map((z) => marginal.fromStandard(z));
  return Array.from({ length: TABLE_STEPS + 1 }, (_, step) => {
    const z = TABLE_REACH * ((2 * step) / TABLE_STEPS - 1);
    const departure = (2 * (marginal.fromStandard(z) - median)) / (high - low) - z;
    return Math.max(-LARGEST_FEATURE, Math.min(LARGEST_FEATURE, departure)) || 0;
  });
}

function scratchOf(kernel: Kernel<typeof exported>, space: RandomSpace, capacity: number) {
  const { dimension, factor, marginals, correlation } = space;
  const points = kernel.floats(BLOCK * dimension);
  return {
    kernel,
    dimension,
    capacity,
    predictor: kernel.exports.createPredictor(dimension, capacity, BLOCK),
    tables: kernel.floats(marginals.flatMap(physicalFeature)),
    means: kernel.floats(BLOCK),
    variances: kernel.floats(BLOCK),
    covariance: kernel.floats(BLOCK * BLOCK),
    matrix: kernel.floats(Math.max(BLOCK, capacity) * capacity),
    column: kernel.floats(capacity),
    gradient: kernel.floats(Slot.InverseLengths + dimension),
    /** Gives the kernel up to `BLOCK` points u, row by row, as z = L·u, in which each coordinate is one variable's. */
    load(u: ArrayLike<number>): Float64Array {
      const z = points.view;
      z.set(u);
      for (let at = 0; at < u.length && correlation.length > 0; at += dimension) {
        for (let i = 0; i < dimension; i++) {
          let sum = 0;
          for (let k = 0; k <= i; k++) sum += factor[i][k] * u[at + k];
          z[at + i] = sum;
        }
      }
      return points.handle;
    },
  };
}

export type Workspace = ReturnType<typeof scratchOf>;

export async function openWorkspace(engine: Engine, space: RandomSpace, capacity: number): Promise<Workspace> {
  return scratchOf(await openKernel(source, engine), space, capacity);
}
