// A section's moment–curvature curve under a constant axial load, and the two lines that stand for it.
import { AnalysisError } from '../base/errors.js';
import { formatNumber } from '../base/format.js';
import { findRoot } from '../base/roots.js';
import { PEAK_STRAIN } from './kent-park.js';
import type { Rectangle } from './rectangle.js';

/** In 1/m and kN m. */
export interface SectionPoint {
  curvature: number;
  moment: number;
}

export interface SectionCurve {
  curvatures: number[];
  moments: number[];
  /** Where the bars yield in tension, or the concrete reaches its peak stress. */
  firstYield: SectionPoint & { cause: 'steel' | 'concrete' };
  ultimate: SectionPoint & { cause: 'steel' | 'concrete' | 'strength-loss' };
  /** The corner and the end of two lines with the curve's area, the first of them through `firstYield`. */
  bilinear: { yield: SectionPoint; ultimate: SectionPoint };
}

/** The first step of curvature times the depth, and how each step grows with the curvature. */
const FIRST_STEP = 2e-5;
const GROWTH = 0.02;
const STRAIN_STEP = 2e-5;
const LEAST_SHARE_OF_PEAK = 0.8;

interface State extends SectionPoint {
  faceStrain: number;
}

/** The balance nearest to a known strain. Softening concrete can have several, or none. */
function balance(section: Rectangle, axialLoad: number, curvature: number, near: number): State | undefined {
  const excess = (faceStrain: number): number => section.forces(faceStrain, curvature).axial - axialLoad;
  const way = excess(near) < 0 ? 1 : -1;
  const least = -section.steel.ultimateStrain;
  const most = 2 * section.crushing.strain + curvature * section.crushing.depth;
  for (let from = near, step = STRAIN_STEP; from > least && from < most; from += way * step, step *= 1.1) {
    const faceStrain = findRoot(excess, from, from + way * step, 1e-16);
    if (faceStrain !== null) return { curvature, faceStrain, moment: section.forces(faceStrain, curvature).moment };
  }
  return undefined;
}

/** `label` names the section in errors. Moments are positive the way that the section is bent. */
export function traceSection(section: Rectangle, axialLoad: number, label: string): SectionCurve {
  const { steel, crushing } = section;
  const stretch = (state: State): number => state.curvature * section.deepestBar - state.faceStrain;
  const yielding = (state: State) => ({
    steel: (stretch(state) * steel.E) / steel.fy,
    concrete: state.faceStrain / PEAK_STRAIN,
  });
  let peak = 0;
  const spending = (state: State) => ({
    steel: stretch(state) / steel.ultimateStrain,
    concrete: (state.faceStrain - state.curvature * crushing.depth) / crushing.strain,
    'strength-loss': firstYield ? (1 - state.moment / peak) / (1 - LEAST_SHARE_OF_PEAK) : 0,
  });
  const refuse = (): never => {
    const load = `${formatNumber(Math.abs(axialLoad))} kN of ${axialLoad < 0 ? 'tension' : 'compression'}`;
    throw new AnalysisError(`${label} has no strength left in bending under ${load}`);
  };

  /** The last state before a limit, whose shares reach 1 somewhere between `before` and `beyond`. */
  function approach<Cause extends string>(
    before: State,
    beyond: number,
    shares: (state: State) => Record<Cause, number>,
  ) {
    let [state, high] = [before, beyond];
    for (let halving = 0; halving < 40; halving++) {
      const middle = (state.curvature + high) / 2;
      const trial = balance(section, axialLoad, middle, state.faceStrain);
      if (trial && isWithin(shares(trial))) state = trial;
      else high = middle;
    }
    const [[cause, share]] = Object.entries<number>(shares(state)).sort((a, b) => b[1] - a[1]);
    return { state, cause: cause as Cause, reached: share > 0.999 };
  }

  let firstYield: SectionCurve['firstYield'] | undefined;
  const states = [balance(section, axialLoad, 1e-12, 0) ?? refuse()];
  if (!isWithin(yielding(states[0]))) refuse();
  for (;;) {
    const last = states[states.length - 1];
    const curvature = last.curvature * (1 + GROWTH) + FIRST_STEP / section.depth;
    const next = balance(section, axialLoad, curvature, last.faceStrain);
    if (!firstYield && !(next && isWithin(yielding(next)))) {
      const { state, cause } = approach(last, curvature, yielding);
      firstYield = state.moment > 0 ? { ...pointOf(state), cause } : refuse();
      states.push(state);
    } else if (firstYield && !(next && isWithin(spending(next)))) {
      const { state, cause, reached } = approach(last, curvature, spending);
      const ultimate = { ...pointOf(state), cause: reached ? cause : 'strength-loss' } as const;
      return describe([{ ...states[0], curvature: 0 }, ...states.slice(1), state], firstYield, ultimate);
    } else if (next) {
      states.push(next);
    }
    peak = Math.max(peak, states[states.length - 1].moment);
  }
}

const isWithin = (shares: Record<string, number>): boolean => Object.values(shares).every((share) => share < 1);
const pointOf = ({ curvature, moment }: SectionPoint): SectionPoint => ({ curvature, moment });

function describe(
  points: SectionPoint[],
  firstYield: SectionCurve['firstYield'],
  ultimate: SectionCurve['ultimate'],
): SectionCurve {
  return {
    curvatures: points.map(({ curvature }) => curvature),
    moments: points.map(({ moment }) => moment),
    firstYield,
    ultimate,
    bilinear: fitTwoLines(points, firstYield, ultimate),
  };
}

/** The areas are made equal past first yield. Where the second line would fall, it is level instead. */
function fitTwoLines(points: SectionPoint[], first: SectionPoint, last: SectionPoint): SectionCurve['bilinear'] {
  const stiffness = first.moment / first.curvature;
  let area = (first.moment * first.curvature) / 2;
  for (let k = 1; k < points.length; k++) {
    const [from, to] = [points[k - 1], points[k]];
    if (from.curvature >= first.curvature) area += ((from.moment + to.moment) * (to.curvature - from.curvature)) / 2;
  }
  const end = last.curvature;
  const corner = (2 * area - last.moment * end) / (stiffness * end - last.moment);
  if (corner > 0 && corner < end && stiffness * corner <= last.moment) {
    return { yield: { curvature: corner, moment: stiffness * corner }, ultimate: pointOf(last) };
  }
  const level = end - Math.sqrt(Math.max(0, end ** 2 - (2 * area) / stiffness));
  return {
    yield: { curvature: level, moment: stiffness * level },
    ultimate: { curvature: end, moment: stiffness * level },
  };
}
