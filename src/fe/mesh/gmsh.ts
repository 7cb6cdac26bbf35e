// Turns what a Gmsh file holds into a plane mesh: counter-clockwise, with only the nodes that its elements use.
import { InputError } from '../../base/errors.js';
import type { Parameter } from '../../model/model.js';
import type { GmshElement, GmshFile } from './gmsh-file.js';
import { Groups, type Layout, notPositive } from './mesh.js';

const KINDS = ['point', 'curve', 'surface'];
const FLATNESS = 1e-9;

/** An element under all its names. Version 2.2 repeats an element for each of its groups. */
interface Cell {
  nodes: number[];
  names: Set<string>;
}

function gather(file: GmshFile, dimension: number, nodeOf: ReadonlyMap<number, number>, path: string): Cell[] {
  const cells = new Map<string, Cell>();
  const read = (element: GmshElement): void => {
    const nodes = element.nodes.map((tag) => nodeOf.get(tag) ?? -1);
    const names = element.physicalTags.map(
      (tag) => file.names.get(`${dimension} ${tag}`) ?? `${KINDS[dimension]}-${tag}`,
    );
    if (nodes.includes(-1)) {
      if (names.length === 0) return;
      throw new InputError(
        `${path}, line ${element.line}`,
        `the ${KINDS[dimension]} "${names[0]}" is not on the mesh; embed it in a surface, or give the surface a physical group`,
      );
    }
    const key = nodes.toSorted((a, b) => a - b).join();
    const cell = cells.get(key) ?? { nodes, names: new Set() };
    for (const name of names) cell.names.add(name);
    cells.set(key, cell);
  };
  for (const element of file.elements) if (element.dimension === dimension) read(element);
  return [...cells.values()];
}

/** Numbers, in the order of their tags, the nodes of solids and named curves; of all curves if there is no solid. */
function usedNodes({ elements, nodes }: GmshFile, path: string): { nodeOf: Map<number, number>; xy: number[] } {
  const solid = elements.some(({ dimension }) => dimension === 2);
  const used = new Set<number>();
  for (const { dimension, physicalTags, nodes: tags } of elements) {
    if (dimension === 2 || (dimension === 1 && (!solid || physicalTags.length > 0)))
      for (const tag of tags) used.add(tag);
  }
  if (used.size === 0) throw new InputError(path, 'has no line or surface elements; mesh it with gmsh -2');
  const tags = [...used].sort((a, b) => a - b);
  const positions = tags.map((tag) => nodes.get(tag) as number[]);
  const [x, y, z] = positions[0];
  const size = positions.reduce((most, at) => Math.max(most, Math.hypot(at[0] - x, at[1] - y)), 0);
  const raised = positions.findIndex((at) => Math.abs(at[2] - z) > FLATNESS * size);
  if (raised >= 0) {
    throw new InputError(
      path,
      `expected a mesh in the x-y plane, but node ${tags[0]} has z = ${z} and node ${tags[raised]} has z = ${positions[raised][2]}`,
    );
  }
  return { nodeOf: new Map(tags.map((tag, node) => [tag, node])), xy: positions.flatMap((at) => at.slice(0, 2)) };
}

function counterClockwise(nodes: number[], xy: number[]): number[] {
  const corners = nodes.length === 4 ? 4 : 3;
  const [a, b, c, d] = [nodes[0], nodes[1], nodes[2], nodes[3 % corners]].map((node) => 2 * node);
  const area = (xy[c] - xy[a]) * (xy[d + 1] - xy[b + 1]) - (xy[c + 1] - xy[a + 1]) * (xy[d] - xy[b]);
  if (area >= 0) return nodes;
  return [nodes[0], ...nodes.slice(1, corners).reverse(), ...nodes.slice(corners).reverse()];
}

/** Cuts a quadrangle into two triangles, along the diagonal that leaves the smaller one larger. */
function halves({ nodes, names }: Cell, xy: number[]): Cell[] {
  const area = (...corners: number[]): number => {
    const [a, b, c] = corners.map((k) => 2 * nodes[k]);
    return (xy[b] - xy[a]) * (xy[c + 1] - xy[a + 1]) - (xy[b + 1] - xy[a + 1]) * (xy[c] - xy[a]);
  };
  const starts = area(0, 1, 2) * area(2, 3, 0) >= area(1, 2, 3) * area(3, 0, 1) ? [0, 2] : [1, 3];
  const inMiddle = (axis: number): number =>
    nodes.reduce((sum, node, k) => sum + (k < 4 ? -0.25 : 0.5) * xy[2 * node + axis], 0);
  const centre = nodes.length === 8 ? xy.push(inMiddle(0), inMiddle(1)) / 2 - 1 : nodes[8];
  return starts.map((start) => {
    const corners = [0, 1, 2].map((k) => nodes[(start + k) % 4]);
    const middles = nodes.length > 4 ? [nodes[4 + start], nodes[4 + ((start + 1) % 4)], centre] : [];
    return { nodes: [...corners, ...middles], names };
  });
}

/** Gives three-node triangles their middle nodes. Returns every solid's sides, by their first two nodes. */
function completeSolids(solids: Cell[], xy: number[]): Map<string, number[]> {
  const sides = new Map<string, number[]>();
  for (const cell of solids) {
    const nodes = counterClockwise(cell.nodes, xy);
    const corners = nodes.length === 4 ? 4 : 3;
    for (let k = 0; k < corners; k++) {
      const [from, to] = [nodes[k], nodes[(k + 1) % corners]];
      if (corners === 3) {
        nodes[3 + k] ??=
          sides.get(`${to} ${from}`)?.[2] ??
          xy.push((xy[2 * from] + xy[2 * to]) / 2, (xy[2 * from + 1] + xy[2 * to + 1]) / 2) / 2 - 1;
      }
      sides.set(`${from} ${to}`, corners === 3 ? [from, to, nodes[3 + k]] : [from, to]);
    }
    cell.nodes = nodes;
  }
  return sides;
}

export function meshFromGmsh(file: GmshFile, path: string, scale: Parameter): Layout {
  const { nodeOf, xy } = usedNodes(file, path);
  const [points, curves, cells] = [0, 1, 2].map((dimension) => gather(file, dimension, nodeOf, path));
  // The sides of a `quad4` match neither those of a `tri6` nor a curve.
  const shape = cells.every(({ nodes }) => nodes.length === 4) ? 'quad4' : 'tri6';
  const solids = cells.flatMap((cell) =>
    shape === 'tri6' && ![3, 6].includes(cell.nodes.length) ? halves(cell, xy) : [cell],
  );
  const sides = completeSolids(solids, xy);
  const groups = new Groups();
  for (const { nodes, names } of solids) {
    for (const name of names.add('all')) groups.addElement(name, shape, nodes);
  }
  const solidNames = new Set(groups.elementGroups.keys());
  for (const { nodes, names } of curves) {
    const side = sides.get(`${nodes[0]} ${nodes[1]}`) ?? sides.get(`${nodes[1]} ${nodes[0]}`);
    const middle = (side ?? nodes)[2];
    const bars =
      middle === undefined
        ? [nodes]
        : [
            [nodes[0], middle],
            [middle, nodes[1]],
          ];
    for (const name of solids.length > 0 ? names : names.add('all')) {
      if (side) groups.addEdge(name, side);
      if (!solidNames.has(name)) for (const bar of bars) groups.addElement(name, 'line', bar);
    }
  }
  for (const { nodes, names } of points) for (const name of names) groups.addNodes(name, nodes);
  return {
    nodeCount: xy.length / 2,
    groups,
    place(dimension, coordinates) {
      const factor = dimension(scale);
      for (let k = 0; k < xy.length; k++) coordinates[k] = factor * xy[k];
      return notPositive({ scale: factor });
    },
  };
}
