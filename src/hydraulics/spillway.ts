// Free flow over a weir, Q = C L H^1.5, through the gates that are open.
import * as v from 'valibot';
import { InputError } from '../base/errors.js';
import { about, fields, quantity, whole } from '../base/schema.js';
import { type ClosedFormModel, createModel, type Model, type ModelFields, type ModelType } from '../model/model.js';

export const gateCount = about('The number of equal gates.', whole(1, 1000));

const schema = fields({
  type: v.literal('spillway'),
  coefficient: about('C in Q = C·L·H^1.5; about 2 in metres and seconds.', quantity),
  width: about('The net length of the crest, with all gates open.', quantity),
  head: about('The head over the crest.', quantity),
  gates: v.optional(gateCount),
  gatesOpen: v.optional(about('All of them by default.', quantity)),
});

export type SpillwayFields = ModelFields<typeof schema>;

export function spillwayFormulas({ coefficient, width, head, gates = 1, gatesOpen }: SpillwayFields): ClosedFormModel {
  return {
    inputs: { coefficient, width, head, gates, gatesOpen: gatesOpen ?? gates },
    steps: 'depth = max(head, 0); capacity = coefficient * width * depth * sqrt(depth) * (gatesOpen / gates)',
    outputs: ['capacity'],
    requires: [
      { holds: 'coefficient > 0', reason: 'the coefficient must be positive, and is {coefficient}' },
      { holds: 'width > 0', reason: 'the width must be positive, and is {width}' },
      // A sampled level may be under the crest, and then nothing flows.
      ...(typeof head === 'number'
        ? [{ holds: 'head >= 0', reason: 'the head must not be negative, and is {head}' }]
        : []),
      {
        holds: 'gatesOpen >= 0 && gatesOpen <= gates',
        reason: 'gatesOpen must be from 0 to {gates}, and is {gatesOpen}',
      },
    ],
  };
}

export const spillwayModel: ModelType<typeof schema> = {
  type: 'spillway',
  schema,
  prepare(spec, context) {
    if (spec.gatesOpen !== undefined && spec.gates === undefined) {
      throw new InputError(context.place('gates'), 'is missing; gatesOpen needs it');
    }
    return spillwayFormulas(spec);
  },
};

/** A spillway. Its output is `capacity`. */
export const spillway = (spec: SpillwayFields): Model => createModel(spillwayModel, spec);
