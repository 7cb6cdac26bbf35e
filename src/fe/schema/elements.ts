// Groups of elements: one type and one set of properties each.
import * as v from 'valibot';
import { about, fields, positive, quantity } from '../../base/schema.js';
import { CURVE_NAMES } from '../../site/curves.js';
import { connectivity, edgeList, groupName, listOf, nodeList, stage } from './common.js';

const identity = {
  group: v.optional(groupName),
  name: v.optional(about('A name for these elements, for loads and outputs. By default, that of `group`.', v.string())),
  stage: v.optional(stage, 0),
};
const onElements = { nodes: v.optional(connectivity), ...identity };
const onEdges = { edges: v.optional(edgeList), ...identity };
const density = v.optional(about('Mass per volume, for gravity, modes and dynamics.', quantity), 0);
const thickness = v.optional(about('Out of the plane.', quantity), 1);

const druckerPrager = fields({
  type: v.literal('drucker-prager'),
  cohesion: quantity,
  frictionAngle: about('Degrees.', quantity),
  dilationAngle: v.optional(about('Degrees; by default the friction angle (associated flow).', quantity)),
});

const multilinear = fields({
  type: v.literal('multilinear'),
  curve: about(
    'The name of a G/Gmax curve, or its points as [shear strain, G/Gmax], with strain as a ratio, not in percent.',
    v.union([
      v.picklist(CURVE_NAMES),
      v.pipe(v.array(v.strictTuple([positive, positive])), v.minLength(2), v.maxLength(100)),
    ]),
  ),
  strainScale: v.optional(about('A factor on the strains of the curve.', quantity), 1),
  from: v.optional(
    about(
      '`dynamics` keeps the material elastic under static loads, and centres the curve on that state.',
      v.picklist(['start', 'dynamics']),
    ),
    'start',
  ),
});

const solid = {
  ...onElements,
  plane: v.picklist(['stress', 'strain']),
  thickness,
  E: quantity,
  nu: quantity,
  density,
  plasticity: v.optional(v.variant('type', [druckerPrager, multilinear])),
};

const link = {
  ...onElements,
  nodes: v.optional(about('Two nodes each, or one node, which is then tied to the ground.', connectivity)),
  direction: about('`axial` is along the line between the two nodes.', v.picklist(['x', 'y', 'rotation', 'axial'])),
};

export const elementGroup = v.variant('type', [
  fields({ type: v.literal('truss'), ...onElements, E: quantity, A: quantity, density }),
  fields({ type: v.literal('frame'), ...onElements, E: quantity, A: quantity, I: quantity, density }),
  fields({ type: v.literal('quad4'), ...solid }),
  fields({ type: v.literal('tri6'), ...solid }),
  fields({ type: v.literal('spring'), ...link, k: quantity }),
  fields({ type: v.literal('dashpot'), ...link, c: quantity }),
  fields({
    type: v.literal('mass'),
    ...identity,
    nodes: v.optional(nodeList),
    mass: quantity,
    inertia: v.optional(about('Rotary inertia, at nodes of frames.', quantity), 0),
  }),
  fields({
    type: v.literal('fluid'),
    ...onElements,
    thickness,
    bulkModulus: quantity,
    density: quantity,
    rotationPenalty: v.optional(about('As a multiple of the bulk modulus.', quantity), 100),
  }),
  fields({
    type: v.literal('free-surface'),
    ...onEdges,
    gravity: about('The acceleration of gravity. The density is that of the fluid below.', quantity),
  }),
  fields({
    type: v.literal('westergaard'),
    ...onEdges,
    waterLevel: about('The y of the surface.', quantity),
    depth: about('Of the reservoir.', quantity),
    density: about('Of the water.', quantity),
  }),
  fields({ type: v.literal('absorbing'), ...onEdges }),
  fields({
    type: v.literal('contact'),
    name: identity.name,
    stage: identity.stage,
    nodes: v.optional(
      about(
        'Facing edges [a0, a1, b0, b1]: a0 meets b0 and a1 meets b1. Each is an edge of a solid or a fluid.',
        connectivity,
      ),
    ),
    groups: v.optional(
      about('Two groups of edges whose nodes coincide, in place of `nodes`.', v.pipe(listOf(groupName), v.length(2))),
    ),
    friction: about(
      "Coulomb's coefficient. With 0 and no opening, it ties the two sides along the normal only.",
      quantity,
    ),
    opening: v.optional(
      about('False keeps the joint closed: it then carries tension, and still slides.', v.boolean()),
      true,
    ),
    normalStiffness: v.optional(about('Stress per unit of gap; by default from the elements on its sides.', quantity)),
    shearStiffness: v.optional(
      about('Stress per unit of slip while it sticks; by default from the elements on its sides.', quantity),
    ),
  }),
]);

export type ElementSpec = v.InferOutput<typeof elementGroup>;
export type ElementType = ElementSpec['type'];
export type ElementSpecOf<Type extends ElementType> = Extract<ElementSpec, { type: Type }>;
