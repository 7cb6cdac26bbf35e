// One analysis by active learning: the first runs, learning the limit state and each component, and the warnings.
import { formatNumber } from '../../base/format.js';
import type { LimitState } from '../limit-state.js';
import type { ActiveLearningEstimate, LearningSettings } from './active-learning.js';
import { Learner, type LearningPlan, type Learnt } from './learner.js';
import { firstPoints } from './next-points.js';
import { MOST_PARTS, splitIntoParts } from './structure.js';
import { Surrogate } from './surrogate.js';
import { createDraws } from './survey.js';
import { openWorkspace } from './workspace.js';

/** A model this slow is worth a few more runs in all, if threads can share them. */
const SLOW_SECONDS = 0.1;
const SLOW_BATCH = 4;
/** Late in a long run, one point changes little, so batches grow to this share of the runs so far. */
const BATCH_GROWTH = 1 / 30;
const RAREST = 1e-15;
/** A system's limit state gets no runs of its own once it is surely below this share of the system's pf. */
const MINOR_SHARE = 0.01;
/** The share of `maxCalls` up to which they get any. */
const COMPONENT_BUDGET = 0.9;
/** Multiplications, about, that sampling the finished surrogate may take. */
const SAMPLING_WORK = 4e9;
const MANY_VARIABLES = 30;

function warnOfDoubts(
  { run, space }: LimitState,
  surrogate: Surrogate,
  learner: Learner,
  found: Learnt,
  targetCov: number,
): void {
  const observed = surrogate.observed(learner.surveyor.structure);
  const runs = `${observed.length} runs`;
  if (observed.every((g) => g > 0))
    run.warn('no-failures', `None of ${runs} failed, so pf and ci95 rest on the surrogate's extrapolation alone.`);
  else if (observed.every((g) => g <= 0))
    run.warn(
      'all-failed',
      `All ${runs} failed, so the chance of survival rests on the surrogate's extrapolation alone.`,
    );
  if (!found.converged && observed.some((g) => g <= 0)) {
    const advice = learner.settled
      ? 'Sampling the surrogate is the limit: use a sampling method.'
      : 'Allow more calls, or use a sampling method.';
    const state = (found.cov ?? Infinity) > targetCov ? `not ${targetCov}` : 'but further runs have not confirmed it';
    run.warn('target-not-reached', `The c.o.v. is ${formatNumber(found.cov, 2)} after ${runs}, ${state}. ${advice}`);
  }
  if (surrogate.isFlat(learner.surveyor.structure))
    run.warn(
      'flat-limit-state',
      'Many runs gave the same g. Kriging cannot see past a plateau or a step: check pf by sampling.',
    );
  if (Math.abs(learner.noiseEffect) > targetCov * found.pf && found.pf > 0)
    run.warn(
      'noisy-limit-state',
      `g has scatter that the surrogate smooths away. If it is real, pf is about ${formatNumber(found.pf + learner.noiseEffect, 2)}; ci95 allows for that.`,
    );
  if (space.dimension > MANY_VARIABLES)
    run.warn(
      'many-variables',
      `With ${space.dimension} variables, ${runs} can miss curvature or a second region of failure: check pf by sampling.`,
    );
  if (surrogate.nanCount > 0)
    run.warn(
      'nan-counted',
      `The limit state had no value in ${surrogate.nanCount} of ${runs}. The edge of such a region is a step, which kriging follows poorly.`,
    );
}

export async function estimateByLearning(
  limitState: LimitState,
  settings: LearningSettings,
): Promise<ActiveLearningEstimate> {
  const { space, run, pipeline, term, system } = limitState;
  const { targetCov, maxCalls, seed, onNaN } = settings;
  const { dimension } = space;
  const usualBatch = limitState.secondsPerCall >= SLOW_SECONDS ? SLOW_BATCH : 1;
  const plan: LearningPlan = {
    targetCov,
    batchSize: (calls) => settings.batchSize ?? Math.max(usualBatch, Math.floor(BATCH_GROWTH * calls)),
  };
  const split = splitIntoParts([term, ...(system?.terms ?? [])]);
  const { parts, structures } = split ?? { parts: [term], structures: [0] };
  if (system && !split)
    run.warn(
      'no-components',
      `The system has more than ${MOST_PARTS} parts, so it was learnt as one function, without each one's pf.`,
    );

  const draws = createDraws(pipeline.kernel, seed);
  const surrogate = new Surrogate(limitState, parts, await openWorkspace(run.engine, space, maxCalls), onNaN);
  await surrogate.learn(firstPoints(dimension, maxCalls, draws));
  const [whole, ...components] = structures.map((structure) => new Learner(surrogate, structure, plan, draws, run));
  await whole.learn(RAREST, maxCalls, true);
  const callsForWhole = surrogate.points.length;
  const minor = Math.max(RAREST, MINOR_SHARE * whole.history[whole.history.length - 1].pf);
  const conclude = (learner: Learner): Promise<Learnt> =>
    learner.conclude(SAMPLING_WORK / (parts.length * (surrogate.points.length + 20) * (dimension + 15)));
  const own: [string, Learnt][] = [];
  for (const [k, component] of components.entries()) {
    await component.learn(minor, Math.floor(COMPONENT_BUDGET * maxCalls), false);
    own.push([system?.names[k] as string, await conclude(component)]);
  }
  // The components' runs may have shown something new about the whole.
  if (surrogate.points.length > callsForWhole) await whole.learn(RAREST, maxCalls, false);
  const found = await conclude(whole);
  warnOfDoubts(limitState, surrogate, whole, found, targetCov);

  const x = surrogate.points.map((u) => space.toPhysical(u));
  return {
    ...found,
    seed,
    history: whole.history,
    runs: {
      variables: space.byName(space.names.map((_, i) => x.map((point) => point[i]))),
      g: [...surrogate.observed(structures[0])],
    },
    ...(onNaN !== 'error' && { nanCount: surrogate.nanCount }),
    ...(own.length > 0 && { components: Object.fromEntries(own) }),
  };
}
