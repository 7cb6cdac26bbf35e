import type { Quantity } from '../base/schema.js';
import type { ModelContext, Parameter } from '../model/model.js';
import type { Mesh } from './mesh/mesh.js';

/** Nodes that are listed one by one, as a mesh with no groups. */
export function explicitMesh(nodes: readonly (readonly Quantity[])[], context: ModelContext): Mesh {
  const coordinates = new Float64Array(2 * nodes.length);
  const moving: [index: number, parameter: Parameter][] = [];
  for (const [node, point] of nodes.entries()) {
    for (const [axis, value] of point.entries()) {
      const parameter = typeof value === 'number' ? undefined : context.parameter(value, 'nodes', node, axis);
      coordinates[2 * node + axis] = parameter?.nominal ?? (value as number);
      if (parameter && parameter.column >= 0) moving.push([2 * node + axis, parameter]);
    }
  }
  return {
    coordinates,
    elementGroups: new Map(),
    edgeGroups: new Map(),
    nodeGroups: new Map(),
    moves: moving.length > 0,
    place(read, placed) {
      placed.set(coordinates);
      for (const [index, parameter] of moving) placed[index] = read(parameter);
      return undefined;
    },
  };
}
