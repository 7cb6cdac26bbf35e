// Tails and quantiles of the gamma and beta distributions, kept in logarithms so that far tails keep their accuracy.
import { normalDeviate, SQRT_TWO_PI } from './normal.js';

const MOST_TERMS = 5000000;
const TINY: f64 = 1e-300;

/** ln Γ(a) less Stirling's formula (a − ½) ln a − a + ½ ln 2π. */
function stirlingError(a: f64): f64 {
  let shifted: f64 = a;
  let steps: f64 = 0;
  for (; shifted < 15; shifted += 1) steps += (shifted + 0.5) * Math.log1p(1 / shifted) - 1;
  const s = 1 / (shifted * shifted);
  return (
    steps + (1 - s * (1 / 30.0 - s * (1 / 105.0 - s * (1 / 140.0 - s * (1 / 99.0 - s * 0.02301))))) / (12 * shifted)
  );
}

export function logGamma(a: f64): f64 {
  return (a - 0.5) * Math.log(a) - a + Math.log(SQRT_TWO_PI) + stirlingError(a);
}

/** a ln(a/x) + x − a without cancellation (Loader 2000). */
function deviance(a: f64, x: f64): f64 {
  const ratio = (a - x) / (a + x);
  if (Math.abs(ratio) > 0.2) return a * (x < TINY ? Math.log(a) - Math.log(x) : Math.log(a / x)) + x - a;
  let series: f64 = 0;
  for (let power: f64 = 25; power > 1; power -= 2) series = (series + 1 / power) * ratio * ratio;
  return (a - x) * ratio + 2 * a * ratio * series;
}

/** ln(xᵃ e⁻ˣ / Γ(a)): the density of ln X. */
export function logGammaKernel(a: f64, x: f64): f64 {
  return Math.log(Math.sqrt(a) / SQRT_TWO_PI) - stirlingError(a) - deviance(a, x);
}

/** ln(xᵃ yᵇ / B(a, b)) with y = 1 − x: the density of logit X. */
export function logBetaKernel(a: f64, b: f64, x: f64, y: f64): f64 {
  const n = a + b;
  const stirling = stirlingError(n) - stirlingError(a) - stirlingError(b);
  return Math.log(Math.sqrt((a * b) / n) / SQRT_TWO_PI) + stirling - deviance(a, n * x) - deviance(b, n * y);
}

function logComplement(logTail: f64): f64 {
  return logTail > -0.7 ? Math.log(-Math.expm1(logTail)) : Math.log1p(-Math.exp(logTail));
}

function awayFromZero(value: f64): f64 {
  return Math.abs(value) < TINY ? TINY : value;
}

/** ln P(a, x), or ln Q(a, x) if `upper`: the series below the mean, Legendre's continued fraction above it. */
export function logGammaTail(a: f64, x: f64, upper: bool): f64 {
  if (x <= 0) return upper ? 0 : -Infinity;
  if (x === Infinity) return upper ? -Infinity : 0;
  if (x < a + 1) {
    let term: f64 = 1 / a;
    let sum: f64 = term;
    for (let k: f64 = 1; term > 1e-17 * sum && k < MOST_TERMS; k += 1) {
      term *= x / (a + k);
      sum += term;
    }
    const below = logGammaKernel(a, x) + Math.log(sum);
    return upper ? logComplement(below) : below;
  }
  let b: f64 = x + 1 - a;
  let c: f64 = 1 / TINY;
  let d: f64 = 1 / b;
  let fraction: f64 = d;
  for (let k: f64 = 1; k < MOST_TERMS; k += 1) {
    b += 2;
    d = 1 / awayFromZero(b + k * (a - k) * d);
    c = awayFromZero(b + (k * (a - k)) / c);
    fraction *= c * d;
    if (!(Math.abs(c * d - 1) > 4e-16)) break;
  }
  const above = logGammaKernel(a, x) + Math.log(fraction);
  return upper ? above : logComplement(above);
}

/** ln Iₓ(a, b) with y = 1 − x, by the continued fraction of Abramowitz and Stegun 26.5.8. */
export function logBetaTail(a: f64, b: f64, x: f64, y: f64): f64 {
  if (x <= 0) return -Infinity;
  if (y <= 0) return 0;
  if (x * (b + 1) > y * (a + 1)) return logComplement(logBetaTail(b, a, y, x));
  let c: f64 = 1;
  let d: f64 = 1 / awayFromZero(1 - ((a + b) * x) / (a + 1));
  let fraction: f64 = d;
  for (let m: f64 = 1; m < MOST_TERMS; m += 1) {
    const even = (m * (b - m) * x) / ((a + 2 * m - 1) * (a + 2 * m));
    d = 1 / awayFromZero(1 + even * d);
    c = awayFromZero(1 + even / c);
    fraction *= c * d;
    const odd = (-(a + m) * (a + b + m) * x) / ((a + 2 * m) * (a + 2 * m + 1));
    d = 1 / awayFromZero(1 + odd * d);
    c = awayFromZero(1 + odd / c);
    fraction *= c * d;
    if (!(Math.abs(c * d - 1) > 4e-16)) break;
  }
  return logBetaKernel(a, b, x, y) + Math.log(fraction / a);
}

// Both tails are log-concave in ln x (gamma) and logit x (beta), so Newton's method there converges from any start.
const MOST_STEPS = 200;

export function gammaQuantile(a: f64, lower: f64, upper: f64): f64 {
  if (lower <= 0) return 0;
  if (upper <= 0) return Infinity;
  const fromAbove = upper < lower;
  const target = Math.log(fromAbove ? upper : lower);
  const wilsonHilferty = 1 - 1 / (9 * a) + normalDeviate(lower, upper) / (3 * Math.sqrt(a));
  const nearZero = Math.exp((Math.log(lower) + logGamma(a + 1)) / a);
  if (nearZero < TINY) return nearZero;
  let x: f64 = Math.max(nearZero, a * wilsonHilferty * wilsonHilferty * wilsonHilferty);
  for (let count = 0; count < MOST_STEPS; count++) {
    const logTail = logGammaTail(a, x, fromAbove);
    const step = (logTail - target) * Math.exp(logTail - logGammaKernel(a, x));
    x *= Math.exp(fromAbove ? Math.min(step, 2) : -step);
    if (!(Math.abs(step) * Math.sqrt(a + 1) > 1e-9)) break;
  }
  return x;
}

/** The logit of the x with Iₓ(a, b) = `lower`. */
function betaLogit(a: f64, b: f64, lower: f64, upper: f64): f64 {
  const spread = Math.sqrt(1 / a + 1 / b);
  const target = Math.log(lower);
  let logit: f64 = Math.max(-700, Math.log(a / b) + spread * normalDeviate(lower, upper));
  for (let count = 0; count < MOST_STEPS; count++) {
    const x = 1 / (1 + Math.exp(-logit));
    const y = 1 / (1 + Math.exp(logit));
    const logTail = logBetaTail(a, b, x, y);
    const step = (logTail - target) * Math.exp(logTail - logBetaKernel(a, b, x, y));
    if (Math.abs(logit) === 700 && Math.abs(logit - step) > 700 && logit * step < 0) return logit * Infinity;
    logit = Math.min(700, Math.max(-700, logit - step));
    if (!(Math.abs(step) > 1e-9 * spread)) break;
  }
  return logit;
}

export function betaQuantile(a: f64, b: f64, lower: f64, upper: f64): f64 {
  if (lower <= 0) return 0;
  if (upper <= 0) return 1;
  return 1 / (1 + Math.exp(lower < upper ? -betaLogit(a, b, lower, upper) : betaLogit(b, a, upper, lower)));
}
