// What a model reports.
import * as v from 'valibot';
import { about, between, fields, whole } from '../../base/schema.js';
import { direction, groupName, index, nodeList } from './common.js';

export const MOST_MODES = 200;

export const STRESS_COMPONENTS = ['xx', 'yy', 'xy', 'zz', 'max-principal', 'min-principal', 'von-mises'] as const;
export type StressComponent = (typeof STRESS_COMPONENTS)[number];

const overTime = {
  time: v.optional(
    about(
      'In a dynamic analysis: the extreme over time (`abs` by default, or as `take` says), or the value at the `start` or `end`.',
      v.picklist(['max', 'min', 'abs', 'start', 'end']),
    ),
  ),
};
const take = v.optional(
  about(
    'How several places become one number; `abs` is the largest magnitude.',
    v.picklist(['max', 'min', 'abs', 'sum', 'mean']),
  ),
);
const atNodes = {
  node: v.optional(index),
  nodes: v.optional(nodeList),
  group: v.optional(groupName),
  take,
  ...overTime,
};
const inElements = {
  member: v.optional(about('One element, by its nodes.', v.pipe(v.array(index), v.minLength(1), v.maxLength(4)))),
  in: v.optional(about('The name of a group of elements.', v.string())),
  take,
  ...overTime,
};

export const output = v.variant('quantity', [
  fields({
    quantity: v.literal('displacement'),
    ...atNodes,
    direction,
    relativeTo: v.optional(about('A node whose displacement is subtracted, as for a drift.', index)),
  }),
  fields({ quantity: v.literal('velocity'), ...atNodes, direction }),
  fields({ quantity: v.literal('acceleration'), ...atNodes, direction }),
  fields({ quantity: v.literal('reaction'), ...atNodes, direction }),
  fields({ quantity: v.literal('stress'), ...atNodes, in: inElements.in, component: v.picklist(STRESS_COMPONENTS) }),
  fields({ quantity: v.literal('pressure'), ...atNodes, in: inElements.in }),
  fields({
    quantity: v.literal('member-force'),
    ...inElements,
    component: v.optional(v.picklist(['axial', 'shear', 'moment']), 'axial'),
    at: v.optional(
      about('From 0 at the first node to 1 at the second; by default, all along the member.', between(0, 1)),
    ),
  }),
  fields({
    quantity: v.literal('contact'),
    ...inElements,
    component: v.picklist(['slip', 'opening', 'pressure', 'shear']),
  }),
  fields({
    quantity: v.literal('frequency'),
    mode: v.optional(whole(0, MOST_MODES - 1), 0),
    dry: v.optional(about('Leaves out the mass of the water.', v.boolean()), false),
  }),
]);

export type OutputSpec = v.InferOutput<typeof output>;
