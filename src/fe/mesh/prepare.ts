import type * as v from 'valibot';
import { InputError } from '../../base/errors.js';
import type { Files } from '../../base/files.js';
import { decodeText } from '../../input/text.js';
import type { ModelContext } from '../../model/model.js';
import { type MeshContext, nominal } from './dimensions.js';
import { meshFrame } from './frame.js';
import { meshFromGmsh } from './gmsh.js';
import { parseGmsh } from './gmsh-file.js';
import { meshMappedRegion, meshRectangle } from './mapped.js';
import type { Layout, Mesh } from './mesh.js';
import { meshPlateWithHole } from './plate-with-hole.js';
import type { meshSchema } from './schema.js';

export type { Mesh } from './mesh.js';
export { meshSchema } from './schema.js';

type Spec = v.InferOutput<typeof meshSchema>;

async function layOut(spec: Spec, context: MeshContext, files: Files): Promise<Layout> {
  switch (spec.type) {
    case 'frame':
      return meshFrame(spec, context);
    case 'rectangle':
      return meshRectangle(spec, context);
    case 'mapped':
      return meshMappedRegion(spec, context);
    case 'plate-with-hole':
      return meshPlateWithHole(spec, context);
    case 'gmsh': {
      const file = parseGmsh(decodeText(await files.read(spec.file)), spec.file);
      return meshFromGmsh(file, spec.file, context.parameter(spec.scale, 'scale'));
    }
  }
}

/** The mesh of a model's `mesh` field. */
export async function prepareMesh(
  spec: Spec,
  model: Pick<ModelContext, 'parameter' | 'place' | 'files'>,
): Promise<Mesh> {
  let moves = false;
  const context: MeshContext = {
    place: (...keys) => model.place('mesh', ...keys),
    parameter(value, ...keys) {
      const parameter = model.parameter(value, 'mesh', ...keys);
      moves ||= parameter.column >= 0;
      return parameter;
    },
  };
  const { nodeCount, groups, place } = await layOut(spec, context, model.files);
  const coordinates = new Float64Array(2 * nodeCount);
  const fault = place(nominal, coordinates);
  if (fault) throw new InputError(context.place(), fault);
  const { elementGroups, edgeGroups } = groups;
  return { coordinates, elementGroups, edgeGroups, nodeGroups: groups.nodeGroups(), moves, place };
}
