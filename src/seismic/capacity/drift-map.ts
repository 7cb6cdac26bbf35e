// The largest storey drift at a roof displacement, read from the pushover table.

/** Beyond the table, drift goes on at the slope of this last share of it. */
const TAIL = 0.1;

/** The straight line through `(xs, ys)` around `x`; `xs` never falls. */
export function interpolate(xs: readonly number[], ys: readonly number[], x: number): number {
  let [low, high] = [0, xs.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (xs[middle] < x) low = middle;
    else high = middle;
  }
  return xs[high] === xs[low] ? ys[high] : ys[low] + ((ys[high] - ys[low]) * (x - xs[low])) / (xs[high] - xs[low]);
}

/** Rows whose rounded displacements are equal count as one, at their mean drift. Drift never falls. */
export function driftMap(roof: number[], drift: number[]): (roofDisplacement: number) => number {
  const [xs, ys] = [[0], [0]];
  for (let first = 0, end = 1; first < roof.length; first = end++) {
    while (roof[end] === roof[first]) end++;
    if (roof[first] <= 0) continue;
    const mean = drift.slice(first, end).reduce((sum, value) => sum + value) / (end - first);
    xs.push(roof[first]);
    ys.push(Math.max(mean, ys[ys.length - 1]));
  }
  const [lastRoof, lastDrift] = [xs[xs.length - 1], ys[ys.length - 1]];
  const slope = (lastDrift - interpolate(xs, ys, (1 - TAIL) * lastRoof)) / (TAIL * lastRoof);
  return (x) => (x <= lastRoof ? interpolate(xs, ys, x) : lastDrift + slope * (x - lastRoof));
}
