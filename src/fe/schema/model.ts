// The `fe` model as a study file holds it.
import * as v from 'valibot';
import { about, between, fields, named, positive, quantity, whole } from '../../base/schema.js';
import { recordSource } from '../../seismic/records/index.js';
import { meshSchema } from '../mesh/schema.js';
import { listOf, MOST_GROUPS } from './common.js';
import { elementGroup } from './elements.js';
import { load, support } from './loads.js';
import { MOST_MODES, output } from './outputs.js';

export const MOST_TIME_STEPS = 10_000_000;

const groundMotion = fields({
  record: v.optional(recordSource),
  scale: v.optional(quantity, 1),
  direction: v.optional(v.picklist(['x', 'y']), 'x'),
  wave: v.optional(
    about(
      'What the motion is: that of a fixed base (`within`); or, for an absorbing base, the `upward` wave or the `outcrop` motion, which is twice it.',
      v.picklist(['within', 'outcrop', 'upward']),
    ),
  ),
});

const damping = fields({
  ratio: v.optional(about('Of critical, at two frequencies.', quantity)),
  modes: v.optional(
    about(
      'The two modes that have that ratio; by default 0 and 5.',
      v.strictTuple([whole(0, MOST_MODES - 1), whole(0, MOST_MODES - 1)]),
    ),
  ),
  frequencies: v.optional(about('In Hz, in place of `modes`.', v.strictTuple([quantity, quantity]))),
  mass: v.optional(about('The factor on the mass matrix, in place of `ratio`.', quantity)),
  stiffness: v.optional(about('The factor on the elastic stiffness, in place of `ratio`.', quantity)),
});

const dynamics = fields({
  dt: about('The time step.', positive),
  duration: v.optional(about('By default, that of the ground motion.', positive)),
  groundMotion: v.optional(groundMotion),
  damping: v.optional(about('Rayleigh damping.', damping)),
  gamma: v.optional(
    about("Newmark's γ, with β = (γ + ½)²/4. Above 0.5 it damps the highest frequencies.", between(0.5, 1)),
    0.5,
  ),
});

/** The fields that describe a structure and its analysis. */
export const structureFields = {
  nodes: v.optional(about('The [x, y] of each node.', listOf(v.strictTuple([quantity, quantity])))),
  mesh: v.optional(about('A mesh by its dimensions or from a file, in place of `nodes`.', meshSchema)),
  elements: v.pipe(v.array(elementGroup), v.minLength(1), v.maxLength(MOST_GROUPS)),
  supports: v.optional(listOf(support, MOST_GROUPS), []),
  loads: v.optional(listOf(load, MOST_GROUPS), []),
  largeDisplacements: v.optional(v.boolean(), false),
  steps: v.optional(
    about('Load steps in each stage of a nonlinear analysis. A step that fails is cut.', whole(1, 100_000)),
    4,
  ),
  tolerance: v.optional(about('Of equilibrium in a nonlinear step, relative to the step.', between(1e-12, 0.01))),
  dynamics: v.optional(dynamics),
  modes: v.optional(about('How many modes the full results hold.', whole(0, MOST_MODES)), 0),
};

export const structureSchema = fields(structureFields);

export const feSchema = fields({
  type: v.literal('fe'),
  ...structureFields,
  outputs: v.optional(named(output), {}),
});

export type StructureInput = v.InferInput<typeof structureSchema>;
export type StructureSpec = v.InferOutput<typeof structureSchema>;
export type DynamicsSpec = v.InferOutput<typeof dynamics>;
export type FeSpec = v.InferOutput<typeof feSchema>;
