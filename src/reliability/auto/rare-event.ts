// An event too rare to count: map it, sample a mixture over all its regions, and hold that against subset simulation.
import { formatCount, formatNumber, plural } from '../../base/format.js';
import { guarded } from '../rare/adapt.js';
import { type Exploration, explore } from '../rare/explore.js';
import { descend } from '../rare/levels.js';
import { type RareEvent, Walker } from '../rare/walker.js';
import { fromPf } from '../result.js';
import type { SampledProbability, SamplingEstimate } from '../sampling/estimate.js';
import { type Mixture, mixtureProposal } from '../sampling/mixture.js';
import { type Sums, sample } from '../sampling/sample.js';
import { meanAndError, student95 } from '../sampling/student.js';
import { complementOf, effectiveCount, varianceOfVariance, weightedProbability } from '../sampling/weighted.js';
import { type Answer, percent, type Task } from './task.js';

const WEIGHTED_STREAM = 2000;
const REPLICATE_STREAM = 2100;
const FEWEST_EFFECTIVE = 50;
const STEADY_WEIGHTS = 0.05;
/** Samples with no value of g are passed over if they weigh less than this share of the estimate. */
const NEGLIGIBLE_NAN = 1e-4;
const FEWEST_REPLICATES = 12;
/** Sampling that shows nothing in this many times the effort of the search is given up. */
const PATIENCE = 30;

/** The calls for mapping an event: a fraction of a second's worth, or for a slower model the few that it cannot do without. */
export function usualEffort({ costs }: Task): number {
  const least = Math.max(8000, Math.min(30_000, 5 / costs.explored));
  return Math.floor(Math.max(least, Math.min(120_000, 0.3 / costs.explored)));
}

function describeExploration({ points, levels, scouted }: Exploration): string {
  const findings = [
    points.length > 0
      ? `${plural(points.length, 'design point')} (nearest at ${Math.abs(points[0].beta).toFixed(3)})`
      : 'no design point',
    levels && `${formatNumber(levels.pf, 2)} by subset simulation`,
    scouted !== undefined && `${scouted ? 'hits' : 'no hit'} among widened samples`,
  ];
  return `A search for its regions found ${findings.filter(Boolean).join(', ')}.`;
}

/** Whether `a` is larger than `b` by more than chance. */
const exceeds = (a: SampledProbability, b: SampledProbability): boolean =>
  Math.log(a.pf / b.pf) > 0.02 + 3.5 * Math.hypot(a.cov ?? 0, b.cov ?? 0);

async function sampleMixture(
  task: Task,
  countSafe: boolean,
  tuned: Mixture,
  { levels }: Exploration,
  effort: number,
): Promise<Answer | null> {
  const { limitState, budget, costs, targetCov, seed, onNaN } = task;
  const mixture = guarded(tuned);
  const secondsEach = costs.weighted(mixture);
  const share = levels && effort >= usualEffort(task) ? 0.6 : 1;
  // Survival only refines the β of a pf that is known already.
  const samples = Math.floor(Math.min(share * budget.left(secondsEach), countSafe ? PATIENCE * effort : Infinity));
  if (samples < 2) return null;
  const history: SamplingEstimate['history'] = [];
  const probabilityOf = (sums: Sums) => weightedProbability(sums, sums.count, mixture.scale, false);
  const hasReached = (sums: Sums): boolean =>
    effectiveCount(sums) >= FEWEST_EFFECTIVE &&
    varianceOfVariance(sums) <= STEADY_WEIGHTS &&
    (probabilityOf(sums).cov ?? 1) <= targetCov;
  // Variance times work is what an estimator costs.
  const levelsAreCheaper = (sums: Sums): boolean =>
    levels !== undefined &&
    sums.count > 4 * effort &&
    (probabilityOf(sums).cov ?? 1) ** 2 * sums.count * secondsEach >
      (levels.cov ?? 1) ** 2 * levels.calls * costs.explored;
  const hasNaNToShow = (sums: Sums): boolean => onNaN === 'error' && sums.nanWeights > NEGLIGIBLE_NAN * sums.weights;
  const plan = {
    proposal: mixtureProposal(limitState.space, mixture),
    samples,
    seed,
    stream: WEIGHTED_STREAM,
    countSafe,
  };
  const { sums } = await budget.charge(secondsEach, () =>
    sample(limitState, {
      ...plan,
      onNaN: onNaN === 'error' ? (countSafe ? 'safe' : 'fail') : onNaN,
      expected: Math.max(effort, 10 / targetCov ** 2),
      enough(soFar) {
        const { pf, ci95 } = weightedProbability(soFar, soFar.count, mixture.scale, countSafe);
        if (soFar.count >= 1.5 * (history.at(-1)?.samples ?? 0)) history.push({ samples: soFar.count, pf, ci95 });
        const isFruitless = soFar.count > PATIENCE * effort && effectiveCount(soFar) < 3;
        if (budget.isOverdue() || isFruitless || levelsAreCheaper(soFar)) return true;
        return soFar.count >= effort / 4 && (hasReached(soFar) || hasNaNToShow(soFar));
      },
    }),
  );
  // The same samples again, to stop at the first that has no value and show it.
  if (hasNaNToShow(sums)) await sample(limitState, { ...plan, onNaN });
  const found = probabilityOf(sums);
  task.steps.push(
    `Importance sampling from ${plural(tuned.bells.length, 'normal')} tuned to them: ${formatNumber(found.pf, 3)} from ${formatCount(sums.count)} samples, c.o.v. ${percent(found.cov ?? 1)}.`,
  );
  return {
    ...found,
    converged: hasReached(sums),
    strategy: 'importance-sampling',
    history,
    ...(onNaN !== 'error' && { unknown: [sums.nanCount, sums.count] }),
  };
}

/** Independent runs of subset simulation, whose scatter gives the error. Null if the budget allows too few. */
async function repeatLevels(task: Task, event: RareEvent, pilot: NonNullable<Exploration['levels']>, why: string) {
  const { budget, costs, targetCov, seed, limitState } = task;
  const callsNeeded = Math.min(budget.left(costs.explored), (pilot.calls * (pilot.cov ?? 1) ** 2) / targetCov ** 2);
  const mostPerLevel = 4e6 / limitState.space.dimension;
  const samplesPerLevel = Math.floor(
    Math.max(200, Math.min(mostPerLevel, callsNeeded / (FEWEST_REPLICATES + 4) / pilot.count)),
  );
  const walker = new Walker(event, seed, REPLICATE_STREAM);
  const runs: number[] = [];
  const history: SamplingEstimate['history'] = [];
  const before = limitState.calls;
  let answer = null as Answer | null;
  while (!answer?.converged) {
    const descent = await budget.allow(costs.explored, 1, () =>
      descend(walker, { samplesPerLevel, levelProbability: 0.1, maxLevels: pilot.count + 10 }),
    );
    if (!descent) break;
    runs.push(descent.probabilities[0].pf);
    const { mean, error } = meanAndError(runs);
    if (runs.length < 4 || mean === 0) continue;
    const cov = error / mean;
    const reach = Math.exp(student95(runs.length - 1) * cov);
    const converged = runs.length >= FEWEST_REPLICATES && cov <= targetCov;
    const found: SampledProbability = { ...fromPf(mean), cov, ci95: [mean / reach, Math.min(1, mean * reach)] };
    const { pf, ci95 } = event.countSafe ? complementOf(found) : found;
    history.push({ samples: limitState.calls - before, pf, ci95 });
    answer = { ...found, converged, history, strategy: 'subset' };
  }
  if (answer) {
    task.steps.push(
      `That ${why}, so ${runs.length} independent runs of subset simulation: ${formatNumber(answer.pf, 3)}, c.o.v. ${percent(answer.cov ?? 1)}.`,
    );
  }
  return answer;
}

/** Both ways can only miss probability, so one that is clearly larger is the better. */
function betterOf(weighed: Answer | null, repeated: Answer | null): Answer | null {
  if (!weighed || !repeated) return weighed ?? repeated;
  if (exceeds(weighed, repeated)) return weighed;
  return exceeds(repeated, weighed) || !weighed.converged ? repeated : weighed;
}

/** The probability of the event itself: of survival, if that is what is counted. Null if nothing reached it. */
export async function estimateRareEvent(task: Task, countSafe: boolean, most = Infinity): Promise<Answer | null> {
  const { limitState, budget, costs, seed, onNaN, steps } = task;
  const event = { limitState, countSafe, onNaN };
  const effort = Math.floor(Math.min(usualEffort(task), most, 0.45 * budget.left(costs.explored)));
  const exploration = await budget.allow(costs.explored, 0.75, () => explore(event, { effort, seed, useLevels: true }));
  if (!exploration) return null;
  const { mixture, levels, points } = exploration;
  steps.push(describeExploration(exploration));
  if (!mixture) return null;

  let answer = await sampleMixture(task, countSafe, mixture, exploration, effort);
  if (levels && (!(answer && (answer.converged || countSafe)) || exceeds(levels, answer))) {
    const isContradicted = answer !== null && exceeds(levels, answer);
    const why = isContradicted ? 'is less than subset simulation found' : 'is too slow to settle';
    const repeated = await repeatLevels(task, event, levels, why);
    answer = betterOf(answer, repeated);
    if (answer && isContradicted && !repeated) {
      limitState.warn(
        'check-disagrees',
        `Subset simulation gives ${formatNumber(levels.pf, 2)}, so a region may be missing. Allow more calls.`,
      );
      answer.converged = false;
    }
  }
  return answer && answer.pf > 0 ? { ...answer, points } : null;
}
