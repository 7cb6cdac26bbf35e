import { normalDeviate } from '../../assembly/sampling/normal.js';
import { InputError, placeOf } from '../base/errors.js';
import { validate } from '../base/validate.js';
import { affine, less, multiply, Op, select, subtract, type Term, term } from '../engine/term.js';
import { type Draw, normalVariate } from './base-variates.js';
import { type DistributionSpec, distributionSchema, lawOf } from './families.js';
import type { Law } from './laws.js';
import { normalGrid } from './normal-grid.js';

export interface Distribution {
  /** The same distribution as a study file holds it; also what `JSON.stringify` writes. */
  readonly spec: DistributionSpec;
  /** After truncation. Infinity where the moment does not exist. */
  readonly mean: number;
  readonly sd: number;
  readonly support: readonly [low: number, high: number];
  pdf(x: number): number;
  logPdf(x: number): number;
  cdf(x: number): number;
  /** The survival function, 1 − cdf, accurate in the upper tail. */
  sf(x: number): number;
  quantile(p: number): number;
  /** The inverse of `sf`. */
  isf(q: number): number;
  /** The standard normal value with the same probability below it, and the way back. */
  toStandard(x: number): number;
  fromStandard(u: number): number;
}

const SMALLEST_KEPT_MASS = 1e-280;

/** A distribution, with the terms that the kernel needs to sample it. */
export class Marginal implements Distribution {
  readonly spec: DistributionSpec;
  readonly support: [number, number];
  private readonly law: Law;
  private readonly truncated: boolean;
  /** The parent's probability below and above each end of the support, and between them. */
  private readonly atLow: [number, number];
  private readonly atHigh: [number, number];
  private readonly mass: number;
  private moments?: { mean: number; sd: number };

  constructor(spec: DistributionSpec, place: string) {
    this.spec = spec;
    this.law = lawOf(spec, place);
    const [parentLow, parentHigh] = this.law.support;
    const low = Math.max(spec.truncate?.[0] ?? parentLow, parentLow);
    const high = Math.min(spec.truncate?.[1] ?? parentHigh, parentHigh);
    this.support = [low, high];
    this.truncated = low > parentLow || high < parentHigh;
    this.atLow = this.parentTails(low);
    this.atHigh = this.parentTails(high);
    this.mass = massBetween(this.atLow, this.atHigh);
    if (!(this.mass > SMALLEST_KEPT_MASS)) {
      const reason = `[${spec.truncate?.map(String).join(', ')}] leaves no probability: expected [low, high] within the distribution`;
      throw new InputError(placeOf(place, 'truncate'), reason);
    }
  }

  private parentTails(x: number): [lower: number, upper: number] {
    const { base, support, falling } = this.law;
    if (x <= support[0]) return [0, 1];
    if (x >= support[1]) return [1, 0];
    const value = this.law.toBase(x);
    return falling ? [base.sf(value), base.cdf(value)] : [base.cdf(value), base.sf(value)];
  }

  get mean(): number {
    return this.findMoments().mean;
  }

  get sd(): number {
    return this.findMoments().sd;
  }

  private findMoments(): { mean: number; sd: number } {
    if (!this.truncated) return this.law;
    if (this.moments) return this.moments;
    const { points, weights } = normalGrid();
    const values = points.map((u) => this.fromStandard(u));
    const average = (f: (x: number) => number): number => values.reduce((total, x, i) => total + weights[i] * f(x), 0);
    // A tail that is left open keeps its infinite moments.
    const open = this.support[1] === Infinity;
    const mean = open && this.law.mean === Infinity ? Infinity : average((x) => x);
    this.moments = {
      mean,
      sd: open && this.law.sd === Infinity ? Infinity : Math.sqrt(average((x) => (x - mean) ** 2)),
    };
    return this.moments;
  }

  logPdf(x: number): number {
    if (x < this.support[0] || x > this.support[1] || Math.abs(x) === Infinity) return -Infinity;
    const logBase = this.law.base.logPdf(this.law.toBase(x));
    return logBase === -Infinity ? logBase : logBase + this.law.logSlope(x) - Math.log(this.mass);
  }

  pdf(x: number): number {
    return Math.exp(this.logPdf(x));
  }

  cdf(x: number): number {
    const tails = this.parentTails(x);
    return this.truncated ? withinUnit(massBetween(this.atLow, tails) / this.mass) : tails[0];
  }

  sf(x: number): number {
    const tails = this.parentTails(x);
    return this.truncated ? withinUnit(massBetween(tails, this.atHigh) / this.mass) : tails[1];
  }

  quantile(p: number): number {
    return this.fromTails(probability(p), 1 - p) as number;
  }

  isf(q: number): number {
    return this.fromTails(1 - q, probability(q)) as number;
  }

  private get isNormalBased(): boolean {
    return this.law.base === normalVariate && !this.truncated;
  }

  toStandard(x: number): number {
    return this.isNormalBased && x > this.support[0] ? this.law.toBase(x) : normalDeviate(this.cdf(x), this.sf(x));
  }

  fromStandard(u: number): number {
    return this.standardTerm(u) as number;
  }

  toJSON(): DistributionSpec {
    return this.spec;
  }

  private fromTails(lower: Term, upper: Term): Term {
    const below = affine(this.atLow[0], this.mass, lower);
    const above = affine(this.atHigh[1], this.mass, upper);
    const x = this.law.fromBase(
      this.law.falling ? this.law.base.quantile(above, below) : this.law.base.quantile(below, above),
    );
    if (!this.truncated) return x;
    // Rounding must not carry a value past an end.
    return term(Op.Min, term(Op.Max, x, this.support[0]), this.support[1]);
  }

  /** x as a function of a standard normal value. */
  standardTerm(u: Term): Term {
    if (this.isNormalBased) return this.law.fromBase(u);
    const tail = term(Op.NormalCdf, multiply(term(Op.Abs, u), -1));
    const rest = subtract(1, tail);
    const negative = less(u, 0);
    return this.fromTails(select(negative, tail, rest), select(negative, rest, tail));
  }

  /** A draw of x by the quickest way, which need not pass through normal space. */
  drawTerm(draw: Draw): Term {
    if (!this.truncated) return this.law.fromBase(this.law.base.draw(draw));
    const [low, high] = this.support.map(this.law.toBase).sort((a, b) => a - b);
    const between = this.law.base.drawBetween?.(draw, low, high);
    if (between) return this.law.fromBase(between);
    const uniform = draw(Op.DrawUniform);
    return this.fromTails(uniform, subtract(1, uniform));
  }
}

const withinUnit = (p: number): number => Math.min(1, Math.max(0, p));

/** By whichever tail is the smaller, since a difference of numbers near 1 keeps no digits. */
function massBetween(from: readonly number[], to: readonly number[]): number {
  return from[0] < to[1] ? to[0] - from[0] : from[1] - to[1];
}

function probability(p: number): number {
  if (p >= 0 && p <= 1) return p;
  throw new InputError('', `expected a probability from 0 to 1, found ${p}`);
}

/** The distribution that a study file's entry describes, such as one from a fit. */
export function createDistribution(spec: DistributionSpec): Distribution {
  return new Marginal(validate(distributionSchema, spec), '');
}
