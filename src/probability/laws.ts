// The families by their natural parameters, each as a function of a base variate.
import { logGamma } from '../../assembly/sampling/gamma-beta.js';
import {
  add,
  affine,
  exp,
  less,
  multiply,
  Op,
  power,
  select,
  sqrt,
  subtract,
  type Term,
  term,
} from '../engine/term.js';
import {
  type BaseVariate,
  betaVariate,
  exponentialVariate,
  gammaVariate,
  gumbelVariate,
  normalVariate,
  uniformVariate,
} from './base-variates.js';

export interface Law {
  base: BaseVariate;
  /** True if x falls as the base variate rises. */
  falling: boolean;
  fromBase(value: Term): Term;
  /** The inverse, for x within the support. */
  toBase(x: number): number;
  /** ln |d toBase / dx| */
  logSlope(x: number): number;
  support: [number, number];
  /** Infinity where the moment does not exist. */
  mean: number;
  sd: number;
}

export const EULER_GAMMA = 0.5772156649015329;
export const GUMBEL_SD = Math.PI / Math.sqrt(6);

/** location + scale·X; a negative scale mirrors it. */
export function scaled(law: Law, location: number, scale: number): Law {
  const [low, high] = law.support.map((end) => location + scale * end);
  return {
    base: law.base,
    falling: law.falling !== scale < 0,
    fromBase: (value) => affine(location, scale, law.fromBase(value)),
    toBase: (x) => law.toBase((x - location) / scale),
    logSlope: (x) => law.logSlope((x - location) / scale) - Math.log(Math.abs(scale)),
    support: scale < 0 ? [high, low] : [low, high],
    mean: location + scale * law.mean,
    sd: Math.abs(scale) * law.sd,
  };
}

/** exp(X), given the logarithm of X's moment-generating function. */
function exponentiated(law: Law, cumulant: (t: number) => number): Law {
  const mean = Math.exp(cumulant(1));
  return {
    ...law,
    fromBase: (value) => exp(law.fromBase(value)),
    toBase: (x) => law.toBase(Math.log(x)),
    logSlope: (x) => law.logSlope(Math.log(x)) - Math.log(x),
    support: [Math.exp(law.support[0]), Math.exp(law.support[1])],
    mean,
    sd: Number.isFinite(mean) ? mean * Math.sqrt(Math.expm1(cumulant(2) - 2 * cumulant(1))) : Infinity,
  };
}

function itself(base: BaseVariate, support: [number, number], mean: number, sd: number): Law {
  return { base, falling: false, fromBase: (value) => value, toBase: (x) => x, logSlope: () => 0, support, mean, sd };
}

export const standardNormal = (): Law => itself(normalVariate, [-Infinity, Infinity], 0, 1);
export const standardUniform = (): Law => itself(uniformVariate, [0, 1], 0.5, Math.sqrt(1 / 12));
export const standardExponential = (): Law => itself(exponentialVariate, [0, Infinity], 1, 1);
export const standardGamma = (shape: number): Law =>
  itself(gammaVariate(shape), [0, Infinity], shape, Math.sqrt(shape));

export function standardBeta(a: number, b: number): Law {
  return itself(betaVariate(a, b), [0, 1], a / (a + b), Math.sqrt((a * b) / (a + b + 1)) / (a + b));
}

export function lognormalLaw(mu: number, sigma: number): Law {
  const law = exponentiated(scaled(standardNormal(), mu, sigma), (t) => mu * t + (sigma * t) ** 2 / 2);
  return { ...law, sd: law.mean * Math.sqrt(Math.expm1(sigma ** 2)) };
}

/** ln Γ(1 + t) + γt, by its series where the logarithm would lose digits. */
function centredLogGamma(t: number): number {
  if (t <= -1) return Infinity;
  if (Math.abs(t) > 0.002) return logGamma(1 + t) + EULER_GAMMA * t;
  return t * t * (0.8224670334241132 - t * (0.4006856343865314 - t * (0.2705808084277845 - t * 0.207385551028674)));
}

/** The mean of Eᵗ for an exponential E, less one, and its coefficient of variation. */
export function momentsOfPower(t: number): { excess: number; cov: number } {
  const excess = Math.expm1(centredLogGamma(t) - EULER_GAMMA * t);
  return { excess, cov: t <= -0.5 ? Infinity : Math.sqrt(Math.expm1(centredLogGamma(2 * t) - 2 * centredLogGamma(t))) };
}

export function standardWeibull(shape: number): Law {
  const { excess, cov } = momentsOfPower(1 / shape);
  return {
    ...standardExponential(),
    fromBase: (value) => power(value, 1 / shape),
    toBase: (x) => x ** shape,
    logSlope: (x) => Math.log(shape) + (shape === 1 ? 0 : (shape - 1) * Math.log(x)),
    mean: 1 + excess,
    sd: (1 + excess) * cov,
  };
}

export const standardGumbel = (): Law => itself(gumbelVariate, [-Infinity, Infinity], EULER_GAMMA, GUMBEL_SD);

/** (exp(ξG) − 1)/ξ of a Gumbel G, for ξ other than 0. */
export function standardGev(shape: number): Law {
  const { excess, cov } = momentsOfPower(-shape);
  const reduced = (x: number): number => Math.log1p(Math.max(-1, shape * x)) / shape;
  return {
    base: gumbelVariate,
    falling: false,
    fromBase(value) {
      const exponent = multiply(value, shape);
      // The vector exp is faster than expm1, and as good unless the shape is tiny.
      return multiply(Math.abs(shape) < 1e-3 ? term(Op.Expm1, exponent) : add(exp(exponent), -1), 1 / shape);
    },
    toBase: reduced,
    logSlope: (x) => -shape * reduced(x),
    support: shape > 0 ? [-1 / shape, Infinity] : [-Infinity, -1 / shape],
    mean: excess / shape,
    sd: ((1 + excess) * cov) / Math.abs(shape),
  };
}

/** On [0, 1]. It is its own base variate, so that both tails keep their accuracy. */
export function standardTriangular(mode: number): Law {
  const quantile = (lower: Term, upper: Term): Term =>
    select(less(lower, mode), sqrt(multiply(lower, mode)), subtract(1, sqrt(multiply(upper, 1 - mode))));
  const below = (x: number, peak: number, rest: number): number =>
    x < peak ? x ** 2 / peak : (x * (1 + rest) - peak) / (1 - peak);
  const base: BaseVariate = {
    logPdf: (x) => Math.log(x === mode ? 2 : 2 * (x < mode ? x / mode : (1 - x) / (1 - mode))),
    cdf: (x) => (x >= 1 ? 1 : below(x, mode, 1 - x)),
    sf: (x) => (x <= 0 ? 1 : below(1 - x, 1 - mode, x)),
    quantile,
    draw(draw) {
      const uniform = draw(Op.DrawUniform);
      return quantile(uniform, subtract(1, uniform));
    },
  };
  return itself(base, [0, 1], (1 + mode) / 3, Math.sqrt((1 - mode + mode ** 2) / 18));
}

/** Below this skew the gamma shape is so large that the first Cornish–Fisher term is the more accurate. */
const SMALL_SKEW = 1e-4;

/** Pearson type III with mean 0 and sd 1. */
export function standardPearson3(skew: number): Law {
  if (Math.abs(skew) >= SMALL_SKEW) return scaled(standardGamma(4 / skew ** 2), -2 / skew, skew / 2);
  const c = skew / 6;
  const root = (x: number): number => Math.sqrt(Math.max(0, 1 + 4 * c * (x + c)));
  return {
    ...standardNormal(),
    fromBase: (z) => (c === 0 ? z : add(multiply(z, affine(1, c, z)), -c)),
    toBase: (x) => (2 * (x + c)) / (1 + root(x)),
    logSlope: (x) => -Math.log(root(x)),
  };
}

/** exp(X) for a Pearson type III X. */
export function logPearson3Law(mean: number, sd: number, skew: number): Law {
  const scale = (sd * skew) / 2;
  const cumulant = (t: number): number => {
    if (Math.abs(skew) < SMALL_SKEW) return mean * t + (sd * t) ** 2 / 2 + (skew * (sd * t) ** 3) / 6;
    return scale * t >= 1 ? Infinity : mean * t - (4 / skew ** 2) * (scale * t + Math.log1p(-scale * t));
  };
  return exponentiated(scaled(standardPearson3(skew), mean, sd), cumulant);
}
