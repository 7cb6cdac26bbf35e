// `auto` where calls are plentiful: count if counting can reach the target, since nothing is more trustworthy, and
// otherwise treat the outcome as a rare event.
import type { Estimate } from '../result.js';
import { countedProbability } from '../sampling/monte-carlo.js';
import { complementOf } from '../sampling/weighted.js';
import type { Counter } from './counter.js';
import { estimateRareEvent, usualEffort } from './rare-event.js';
import { type Answer, percent, type Task } from './task.js';

const COUNTING_SECONDS = 1;
const MOST_COUNTED = 1e8;
/** Samples that take no longer than this are drawn whether needed or not. */
const FREE_SECONDS = 0.002;
/** A call slower than this is not spent on a figure other than pf. */
export const SPARE_SECONDS = 1e-4;

/** Counting is preferred up to this many samples. */
function countingLimit(task: Task): number {
  const { budget, costs } = task;
  const limit = Math.max(usualEffort(task), Math.min(MOST_COUNTED, COUNTING_SECONDS / costs.plain));
  return Math.min(limit, budget.left(costs.plain));
}

export function countedAnswer({ steps }: Task, counter: Counter): Answer {
  steps.push(
    `${counter.description}. Counting misses no region of failure, so it is used wherever it can reach the target.`,
  );
  return counter.answer;
}

/** Whether so many hits among plain samples are beyond what the estimate allows. */
function contradicts(hits: number, samples: number, { ci95: [, high] }: Answer): boolean {
  return countedProbability(hits, samples).ci95[0] > (hits < 3 ? 15 : 2) * high;
}

async function rareOutcome(task: Task, counter: Counter, limit: number, countSafe: boolean): Promise<Answer> {
  const { steps, targetCov } = task;
  const { samples } = counter;
  const hits = (): number => (countSafe ? counter.samples - counter.failures[0] : counter.failures[0]);
  steps.push(
    `${counter.description}, so ${countSafe ? 'survival' : 'failure'} is too rare to count to ${percent(targetCov)}.`,
  );
  const found = await estimateRareEvent(task, countSafe);
  const isBetter = found && (found.converged || (found.cov ?? 1) ** 2 * hits() < 1);
  if (found && isBetter && !contradicts(hits(), samples, found)) {
    // The target is for pf, which the count has fixed if failure is all but certain.
    const turned = countSafe && { ...complementOf(found), converged: true };
    return { ...found, ...turned, components: counter.answer.components };
  }
  if (countSafe) return counter.answer;
  // A small region with nothing leading to it can only be found by chance.
  await counter.draw(limit - samples);
  if (hits() > 0) await counter.pursue(() => [hits()], Infinity);
  steps.push(
    `${found ? 'That does not account for the failures counted' : 'That leaves only counting'}. ${counter.description}.`,
  );
  return counter.answer;
}

/** Limit states that the shared samples left imprecise are analysed one by one, as far as calls are to spare. */
async function refineComponents(task: Task, counter: Counter, answer: Answer): Promise<void> {
  const { limitState, costs, steps } = task;
  const open = (limitState.system?.names ?? []).flatMap((name, k) =>
    counter.hasReached(counter.failures[k + 1]) ? [] : [{ name, k }],
  );
  const effort = Math.max(10_000, usualEffort(task) / open.length);
  const refined: [string, Estimate][] = [];
  for (const { name, k } of open) {
    if (task.budget.left(costs.explored) < 4 * effort) break;
    const found = await estimateRareEvent({ ...task, limitState: limitState.components[k], steps: [] }, false, effort);
    if (!found || contradicts(counter.failures[k + 1], counter.samples, found)) continue;
    const { pf, beta, cov, ci95, converged } = found;
    refined.push([name, { pf, beta, cov, ci95, converged }]);
  }
  if (refined.length === 0) return;
  answer.components = { ...answer.components, ...Object.fromEntries(refined) };
  steps.push(`Of the limit states, ${refined.length} too rare to count had a search and samples of their own.`);
}

export async function answerBySampling(task: Task, counter: Counter): Promise<Answer> {
  const { limitState, costs, budget } = task;
  const limit = countingLimit(task);
  const hasSpare = costs.plain < SPARE_SECONDS;
  const survivals = (): number => counter.samples - counter.failures[0];
  const isRare = (): boolean => !counter.hasReached(counter.failures[0]);
  await counter.draw(Math.min(limit / 10, Math.max(64, Math.min(1e5, FREE_SECONDS / costs.plain))) - counter.samples);
  await counter.pursue(() => [counter.failures[0]], limit);
  if (hasSpare && isRare()) await counter.draw(limit / 20 - counter.samples);
  if (hasSpare && !isRare()) await counter.pursue(() => [...counter.failures, survivals()], limit / 2);

  const isSurvivalRare =
    hasSpare && !limitState.system && !counter.hasReached(survivals()) && survivals() < counter.samples / 100;
  const answer =
    (isRare() || isSurvivalRare) && budget.left(costs.explored) > 0
      ? await rareOutcome(task, counter, limit, !isRare())
      : countedAnswer(task, counter);
  if (hasSpare) await refineComponents(task, counter, answer);
  return answer;
}
