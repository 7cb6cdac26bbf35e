// The results of a structure at one moment.
import { ContactResult } from '../../../assembly/fe/elements/coulomb-contact.js';
import { LinkField } from '../../../assembly/fe/elements/link.js';
import type { Vector } from '../kernel.js';
import type { LoadTerm } from '../loads.js';
import type { PartPlan } from '../parts/part.js';
import { atMeans, type Read } from '../properties.js';
import type { Newmark } from '../solvers/newmark.js';
import { axisOf, inertialLoads, MemberDiagram, type SpanLoad } from '../span-loads.js';
import type { Part, Structure } from '../structure.js';

const ROOT_3 = Math.sqrt(3);
/** The share of Rayleigh's time constant over which the rate of a member's forces is found. */
const RATE_SHARE = 1e-4;

/**
 * The weights that carry values at the integration points to (ξ, η). A quadrilateral spans −1 to 1; in a triangle they
 * are the area coordinates of the second and third corners.
 */
export function extrapolation(nodeCount: number, xi: number, eta: number): number[] {
  if (nodeCount === 6) return [1 - xi - eta, xi, eta].map((share) => 2 * share - 1 / 3);
  const [left, right, low, high] = [1 - ROOT_3 * xi, 1 + ROOT_3 * xi, 1 - ROOT_3 * eta, 1 + ROOT_3 * eta];
  return [(left * low) / 4, (right * low) / 4, (right * high) / 4, (left * high) / 4];
}

interface Motion {
  newmark: Newmark;
  /** That of the ground. */
  direction: number;
}

const massPerLength = ({ weightFactors = [] }: PartPlan, read: Read): number =>
  weightFactors.length > 0 ? weightFactors.reduce((product, { parameter }) => product * read(parameter), 1) : 0;

export class State {
  readonly displacements: Vector;
  /** The force that a support gives to a held unknown. */
  reactionAt: (unknown: number) => number = () => 0;
  private readonly structure: Structure;
  private readonly partsByIndex = new Map<number, Part>();
  private readonly spanLoads = new Map<PartPlan, LoadTerm[]>();
  private read = atMeans;
  private motion?: Motion;

  constructor(structure: Structure, loads: readonly LoadTerm[]) {
    this.structure = structure;
    this.displacements = structure.newVector();
    for (const part of structure.parts.toReversed()) this.partsByIndex.set(part.plan.index, part);
    for (const term of loads) {
      if (term.part && term.onMember)
        this.spanLoads.get(term.part)?.push(term) ?? this.spanLoads.set(term.part, [term]);
    }
  }

  /** Says which sample the displacements belong to, and where the rest of its results are found. */
  describe(read: Read, reactionAt: (unknown: number) => number, motion?: Motion): void {
    this.read = read;
    this.reactionAt = reactionAt;
    this.motion = motion;
  }

  get time(): number {
    return this.motion?.newmark.time ?? 0;
  }

  /** Relative to the ground motion, as is the velocity. A node of no element has none. */
  displacement(node: number, direction: number): number {
    return this.displacements.view[this.structure.unknowns.at(node, direction)] ?? 0;
  }

  velocity(node: number, direction: number): number {
    return this.motion?.newmark.velocity.view[this.structure.unknowns.at(node, direction)] ?? 0;
  }

  /** With that of the ground. */
  acceleration(node: number, direction: number): number {
    if (!this.motion) return 0;
    const { newmark } = this.motion;
    const ground = direction === this.motion.direction ? newmark.loads.groundAcceleration(newmark.time) : 0;
    return ground + newmark.acceleration.view[this.structure.unknowns.at(node, direction)];
  }

  /** xx, yy, xy and zz at each integration point of an element. The next call overwrites them. */
  pointStresses({ block }: Part, element: number): Float64Array {
    const { kernel, assembler, elementValues } = this.structure;
    kernel.exports.findStresses(assembler, block, element, this.displacements.handle);
    return elementValues.view;
  }

  /** Writes xx, yy, xy and zz at a point of an element of `elements[group]`. */
  stressAt(group: number, element: number, xi: number, eta: number, out: Float64Array): void {
    const part = this.partsByIndex.get(group) as Part;
    const stresses = this.pointStresses(part, element);
    const weights = extrapolation(part.plan.elements[0].length, xi, eta);
    for (let component = 0; component < 4; component++) {
      let sum = 0;
      for (let point = 0; point < weights.length; point++) sum += weights[point] * stresses[4 * point + component];
      out[component] = sum;
    }
  }

  /** Writes the slip, the opening, the pressure and the shear stress at one end of a pair of edges of `elements[group]`. */
  contactAt(group: number, edge: number, end: number, out: Float64Array): void {
    const part = this.partsByIndex.get(group);
    const point = part?.plan.pointsOfEdges?.[edge][end] ?? -1;
    if (part && point >= 0) this.contactPoint(part, point, out);
    else out.fill(0, 0, 4);
  }

  contactPoint(part: Part, point: number, out: Float64Array): void {
    const { kernel, assembler } = this.structure;
    // A tie is linear, so nothing has kept its results.
    if (part.isLinear) kernel.exports.findForces(assembler, part.block, point, this.displacements.handle, true);
    const results = (part.results as Vector).view;
    const at = ContactResult.Count * point;
    const area = (part.plan.areas as number[])[point];
    out[0] = results[at + ContactResult.Slip];
    out[1] = Math.max(0, results[at + ContactResult.Opening]);
    out[2] = results[at + ContactResult.NormalForce] / area;
    out[3] = results[at + ContactResult.ShearForce] / area;
  }

  /** The forces along a truss or frame element. A spring has its force, or its moment, as `axial`. */
  member(part: Part, element: number): MemberDiagram {
    const { plan, fields } = part;
    const nodes = plan.elements[element];
    const mass = this.motion ? massPerLength(plan, this.read) : 0;
    const [x, y, moment] = mass > 0 ? this.dampedEndForces(part, element) : this.endForces(part, element);
    if (fields) {
      const at = LinkField.Count * element;
      const force =
        plan.directions.length === 1
          ? x
          : x * fields.view[at + LinkField.NormalX] + y * fields.view[at + LinkField.NormalY];
      return new MemberDiagram(0, [nodes.length === 1 ? -force : force, 0, 0], []);
    }
    const { length, cos, sin } = axisOf(nodes, this.structure.coordinates.view);
    const bends = plan.type === 'frame';
    const loads = (this.spanLoads.get(plan) ?? []).flatMap((term) => {
      const factor = this.motion?.newmark.loads.factorOf(term, this.time) ?? (term.history ? 0 : 1);
      return term.onMember?.(element, factor * this.read(term.amount.parameter), this.read) ?? [];
    });
    if (mass > 0) loads.push(...this.inertiaOf(part, element, mass, length));
    if (!bends) for (const load of loads) load.across = 0;
    return new MemberDiagram(length, [cos * x + sin * y, bends ? cos * y - sin * x : 0, bends ? moment : 0], loads);
  }

  /** What the first node applies to deform an element. The next call overwrites it. */
  private endForces({ block }: Part, element: number): Float64Array {
    const { kernel, assembler, elementForces } = this.structure;
    kernel.exports.findForces(assembler, block, element, this.displacements.handle, false);
    return elementForces.view;
  }

  /** With the stiffness term of damping, without which the member's inertia would not balance at its ends. */
  private dampedEndForces(part: Part, element: number): Float64Array {
    const { velocity, rayleigh } = (this.motion as Motion).newmark;
    const now = this.endForces(part, element).slice(0, 3);
    if (rayleigh.stiffness === 0) return now;
    const { view } = this.displacements;
    const { elements, directions } = part.plan;
    const own = elements[element].flatMap((node) => directions.map((axis) => this.structure.unknowns.at(node, axis)));
    const kept = own.map((unknown) => view[unknown]);
    for (const unknown of own) view[unknown] += RATE_SHARE * rayleigh.stiffness * velocity.view[unknown];
    const soon = this.endForces(part, element);
    for (const [k, unknown] of own.entries()) view[unknown] = kept[k];
    return now.map((force, k) => force + (soon[k] - force) / RATE_SHARE);
  }

  /** A member's own inertia, with the mass term of damping, on its axes as they now lie. */
  private inertiaOf({ plan, corotates }: Part, element: number, mass: number, length: number): SpanLoad[] {
    const nodes = plan.elements[element];
    const places = Float64Array.from([0, 1, 2, 3], (k) => {
      const [node, axis] = [nodes[k >> 1], k & 1];
      return this.structure.coordinates.view[2 * node + axis] + (corotates ? this.displacement(node, axis) : 0);
    });
    const { cos, sin } = axisOf([0, 1], places);
    const drag = (this.motion as Motion).newmark.rayleigh.mass;
    const ends = nodes.map((node) => {
      const [x, y, turn = 0] = plan.directions.map(
        (axis) => this.acceleration(node, axis) + drag * this.velocity(node, axis),
      );
      return [cos * x + sin * y, cos * y - sin * x, turn];
    });
    return inertialLoads(mass, length, ends);
  }
}
