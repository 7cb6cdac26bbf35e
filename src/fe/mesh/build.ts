import { InputError, placeOf } from '../../base/errors.js';
import { type Files, memoryFiles } from '../../base/files.js';
import { formatValue } from '../../base/format.js';
import { validate } from '../../base/validate.js';
import type { ElementGroup } from './mesh.js';
import { prepareMesh } from './prepare.js';
import { type MeshSpec, meshSchema } from './schema.js';

/** A mesh as plain data, ready for the `nodes` and `elements` of an `fe` model. */
export interface MeshData {
  nodes: [x: number, y: number][];
  elementGroups: Record<string, ElementGroup>;
  /** Each edge is `[from, to]` or `[from, to, middle]`, with the solid on its left. */
  edgeGroups: Record<string, number[][]>;
  nodeGroups: Record<string, number[]>;
}

/** Builds a mesh whose dimensions are numbers, to look at or to change before it goes into a model. */
export async function buildMesh(spec: MeshSpec, options: { files?: Files } = {}): Promise<MeshData> {
  const mesh = await prepareMesh(validate(meshSchema, spec, 'mesh'), {
    files: options.files ?? memoryFiles({}),
    place: placeOf,
    parameter(value, ...keys) {
      if (typeof value === 'number') return { column: -1, nominal: value };
      throw new InputError(
        placeOf(...keys),
        `expected a number, found ${formatValue(value)}; only a model takes formulas`,
      );
    },
  });
  const { coordinates } = mesh;
  return {
    nodes: Array.from({ length: coordinates.length / 2 }, (_, k) => [coordinates[2 * k], coordinates[2 * k + 1]]),
    elementGroups: Object.fromEntries(mesh.elementGroups),
    edgeGroups: Object.fromEntries(mesh.edgeGroups),
    nodeGroups: Object.fromEntries(mesh.nodeGroups),
  };
}
