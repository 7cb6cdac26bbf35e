// All the results of one solution, as plain data.
import type { Analysis, Solution } from '../analysis.js';
import type { Read } from '../properties.js';
import type { ElementType } from '../schema/elements.js';
import { STRESS_COMPONENTS, type StressComponent } from '../schema/outputs.js';
import type { MemberComponent } from '../span-loads.js';
import type { Part } from '../structure.js';
import { byMaterial, NodalStresses, stressMeasure } from './nodal-stresses.js';

/** x, y and the rotation, which is 0 at a node that has none. */
export type NodalMotion = [x: number, y: number, rotation: number];

export interface FeElements {
  type: ElementType;
  /** Its place in the model's `elements`. */
  index: number;
  name?: string;
  /** For elements on edges, the node or the pair of nodes at which each acts. */
  nodes: number[][];
  /** For trusses, frames and springs: at the first node, the middle and the second node of each. */
  forces?: Record<MemberComponent, [start: number, middle: number, end: number]>[];
  /** For joints, at each pair of nodes. */
  contact?: { slip: number; opening: number; pressure: number; shear: number }[];
}

/** The stresses of one material, with one value for each of `nodes`. Tension is positive. */
export interface FeStresses extends Record<StressComponent, number[]> {
  /** Places in the model's `elements`. */
  elements: number[];
  nodes: number[];
}

/** In a dynamic analysis, the fields are those at its end. */
export interface FeDetails {
  unknowns: number;
  nodes: [x: number, y: number][];
  elements: FeElements[];
  displacements: NodalMotion[];
  /** What the supports apply to the structure. */
  reactions: { node: number; fx: number; fy: number; moment: number }[];
  stresses: FeStresses[];
  /** Shapes have φᵀ M φ = 1. */
  modes: { frequency: number; period: number; shape: NodalMotion[] }[];
  solution: Solution;
  /** For a dynamic analysis: each output's value at each time. */
  history?: { time: number[]; outputs: Record<string, number[]> };
}

function describeElements(part: Part, { state }: Analysis): FeElements {
  const { type, index, name, elements } = part.plan;
  const described: FeElements = {
    type,
    index,
    ...(name === undefined ? {} : { name }),
    nodes: elements.map((nodes) => [...nodes]),
  };
  if (type === 'truss' || type === 'frame' || type === 'spring') {
    described.forces = elements.map((_, element) => {
      const diagram = state.member(part, element);
      const [start, middle, end] = [diagram.at(0), diagram.at(0.5), diagram.at(1)];
      const along = (component: MemberComponent): [number, number, number] => [
        start[component] + 0,
        middle[component] + 0,
        end[component] + 0,
      ];
      return { axial: along('axial'), shear: along('shear'), moment: along('moment') };
    });
  }
  if (type === 'contact') {
    const values = new Float64Array(4);
    described.contact = elements.map((_, point) => {
      state.contactPoint(part, point, values);
      const [slip, opening, pressure, shear] = values.map((value) => value + 0);
      return { slip, opening, pressure, shear };
    });
  }
  return described;
}

function describeStresses(parts: Part[], { state }: Analysis): FeStresses {
  const field = new NodalStresses(parts);
  const values = field.evaluate(state);
  const columns = STRESS_COMPONENTS.map((component) => [
    component,
    field.nodes.map((_, row) => stressMeasure(values, 4 * row, component)),
  ]);
  return { elements: parts.map(({ plan }) => plan.index), nodes: field.nodes, ...Object.fromEntries(columns) };
}

export function describeSolution(analysis: Analysis, read: Read, solution: Solution, modeCount: number): FeDetails {
  const { structure, state } = analysis;
  const { unknowns, topology, parts } = structure;
  const nodes = Array.from({ length: topology.nodeCount }, (_, node) => node);
  // Adding 0 turns −0, which JSON loses, into 0.
  const atNode = (node: number, valueAt: (unknown: number) => number): NodalMotion =>
    [0, 1, 2].map((direction) =>
      unknowns.at(node, direction) < 0 ? 0 : valueAt(unknowns.at(node, direction)) + 0,
    ) as NodalMotion;
  const supports = new Set(analysis.supports);
  const supported = nodes.filter((node) => [0, 1, 2].some((direction) => supports.has(unknowns.at(node, direction))));
  const fields = {
    unknowns: unknowns.count - supports.size,
    nodes: nodes.map((node): [number, number] => [
      structure.coordinates.view[2 * node] + 0,
      structure.coordinates.view[2 * node + 1] + 0,
    ]),
    elements: parts.map((part) => describeElements(part, analysis)).sort((a, b) => a.index - b.index),
    displacements: nodes.map((node) => atNode(node, (unknown) => state.displacements.view[unknown])),
    reactions: supported.map((node) => {
      const [fx, fy, moment] = atNode(node, (unknown) => (supports.has(unknown) ? state.reactionAt(unknown) : 0));
      return { node, fx, fy, moment };
    }),
    stresses: byMaterial(parts).map((own) => describeStresses(own, analysis)),
  };
  const found = analysis.modes(read, modeCount);
  const modes = found.frequencies.map((frequency, mode) => {
    const shape = found.shape(mode);
    return {
      frequency,
      period: 1 / frequency,
      shape: nodes.map((node) => atNode(node, (unknown) => (supports.has(unknown) ? 0 : shape[unknown]))),
    };
  });
  return { ...fields, modes, solution };
}
