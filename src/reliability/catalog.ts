// The methods that a study file can name, and their jobs.

import { autoMethod } from './auto/auto.js';
import { formMethod } from './form.js';
import { fosmMethod } from './fosm.js';
import { activeLearningMethod } from './learning/active-learning.js';
import { importanceSamplingMethod } from './sampling/importance-sampling.js';
import { monteCarloMethod } from './sampling/monte-carlo.js';
import { samplingJob } from './sampling/sampling-job.js';
import { latinHypercubeMethod, sobolSamplingMethod } from './sampling/stratified.js';
import { sormMethod } from './sorm.js';
import { subsetMethod } from './subset.js';
import { improvedResponseSurfaceMethod } from './surfaces/improved-response-surface.js';
import { responseSurfaceMethod } from './surfaces/response-surface.js';

export const methods = [
  autoMethod,
  fosmMethod,
  formMethod,
  sormMethod,
  monteCarloMethod,
  latinHypercubeMethod,
  sobolSamplingMethod,
  importanceSamplingMethod,
  subsetMethod,
  responseSurfaceMethod,
  improvedResponseSurfaceMethod,
  activeLearningMethod,
] as const;

export const reliabilityJobs = [samplingJob] as const;
