// Supports and loads.
import * as v from 'valibot';
import { about, fields, quantity } from '../../base/schema.js';
import { connectivity, direction, edgeList, groupName, listOf, MOST_GROUPS, nodeList, stage } from './common.js';

const optionalQuantity = (text: string) => v.optional(about(text, quantity));

export const support = fields({
  nodes: v.optional(nodeList),
  group: v.optional(groupName),
  fix: v.optional(about('The directions held at zero.', listOf(direction, 3)), []),
  displacement: v.optional(
    about(
      'The directions held at a given value.',
      fields({ x: v.optional(quantity), y: v.optional(quantity), rotation: v.optional(quantity) }),
    ),
  ),
  stage: v.optional(stage, 0),
  staticOnly: v.optional(
    about('When time stepping starts, the support gives way to its static reaction.', v.boolean()),
    false,
  ),
});

const history = about(
  'Makes the load dynamic: [time, factor] points, joined by lines; the last factor holds on.',
  v.pipe(v.array(v.strictTuple([quantity, quantity])), v.minLength(1), v.maxLength(1_000_000)),
);

/** One object for every kind of load, as its fields tell which it is. */
export const load = fields({
  nodes: v.optional(nodeList),
  edges: v.optional(edgeList),
  members: v.optional(about('Frame elements, each by its two nodes.', connectivity)),
  group: v.optional(groupName),
  fx: optionalQuantity('A force on each node.'),
  fy: optionalQuantity('A force on each node.'),
  moment: optionalQuantity('A moment on each node, anticlockwise.'),
  pressure: optionalQuantity('On edges; positive pushes into the element.'),
  tx: optionalQuantity('A traction on edges: force per area.'),
  ty: optionalQuantity('A traction on edges: force per area.'),
  waterLevel: optionalQuantity('Hydrostatic pressure on edges, below this y.'),
  unitWeight: optionalQuantity('Of the water, with `waterLevel`.'),
  qx: optionalQuantity('On members: force per length.'),
  qy: optionalQuantity('On members: force per length.'),
  q: optionalQuantity('On members: force per length, towards the left of the line from the first node to the second.'),
  px: optionalQuantity('On members: a point force, at `at`.'),
  py: optionalQuantity('On members: a point force, at `at`.'),
  at: optionalQuantity('Where the point force acts, from 0 at the first node to 1 at the second; by default 0.5.'),
  gravity: v.optional(
    about(
      'An acceleration: a number acts downwards; or [x, y].',
      v.union([quantity, v.strictTuple([quantity, quantity])]),
    ),
  ),
  on: v.optional(
    about('The names of the elements that gravity acts on; by default all.', listOf(v.string(), MOST_GROUPS)),
  ),
  stage: v.optional(stage, 0),
  history: v.optional(history),
});

export type SupportSpec = v.InferOutput<typeof support>;
export type LoadSpec = v.InferOutput<typeof load>;
