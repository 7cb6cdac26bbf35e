// What the surrogate says of one event, by importance sampling: how likely it is, and where that is in doubt.
import { Machine, type SamplingKernel } from '../../engine/machine.js';
import { compile } from '../../engine/program.js';
import type { Run } from '../../engine/run.js';
import { drawn, Op } from '../../engine/term.js';
import { createRandom, type Random } from '../../probability/random.js';
import { normalCdf } from '../../probability/standard-normal.js';
import type { Prediction } from './kriging.js';
import { effectiveCount, Mixture, type Population } from './mixture.js';
import { combine, type Structure } from './structure.js';
import type { Surrogate } from './surrogate.js';

/** The random numbers of one run. */
export interface Draws extends Random {
  normals(count: number): Float64Array;
}

/** Apart from the streams of the sampling methods, which `auto` may run with the same seed. */
const STREAM = 7001;

export function createDraws(kernel: SamplingKernel, seed: number): Draws {
  const normal = drawn(Op.DrawNormal);
  const machine = new Machine(kernel, compile({ draws: [normal], outputs: [normal] }));
  machine.seed(seed, STREAM, 0);
  return { ...createRandom(seed, STREAM), normals: (count) => machine.evaluate([], count)[0] };
}

export interface Survey extends Population {
  predictions: Prediction[];
  /** Mean over sd, with the sign that makes it negative in the rare event. */
  scores: Float64Array;
  /** Each point's share of the probability that is expected to be on the wrong side. */
  doubts: Float64Array;
  /** The probability of the rare event by the mean. */
  probability: number;
  /** The probabilities that are expected to be wrongly left out of it, and wrongly put in. */
  missed: number;
  spurious: number;
}

/** A point this many sds from the surface is on a known side. */
const SURE = 6;
/** The event is sought with the surrogate this many sds in its favour. */
const HOPE = 2;
const FEWEST_HITS = 20;
const ELITE_SHARE = 0.03;
const MOST_LEVELS = 8;
/** Φ(−8.5) is 1e-17. */
export const FARTHEST = 8.5;

export class Surveyor {
  /** 1 while failure is the rare event, −1 while survival is. */
  side = 1;
  readonly mixture: Mixture;
  readonly structure: Structure;
  private readonly surrogate: Surrogate;
  private readonly draws: Draws;
  private readonly dimension: number;

  constructor(surrogate: Surrogate, structure: Structure, draws: Draws) {
    this.surrogate = surrogate;
    this.structure = structure;
    this.draws = draws;
    this.dimension = surrogate.points[0].length;
    this.mixture = new Mixture(this.dimension);
  }

  private populate(count: number): Population {
    return this.mixture.populate(this.draws.normals(count * this.dimension));
  }

  /** The structure of some function of each part's mean and sd, signed for the rare event. */
  private signed(predictions: Prediction[], value: (mean: number, sd: number, part: number) => number): Float64Array {
    const combined = combine(this.structure, (part) => {
      const { means, sds } = predictions[part];
      const column = new Float64Array(means.length);
      for (let i = 0; i < means.length; i++) column[i] = value(means[i], sds[i], part);
      return column;
    });
    for (let i = 0; i < combined.length; i++) combined[i] *= this.side;
    return combined;
  }

  private look(count: number): Survey {
    const { points, weights } = this.populate(count);
    const predictions = this.surrogate.predict(this.structure, points);
    const scores = this.signed(predictions, (mean, sd) => mean / sd);
    const doubts = new Float64Array(count);
    let [probability, missed, spurious] = [0, 0, 0];
    for (let i = 0; i < count; i++) {
      if (Math.abs(scores[i]) < SURE) doubts[i] = (weights[i] / count) * normalCdf(-Math.abs(scores[i]));
      if (scores[i] > 0) missed += doubts[i];
      else {
        probability += weights[i] / count;
        spurious += doubts[i];
      }
    }
    return { points, weights, predictions, scores, doubts, probability, missed, spurious };
  }

  /** Draws `count` candidates. Where too few reach the event, the mixture first moves towards it level by level. */
  survey(count: number): Survey {
    for (let level = 1, retries = 0; ; level++) {
      const survey = this.look(count);
      const { points, weights, scores, doubts } = survey;
      const last = level === MOST_LEVELS;
      if (survey.probability > 0.7 && !last) {
        this.side = -this.side;
        continue;
      }
      if (scores.reduce((hits, score) => hits + (score < HOPE ? 1 : 0), 0) >= FEWEST_HITS) {
        const masses = doubts.map((doubt, i) => 2 * doubt + (scores[i] > 0 ? 0 : weights[i] / count));
        this.mixture.follow(points, masses, this.draws);
        if (last || effectiveCount(masses) > count / 100 || retries++ === 2) return survey;
        continue;
      }
      if (last || this.mixture.reach > FARTHEST) return survey;
      const margins = this.signed(survey.predictions, (mean, sd) => mean - this.side * HOPE * sd);
      const threshold = margins.toSorted()[Math.floor(ELITE_SHARE * count)];
      this.mixture.follow(
        points,
        weights.map((weight, i) => (margins[i] <= threshold ? weight : 0)),
        this.draws,
      );
    }
  }

  /** By how much the probability would change if the scatter that the surrogate smooths away were part of g. */
  noiseEffect({ predictions, weights }: Survey): number {
    const noises = this.surrogate.parts.map(({ noise }) => noise);
    const scores = this.signed(predictions, (mean, _, part) => mean / noises[part]);
    const change = scores.reduce(
      (total, score, i) =>
        Math.abs(score) < SURE ? total + weights[i] * (normalCdf(-score) - (score > 0 ? 0 : 1)) : total,
      0,
    );
    return change / scores.length;
  }

  /** The probability of the rare event by the mean alone, to a standard error of `wanted` if `most` samples allow. */
  async integrate(
    wanted: (probability: number) => number,
    most: number,
    run: Run,
  ): Promise<{ probability: number; error: number }> {
    const size = 8192;
    const hits = ({ points, weights }: Population): Float64Array => {
      const means = this.signed(this.surrogate.predict(this.structure, points, false), (mean) => mean);
      for (let i = 0; i < size; i++) if (means[i] > 0) weights[i] = 0;
      return weights;
    };
    let [sum, squares] = [0, 0];
    for (let count = size; ; count += size) {
      const weights = hits(this.populate(size));
      for (let i = 0; i < size; i++) {
        sum += weights[i];
        squares += weights[i] * weights[i];
      }
      const probability = Math.min(1, sum / count);
      const error = Math.sqrt(Math.max(0, squares - sum ** 2 / count)) / count;
      if (count >= most || (count >= 4 * size && error <= wanted(probability))) return { probability, error };
      await run.pause();
    }
  }
}
