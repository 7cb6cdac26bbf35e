// A plane frame and how it is pushed, in m, kN and tonnes.
import * as v from 'valibot';
import { about, fields, named, nonNegative, whole } from '../base/schema.js';
import { concreteSchema, measured, sectionSchema, steelSchema } from './section-schema.js';

const list = <Item extends v.GenericSchema>(item: Item) => v.pipe(v.array(item), v.maxLength(101));
const length = measured('m', 0.1, 100);
const byFloor = v.union([nonNegative, list(nonNegative)]);
const sectionNames = v.union([v.string(), list(v.union([v.string(), list(v.union([v.string(), v.null()]))]))]);

export const frameFields = {
  bays: about('The width of each bay, from the left, m. With none, the frame is one column.', list(length)),
  storeys: about('The height of each storey, from the base, m.', v.pipe(list(length), v.minLength(1))),
  base: v.optional(v.picklist(['fixed', 'pinned']), 'fixed'),
  concrete: v.optional(concreteSchema),
  steel: v.optional(steelSchema),
  sections: named(sectionSchema, 1000),
  columns: about(
    'A section’s name; or one per storey, each a name or a list from the left, with null for none.',
    sectionNames,
  ),
  beams: about('As `columns`, floor by floor.', v.optional(sectionNames)),
  beamLoad: about(
    'kN/m on every beam, with the frame’s own weight: one value, or one per floor.',
    v.optional(byFloor, 0),
  ),
  jointLoad: about('kN down on the top of every column.', v.optional(byFloor, 0)),
  leaningLoad: about('kN per floor that other columns carry and this frame braces.', v.optional(byFloor, 0)),
  masses: about('Tonnes per floor. By default the three loads over g.', v.optional(byFloor)),
  pattern: about(
    'The lateral forces: mass times height, mass times the first mode, mass alone, or a share for each floor.',
    v.optional(v.union([v.picklist(['triangular', 'first-mode', 'uniform']), list(nonNegative)]), 'triangular'),
  ),
  direction: v.optional(v.picklist(['right', 'left']), 'right'),
  pDelta: about('Whether gravity acts on the swayed storeys.', v.optional(v.boolean(), true)),
  roofDrift: about(
    'How far to push: the roof’s displacement over its height.',
    v.optional(measured('(a ratio)', 1e-6, 0.2), 0.04),
  ),
  steps: about('Equal steps to report. A step is added wherever a hinge changes.', v.optional(whole(1, 10_000), 100)),
  atUltimate: about(
    'What to do when a hinge has used up its rotation: stop, or go on with its moment held.',
    v.optional(v.picklist(['stop', 'continue']), 'stop'),
  ),
};

const frameSchema = fields(frameFields);
export type FrameSpec = v.InferOutput<typeof frameSchema>;
