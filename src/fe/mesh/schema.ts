import * as v from 'valibot';
import { about, between, fields, quantity, whole } from '../../base/schema.js';

const point = v.strictTuple([quantity, quantity]);
const origin = about('Where the lower left corner lies.', v.optional(point, [0, 0]));
const count = whole(1, 100_000);
const solid = v.picklist(['quad4', 'tri6']);
const lengths = v.pipe(v.array(quantity), v.minLength(1), v.maxLength(1000));
const ratio = between(1e-4, 1e4);

const gridFields = {
  divisions: about('Cells along the bottom, and up the sides.', v.strictTuple([count, count])),
  grading: about(
    'The size of the last cell over that of the first, in each direction.',
    v.optional(v.strictTuple([ratio, ratio]), [1, 1]),
  ),
  element: about('A cell is one quad4 or two tri6.', v.optional(solid, 'quad4')),
};

export const frameSchema = fields({
  type: v.literal('frame'),
  bays: about('The width of each bay, from the left.', lengths),
  storeys: about('The height of each storey, from the base.', lengths),
  origin,
  divisions: about('Elements in each beam and column.', v.optional(whole(1, 1000), 1)),
  wall: about(
    'Fills one bay with quad4 elements, so many across it and up each storey.',
    v.optional(fields({ bay: whole(), divisions: v.optional(v.strictTuple([count, count]), [4, 4]) })),
  ),
});

export const rectangleSchema = fields({
  type: v.literal('rectangle'),
  width: quantity,
  height: quantity,
  origin,
  ...gridFields,
});

const side = v.optional(
  v.pipe(
    fields({
      arc: about('The side is the circular arc through this point.', v.optional(point)),
      through: about(
        'The side is the broken line through these points, from left to right or upwards.',
        v.optional(v.pipe(v.array(point), v.minLength(1), v.maxLength(10_000))),
      ),
    }),
    v.check(({ arc, through }) => !arc !== !through, 'needs either `arc` or `through`'),
  ),
);

export const mappedSchema = fields({
  type: v.literal('mapped'),
  corners: about('Counter-clockwise, from the bottom left.', v.strictTuple([point, point, point, point])),
  sides: about(
    'The sides that are not straight.',
    v.optional(fields({ bottom: side, right: side, top: side, left: side }), {}),
  ),
  ...gridFields,
});

export const plateSchema = fields({
  type: v.literal('plate-with-hole'),
  width: quantity,
  height: quantity,
  radius: quantity,
  center: about('Of the hole, from the lower left corner. By default the middle of the plate.', v.optional(point)),
  divisions: about(
    'Cells around the hole (a multiple of 8), and from it outwards.',
    v.optional(v.strictTuple([v.pipe(count, v.multipleOf(8, 'expected a multiple of 8')), count]), [64, 20]),
  ),
  element: about('A cell is one quad4 or two tri6.', v.optional(solid, 'tri6')),
});

export const gmshSchema = fields({
  type: v.literal('gmsh'),
  file: about('An ASCII .msh file of version 2.2 or 4.1.', v.string()),
  scale: about('A factor on the coordinates.', v.optional(quantity, 1)),
});

export const meshSchema = v.variant('type', [frameSchema, rectangleSchema, mappedSchema, plateSchema, gmshSchema]);

/** A mesh by its dimensions, or from a file. */
export type MeshSpec = v.InferInput<typeof meshSchema>;
