// Problems that defeat one method or another, each with an exact pf from a closed form or a single integral.
// They share no code with the package.

const normal = { type: 'normal', mean: 0, sd: 1 };
const names = (n) => Array.from({ length: n }, (_, i) => `x${i + 1}`);
export const many = (n, law = normal) => Object.fromEntries(names(n).map((name) => [name, law]));
export const total = (n, term = (x) => x) => `(${names(n).map(term).join(' + ')})`;

function simpson(f, from, to, steps = 2000) {
  const h = (to - from) / steps;
  let sum = f(from) + f(to);
  for (let k = 1; k < steps; k++) sum += (k % 2 ? 4 : 2) * f(from + k * h);
  return (sum * h) / 3;
}

const density = (t) => Math.exp((-t * t) / 2) / Math.sqrt(2 * Math.PI);
const tail = (b) => (b < 0 ? 1 - tail(-b) : simpson(density, b, b + 40 / (b + 4), 400));
const normalMean = (f) => simpson((t) => density(t) * f(t), -12, 12, 1200);
const either = (...ps) => -Math.expm1(ps.reduce((sum, p) => sum + Math.log1p(-p), 0));

/** The Poisson probabilities from `from` to `to`, which give the tails of a gamma law of whole shape. */
function poisson(mean, from, to) {
  let sum = 0;
  for (let k = 0, log = -mean; k <= to; k++, log += Math.log(mean / k)) if (k >= from) sum += Math.exp(log);
  return sum;
}
const chiSquareAbove = (freedom, x) => poisson(x / 2, 0, freedom / 2 - 1);
const chiSquareBelow = (freedom, x) => (x > 0 ? poisson(x / 2, freedom / 2, freedom / 2 + 300) : 0);

/** A Gumbel variable of location 0 and scale 1. */
const gumbel = { type: 'gumbel', mean: 0.5772156649015329, sd: Math.PI / Math.sqrt(6) };
/** exp(u), and the Pearson correlation of two whose logarithms have 0.5. */
const lognormal = { type: 'lognormal', mean: Math.exp(0.5), cov: Math.sqrt(Math.E - 1) };
const linked = Math.expm1(0.5) / Math.expm1(1);

export const problem = (name, variables, limitState, pf, more) => ({
  name,
  problem: { variables, limitState, ...more },
  pf,
});

export const hardProblems = [
  problem('even odds', many(3), 'x1*x2*x3', 0.5),
  problem('failure all but certain', many(2), 'abs(x1)*0.2 - 1', 1 - 2 * tail(5)),
  problem('a plane at β = 12', many(5), `12 - ${total(5)}/sqrt(5)`, tail(12)),
  problem('a plane in 300 variables', many(300), `6 - ${total(300)}/sqrt(300)`, tail(6)),
  problem('two opposite planes in 100 variables', many(100), `5.5 - abs${total(100)}/10`, 2 * tail(5.5)),
  problem('any of 100 variables', many(100), `6.5 - max(${names(100)})`, either(...names(100).map(() => tail(6.5)))),
  problem('all of 10 variables', many(10), `1.2 - min(${names(10)})`, tail(1.2) ** 10),
  problem('a kink at the design point', many(2), 'max(4 - x1, 4.5 - x2)', tail(4) * tail(4.5)),
  problem('four corners', many(2), 'max(4 - abs(x1), 4 - abs(x2))', 4 * tail(4) ** 2),
  problem('outside a circle', many(2), '42 - x1^2 - x2^2', Math.exp(-21)),
  problem('outside a sphere in 10 variables', many(10), `62 - ${total(10, (x) => `${x}^2`)}`, chiSquareAbove(10, 62)),
  problem(
    'outside a sphere in 100 variables',
    many(100),
    `200 - ${total(100, (x) => `${x}^2`)}`,
    chiSquareAbove(100, 200),
  ),
  problem('a small ball about the origin', many(4), `${total(4, (x) => `${x}^2`)} - 1e-3`, chiSquareBelow(4, 1e-3)),
  problem(
    'a paraboloid in 101 variables',
    many(101),
    `0.1*${total(100, (x) => `${x}^2`)} - x101 - 2`,
    normalMean((t) => chiSquareBelow(100, 10 * (t + 2))),
  ),
  problem(
    'a tube at an angle to the axes',
    many(40),
    `62 - ${total(20, (x, i) => `(${x} + x${i + 21})^2/2`)} + 15`,
    chiSquareAbove(20, 77),
  ),
  problem('a slope that leads away', many(2), 'min(1 - x1/7, 30*(5.2 - x2))', either(tail(7), tail(5.2))),
  problem(
    'a slope that leads away, in 50 variables',
    many(50),
    `min(1 - x50/6, 100*(5.3 - ${total(49)}/7))`,
    either(tail(6), tail(5.3)),
  ),
  problem('a thin slab', many(2), 'abs(x1 - 4.5) - 0.001', tail(4.499) - tail(4.501)),
  problem(
    'an island before the shore',
    many(2),
    'min(max(abs(x1 - 4.5), abs(x2)) - 0.15, 5.5 + x2)',
    (tail(4.35) - tail(4.65)) * (1 - 2 * tail(0.15)) + tail(5.5),
  ),
  problem(
    'a narrow parabola',
    many(2),
    '5 - x2 + 40*x1^2',
    simpson((t) => density(t) * tail(5 + 40 * t * t), -1, 1, 400),
  ),
  problem(
    'ripples',
    many(2),
    '5.5 - x2 + sin(6*x1)',
    normalMean((t) => tail(5.5 + Math.sin(6 * t))),
  ),
  problem('a 0/1 output', many(6), `0.5 - (${total(6)} > 5.5*sqrt(6))`, tail(5.5)),
  problem('a 0/1 output in 60 variables', many(60), `0.5 - (${total(60)} > 5*sqrt(60))`, tail(5)),
  problem('a 0/1 output with 16 regions', many(8), `1 - (max(${names(8).map((x) => `abs(${x})`)}) > 6)`, 16 * tail(6)),
  problem(
    'a staircase',
    many(3),
    `5.5 - ${[1, 2, 3].map((k) => `2*(x1 + x2 > ${2.5 * k})`).join(' - ')}`,
    tail(7.5 / Math.SQRT2),
  ),
  problem(
    'a sum of 30 exponentials',
    many(30, { type: 'exponential', rate: 1 }),
    `72 - ${total(30)}`,
    poisson(72, 0, 29),
  ),
  problem('the largest of 5 Gumbel loads', many(5, gumbel), `22 - max(${names(5)})`, -Math.expm1(-5 * Math.exp(-22))),
  problem('a corner of 6 uniforms', many(6, { type: 'uniform', min: 0, max: 1 }), `${total(6)} - 0.1`, 1e-6 / 720),
  problem('a product of correlated lognormals', many(2, lognormal), 'exp(10) - x1*x2', tail(10 / Math.sqrt(3)), {
    correlation: [['x1', 'x2', linked]],
  }),
];
