// Every family is a monotone function of one of these variates. They hold all the care that tails need.
import { logBetaKernel, logBetaTail, logGammaKernel, logGammaTail } from '../../assembly/sampling/gamma-beta.js';
import { SQRT_TWO_PI } from '../../assembly/sampling/normal.js';
import {
  add,
  divide,
  exp,
  less,
  log,
  multiply,
  negate,
  Op,
  select,
  subtract,
  type Term,
  term,
} from '../engine/term.js';
import { normalCdf } from './standard-normal.js';

/** Makes a draw, and notes its place in the order of draws. */
export type Draw = (op: Op, ...parameters: number[]) => Term;

export interface BaseVariate {
  logPdf(value: number): number;
  cdf(value: number): number;
  sf(value: number): number;
  /** The value with `lower` below it and `upper` above it. Only the smaller of the two need be accurate. */
  quantile(lower: Term, upper: Term): Term;
  draw(draw: Draw): Term;
  /** A quicker way than the quantile to draw between two values, where there is one. */
  drawBetween?(draw: Draw, low: number, high: number): Term | null;
}

export const normalVariate: BaseVariate = {
  logPdf: (z) => -0.5 * z * z - Math.log(SQRT_TWO_PI),
  cdf: normalCdf,
  sf: (z) => normalCdf(-z),
  quantile: (lower, upper) => term(Op.NormalDeviate, lower, upper),
  draw: (draw) => draw(Op.DrawNormal),
};

export const uniformVariate: BaseVariate = {
  logPdf: () => 0,
  cdf: (value) => value,
  sf: (value) => 1 - value,
  quantile: (lower) => lower,
  draw: (draw) => draw(Op.DrawUniform),
};

export const exponentialVariate: BaseVariate = {
  logPdf: (value) => -value,
  cdf: (value) => -Math.expm1(-value),
  sf: (value) => Math.exp(-value),
  quantile(lower, upper) {
    // −log1p(−lower) by the vector logarithm: what rounding drops from 1 − lower is put back to first order.
    const fromBelow = less(lower, upper);
    const rest = subtract(1, lower);
    const dropped = select(fromBelow, divide(add(add(rest, -1), lower), rest), 0);
    return subtract(dropped, log(select(fromBelow, rest, upper)));
  },
  draw: (draw) => draw(Op.DrawExponential),
  drawBetween(draw, low, high) {
    // Over a narrow range the logarithm of a number near 1 would lose digits.
    if (high - low < 0.01) return null;
    return subtract(low, log(add(multiply(draw(Op.DrawUniform), Math.expm1(low - high)), 1)));
  },
};

/** −ln E: the Gumbel distribution of maxima. */
export const gumbelVariate: BaseVariate = {
  logPdf: (value) => (value === -Infinity ? value : -value - Math.exp(-value)),
  cdf: (value) => Math.exp(-Math.exp(-value)),
  sf: (value) => -Math.expm1(-Math.exp(-value)),
  quantile: (lower, upper) => negate(log(exponentialVariate.quantile(upper, lower))),
  draw: (draw) => draw(Op.DrawGumbel),
};

/** x^(a − 1) at x = 0, in logarithms, times a density's constant where a is 1. */
function logPdfAtEdge(a: number, constant: number): number {
  if (a === 1) return Math.log(constant);
  return a < 1 ? Number.POSITIVE_INFINITY : Number.NEGATIVE_INFINITY;
}

export function gammaVariate(shape: number): BaseVariate {
  return {
    logPdf: (value) => (value <= 0 ? logPdfAtEdge(shape, 1) : logGammaKernel(shape, value) - Math.log(value)),
    cdf: (value) => Math.exp(logGammaTail(shape, value, false)),
    sf: (value) => Math.exp(logGammaTail(shape, value, true)),
    quantile: (lower, upper) => term(Op.GammaQuantile, shape, lower, upper),
    draw(draw) {
      if (shape >= 1) return draw(Op.DrawGamma, shape);
      // Gamma(k) = Gamma(k + 1)·U^(1/k).
      return multiply(draw(Op.DrawGamma, shape + 1), exp(divide(negate(draw(Op.DrawExponential)), shape)));
    },
  };
}

/** Below this, both gamma draws of a beta one could underflow. */
const SMALLEST_DRAWN_SHAPE = 0.05;

export function betaVariate(a: number, b: number): BaseVariate {
  const quantile = (lower: Term, upper: Term): Term => term(Op.BetaQuantile, a, b, lower, upper);
  return {
    logPdf(x) {
      if (x <= 0 || x >= 1) return x <= 0 ? logPdfAtEdge(a, b) : logPdfAtEdge(b, a);
      return logBetaKernel(a, b, x, 1 - x) - Math.log(x) - Math.log1p(-x);
    },
    cdf: (x) => Math.exp(logBetaTail(a, b, x, 1 - x)),
    sf: (x) => Math.exp(logBetaTail(b, a, 1 - x, x)),
    quantile,
    draw(draw) {
      if (Math.max(a, b) < SMALLEST_DRAWN_SHAPE) {
        const uniform = draw(Op.DrawUniform);
        return quantile(uniform, subtract(1, uniform));
      }
      const first = gammaVariate(a).draw(draw);
      return divide(first, add(first, gammaVariate(b).draw(draw)));
    },
  };
}
