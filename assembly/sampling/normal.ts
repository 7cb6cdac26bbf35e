// The standard normal distribution, to full relative accuracy in the tails.

export const SQRT_TWO_PI: f64 = 2.5066282746310002;

/** (u + 4)·Q(u)·exp(u²/2) in powers of t = (u − 4)/(u + 4): a Chebyshev fit on 0 ≤ u ≤ 40, good to 1e-16. */
export const TAIL_SERIES: f64[] = [
  0.7552851304157515, -0.6078966419718909, 0.3871374007422045, -0.1865218579597869, 0.0603965748913666,
  -0.007540188962745412, -0.003479692374093425, 0.0016308184012054894, 0.00013334435888957092, -0.00023109449502025509,
  -1.908383391891129e-6, 3.514262282776373e-5, 7.164693602343691e-7, -5.914153207769086e-6, -6.273715787514704e-7,
  1.0106593524647588e-6, 2.648837433367094e-7, -1.4340795532318193e-7, -7.503821538179396e-8, 7.351899004014276e-9,
  1.1627945885955583e-8, 2.137304001281681e-9,
];
export const TAIL_TERMS = 22;

/** Q(u)·exp(u²/2) */
export function scaledNormalTail(u: f64): f64 {
  const r = 1 / (u + 4);
  const t = (u - 4) * r;
  let even: f64 = 0;
  let odd: f64 = 0;
  for (let k = TAIL_TERMS - 2; k >= 0; k -= 2) {
    even = even * (t * t) + TAIL_SERIES[k];
    odd = odd * (t * t) + TAIL_SERIES[k + 1];
  }
  return (even + t * odd) * r;
}

export function normalCdf(u: f64): f64 {
  const size = Math.min(Math.abs(u), 40);
  const tail = Math.exp(-0.5 * size * size) * scaledNormalTail(size);
  return u < 0 ? tail : 1 - tail;
}

/** The u ≥ 0 whose upper tail is `tail` ≤ ½. */
function deviateOfTail(tail: f64): f64 {
  if (tail <= 0) return Infinity;
  const logTail = Math.log(tail);
  const w = Math.sqrt(-2 * logTail);
  // Hastings's start (Abramowitz and Stegun 26.2.23) is within 4.5e-4; each Halley step on log Q cubes the error.
  let u: f64 = w - (2.515517 + w * (0.802853 + w * 0.010328)) / (1 + w * (1.432788 + w * (0.189269 + w * 0.001308)));
  for (let step = 0; step < 2; step++) {
    const scaled = scaledNormalTail(u);
    const hazard = 1 / (SQRT_TWO_PI * scaled);
    const newton = (Math.log(scaled) - 0.5 * u * u - logTail) / hazard;
    u += newton / (1 + 0.5 * newton * (hazard - u));
  }
  return u;
}

/** The u with `lower` below it and `upper` above it. Whichever is the smaller is the accurate one. */
export function normalDeviate(lower: f64, upper: f64): f64 {
  if (lower === upper) return 0;
  return lower < upper ? -deviateOfTail(lower) : deviateOfTail(upper);
}
