// The problems of the active-learning table. Each limit state is a function, which the method cannot see into.
import { normalCdf } from 'gzero';

const repeated = (prefix, count, spec) =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [`${prefix}${i + 1}`, spec]));
const normal = (mean, sd) => ({ type: 'normal', mean, sd });
const lognormal = (mean, cov) => ({ type: 'lognormal', mean, cov });
const standard = (count) => repeated('x', count, normal(0, 1));
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** The mean of f over a standard normal variable. */
function normalMean(f) {
  let total = 0;
  for (let t = -10; t < 10; t += 0.01) total += 0.01 * Math.exp((-t * t) / 2) * f(t);
  return total / Math.sqrt(2 * Math.PI);
}

/** A product of powers of lognormals, less 1: a plane in log space at distance `beta`. */
function safetyFactor(count, beta) {
  const length = Math.hypot(...Array.from({ length: count }, (_, i) => 1 / (i + 1)));
  return {
    variables: repeated('x', count, { type: 'lognormal', mu: 0, sigma: 0.25 }),
    limitState: (x) =>
      Math.exp(0.25 * beta * length + sum(Object.values(x).map((value, i) => Math.log(value) / (i + 1)))) - 1,
    pf: normalCdf(-beta),
  };
}

/** With the most calls allowed, as the median of 20 seeds. */
export const published = {
  'four-branch': {
    variables: standard(2),
    limitState: ({ x1, x2 }) =>
      Math.min(3 + 0.1 * (x1 - x2) ** 2 - Math.abs(x1 + x2) / Math.SQRT2, 6 / Math.SQRT2 - Math.abs(x1 - x2)),
    pf: 0.0044573,
    mostCalls: 100,
  },
  oscillator: {
    variables: {
      m: normal(1, 0.05),
      c1: normal(1, 0.1),
      c2: normal(0.1, 0.01),
      r: normal(0.5, 0.05),
      F1: normal(1, 0.2),
      t1: normal(1, 0.2),
    },
    limitState({ m, c1, c2, r, F1, t1 }) {
      const w = Math.sqrt((c1 + c2) / m);
      return 3 * r - Math.abs(((2 * F1) / (m * w * w)) * Math.sin((w * t1) / 2));
    },
    pf: 0.02858,
    mostCalls: 45,
  },
  truss: {
    variables: {
      ...repeated('E', 2, lognormal(2.1e11, 0.1)),
      A1: lognormal(0.002, 0.1),
      A2: lognormal(0.001, 0.1),
      ...repeated('P', 6, { type: 'gumbel', mean: 50_000, sd: 7500 }),
    },
    limitState({ E1, E2, A1, A2, P1, P2, P3, P4, P5, P6 }) {
      const chords = (36 * (P1 + P6) + 100 * (P2 + P5) + 140 * (P3 + P4)) / (E1 * A1);
      const web = (Math.SQRT2 * (2 * (P1 + P6) + 6 * (P2 + P5) + 10 * (P3 + P4))) / (E2 * A2);
      return 0.12 - chords - web;
    },
    pf: 0.001514,
    mostCalls: 100,
  },
};

export const others = {
  'curved, very rare': {
    variables: standard(6),
    limitState: ({ x1, x2 }) => 5.1 - x1 + 0.1 * x2 ** 2,
    pf: normalMean((t) => normalCdf(-5.1 - 0.1 * t * t)),
  },
  'two-sided, very rare': {
    variables: standard(2),
    limitState: ({ x1, x2 }) => 5.3 - Math.abs(x1 + x2) / Math.SQRT2,
    pf: 2 * normalCdf(-5.3),
  },
  'safety factor, likely to fail': safetyFactor(19, -0.5),
  'safety factor, rare': safetyFactor(30, 4),
  'wavy (RP53)': {
    variables: { x1: normal(1.5, 1), x2: normal(2.5, 1) },
    limitState: ({ x1, x2 }) => Math.sin(2.5 * x1) + 2 - ((x1 ** 2 + 4) * (x2 - 1)) / 20,
    pf: 0.03132,
  },
  'two kinked branches (RP110)': {
    variables: standard(2),
    limitState: ({ x1, x2 }) => Math.min(x1 <= 3.5 ? 0.85 - 0.1 * x1 : 4 - x1, x2 <= 2 ? 2.3 - x2 : 0.5 - 0.1 * x2),
    pf: 3.1958e-5,
  },
  'plane with noise': {
    variables: standard(4),
    limitState: (x) => 3 - sum(Object.values(x)) / 2 + 0.03 * Math.sin(1e4 * x.x1 + 3e4 * x.x2 * x.x3),
    pf: normalCdf(-3 / Math.sqrt(1 + 0.03 ** 2 / 2)),
  },
  'hidden steep branch': {
    variables: standard(5),
    limitState: ({ x1, x2 }) => Math.min(3.5 - x1, 3 * (3.5 + x2)),
    pf: 1 - normalCdf(3.5) ** 2,
  },
  'hidden steep branch, oblique': {
    variables: standard(5),
    limitState: ({ x1, x2, x3, x4, x5 }) => Math.min(3.5 - x1, 3 * (3.5 + (x2 - x3 + x4 - x5) / 2)),
    pf: 1 - normalCdf(3.5) ** 2,
  },
};
