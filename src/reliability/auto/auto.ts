// The default method. It chooses among counting, importance sampling, subset simulation and active learning by what a
// call costs and what the first calls show.
import * as v from 'valibot';
import { formatCount } from '../../base/format.js';
import { about, between, positive, whole } from '../../base/schema.js';
import type { DesignPoint } from '../design-point.js';
import { describeDesignPoint, type FormEstimate } from '../located.js';
import { type Analysis, analyse, type Method, type OptionsOf, type ResultOf } from '../method.js';
import { searchDesignPoints } from '../rare/explore.js';
import type { Estimate } from '../result.js';
import { type SamplingEstimate, warnOfNaN } from '../sampling/estimate.js';
import { onNaNField } from '../sampling/sample.js';
import { Budget, costsOf, FEWEST_CALLS } from './budget.js';
import { answerWhenCostly, isCostly } from './by-learning.js';
import { answerBySampling, SPARE_SECONDS } from './by-sampling.js';
import { Counter } from './counter.js';
import { type Answer, percent, type Strategy, type Task } from './task.js';

const options = {
  targetCov: v.optional(about('The coefficient of variation of pf to reach.', between(1e-4, 1)), 0.05),
  maxCalls: v.optional(about('The most evaluations of the limit state.', whole(FEWEST_CALLS, 1e15))),
  maxSeconds: v.optional(
    about('Becomes a number of calls, by the reckoned cost of one. 60 if no budget is given.', positive),
  ),
  onNaN: onNaNField,
};

export interface AutoEstimate extends Estimate {
  cov: number | null;
  ci95: [low: number, high: number];
  seed: number;
  /** The method that the figures come from. */
  strategy: Strategy;
  /** What was done, and why. */
  steps: string[];
  /** If there are several: each with its first-order β, nearest first. */
  designPoints?: FormEstimate[];
  /** The estimate as the samples or runs of the last stage grew. */
  history: SamplingEstimate['history'];
  /** The samples that `onNaN` counted as failed or safe. */
  nanCount?: number;
}

const MOST_POINTS_SHOWN = 8;
const MOST_SEARCH_CALLS = 20_000;
const QUICK_SECONDS = 1.5;

/** Where failure is likeliest and which variables drive it, if a moment or a part of the calls so far can tell. */
async function designPointsFor({ limitState, budget, costs, seed }: Task, answer: Answer): Promise<DesignPoint[]> {
  const { beta, strategy } = answer;
  if (beta === null) return [];
  const most = costs.plain < SPARE_SECONDS && strategy === 'monte-carlo' ? MOST_POINTS_SHOWN : 1;
  const usualSearch = 8 * (limitState.space.dimension + 1);
  const quickSearch = usualSearch * costs.plain <= QUICK_SECONDS ? usualSearch : 0;
  const calls = Math.max(
    quickSearch,
    strategy === 'monte-carlo' ? Math.min(MOST_SEARCH_CALLS, limitState.calls / 2) : 0,
  );
  const search = () => searchDesignPoints({ limitState, countSafe: beta < 0 }, calls, seed, most);
  const points = answer.points ?? (await budget.allow(costs.explored, 1, search));
  // A point on the other side of the origin says nothing of this outcome.
  return (points ?? []).filter((point) => !point.trouble && point.beta * beta > -0.1).slice(0, MOST_POINTS_SHOWN);
}

function warnIfShort({ limitState, budget, costs, targetCov, steps }: Task, answer: Answer): void {
  const { pf, cov, converged, strategy } = answer;
  const calls = `${formatCount(limitState.calls)} calls`;
  if (budget.timedOut) {
    limitState.warn(
      'time-limit',
      `The clock stopped the analysis after ${calls}, which were slower than reckoned, so this seed may not repeat. For a function, give its secondsPerCall.`,
    );
  }
  if (pf === 0 && !limitState.run.warnings.some(({ code }) => code === 'no-failures'))
    limitState.warn('no-failures', `No failure in ${calls}: pf is not zero, only below the upper end of ci95.`);
  if (converged || (pf === 0 && budget.left(costs.plain) > 0)) return;
  const state =
    cov === null
      ? 'no failure was found'
      : `the c.o.v. is ${percent(cov)}, ${cov > targetCov ? `not ${percent(targetCov)}` : 'but is itself uncertain'}`;
  const cause =
    strategy === 'active-learning' && budget.left(costs.plain) > 0
      ? `After ${calls} the surrogate can do no better, and the budget is too small for sampling`
      : `The budget ran out after ${calls}`;
  steps.push(`${cause}: ${state}.`);
  limitState.warn('target-not-reached', `${cause}: ${state}. Raise maxCalls or maxSeconds.`);
}

export const autoMethod: Method<'auto', typeof options, AutoEstimate> = {
  name: 'auto',
  options,
  async estimate(limitState, settings) {
    const { targetCov, seed, onNaN } = settings;
    const budget = new Budget(limitState, settings);
    const task: Task = { limitState, targetCov, seed, onNaN, budget, costs: costsOf(limitState), steps: [] };
    const answer = await (isCostly(task) ? answerWhenCostly : answerBySampling)(task, new Counter(task));
    const points = (await designPointsFor(task, answer)).map((point) => describeDesignPoint(limitState.space, point));
    const { pf, beta, cov, ci95, converged, strategy, history, components, unknown = [0, 0] } = answer;
    warnIfShort(task, answer);
    warnOfNaN(limitState, ...unknown, onNaN);
    return {
      pf,
      beta,
      cov,
      ci95,
      converged,
      seed,
      strategy,
      steps: task.steps,
      ...(points.length > 0 && { designPoint: points[0].designPoint, importance: points[0].importance }),
      ...(points.length > 1 && { designPoints: points }),
      ...(components && { components }),
      history,
      ...(onNaN !== 'error' && { nanCount: unknown[0] }),
    };
  },
};

export type AutoOptions = OptionsOf<typeof autoMethod>;
export type AutoResult = ResultOf<typeof autoMethod>;

/** The probability of failure, by whichever methods suit the problem and the budget. */
export const auto: Analysis<AutoOptions, AutoResult> = (problem, settings) => analyse(autoMethod, problem, settings);
