// `auto` where calls are few: count only if failure is so common that counting is quick, and otherwise learn a
// surrogate. What kriging cannot follow, a plateau or very many variables, goes back to sampling.
import { formatCount, formatNumber } from '../../base/format.js';
import { answerBySampling, countedAnswer } from './by-sampling.js';
import type { Counter } from './counter.js';
import { type Answer, percent, type Task } from './task.js';

const COSTLY_SECONDS = 2e-3;
const FEW_CALLS = 4000;
const COUNTING_SECONDS = 20;
/** A first look costs this many calls, so it is not taken with a model slower than this, or a small budget. */
const FIRST_LOOK = 32;
const SLOWEST_FOR_A_LOOK = 0.1;
/** Fitting grows with the cube of the runs, so beyond this sampling makes better use of a budget. */
const MOST_LEARNT = 400;
const FEWEST_FOR_SAMPLING = 200;
/** With more variables a surrogate is chosen only if the budget is too small for a few gradients and some samples. */
const FEW_VARIABLES = 30;

export const isCostly = ({ costs, budget }: Task): boolean =>
  costs.plain >= COSTLY_SECONDS || budget.left(costs.plain) < FEW_CALLS;

async function learn(task: Task): Promise<Answer | null> {
  const { limitState, budget, costs, targetCov, seed, onNaN } = task;
  const { activeLearningMethod, FEWEST_LEARNING_CALLS, MOST_LEARNING_VARIABLES } = await import(
    '../learning/active-learning.js'
  );
  const n = limitState.space.dimension;
  const left = budget.left(costs.plain);
  if (n > MOST_LEARNING_VARIABLES || (n > FEW_VARIABLES && left > 20 * n) || left < FEWEST_LEARNING_CALLS) return null;
  const before = limitState.calls;
  const settings = { targetCov, seed, onNaN, maxCalls: Math.min(MOST_LEARNT, left) };
  const found = await budget.allow(costs.plain, 1, () => activeLearningMethod.estimate(limitState, settings));
  if (!found) return null;
  const { pf, beta, cov, ci95, converged, components, history } = found;
  task.steps.push(
    `Active learning, a kriging surrogate that chooses its own runs: ${formatNumber(pf, 3)} from ${limitState.calls - before} calls, c.o.v. ${percent(cov ?? 1)}.`,
  );

  const unknown: Answer['unknown'] = [found.nanCount ?? 0, limitState.calls - before];
  return { pf, beta, cov, ci95, converged, components, history, unknown, strategy: 'active-learning' };
}

export async function answerWhenCostly(task: Task, counter: Counter): Promise<Answer> {
  const { limitState, budget, costs, steps } = task;
  const { warnings } = limitState.run;
  const left = budget.left(costs.plain);
  steps.push(
    `Calls are scarce: about ${formatNumber(costs.plain, 2)} s each, and the budget allows ${formatCount(left)}.`,
  );
  if (costs.plain <= SLOWEST_FOR_A_LOOK && left >= 10 * FIRST_LOOK) {
    const values = await counter.draw(FIRST_LOOK, FIRST_LOOK);
    await counter.pursue(() => [counter.failures[0]], Math.min(left, COUNTING_SECONDS / costs.plain));
    if (counter.hasReached(counter.failures[0]) || budget.left(costs.plain) < left / 4)
      return countedAnswer(task, counter);
    if (new Set(values).size < values.length / 2) {
      steps.push('g takes few different values, which a surrogate cannot follow.');
      return answerBySampling(task, counter);
    }
    steps.push(`${counter.description}, too few to go on counting.`);
  }

  const earlier = warnings.length;
  const learnt = await learn(task);
  const doubts = warnings.splice(earlier);
  const isFlat = doubts.some(({ code }) => code === 'flat-limit-state');
  if (learnt && isFlat) learnt.converged = false;
  if (!learnt || (!learnt.converged && budget.left(costs.plain) >= FEWEST_FOR_SAMPLING)) {
    if (learnt) steps.push('The surrogate did not settle, so the rest of the budget goes to sampling.');
    const sampled = await answerBySampling(task, counter);
    const overlaps = learnt && learnt.ci95[0] <= sampled.ci95[1] && sampled.ci95[0] <= learnt.ci95[1];
    if (!learnt || isFlat || !overlaps || (sampled.cov ?? Infinity) <= (learnt.cov ?? Infinity)) return sampled;
    steps.push('Sampling agrees, but is the less precise, so the figures are those of the surrogate.');
  }
  // `auto` words these itself.
  warnings.push(...doubts.filter(({ code }) => code !== 'target-not-reached' && code !== 'nan-counted'));
  return learnt;
}
