import { type Engine, type Kernel, type KernelArray, openKernel } from '../../engine/kernel.js';

const source = {
  wasm: () => import('../../generated/seismic.js'),
  js: () => import('../../../assembly/seismic/index.js'),
};

export type SeismicKernel = Kernel<Awaited<ReturnType<typeof source.js>>>;
export type Floats = KernelArray<Float64Array>;

export const openSeismicKernel = (engine: Engine): Promise<SeismicKernel> => openKernel(source, engine);
