// Approximate methods check their answer by sampling where calls are cheap, and warn if it does not hold.
import * as v from 'valibot';
import { formatNumber, formatPoint } from '../base/format.js';
import { about } from '../base/schema.js';
import { normalCdf } from '../probability/standard-normal.js';
import { type DesignPoint, FARTHEST_BETA, liesOnSurface } from './design-point.js';
import type { LimitState } from './limit-state.js';
import type { Located } from './located.js';
import type { Estimate } from './result.js';
import type { SampledProbability } from './sampling/estimate.js';
import { bellsAt, densityRatio, type Mixture, mixtureProposal } from './sampling/mixture.js';
import { sample } from './sampling/sample.js';
import { complementOf, weightedProbability } from './sampling/weighted.js';
import { cosineBetween, findDesignPoints } from './several-design-points.js';
import { times, zeros } from './vectors.js';

export const checkOption = {
  check: v.optional(about('Whether to check the answer by sampling. By default, where calls are cheap.', v.boolean())),
};

export interface CheckSettings {
  check?: boolean;
  seed: number;
}

export interface Checked {
  /** What sampling found. It is rough, and meant only to expose a wrong answer. */
  check?: SampledProbability;
  /** Evaluations for the check, which `calls` leaves out. */
  checkCalls: number;
}

const CHECK_STREAM = 900;
const CHEAP_SECONDS = 1e-4;
/** A function whose calls have taken this long is not cheap, whatever it claims. */
const SLOW_MILLISECONDS = 5;
const LONGEST_MILLISECONDS = 3000;
/** An answer stands if its logarithm is this near the sampled one's, after three standard errors. */
const TOLERATED_GAP = 0.1;
const FEWEST_SAMPLES = 2048;
/** Up to this many variables, wide samples alone find a second region. */
const FEW_VARIABLES = 4;
const MOST_SEARCH_CALLS = 20_000;
const ADVICE = 'Use the method "auto".';

const callsAFunction = ({ pipeline }: LimitState): boolean => pipeline.stages.some(({ type }) => type === null);

export function isWorthChecking(limitState: LimitState, check: boolean | undefined): boolean {
  if (check !== undefined) return check;
  if (limitState.secondsPerCall > CHEAP_SECONDS) return false;
  return !callsAFunction(limitState) || limitState.millisecondsSoFar < 100 + SLOW_MILLISECONDS * limitState.calls;
}

/** Runs `work` with its calls counted apart. */
export async function checkApart(
  limitState: LimitState,
  work: () => Promise<SampledProbability | undefined>,
): Promise<Checked> {
  const { calls, pipeline } = limitState;
  const runs = pipeline.stages.map(({ runner }) => runner.runs);
  const check = await work();
  const checkCalls = limitState.calls - calls;
  limitState.calls = calls;
  for (const [k, { runner }] of pipeline.stages.entries()) runner.runs = runs[k];
  return { ...(check && { check }), checkCalls };
}

/** The design points, their mirror image, and a wide bell for whatever else there is. */
function checkMixture({ point, others = [], parts = [] }: Located): Mixture {
  const origin = zeros(point.u.length);
  const more = [...others, ...parts.map((part) => part.point).sort((a, b) => a.beta - b.beta)];
  const centres = [point, ...more.filter((one) => one !== point && liesOnSurface(one)).slice(0, 20)];
  const width = Math.sqrt(1 + point.beta ** 2 / origin.length);
  return {
    scale: densityRatio(point.u),
    bells: [
      ...bellsAt(
        centres.map(({ u }) => u),
        0.6,
      ),
      { mean: times(point.u, -1), share: 0.05 },
      { mean: origin, sd: origin.map(() => width), share: 0.35 },
    ],
  };
}

/** The probability of the side away from the origin, sampled until it is plain whether `claimed` holds. */
async function sampleRareSide(limitState: LimitState, located: Located, claimed: number, settings: CheckSettings) {
  const mixture = checkMixture(located);
  const countSafe = located.point.beta < 0;
  const guarded = callsAFunction(limitState) && !settings.check;
  const deadline = guarded ? performance.now() + LONGEST_MILLISECONDS : Infinity;
  const { sums } = await sample(limitState, {
    proposal: mixtureProposal(limitState.space, mixture),
    samples: limitState.isClosedForm ? 16_384 : limitState.secondsPerCall < 2e-5 ? 4096 : FEWEST_SAMPLES,
    seed: settings.seed,
    stream: CHECK_STREAM,
    onNaN: countSafe ? 'fail' : 'safe',
    countSafe,
    enough(soFar) {
      const { pf, cov } = weightedProbability(soFar, soFar.count, mixture.scale, false);
      const gap = Math.abs(Math.log(pf / claimed));
      const isPlain =
        cov !== null && cov < 0.08 && (gap > TOLERATED_GAP + 4 * cov || gap + 2 * cov < 1.5 * TOLERATED_GAP);
      return (soFar.count >= FEWEST_SAMPLES && isPlain) || performance.now() > deadline;
    },
  });
  return weightedProbability(sums, sums.count, mixture.scale, false);
}

async function missedPoint(limitState: LimitState, { point, others = [] }: Located, seed: number) {
  if (limitState.system) return undefined;
  const known = [point, ...others];
  const n = point.u.length;
  const probes = 2 * n + (n > 12 ? 400 : 40);
  const found = await findDesignPoints(limitState, point, { seed, most: known.length + 1, probes, explained: 0.6 });
  return found.find(
    (one) =>
      !one.trouble &&
      known.every(({ u }) => cosineBetween(u, one.u) < 0.9) &&
      normalCdf(-Math.abs(one.beta)) > TOLERATED_GAP * normalCdf(-Math.abs(point.beta)),
  );
}

function describeMissed({ space }: LimitState, { beta, u }: DesignPoint): string {
  const where = formatPoint(space.byName(space.toPhysical(u).map((x) => Number(x.toPrecision(4)))));
  return `There is another design point, with β = ${beta.toFixed(3)} at ${where}.`;
}

export function warnOfDisagreement(limitState: LimitState, check: SampledProbability, claim: Estimate): void {
  const [found, claimed] = [check, claim].map(
    ({ pf, beta }) => `pf = ${formatNumber(pf, 3)} (β = ${formatNumber(beta, 3)})`,
  );
  const verdict = (check.cov ?? 1) < 0.5 ? `gives ${found}, not` : 'is far from';
  limitState.warn('check-disagrees', `A check by sampling ${verdict} ${claimed}. ${ADVICE}`);
}

/** Samples more widely than the method did, and searches for a design point that it missed. */
async function compare(limitState: LimitState, located: Located, claim: Estimate, settings: CheckSettings) {
  const countSafe = located.point.beta < 0;
  const claimed = claim.beta === null ? 0 : normalCdf(countSafe ? claim.beta : -claim.beta);
  const rare = await limitState.attempt(Infinity, () => sampleRareSide(limitState, located, claimed, settings));
  if (!rare) {
    limitState.warn('check-failed', 'The limit state threw an error among the wider samples that check the answer.');
    return undefined;
  }
  const margin = 3 * Math.hypot(rare.cov ?? 0, ((claim.cov ?? 0) * claim.pf) / claimed || 0);
  // With nothing sampled, the region is far smaller than the half-space that stood for it.
  const differs = !(Math.abs(Math.log(rare.pf / claimed)) <= TOLERATED_GAP + margin);
  // With few variables a search explains a doubt, and quickly. With more, it is for what the samples cannot notice.
  const inDoubt = limitState.space.dimension > FEW_VARIABLES ? !differs : differs || (rare.cov ?? 1) > 0.08;
  const missed = inDoubt
    ? await limitState.attempt(MOST_SEARCH_CALLS, () => missedPoint(limitState, located, settings.seed))
    : null;
  const check = countSafe ? complementOf(rare) : rare;
  // Sampling may well have reached the other point.
  if (missed && (differs || claim.cov === undefined || cosineBetween(missed.u, located.point.u) < 0.5))
    limitState.warn('another-design-point', `${describeMissed(limitState, missed)} ${ADVICE}`);
  if (differs) warnOfDisagreement(limitState, check, claim);
  return check.beta === null ? undefined : check;
}

/** `claim` is the answer to check, if it is not that of `located`. */
export async function selfCheck(
  limitState: LimitState,
  located: Located,
  settings: CheckSettings,
  claim: Estimate = located.estimate,
): Promise<Checked> {
  const { point } = located;
  if (!claim.converged || !liesOnSurface(point) || Math.abs(point.beta) > FARTHEST_BETA) return { checkCalls: 0 };
  if (isWorthChecking(limitState, settings.check))
    return checkApart(limitState, () => compare(limitState, located, claim, settings));
  return { checkCalls: 0 };
}

/** An estimate together with its check. */
export async function withCheck<Found extends Located['estimate']>(
  limitState: LimitState,
  located: Located<Found>,
  settings: CheckSettings,
): Promise<Found & Checked> {
  return { ...located.estimate, ...(await selfCheck(limitState, located, settings)) };
}

/** A check that agrees outweighs other doubts. */
export function isUnconfirmed({ run }: LimitState, { check }: Checked): boolean {
  return !check || run.warnings.some(({ code }) => code === 'check-disagrees');
}
