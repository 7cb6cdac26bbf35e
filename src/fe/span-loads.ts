// Loads along a member: their equivalent nodal forces, and the forces that they leave inside it.

/** Along and across the member: a force per length, or a point force if it has `at`, from 0 to 1. */
export interface SpanLoad {
  along: number;
  across: number;
  at?: number;
}

export type MemberComponent = 'axial' | 'shear' | 'moment';

export function axisOf(
  [from, to]: readonly number[],
  coordinates: Float64Array,
): { length: number; cos: number; sin: number } {
  const [x, y] = [coordinates[2 * to] - coordinates[2 * from], coordinates[2 * to + 1] - coordinates[2 * from + 1]];
  const length = Math.sqrt(x * x + y * y);
  return { length, cos: x / length, sin: y / length };
}

/** Along, across and the moment, at the first node and then the second, by Hermite's shape functions. */
export function equivalentForces({ along, across, at }: SpanLoad, length: number): number[] {
  if (at === undefined) {
    const [axial, shear, moment] = [(along * length) / 2, (across * length) / 2, (across * length ** 2) / 12];
    return [axial, shear, moment, axial, shear, -moment];
  }
  const rest = 1 - at;
  const moment = across * length * at * rest;
  return [
    along * rest,
    across * rest ** 2 * (1 + 2 * at),
    moment * rest,
    along * at,
    across * at ** 2 * (1 + 2 * rest),
    -moment * at,
  ];
}

/** Gauss's four points and weights, from 0 to 1. They integrate the product of two cubics exactly. */
const GAUSS = [-1, 1].flatMap((side) =>
  [-1, 1].map((ring) => [
    (1 + side * Math.sqrt((3 + 2 * ring * Math.sqrt(1.2)) / 7)) / 2,
    (18 - ring * Math.sqrt(30)) / 72,
  ]),
);

/**
 * D'Alembert's loads on a member with this mass per length, whose ends accelerate along it, across it and in rotation.
 * They are their mean, and point forces for the rest, which leaves the forces at the ends exact.
 */
export function inertialLoads(mass: number, length: number, [start, end]: readonly number[][]): SpanLoad[] {
  const points = GAUSS.map(([at, weight]) => {
    const rest = 1 - at;
    const bow = length * at * rest * (rest * start[2] - at * end[2]);
    const across = rest ** 2 * (1 + 2 * at) * start[1] + at ** 2 * (1 + 2 * rest) * end[1] + bow;
    return { at, weight, along: -mass * (rest * start[0] + at * end[0]), across: -mass * across };
  });
  const meanOf = (key: 'along' | 'across'): number => points.reduce((sum, point) => sum + point.weight * point[key], 0);
  const mean = { along: meanOf('along'), across: meanOf('across') };
  return [
    mean,
    ...points.map(({ at, weight, along, across }) => ({
      at,
      along: weight * length * (along - mean.along),
      across: weight * length * (across - mean.across),
    })),
  ];
}

/** The forces along one member. Tension is positive, as is a moment that sags towards the right of its direction. */
export class MemberDiagram {
  private readonly length: number;
  private readonly loads: readonly SpanLoad[];
  private readonly start: number[];

  /** `elastic` is what the first node applies to deform the member: along it, across it, and the moment. */
  constructor(length: number, elastic: readonly number[], loads: readonly SpanLoad[]) {
    this.length = length;
    this.loads = loads;
    this.start = elastic.map((force, k) => loads.reduce((sum, load) => sum - equivalentForces(load, length)[k], force));
  }

  /** At a point force, `past` chooses the side. */
  at(position: number, past = position < 1): Record<MemberComponent, number> {
    const x = position * this.length;
    let [axial, shear, moment] = [-this.start[0], this.start[1], this.start[1] * x - this.start[2]];
    for (const { along, across, at } of this.loads) {
      if (at !== undefined && (at > position || (at === position && !past))) continue;
      const amount = at === undefined ? x : 1;
      axial -= along * amount;
      shear += across * amount;
      moment += across * amount * (at === undefined ? x / 2 : x - at * this.length);
    }
    return { axial, shear, moment };
  }

  /** The values at every place where this component can be largest or least. */
  extremes(component: MemberComponent): number[] {
    const breaks = [...new Set([0, 1, ...this.loads.map(({ at }) => at ?? 0)])].sort((a, b) => a - b);
    return breaks.slice(1).flatMap((to, k) => {
      const from = breaks[k];
      const [first, last] = [this.at(from, true), this.at(to, false)];
      const ends = [first[component], last[component]];
      if (component !== 'moment' || first.shear * last.shear >= 0) return ends;
      return [...ends, this.at(from + ((to - from) * first.shear) / (first.shear - last.shear)).moment];
    });
  }
}
