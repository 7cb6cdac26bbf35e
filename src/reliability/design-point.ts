// The point of g = 0 nearest the origin of standard space: Hasofer–Lind and Rackwitz–Fiessler steps with the merit
// function of Zhang and Der Kiureghian (1997). A BFGS estimate of the curvature, which starts as plain HL-RF, keeps
// the steps from zigzagging on a curved surface. Every test is a distance in u, so the scale of g does not matter.
import { createRandom } from '../probability/random.js';
import { type Differencing, differencingFor, standardGradient } from './gradient.js';
import type { LimitState } from './limit-state.js';
import { along, dot, moved, norm, times, unit, type Vector, zeros } from './vectors.js';

export interface SearchOptions {
  /** Where to start, in standard space; the origin by default. */
  start?: Vector;
  maxIterations?: number;
  /** How far, in standard deviations, the point may lie from the ray along its gradient. */
  tolerance?: number;
  /** Of finite differences. */
  step?: number;
}

export interface DesignPoint {
  u: Vector;
  g: number;
  gradient: Vector;
  /** The unit normal that points into failure. */
  alpha: Vector;
  /** The distance of the tangent plane from the origin; negative when the origin fails. */
  beta: number;
  iterations: number;
  /** 1 + βκ along the search's last step that followed the surface, if one did. */
  bend?: number;
  /** Why the search stopped short; absent when it converged. */
  trouble?: string;
}

interface Iterate {
  u: Vector;
  g: number;
  gradient: Vector;
}

const LONGEST_STEP = 6;
/** Tails underflow beyond this, except the normal's own. */
const FARTHEST_TAIL = 38;
/** Beyond this, the weights of samples underflow. */
export const FARTHEST_BETA = 36;
const hasSlope = ({ gradient }: Iterate): boolean => norm(gradient) > 0 && Number.isFinite(norm(gradient));

/** A search that stalls on the surface, as at a kink, still marks where failure begins. */
export const liesOnSurface = ({ trouble, g, gradient }: DesignPoint): boolean =>
  !trouble || Math.abs(g) < 0.1 * norm(gradient);

/** 1 + βκ, from how the normal turns in a step `s` that mostly follows the surface. */
function bendAlong(s: Vector, from: Iterate, to: Iterate): number | undefined {
  const normal = unit(to.gradient);
  const sideways = along(s, normal, -dot(s, normal));
  // A shorter step shows the noise of the gradients, and a longer one a different part of the surface.
  if (!(norm(sideways) > Math.max(0.02, 0.6 * norm(s)) && norm(s) < 1.5)) return undefined;
  return 1 + (dot(normal, to.u) * dot(unit(from.gradient), sideways)) / dot(sideways, sideways);
}

/** The inverse Hessian of the Lagrangian, as the identity with a list of BFGS updates (Nocedal 1980). */
class Curvature {
  private pairs: { s: Vector; y: Vector }[] = [];

  /** Returns false if there was nothing to forget. */
  forget(): boolean {
    return this.pairs.splice(0).length > 0;
  }

  learn(s: Vector, y: Vector): void {
    // A pair with little or negative curvature would send the next step far off.
    if (dot(s, y) > 0.05 * dot(s, s)) this.pairs = [...this.pairs.slice(-11), { s, y }];
    else this.forget();
  }

  solve(vector: Vector): Vector {
    let result = vector;
    const shares = this.pairs.map(() => 0);
    for (const [k, { s, y }] of [...this.pairs.entries()].reverse()) {
      shares[k] = dot(s, result) / dot(s, y);
      result = along(result, y, -shares[k]);
    }
    for (const [k, { s, y }] of this.pairs.entries()) result = along(result, s, shares[k] - dot(y, result) / dot(s, y));
    return result;
  }
}

class Search {
  iterations = 0;
  bend?: number;
  private readonly limitState: LimitState;
  private readonly tolerance: number;
  private readonly maxIterations: number;
  private differencing: Differencing;

  constructor(limitState: LimitState, options: SearchOptions) {
    this.limitState = limitState;
    this.differencing = differencingFor(limitState, options.step);
    this.tolerance = options.tolerance ?? (limitState.isClosedForm ? 1e-6 : this.differencing.central ? 1e-4 : 1e-3);
    this.maxIterations = options.maxIterations ?? (limitState.secondsPerCall < 1e-4 ? 500 : 50);
  }

  async iterateAt(u: Vector, g: number): Promise<Iterate> {
    return { u, g, gradient: await standardGradient(this.limitState, u, g, this.differencing) };
  }

  /** Where g is flat, looks round at growing distances for the point at which it has moved most towards zero. */
  private async leaveFlat(from: Iterate): Promise<Iterate | null> {
    const random = createRandom(0);
    const origin = zeros(from.u.length);
    const oblique = [0, 1, 2, 3].map(() => unit(origin.map(() => random.normal())));
    const directions = [...oblique, ...origin.slice(0, 20).map((_, i) => moved(origin, i, 1))];
    for (const distance of [1, 2, 4, 8]) {
      const points = directions.flatMap((direction) =>
        [distance, -distance].map((step) => along(from.u, direction, step)),
      );
      const values = await this.limitState.tryStandard(points);
      const gains = values.map((g) => (Number.isNaN(g) ? -Infinity : (from.g - g) * (Math.sign(from.g) || 1)));
      const best = gains.indexOf(Math.max(...gains));
      if (!(gains[best] > 1e-9 * Math.abs(from.g))) continue;
      const next = await this.iterateAt(points[best], values[best]);
      if (hasSlope(next)) return next;
    }
    return null;
  }

  /** Backtracks along `step` until the merit ½|u|² + penalty·|g|/|∇g| falls enough. */
  private async lineSearch({ u, g, gradient }: Iterate, step: Vector, multiplier: number): Promise<Iterate | null> {
    const slope = norm(gradient);
    const penalty = 2 * Math.max(Math.abs(multiplier), norm(u), 0.5);
    const merit = (point: Vector, value: number): number => dot(point, point) / 2 + (penalty * Math.abs(value)) / slope;
    const descent = dot(u, step) - (penalty * Math.abs(g)) / slope;
    let share = Math.min(1, Math.max(LONGEST_STEP, norm(u)) / norm(step));
    for (let attempt = 0; attempt < (this.limitState.isClosedForm ? 40 : 12); attempt++, share /= 2) {
      const enough = merit(u, g) + 1e-4 * share * descent;
      const trial = along(u, step, share);
      const [value] = await this.limitState.tryStandard([trial]);
      if (merit(trial, value) < enough) return this.iterateAt(trial, value);
      // A good step along a curved surface leaves it a little (the Maratos effect): try again from back on it.
      if (Math.abs(value) / slope < share * norm(step) && Math.abs(g) < Math.abs(value)) {
        const corrected = along(trial, unit(gradient), -value / slope);
        const [second] = await this.limitState.tryStandard([corrected]);
        if (merit(corrected, second) < enough) return this.iterateAt(corrected, second);
      }
    }
    return null;
  }

  async from(start: Iterate): Promise<Iterate & { trouble?: string }> {
    const curvature = new Curvature();
    let current = start;
    for (let flats = 0; ; this.iterations++) {
      // A slope so slight that the surface seems thousands of steps away says as little as none.
      const slight =
        this.iterations === 0 && !this.limitState.isClosedForm && Math.abs(current.g) > 1e3 * norm(current.gradient);
      if (!hasSlope(current) || slight) {
        const next = flats++ < 2 ? await this.leaveFlat(current) : null;
        if (!next && !hasSlope(current))
          return { ...current, trouble: 'the limit state is flat, or has no gradient, where the search ended' };
        current = next ?? current;
      }
      const { u, g, gradient } = current;
      const normal = unit(gradient);
      const offSurface = g / norm(gradient);
      const offRay = norm(along(u, normal, -dot(normal, u)));
      const tolerance = this.tolerance * Math.max(1, norm(u));
      if (Math.abs(offSurface) < tolerance / 10 && offRay < tolerance) return current;
      if (this.iterations >= this.maxIterations)
        return { ...current, trouble: `the search did not settle in ${this.maxIterations} iterations` };

      const [curvedU, curvedNormal] = [curvature.solve(u), curvature.solve(normal)];
      const multiplier = (offSurface - dot(normal, curvedU)) / dot(normal, curvedNormal);
      const next = await this.lineSearch(current, along(times(curvedU, -1), curvedNormal, -multiplier), multiplier);
      if (next) {
        const s = along(next.u, u, -1);
        curvature.learn(s, along(s, along(next.gradient, gradient, -1), multiplier / norm(gradient)));
        this.bend = bendAlong(s, current, next) ?? this.bend;
        current = next;
      } else if (Math.abs(offSurface) < Math.max(tolerance, 10 * this.limitState.noise) && offRay ** 2 < tolerance) {
        // The merit no longer resolves a step, and β is off by only offRay²/2β.
        return current;
      } else if (!curvature.forget()) {
        if (!this.widenDifferences()) return { ...current, trouble: stuckReason(current) };
        current = await this.iterateAt(u, g);
      }
    }
  }

  /** The likeliest cause of a bad direction is noise in g. Returns false if there is nothing left to try. */
  private widenDifferences(): boolean {
    if (this.limitState.isClosedForm || (this.differencing.central && this.differencing.step >= 0.02)) return false;
    this.differencing = { central: true, step: Math.max(0.02, this.differencing.step) };
    return true;
  }

  /** A point between the origin and `beyond` at which g has just changed sign. */
  async crossingBefore(beyond: Vector, atOrigin: number): Promise<Iterate | null> {
    const points = Array.from({ length: 16 }, (_, k) => times(beyond, (k + 1) / 16.5));
    const values = await this.limitState.tryStandard(points);
    const first = values.findIndex((value) => value * Math.sign(atOrigin) < 0);
    return first < 0 ? null : this.iterateAt(points[first], values[first]);
  }
}

function stuckReason({ u, g, gradient }: Iterate): string {
  return Math.abs(g) / norm(gradient) > 0.1 || norm(u) > FARTHEST_TAIL
    ? 'the search found no point with g = 0: the limit state may never change sign'
    : 'no step improves on the last point: the limit state may have a kink or noise there';
}

function describe(end: Iterate & { trouble?: string }, { iterations, bend }: Search): DesignPoint {
  const alpha = hasSlope(end) ? times(unit(end.gradient), -1) : zeros(end.u.length);
  const beta = end.trouble
    ? norm(end.u) * (dot(alpha, end.u) < 0 ? -1 : 1)
    : dot(alpha, end.u) + end.g / norm(end.gradient);
  return { ...end, alpha, beta, iterations, bend };
}

export async function findDesignPoint(limitState: LimitState, options: SearchOptions = {}): Promise<DesignPoint> {
  const search = new Search(limitState, options);
  const start = options.start ?? zeros(limitState.space.dimension);
  const [atStart] = await limitState.atStandard([start]);
  const found = describe(await search.from(await search.iterateAt(start, atStart)), search);
  if (options.start) return found;
  if (found.trouble) return { ...found, beta: Math.abs(found.beta) * (atStart > 0 ? 1 : -1) };
  const isFarSide = ({ beta }: DesignPoint): boolean => beta * Math.sign(atStart) < -1e-6;
  if (!isFarSide(found)) return found;
  // The search stepped over a region of failure and stopped on its far side.
  const crossing = await search.crossingBefore(found.u, atStart);
  const nearer = crossing && describe(await search.from(crossing), search);
  if (nearer && !isFarSide(nearer)) return nearer;
  return { ...found, beta: -found.beta, trouble: 'the point found lies on the far side of a region of failure' };
}
