// A mixture of normal densities in standard space as a proposal, written as terms so that it runs in the kernel.
import { add, divide, exp, less, minimum, multiply, Op, subtract, sum, type Term } from '../../engine/term.js';
import type { Draw } from '../../probability/base-variates.js';
import type { RandomSpace } from '../../probability/space.js';
import { normalCdf } from '../../probability/standard-normal.js';
import { dot, norm, type Vector } from '../vectors.js';
import type { Proposal } from './sample.js';

export interface Bell {
  mean: Vector;
  /** By coordinate; 1 if absent. */
  sd?: Vector;
  /** Relative to the others'. */
  share: number;
}

export interface Mixture {
  bells: readonly Bell[];
  /** Weights are in units of this, about pf, or their squares would underflow far out. */
  scale: number;
}

const LARGEST_WEIGHT = 1e70;

/** The density at a point over that at the origin. */
export const densityRatio = (u: Vector): number => Math.max(1e-300, Math.exp(-dot(u, u) / 2));

/** Unit bells that hold `share` in all: mostly by the probability beyond each centre, and partly alike. */
export function bellsAt(centres: readonly Vector[], share = 1): Bell[] {
  const tails = centres.map((centre) => Math.max(1e-300, normalCdf(-norm(centre))));
  const total = tails.reduce((a, b) => a + b, 0);
  return centres.map((mean, k) => ({ mean, share: share * ((0.8 * tails[k]) / total + 0.2 / centres.length) }));
}

const weighted = (terms: readonly Term[], factors: Vector): Term =>
  sum(terms.flatMap((value, i) => (factors[i] === 0 ? [] : [multiply(value, factors[i])])));

/** The logarithm of a bell's density over the standard normal one, plus `offset`. */
function logRatio({ mean, sd }: Bell, u: readonly Term[], squares: readonly Term[], offset: number): Term {
  if (!sd) return add(weighted(u, mean), offset - dot(mean, mean) / 2);
  const slopes = mean.map((value, i) => value / sd[i] ** 2);
  const bends = sd.map((value) => (1 - 1 / value ** 2) / 2);
  const constant = sd.reduce((total, value) => total - Math.log(value), offset - dot(mean, slopes) / 2);
  return add(add(weighted(u, slopes), weighted(squares, bends)), constant);
}

/** A draw `u`, each bell's part of the mixture's density there, and the weight, which is 1 over their sum. */
export function mixtureTerms({ bells, scale }: Mixture, draw: Draw): { u: Term[]; parts: Term[]; weight: Term } {
  const z = bells[0].mean.map(() => draw(Op.DrawNormal));
  const total = bells.reduce((all, { share }) => all + share, 0);
  const pick = bells.length > 1 ? draw(Op.DrawUniform) : 0;
  let below = 0;
  const passed = bells.map(({ share }, k) => {
    below += share / total;
    return k === bells.length - 1 ? 0 : less(below, pick);
  });
  const chosen = passed.map((value, k) => subtract(k === 0 ? 1 : passed[k - 1], value));
  const byBell = (valueIn: (bell: Bell) => number): Term => weighted(chosen, bells.map(valueIn));
  const u = z.map((value, i) => {
    const widening = byBell(({ sd }) => (sd ? sd[i] - 1 : 0));
    const shift = byBell(({ mean }) => mean[i]);
    return add(multiply(value, add(widening, 1)), shift);
  });
  const squares = u.map((value) => multiply(value, value));
  const parts = bells.map((bell) => exp(logRatio(bell, u, squares, Math.log(bell.share / total) + Math.log(scale))));
  return { u, parts, weight: minimum([divide(1, sum(parts)), LARGEST_WEIGHT]) };
}

export function mixtureProposal(space: RandomSpace, mixture: Mixture): Proposal {
  return (draw) => {
    const { u, weight } = mixtureTerms(mixture, draw);
    return { x: space.physicalTerms(u), weight };
  };
}
