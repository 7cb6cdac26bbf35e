// The forces on a rectangular reinforced-concrete section from a plane of strain. Compression is positive.
import { InputError, placeOf } from '../base/errors.js';
import { type ConcreteLaw, coreCrushingStrain, kentPark } from './kent-park.js';
import type { ConcreteSpec, RectangleSpec, SteelSpec } from './section-schema.js';

export const KPA_PER_MPA = 1000;
const GAUSS_POINTS = [-1 / Math.sqrt(3), 1 / Math.sqrt(3)];

/** Between two depths. A negative width takes away the cover's law where the core's holds. */
interface Block {
  from: number;
  to: number;
  width: number;
  law: ConcreteLaw;
}

const areaOf = (diameter: number): number => (Math.PI * diameter ** 2) / 4;

/** Elastic, then level, then hardening in a straight line to fu. */
function steelStress({ fy, fu = 1.25 * fy, E, hardeningStrain, ultimateStrain }: SteelSpec, strain: number): number {
  const size = Math.abs(strain);
  const start = Math.max(hardeningStrain, fy / E);
  const hardened = fy + ((fu - fy) * Math.max(0, size - start)) / (ultimateStrain - start);
  return Math.sign(strain) * Math.min(E * size, hardened, fu);
}

/** The materials of a section, which may be the study's, once it is known that its parts fit together. */
export function checkRectangle(
  spec: RectangleSpec,
  study: { concrete?: ConcreteSpec; steel?: SteelSpec },
  place: string,
): RectangleSpec & { concrete: ConcreteSpec; steel: SteelSpec } {
  const { concrete = study.concrete, steel = study.steel, hoops, width, depth } = spec;
  if (!concrete || !steel) {
    throw new InputError(
      placeOf(place, concrete ? 'steel' : 'concrete'),
      'is missing; give it here or for the whole study',
    );
  }
  const steelPlace = spec.steel ? placeOf(place, 'steel') : 'steel';
  if (steel.fu !== undefined && steel.fu < steel.fy) {
    throw new InputError(placeOf(steelPlace, 'fu'), `expected at least fy, ${steel.fy}, found ${steel.fu}`);
  }
  if (steel.ultimateStrain <= Math.max(steel.hardeningStrain, steel.fy / steel.E)) {
    const reason = `expected more than the yield and hardening strains, found ${steel.ultimateStrain}`;
    throw new InputError(placeOf(steelPlace, 'ultimateStrain'), reason);
  }
  for (const [k, layer] of spec.bars.entries()) {
    if (Math.abs(layer.depth - depth / 2) > (depth - layer.diameter) / 2 || layer.count * layer.diameter > width) {
      throw new InputError(
        placeOf(place, 'bars', k),
        `these bars do not fit inside a section of ${width} by ${depth} m`,
      );
    }
  }
  if (hoops && 2 * (hoops.cover + hoops.diameter) >= Math.min(width, depth)) {
    throw new InputError(placeOf(place, 'hoops', 'cover'), `leaves no core in a section of ${width} by ${depth} m`);
  }
  return { ...spec, concrete, steel };
}

export type CheckedRectangle = ReturnType<typeof checkRectangle>;

/** Depths run from the compressed face, which is the top for a positive `sign`. */
export class Rectangle {
  readonly depth: number;
  readonly steel: SteelSpec;
  readonly deepestBar: number;
  /** The section is spent when the concrete at this depth reaches this strain. */
  readonly crushing: { depth: number; strain: number };
  private readonly blocks: Block[];
  private readonly bars: { area: number; depth: number }[];
  /** The concrete that the bars displace. It never spalls, or the forces would jump. */
  private readonly core: ConcreteLaw;

  constructor({ width, depth, bars, hoops, concrete, steel }: CheckedRectangle, sign: number) {
    const cover = kentPark(concrete.fc, concrete.crushingStrain);
    this.core = kentPark(concrete.fc, Number.POSITIVE_INFINITY);
    this.depth = depth;
    this.steel = steel;
    this.blocks = [{ from: 0, to: depth, width, law: cover }];
    this.crushing = { depth: 0, strain: concrete.crushingStrain };
    if (hoops) {
      const [coreWidth, coreDepth] = [width - 2 * hoops.cover, depth - 2 * hoops.cover];
      const volume = areaOf(hoops.diameter) * (hoops.legs[0] * coreDepth + hoops.legs[1] * coreWidth);
      const ratio = volume / (hoops.spacing * coreWidth * coreDepth);
      const confinement = { ratio, coreWidth: Math.min(coreWidth, coreDepth), spacing: hoops.spacing };
      const span = { from: hoops.cover, to: depth - hoops.cover };
      this.core = kentPark(concrete.fc, Number.POSITIVE_INFINITY, confinement);
      this.blocks.push({ ...span, width: -coreWidth, law: cover }, { ...span, width: coreWidth, law: this.core });
      const strain = hoops.crushingStrain ?? coreCrushingStrain(confinement, hoops.fy ?? steel.fy);
      this.crushing = { depth: hoops.cover, strain };
    }
    this.bars = bars.map((layer) => ({
      area: layer.count * areaOf(layer.diameter),
      depth: sign > 0 ? layer.depth : depth - layer.depth,
    }));
    this.deepestBar = Math.max(...this.bars.map((bar) => bar.depth));
  }

  /** In kN, and kN m about mid-depth, for a curvature above zero. Gauss's rule is exact on each piece of a law. */
  forces(faceStrain: number, curvature: number): { axial: number; moment: number } {
    let [axial, moment] = [0, 0];
    const add = (force: number, depth: number): void => {
      axial += KPA_PER_MPA * force;
      moment += KPA_PER_MPA * force * (this.depth / 2 - depth);
    };
    for (const { from, to, width, law } of this.blocks) {
      for (let k = 1; k < law.corners.length; k++) {
        const near = Math.max(from, (faceStrain - law.corners[k]) / curvature);
        const far = Math.min(to, (faceStrain - law.corners[k - 1]) / curvature);
        if (far <= near) continue;
        for (const point of GAUSS_POINTS) {
          const depth = (near + far + point * (far - near)) / 2;
          add((law.stress(faceStrain - curvature * depth) * width * (far - near)) / 2, depth);
        }
      }
    }
    for (const { area, depth } of this.bars) {
      const strain = faceStrain - curvature * depth;
      add(area * (steelStress(this.steel, strain) - this.core.stress(strain)), depth);
    }
    return { axial, moment };
  }
}
