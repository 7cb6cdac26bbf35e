// A mesh keeps its topology while its dimensions vary, so that results are smooth functions of a random shape.
import { InputError } from '../../base/errors.js';
import { formatCount, formatNumber, formatValue } from '../../base/format.js';
import { suggest } from '../../base/suggest.js';
import type { Parameter } from '../../model/model.js';

export type ElementShape = 'line' | 'quad4' | 'tri6';
export type Point = readonly [x: number, y: number];

export interface ElementGroup {
  readonly shape: ElementShape;
  /** Counter-clockwise. A `tri6` lists its corners, then the middles of sides 01, 12 and 20. */
  readonly nodes: number[][];
}

/** Named parts of a mesh. Groups may overlap. */
export class Groups {
  readonly elementGroups = new Map<string, ElementGroup>();
  /** Each edge is `[from, to]` or `[from, to, middle]`, with the solid on its left. */
  readonly edgeGroups = new Map<string, number[][]>();
  private readonly nodeSets = new Map<string, Set<number>>();

  addNodes(name: string, nodes: Iterable<number>): void {
    const members = this.nodeSets.get(name) ?? new Set();
    for (const node of nodes) members.add(node);
    this.nodeSets.set(name, members);
  }

  addEdge(name: string, nodes: number[]): void {
    const edges = this.edgeGroups.get(name) ?? [];
    edges.push(nodes);
    this.edgeGroups.set(name, edges);
    this.addNodes(name, nodes);
  }

  addElement(name: string, shape: ElementShape, nodes: number[]): void {
    const group = this.elementGroups.get(name) ?? { shape, nodes: [] };
    group.nodes.push(nodes);
    this.elementGroups.set(name, group);
    this.addNodes(name, nodes);
  }

  /** Every group of edges or elements is a group of nodes too. */
  nodeGroups(): Map<string, number[]> {
    return new Map([...this.nodeSets].map(([name, members]) => [name, [...members]]));
  }
}

export type ValueOf = (parameter: Parameter) => number;

/** Writes x and y of every node, or returns why these dimensions make no such shape. */
export type Placer = (dimension: ValueOf, coordinates: Float64Array) => string | undefined;

/** What a mesher makes. */
export interface Layout {
  readonly nodeCount: number;
  readonly groups: Groups;
  readonly place: Placer;
}

export interface Mesh {
  /** x and y of every node, at the means of the variables. */
  readonly coordinates: Float64Array;
  readonly elementGroups: ReadonlyMap<string, ElementGroup>;
  readonly edgeGroups: ReadonlyMap<string, number[][]>;
  readonly nodeGroups: ReadonlyMap<string, number[]>;
  /** True if some dimension varies from point to point. */
  readonly moves: boolean;
  readonly place: Placer;
}

export const MOST_NODES = 2_000_000;

export function checkNodeCount(count: number, place: string): void {
  if (count > MOST_NODES) {
    throw new InputError(place, `makes ${formatCount(count)} nodes; the limit is ${formatCount(MOST_NODES)}`);
  }
}

export function groupOf<Group>(groups: ReadonlyMap<string, Group>, name: string, place: string): Group {
  const group = groups.get(name);
  if (group !== undefined) return group;
  throw new InputError(
    place,
    `the mesh has no such group as ${formatValue(name)}; ${suggest(name, [...groups.keys()])}`,
  );
}

/** Why the first of these lengths that is not positive cannot be. */
export function notPositive(lengths: Record<string, number>): string | undefined {
  const found = Object.entries(lengths).find(([, length]) => !(length > 0));
  return found && `${found[0]} is ${formatNumber(found[1], 6)}; it must be more than 0`;
}
