// Where to sample a system: the likeliest point of each cut set, and each limit state's own design point.
import { type DesignPoint, liesOnSurface } from '../design-point.js';
import { differencingFor, standardGradient } from '../gradient.js';
import type { LimitState } from '../limit-state.js';
import { along, distanceBetween, dot, norm, times, type Vector, zeros } from '../vectors.js';
import { cornerMultipliers } from './corner.js';
import { cornerOf, correlationOf, planeBeta } from './linearised.js';

const MOST_ITERATIONS = 20;
const LONGEST_STEP = 2;

/** Where curved limit states all fail: linearise them at the point, move to the corner of those planes, and repeat. */
async function jointDesignPoint(members: readonly LimitState[], start: Vector): Promise<Vector> {
  let u = start;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const planes: { alpha: Vector; beta: number }[] = [];
    for (const member of members) {
      const [g] = await member.tryStandard([u]);
      const gradient = await standardGradient(member, u, g, differencingFor(member));
      const alpha = times(gradient, -1 / norm(gradient));
      const beta = dot(alpha, u) + g / norm(gradient);
      if (Number.isFinite(beta)) planes.push({ alpha, beta });
    }
    const multipliers = cornerMultipliers(
      planes.map(({ beta }) => beta),
      correlationOf(planes.map(({ alpha }) => alpha)),
    );
    if (!multipliers || planes.length === 0) break;
    const corner = planes.reduce((point, { alpha }, i) => along(point, alpha, multipliers[i]), zeros(u.length));
    const distance = distanceBetween(corner, u);
    if (distance < 0.05) return corner;
    // Shorter steps later on, which damps any zigzag.
    u = along(u, along(corner, u, -1), Math.min(iteration < 3 ? 1 : 0.5, LONGEST_STEP / distance));
  }
  return u;
}

/** One for each cut set that can fail. `points` are the limit states' own design points. */
export async function cutSetCentres(limitState: LimitState, points: readonly DesignPoint[]): Promise<Vector[]> {
  const origin = zeros(limitState.space.dimension);
  const centres: Vector[] = [];
  for (const set of limitState.system?.cutSets ?? []) {
    const hardest = set.map((i) => points[i]).reduce((a, b) => (planeBeta(b) > planeBeta(a) ? b : a));
    if (planeBeta(hardest) <= 0) centres.push(origin);
    else if (!liesOnSurface(hardest)) continue;
    else if (set.length === 1) centres.push(hardest.u);
    else {
      const members = set.map((i) => limitState.components[i]);
      centres.push(await jointDesignPoint(members, cornerOf(set, points) ?? hardest.u));
    }
  }
  return centres;
}
