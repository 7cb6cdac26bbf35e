// Active learning: a kriging surrogate of g chooses where the model runs, and pf comes from sampling the surrogate.
// After AK-MCS (Echard, Gayton and Lemaire 2011), with candidates from importance sampling.
import * as v from 'valibot';
import { InputError } from '../../base/errors.js';
import { about, between, whole } from '../../base/schema.js';
import { type Analysis, analyse, type Method, type MethodOptions, type OptionsOf, type ResultOf } from '../method.js';
import type { Estimate } from '../result.js';
import { onNaNField } from '../sampling/sample.js';
import type { LearningStep, Learnt } from './learner.js';

export const MOST_LEARNING_VARIABLES = 100;
/** Fitting costs the cube of the number of runs. */
export const MOST_LEARNING_CALLS = 1000;
export const FEWEST_LEARNING_CALLS = 4;

const options = {
  targetCov: v.optional(about('Of pf, from the surrogate and from sampling it together.', between(1e-4, 1)), 0.02),
  maxCalls: v.optional(
    about('The most runs of the limit state.', whole(FEWEST_LEARNING_CALLS, MOST_LEARNING_CALLS)),
    300,
  ),
  batchSize: v.optional(about('How many points to run at once; 4 by default for a slow model.', whole(1, 64))),
  onNaN: onNaNField,
};

export interface ActiveLearningEstimate extends Estimate, Learnt {
  cov: number | null;
  ci95: [low: number, high: number];
  seed: number;
  /** The estimate after each batch of runs. */
  history: LearningStep[];
  /** Every run of the limit state, in order. */
  runs: { variables: Record<string, number[]>; g: number[] };
  /** The runs that `onNaN` counted as failed or safe. */
  nanCount?: number;
}

export type LearningSettings = MethodOptions<typeof options>;

export const activeLearningMethod: Method<'active-learning', typeof options, ActiveLearningEstimate> = {
  name: 'active-learning',
  options,
  async estimate(limitState, settings) {
    const { dimension } = limitState.space;
    if (dimension > MOST_LEARNING_VARIABLES)
      throw new InputError(
        'variables',
        `has ${dimension} random variables; active learning takes at most ${MOST_LEARNING_VARIABLES}`,
      );
    const { estimateByLearning } = await import('./estimate.js');
    return estimateByLearning(limitState, settings);
  },
};

export type ActiveLearningOptions = OptionsOf<typeof activeLearningMethod>;
export type ActiveLearningResult = ResultOf<typeof activeLearningMethod>;

export const activeLearning: Analysis<ActiveLearningOptions, ActiveLearningResult> = (problem, settings) =>
  analyse(activeLearningMethod, problem, settings);
