// What the frame needs of a section: its stiffnesses, and its hinge under an axial load.
import { InputError, placeOf } from '../base/errors.js';
import { traceSection } from './moment-curvature.js';
import { checkRectangle, KPA_PER_MPA, Rectangle } from './rectangle.js';
import type { SectionSpec } from './section-schema.js';

/** A hinge turned one way: rigid up to the yield moment, then a straight line to its ultimate moment. */
export interface HingeBranch {
  yieldMoment: number;
  ultimateMoment: number;
  /** Plastic, in radians; null for no limit. */
  rotationCapacity: number | null;
}

/** A positive moment compresses a beam's top face, or a column's left face. */
export interface HingeLaw {
  positive: HingeBranch;
  negative: HingeBranch;
}

export interface Section {
  name: string;
  EI: number;
  /** Undefined if it does not shorten. */
  EA?: number;
  hinge(axialLoad: number, member: string): HingeLaw;
}

export function prepareSection(name: string, spec: SectionSpec, study: Parameters<typeof checkRectangle>[1]): Section {
  const place = placeOf('sections', name);
  if (spec.type === 'hinged') {
    const law = { positive: givenBranch(spec, 0, place), negative: givenBranch(spec, 1, place) };
    return { name, EI: spec.EI, EA: spec.EA, hinge: () => law };
  }
  const rectangle = checkRectangle(spec, study, place);
  const { width, depth, concrete, crackedFactor, hingeLength = depth / 2 } = rectangle;
  const modulus = KPA_PER_MPA * (concrete.E ?? 3250 * Math.sqrt(concrete.fc) + 14_000);
  const known = new Map<number, HingeLaw>();
  return {
    name,
    EI: (crackedFactor * modulus * width * depth ** 3) / 12,
    EA: modulus * width * depth,
    hinge(axialLoad, member) {
      const branch = (sign: number): HingeBranch => {
        const { bilinear } = traceSection(new Rectangle(rectangle, sign), axialLoad, `${member} (section "${name}")`);
        const rotationCapacity = hingeLength * (bilinear.ultimate.curvature - bilinear.yield.curvature);
        return { yieldMoment: bilinear.yield.moment, ultimateMoment: bilinear.ultimate.moment, rotationCapacity };
      };
      const law = known.get(axialLoad) ?? { positive: branch(1), negative: branch(-1) };
      known.set(axialLoad, law);
      return law;
    },
  };
}

function givenBranch(spec: Extract<SectionSpec, { type: 'hinged' }>, way: 0 | 1, place: string): HingeBranch {
  const pick = (value: number | number[]): number => (typeof value === 'number' ? value : value[way]);
  const yieldMoment = pick(spec.yieldMoment);
  const ultimateMoment = pick(spec.ultimateMoment ?? yieldMoment);
  if (ultimateMoment < yieldMoment) {
    throw new InputError(
      placeOf(place, 'ultimateMoment'),
      `expected at least the yield moment, ${yieldMoment}, found ${ultimateMoment}`,
    );
  }
  if (spec.ultimateMoment !== undefined && spec.rotationCapacity === undefined) {
    throw new InputError(placeOf(place, 'rotationCapacity'), 'is missing; `ultimateMoment` needs it');
  }
  return {
    yieldMoment,
    ultimateMoment,
    rotationCapacity: spec.rotationCapacity === undefined ? null : pick(spec.rotationCapacity),
  };
}
