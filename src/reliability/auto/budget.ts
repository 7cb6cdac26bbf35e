// What `auto` may spend. Seconds are reckoned from the size of the formulas and models, so that a seed repeats exactly
// on any machine; the clock is only a last stop.
import { compile, secondsPerSample } from '../../engine/program.js';
import { drawn } from '../../engine/term.js';
import type { LimitState } from '../limit-state.js';
import type { Mixture } from '../sampling/mixture.js';

const USUAL_SECONDS = 60;
/** However slow the model, a budget that was not given allows this many calls. */
const USUAL_CALLS = 300;
export const FEWEST_CALLS = 10;

/** The reckoned seconds of one call, with all that goes into making its point. */
export interface Costs {
  plain: number;
  /** In a search or a Markov chain. */
  explored: number;
  weighted(mixture: Mixture): number;
}

export function costsOf({ space, pipeline, secondsPerCall }: LimitState): Costs {
  const drawing = secondsPerSample(compile({ outputs: space.drawTerms(drawn) }));
  const mapping = secondsPerSample(compile({ inputs: pipeline.x, outputs: space.physicalTerms(pipeline.x) }));
  const mapped = secondsPerCall + mapping + 2e-9 * space.dimension;
  return {
    plain: secondsPerCall + drawing,
    explored: mapped + 5e-8 + 3e-8 * space.dimension,
    weighted: ({ bells }) =>
      bells.reduce(
        (total, { mean, sd }) => total + 3e-9 + 6e-10 * ((sd?.length ?? 0) + mean.filter(Boolean).length),
        mapped,
      ),
  };
}

export class Budget {
  private readonly limitState: LimitState;
  private readonly lastCall: number;
  private readonly deadline: number;
  private seconds: number;
  /** Whether the clock has cut any work short. */
  timedOut = false;

  constructor(limitState: LimitState, { maxCalls, maxSeconds }: { maxCalls?: number; maxSeconds?: number }) {
    const { secondsPerCall } = limitState;
    const usual = maxCalls === undefined ? Math.max(USUAL_SECONDS, 1.001 * USUAL_CALLS * secondsPerCall) : Infinity;
    this.limitState = limitState;
    this.lastCall = limitState.calls + (maxCalls ?? Infinity);
    this.seconds = Math.max(maxSeconds ?? usual, 1.001 * FEWEST_CALLS * secondsPerCall);
    // A model that is known to be slow may be far slower still, and only its user can say how long is too long.
    const patience = maxSeconds === undefined ? (secondsPerCall < 0.01 ? 10 * usual : Infinity) : 1.5 * maxSeconds + 1;
    this.deadline = performance.now() + 1000 * patience;
  }

  isOverdue(): boolean {
    this.timedOut ||= performance.now() > this.deadline;
    return this.timedOut;
  }

  /** The calls that remain, at this cost each. */
  left(secondsEach: number): number {
    if (this.isOverdue()) return 0;
    return Math.max(0, Math.floor(Math.min(this.lastCall - this.limitState.calls, this.seconds / secondsEach, 1e15)));
  }

  /** Charges for the calls of `work`, which must keep within `left` and heed `isOverdue` itself. */
  async charge<Result>(secondsEach: number, work: () => Promise<Result>): Promise<Result> {
    const before = this.limitState.calls;
    const result = await work();
    this.seconds -= secondsEach * (this.limitState.calls - before);
    return result;
  }

  /** Charges for `work`, and cuts it short, giving null, when it has used this share of what is left. */
  allow<Result>(secondsEach: number, share: number, work: () => Promise<Result>): Promise<Result | null> {
    return this.charge(secondsEach, () => this.limitState.within(share * this.left(secondsEach), this.deadline, work));
  }
}
