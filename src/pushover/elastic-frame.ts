// The frame between its hinges, which stays elastic: factorised once, it answers to loads and to hinge rotations.
// Hinge 2m is at the bottom or left end of member m, and hinge 2m + 1 at its other end.
import { AnalysisError } from '../base/errors.js';
import type { Engine } from '../engine/kernel.js';
import { SparseSystem } from '../sparse/system.js';
import { type Frame, type Member, sum } from './frame.js';

/** EA L²/EI of a column that is not to shorten. */
const RIGID_SLENDERNESS = 1e9;

/** How a member's end rotations from its chord, and its shortening, follow from the frame's unknowns. */
interface Element {
  member: Member;
  unknowns: number[];
  /** The two end rotations, each positive with a positive moment, and the shortening. */
  modes: number[][];
  stiffness: number[][];
}

/** The moment at every hinge, then the sway of every floor. */
export type Response = Float64Array;

export interface FirstMode {
  /** s */
  period: number;
  /** By floor, 1 at the roof. */
  shape: number[];
  /** Γ of that shape, and so ΦΓ at the roof. */
  roofFactor: number;
  /** M*, in tonnes. */
  modalMass: number;
  totalMass: number;
}

/** The first unknowns are the floors' sways. Each joint adds a lift and a rotation. */
function numberUnknowns({ storeys, pinned, members }: Frame): { elements: Element[]; names: string[] } {
  const names = storeys.map((_, storey) => `the floor over storey ${storey} can sway`);
  const joints = new Map<string, number[]>();
  const joint = (line: number, level: number): number[] => {
    const name = `the joint on line ${line} at level ${level}`;
    const add = (motion: string): number => names.push(`${name} can ${motion}`) - 1;
    const unknowns = joints.get(name) ?? [level > 0 ? add('drop') : -1, level > 0 || pinned ? add('turn') : -1];
    joints.set(name, unknowns);
    return unknowns;
  };
  const elements = members.map((member): Element => {
    const { storey, index, length, section } = member;
    const [k, c] = [section.EI / length, 1 / length];
    const axial = section.EA === undefined ? (RIGID_SLENDERNESS * k) / length ** 2 : section.EA / length;
    const stiffness = [
      [4 * k, -2 * k, 0],
      [-2 * k, 4 * k, 0],
      [0, 0, axial],
    ];
    if (member.type === 'beam') {
      const unknowns = [...joint(index, storey + 1), ...joint(index + 1, storey + 1)];
      return {
        member,
        unknowns,
        stiffness,
        modes: [
          [-c, -1, c, 0],
          [c, 0, -c, 1],
          [0, 0, 0, 0],
        ],
      };
    }
    const unknowns = [...joint(index, storey), ...joint(index, storey + 1), storey - 1, storey];
    return {
      member,
      unknowns,
      stiffness,
      modes: [
        [0, -1, 0, 0, c, -c],
        [0, 0, 0, 1, -c, c],
        [1, 0, -1, 0, 0, 0],
      ],
    };
  });
  return { elements, names };
}

const dot = (a: readonly number[], b: readonly number[]): number =>
  a.reduce((total, value, i) => total + value * b[i], 0);

function stiffnessBlock({ unknowns, modes, stiffness }: Element): number[] {
  const shapes = unknowns.map((_, i) => modes.map((mode) => mode[i]));
  return shapes.flatMap((a) =>
    shapes.map((b) =>
      dot(
        a,
        stiffness.map((row) => dot(row, b)),
      ),
    ),
  );
}

export class ElasticFrame {
  private constructor(
    private readonly frame: Frame,
    private readonly elements: Element[],
    private readonly system: SparseSystem,
  ) {}

  /** The weight above a storey never changes, so P-delta is a constant negative spring, −P/h, across it. */
  static async open(frame: Frame, pDelta: boolean, engine: Engine): Promise<ElasticFrame> {
    const { storeys, weights } = frame;
    const { elements, names } = numberUnknowns(frame);
    const groups = [...storeys.map((_, storey) => [storey - 1, storey]), ...elements.map(({ unknowns }) => unknowns)];
    const system = await SparseSystem.open(names.length, groups, engine);
    const freeUnknown = (gravity: number): number | null => {
      const stiffness = system.assemble((group) => {
        if (group >= storeys.length) return stiffnessBlock(elements[group - storeys.length]);
        return [-1, 1, 1, -1].map((sign) => (sign * gravity * sum(weights.slice(group))) / storeys[group]);
      });
      return system.factorize(stiffness) ?? system.findMechanism();
    };
    const free = freeUnknown(0);
    if (free !== null) throw new AnalysisError(`the frame is a mechanism: ${names[free]} freely`);
    if (pDelta && freeUnknown(1) !== null)
      throw new AnalysisError('the frame buckles sideways under its gravity loads');
    return new ElasticFrame(frame, elements, system);
  }

  firstMode(): FirstMode {
    const { masses } = this.frame;
    const mass = this.system.assemble((group) =>
      group < masses.length
        ? [0, 0, 0, masses[group]]
        : new Float64Array(this.elements[group - masses.length].unknowns.length ** 2),
    );
    const [mode] = this.system.modes(mass, 1);
    const shape = masses.map((_, floor) => mode.shape[floor] / mode.shape[masses.length - 1]);
    const excitation = dot(masses, shape);
    const roofFactor =
      excitation /
      dot(
        masses,
        shape.map((sway) => sway ** 2),
      );
    const period = (2 * Math.PI) / Math.sqrt(mode.eigenvalue);
    return { period, shape, roofFactor, modalMass: roofFactor * excitation, totalMass: sum(masses) };
  }

  /** Also gives each member's compression. */
  underGravity(): { response: Response; axialLoads: number[] } {
    const load = new Float64Array(this.system.size);
    const clamped = this.elements.map(({ member, unknowns }) => {
      if (member.type === 'column') {
        load[unknowns[2]] -= member.load;
        return [0, 0];
      }
      for (const lift of [unknowns[0], unknowns[2]]) load[lift] -= (member.load * member.length) / 2;
      return Array(2).fill((-member.load * member.length ** 2) / 12);
    });
    const { response, motion } = this.respond(load, new Map(clamped.entries()));
    return {
      response,
      axialLoads: this.elements.map((element) => element.stiffness[2][2] * strainOf(element, 2, motion)),
    };
  }

  underForces(floorForces: readonly number[]): Response {
    const load = new Float64Array(this.system.size);
    load.set(floorForces);
    return this.respond(load, new Map()).response;
  }

  /** To a unit plastic rotation of one hinge. */
  underRotation(hinge: number): Response {
    const clamped = this.elements[hinge >> 1].stiffness[hinge & 1].slice(0, 2).map((moment) => -moment);
    return this.respond(new Float64Array(this.system.size), new Map([[hinge >> 1, clamped]])).response;
  }

  /** `clamped` has, by member, the end moments that arise with every joint held. */
  private respond(load: Float64Array, clamped: Map<number, number[]>): { response: Response; motion: Float64Array } {
    const { elements, frame } = this;
    const response = new Float64Array(2 * elements.length + frame.storeys.length);
    for (const [m, moments] of clamped) {
      const { unknowns, modes } = elements[m];
      response.set(moments, 2 * m);
      for (const [i, unknown] of unknowns.entries()) {
        if (unknown >= 0) load[unknown] -= modes[0][i] * moments[0] + modes[1][i] * moments[1];
      }
    }
    const motion = this.system.solve(load);
    for (const [m, element] of elements.entries()) {
      const [first, second] = [strainOf(element, 0, motion), strainOf(element, 1, motion)];
      for (const end of [0, 1])
        response[2 * m + end] += element.stiffness[end][0] * first + element.stiffness[end][1] * second;
    }
    response.set(motion.subarray(0, frame.storeys.length), 2 * elements.length);
    return { response, motion };
  }
}

function strainOf({ unknowns, modes }: Element, mode: number, motion: Float64Array): number {
  let total = 0;
  for (let i = 0; i < unknowns.length; i++) if (unknowns[i] >= 0) total += modes[mode][i] * motion[unknowns[i]];
  return total;
}
