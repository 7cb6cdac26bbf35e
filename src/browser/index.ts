// The entry point `gzero` as a browser sees it. What may run long offers Web Workers; the rest does not, so that a
// bundle of FORM alone stays free of the worker's script. A model brings them to whichever method it is given to.
import { usePlatform } from '../engine/platform.js';
import {
  auto as plainAuto,
  cfrd as plainCfrd,
  fe as plainFe,
  fragility as plainFragility,
  importanceSampling as plainImportanceSampling,
  latinHypercube as plainLatinHypercube,
  monteCarlo as plainMonteCarlo,
  runStudy as plainRunStudy,
  sdof as plainSdof,
  slices as plainSlices,
  sobolIndices as plainSobolIndices,
  sobolSampling as plainSobolSampling,
  solveForBeta as plainSolveForBeta,
} from '../index.js';
import { webPlatform } from './platform.js';

export * from '../index.js';

function withWebWorkers<Call extends (...inputs: never[]) => unknown>(call: Call): Call {
  return ((...inputs) => {
    usePlatform(webPlatform);
    return call(...inputs);
  }) as Call;
}

export const runStudy = /* @__PURE__ */ withWebWorkers(plainRunStudy);
export const monteCarlo = /* @__PURE__ */ withWebWorkers(plainMonteCarlo);
export const importanceSampling = /* @__PURE__ */ withWebWorkers(plainImportanceSampling);
export const fragility = /* @__PURE__ */ withWebWorkers(plainFragility);
export const fe = /* @__PURE__ */ withWebWorkers(plainFe);
export const sdof = /* @__PURE__ */ withWebWorkers(plainSdof);
export const slices = /* @__PURE__ */ withWebWorkers(plainSlices);
export const cfrd = /* @__PURE__ */ withWebWorkers(plainCfrd);
export const auto = /* @__PURE__ */ withWebWorkers(plainAuto);
export const latinHypercube = /* @__PURE__ */ withWebWorkers(plainLatinHypercube);
export const sobolSampling = /* @__PURE__ */ withWebWorkers(plainSobolSampling);
export const solveForBeta = /* @__PURE__ */ withWebWorkers(plainSolveForBeta);
export const sobolIndices = /* @__PURE__ */ withWebWorkers(plainSobolIndices);
