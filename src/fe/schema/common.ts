// The pieces that elements, supports, loads and outputs share.
import * as v from 'valibot';
import { about, whole } from '../../base/schema.js';

/** The most nodes, and the most elements of one group. Memory is the tighter limit, and is checked later. */
export const MOST_ITEMS = 2_000_000;
export const MOST_GROUPS = 100_000;
export const MOST_STAGES = 1000;

export const index = whole(0, 2 ** 31 - 1);

export function listOf<Item extends v.GenericSchema>(item: Item, most = MOST_ITEMS) {
  return v.pipe(v.array(item), v.maxLength(most));
}

export const nodeList = about('Node numbers, from 0.', listOf(index));
export const connectivity = about('The nodes of each element.', listOf(listOf(index, 6)));
export const edgeList = about(
  'Edges of solid or fluid elements, each by its two corner nodes.',
  listOf(listOf(index, 3)),
);
export const groupName = about('A named group of the mesh.', v.string());
export const stage = about('The construction stage, from 0, in which this is added.', whole(0, MOST_STAGES - 1));
export const direction = v.picklist(['x', 'y', 'rotation']);
export type Direction = v.InferOutput<typeof direction>;
export const DIRECTIONS = ['x', 'y', 'rotation'] as const;
