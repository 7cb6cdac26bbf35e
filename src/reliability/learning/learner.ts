// The loop of active learning for one event: survey the surrogate, run the model where it is in doubt, fit again.
import type { Run } from '../../engine/run.js';
import { Z_95 } from '../../probability/standard-normal.js';
import { fromPf } from '../result.js';
import type { SampledProbability } from '../sampling/estimate.js';
import { Doubts, probes } from './next-points.js';
import type { Structure } from './structure.js';
import type { Surrogate } from './surrogate.js';
import { type Draws, FARTHEST, type Survey, Surveyor } from './survey.js';

export interface LearningPlan {
  targetCov: number;
  /** How many points to run next, after `calls` runs. */
  batchSize(calls: number): number;
}

export interface LearningStep {
  /** The runs of the limit state so far. */
  samples: number;
  pf: number;
  ci95: [low: number, high: number];
}

export interface Learnt extends SampledProbability {
  converged: boolean;
  /** The part of `cov` that more runs of the model would remove. */
  surrogateCov: number | null;
}

/** A rare event's probability, with the sds of its error upwards and downwards. */
interface Belief {
  probability: number;
  up: number;
  down: number;
}

interface Assessment {
  survey: Survey;
  doubts: Doubts;
  belief: Belief;
}

/** If the whole surface errs by one sd, the probability moves by √(2π) times what is expected on one wrong side. */
const SDS_PER_DOUBT = Math.sqrt(2 * Math.PI);
/** The shares of the target c.o.v. for the surrogate and for sampling it. Their squares add up to less than 1. */
const SURROGATE_SHARE = 0.9;
const SAMPLING_SHARE = 0.25;
/** Errors are never trusted to cancel more than this. */
const LEAST_COHERENCE = 0.15;
/** Survival rarer than this needs no more digits: pf is 1 to within the target of this. */
const RAREST_SURVIVAL = 0.01;

const CONFIRMATIONS = 2;

export class Learner {
  readonly history: LearningStep[] = [];
  /** The change in pf if the scatter that the surrogate treats as noise is real. */
  noiseEffect = 0;
  readonly surveyor: Surveyor;
  private readonly surrogate: Surrogate;
  private readonly plan: LearningPlan;
  private readonly draws: Draws;
  private readonly run: Run;
  /** Whether learning ended by its own rule, with runs to spare. */
  settled = false;
  private latest?: Assessment;

  constructor(surrogate: Surrogate, structure: Structure, plan: LearningPlan, draws: Draws, run: Run) {
    this.surrogate = surrogate;
    this.plan = plan;
    this.draws = draws;
    this.run = run;
    this.surveyor = new Surveyor(surrogate, structure, draws);
  }

  private get candidates(): number {
    return Math.round(Math.max(3000, Math.min(16_000, 60 / this.plan.targetCov)));
  }

  /** What errors are measured against: the probability of the rarer outcome. */
  private scaleOf(probability: number): number {
    return this.surveyor.side > 0 ? probability : Math.max(probability, RAREST_SURVIVAL);
  }

  private assess(candidates: number): Assessment {
    const survey = this.surveyor.survey(candidates);
    const doubts = new Doubts(this.surrogate, this.surveyor.structure, survey, this.draws);
    const { probability, missed, spurious } = survey;
    const spread = (SDS_PER_DOUBT * Math.sqrt(Math.max(LEAST_COHERENCE, doubts.coherence)) * (missed + spurious)) / 2;
    const bias = missed - spurious;
    const belief = {
      probability,
      up: Math.hypot(spread, Math.max(0, bias)),
      down: Math.hypot(spread, Math.min(0, bias)),
    };
    return { survey, doubts, belief };
  }

  /** Whether some run has fallen in the rare event. Until one has, its probability is an extrapolation. */
  get hasSeenEvent(): boolean {
    return this.surrogate.observed(this.surveyor.structure).some((g) => g <= 0 === this.surveyor.side > 0);
  }

  private isSharp({ probability, up, down }: Belief): boolean {
    return Math.max(up, down) <= SURROGATE_SHARE * this.plan.targetCov * this.scaleOf(probability);
  }

  private asFailure({ probability, up, down }: Belief): Pick<LearningStep, 'pf' | 'ci95'> {
    const [low, high] = [Math.max(0, probability - Z_95 * down), Math.min(1, probability + Z_95 * up)];
    return this.surveyor.side > 0
      ? { pf: probability, ci95: [low, high] }
      : { pf: 1 - probability, ci95: [1 - high, 1 - low] };
  }

  /**
   * Learns until the target holds through further runs, some of them where no run has been, or until the event is
   * surely rarer than `negligible`. Without `explore` it stops as soon as the target holds.
   */
  async learn(negligible: number, maxCalls: number, explore: boolean): Promise<void> {
    const { surrogate, surveyor, plan } = this;
    for (let streak = 0, probedAt = 0; ; ) {
      const calls = surrogate.points.length;
      this.latest = this.assess(this.candidates * (streak > 0 ? 3 : 1));
      const { survey, doubts, belief } = this.latest;
      if (this.history.at(-1)?.samples === calls) this.history.pop();
      this.history.push({ samples: calls, ...this.asFailure(belief) });
      const beyondReach = belief.probability + Z_95 * belief.up < negligible;
      const sharp = this.isSharp(belief) && (this.hasSeenEvent || surveyor.side < 0);
      streak = sharp || beyondReach ? streak + 1 : 0;
      const mustProbe = explore && calls > 1.5 * probedAt;
      this.settled = streak > (explore ? CONFIRMATIONS : 0) || (streak > 1 && calls >= maxCalls);
      if (this.settled || calls >= maxCalls) return;

      const size = plan.batchSize(calls);
      const points = streak > 0 && mustProbe ? [] : doubts.choose(size);
      if (points.length === 0) {
        const reach = Math.min(FARTHEST, Math.max(2, surveyor.mixture.reach + 0.5));
        points.push(...probes(surrogate.points, survey, size, reach, this.draws));
        probedAt = calls;
      }
      await surrogate.learn(points.slice(0, maxCalls - calls));
    }
  }

  /** The answer as `learn` left it, with at most `samples` samples of its mean. */
  async conclude(samples: number): Promise<Learnt> {
    const { surveyor, plan } = this;
    const { survey, belief: surveyed } = this.latest as Assessment;
    const wanted = (found: number): number => SAMPLING_SHARE * plan.targetCov * this.scaleOf(found);
    const { probability, error } = await surveyor.integrate(wanted, samples, this.run);
    // The survey's errors are good as shares of its own, rougher, probability.
    const rescale =
      this.scaleOf(surveyed.probability) > 0 && probability > 0
        ? this.scaleOf(probability) / this.scaleOf(surveyed.probability)
        : 1;
    const belief = { up: rescale * surveyed.up, down: rescale * surveyed.down };
    // With no run in the event, the surrogate cannot vouch for less than this.
    if (!this.hasSeenEvent) belief.up = Math.max(belief.up, (plan.targetCov * this.scaleOf(probability)) / 2);
    const noise = surveyor.noiseEffect(survey);
    this.noiseEffect = surveyor.side * noise;
    const { pf, ci95 } = this.asFailure({
      probability,
      up: Math.hypot(belief.up, error, Math.max(0, noise)),
      down: Math.hypot(belief.down, error, Math.min(0, noise)),
    });
    const doubt = Math.max(belief.up, belief.down);
    const total = Math.hypot(doubt, error);
    return {
      ...fromPf(pf),
      cov: pf > 0 ? total / pf : null,
      surrogateCov: pf > 0 ? doubt / pf : null,
      ci95: pf > 0 ? ci95 : [0, 1],
      converged:
        this.settled &&
        pf > 0 &&
        (this.hasSeenEvent || surveyor.side < 0) &&
        total <= plan.targetCov * this.scaleOf(probability),
    };
  }
}
