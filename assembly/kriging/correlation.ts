// Two correlations of the squared distance r². Each is a classic one averaged over a gamma distribution of scales,
// which keeps it positive definite and leaves no exponential to compute. The slopes are with respect to r².

/** @inline */
function fourthPower(x: f64): f64 {
  const square = x * x;
  return square * square;
}

/** @inline The rational quadratic, a mixture of Gaussians. */
export function smoothCorrelation(square: f64): f64 {
  return fourthPower(1 / (1 + square * 0.125));
}

/** @inline */
export function smoothSlope(square: f64): f64 {
  const decay = 1 / (1 + square * 0.125);
  return -0.5 * fourthPower(decay) * decay;
}

/** @inline A mixture of Matérn 3/2, (1 + r)·exp(−r), for a g with kinks. */
export function roughCorrelation(square: f64): f64 {
  const distance = Math.sqrt(square);
  const decay = 1 / (1 + distance * 0.25);
  return fourthPower(decay) * (1 + distance * decay);
}

/** @inline */
export function roughSlope(square: f64): f64 {
  const decay = 1 / (1 + Math.sqrt(square) * 0.25);
  return -0.625 * fourthPower(decay) * decay * decay;
}
