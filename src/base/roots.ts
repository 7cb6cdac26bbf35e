/** A root of `f` between two points, by regula falsi with the Illinois rule and bisection; null if `f` keeps its sign. */
export function findRoot(f: (x: number) => number, from: number, to: number, tolerance = 1e-14): number | null {
  let [a, b, fa, fb] = [from, to, f(from), f(to)];
  if (fa === 0) return a;
  if (fb !== 0 && !(Math.sign(fa) === -Math.sign(fb))) return null;
  for (let step = 0; step < 400 && fb !== 0 && Math.abs(b - a) > tolerance * (1 + Math.abs(b)); step++) {
    const secant = b - (fb * (b - a)) / (fb - fa);
    // Every fourth step halves the bracket, whatever the shape of f.
    const x = step % 4 !== 3 && (secant - a) * (secant - b) < 0 ? secant : (a + b) / 2;
    const fx = f(x);
    if (Math.sign(fx) === Math.sign(fb)) fa /= 2;
    else [a, fa] = [b, fb];
    [b, fb] = [x, fx];
  }
  return b;
}
