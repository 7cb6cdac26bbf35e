import type * as Exports from '../../assembly/fe/index.js';
import type { Kernel, KernelArray } from '../engine/kernel.js';

export const feSource = {
  wasm: () => import('../generated/fe.js'),
  js: () => import('../../assembly/fe/index.js'),
};

export type FeKernel = Kernel<typeof Exports>;
export type Vector = KernelArray<Float64Array>;
export type GroupHandle = ReturnType<typeof Exports.newBars>;
export type BlockHandle = ReturnType<typeof Exports.newBlock>;
export type MatrixHandle = ReturnType<typeof Exports.newMatrix>;
