// Stage 2 of the improved response surface: from a rough design point to a point with g = 0, in n + 9 calls.
import type { LimitState } from '../limit-state.js';
import { along, moved, type Vector, zeros } from '../vectors.js';
import { stepFrom } from './designs.js';

export interface Sampled {
  x: Vector;
  g: number;
}

interface OnLine extends Sampled {
  /** 0 at the rough point, 1 at the corner. */
  t: number;
}

const REACH = 3;
const LINE_CALLS = 8;
const BISECTIONS = 5;

/** The roots of the parabola through three points, the one nearer the first point first. */
function parabolaRoots([p, q, r]: OnLine[]): number[] {
  const slope = (q.g - p.g) / (q.t - p.t);
  const a = ((r.g - p.g) / (r.t - p.t) - slope) / (r.t - q.t);
  const b = slope - a * (q.t - p.t);
  const w = -(b + (b < 0 ? -1 : 1) * Math.sqrt(b * b - 4 * a * p.g)) / 2;
  return [p.t + p.g / w, p.t + w / a].filter(Number.isFinite);
}

/** `crossed` is false if g kept its sign all along the line. */
export async function findPointOnSurface(
  limitState: LimitState,
  rough: Vector,
): Promise<Sampled & { crossed: boolean }> {
  const { space } = limitState;
  const probes = rough.map((_, i) => stepFrom(space, rough, moved(zeros(rough.length), i, REACH)));
  const [atRough, ...atProbes] = await limitState.at([rough, ...probes]);
  // Towards the corner at which every variable moves g towards the other sign; one with no effect stays put.
  const steps = atProbes.map((g) => REACH * Math.sign(atRough - g) * (atRough > 0 ? 1 : -1));
  const direction = along(stepFrom(space, rough, steps), rough, -1).map((change, i) => change / space.spread[i]);
  const line: OnLine[] = [{ t: 0, x: rough, g: atRough }];
  const visit = async (t: number): Promise<OnLine> => {
    const x = stepFrom(
      space,
      rough,
      direction.map((step) => step * t),
    );
    line.push({ t, x, g: (await limitState.at([x]))[0] });
    return line[line.length - 1];
  };
  const hasCalls = (): boolean => line.length <= LINE_CALLS;
  const crosses = ({ g }: OnLine): boolean => g * Math.sign(atRough) <= 0;
  const nearest = (): OnLine[] => line.toSorted((a, b) => Math.abs(a.g) - Math.abs(b.g));

  let near = line[0];
  let far = await visit(1);
  // A corner that keeps the sign: go further while g is still heading for zero, else look nearer.
  while (!crosses(far) && line.length < 5) {
    const onward = Math.abs(far.g) < Math.abs(near.g);
    if (onward) near = far;
    far = await visit(onward ? 2 * far.t : (near.t + far.t) / 2);
  }
  const crossed = crosses(far);
  for (let count = 0; crossed && count < BISECTIONS && line.length < LINE_CALLS; count++) {
    const middle = await visit((near.t + far.t) / 2);
    if (crosses(middle)) far = middle;
    else near = middle;
  }
  const [low, high] = crossed ? [near.t, far.t] : [0, 4];
  for (const root of parabolaRoots(nearest())) if (root > low && root < high && hasCalls()) await visit(root);
  return { ...nearest()[0], crossed: line.some(crosses) };
}
