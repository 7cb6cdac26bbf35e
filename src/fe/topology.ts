// Finds the nodes, elements and edges that an entry of a model names.
import { formatNumber } from '../base/format.js';
import { type ElementShape, groupOf, type Mesh } from './mesh/mesh.js';
import type { PartPlan } from './parts/part.js';
import type { Scope } from './scope.js';

/** A side of a solid or fluid element. */
export interface Edge {
  /** `[from, to]` or `[from, to, middle]`, with the element on its left. */
  nodes: number[];
  owner: PartPlan;
}

export interface Member {
  part: PartPlan;
  element: number;
}

interface Places<Items> {
  nodes?: Items;
  group?: string;
}

const NODE_COUNTS: Record<ElementShape, number> = { line: 2, quad4: 4, tri6: 6 };
export const listed = (nodes: readonly number[]): string => `[${nodes.join(', ')}]`;

export class Topology {
  readonly mesh: Mesh;
  readonly nodeCount: number;
  /** In the order of the model's `elements`, except that those on edges come last. */
  readonly parts: PartPlan[] = [];
  private edges?: Map<number, Edge>;
  private members?: Map<string, Member[]>;

  constructor(mesh: Mesh) {
    this.mesh = mesh;
    this.nodeCount = mesh.coordinates.length / 2;
  }

  describeNode(node: number): string {
    const { coordinates } = this.mesh;
    return `node ${node} at (${formatNumber(coordinates[2 * node], 6)}, ${formatNumber(coordinates[2 * node + 1], 6)})`;
  }

  checkNodes(nodes: readonly number[], scope: Scope, ...keys: (string | number)[]): void {
    const missing = nodes.find((node) => node >= this.nodeCount);
    if (missing === undefined) return;
    throw scope.error(`there is no node ${missing}; the nodes are numbered from 0 to ${this.nodeCount - 1}`, ...keys);
  }

  nodesOf(entry: Places<number[]>, scope: Scope): number[] {
    if (scope.choose(entry, ['nodes', 'group']) === 'group') {
      return groupOf(this.mesh.nodeGroups, entry.group as string, scope.place('group'));
    }
    this.checkNodes(entry.nodes as number[], scope, 'nodes');
    return entry.nodes as number[];
  }

  /** The nodes of each element. `shape` is what a group of the mesh must hold. */
  elementsOf(entry: Places<number[][]>, scope: Scope, shape: ElementShape, count = NODE_COUNTS[shape]): number[][] {
    if (scope.choose(entry, ['nodes', 'group']) === 'group') {
      const { group = '' } = entry;
      const { elementGroups, edgeGroups } = this.mesh;
      const sides = shape === 'line' && !elementGroups.has(group) ? edgeGroups.get(group) : undefined;
      if (sides)
        return sides.flatMap(([a, b, middle]) =>
          middle === undefined
            ? [[a, b]]
            : [
                [a, middle],
                [middle, b],
              ],
        );
      if (shape !== 'line' && elementGroups.get('all')?.shape === 'line') {
        const remedy = 'Once a model has a physical group, Gmsh saves only the surfaces that are in one';
        throw scope.error(`the mesh has only lines. ${remedy}`, 'group');
      }
      const found = groupOf(elementGroups, group, scope.place('group'));
      if (found.shape !== shape) throw scope.error(`holds ${found.shape} elements, not ${shape}`, 'group');
      return found.nodes;
    }
    const elements = entry.nodes as number[][];
    for (const [element, nodes] of elements.entries()) {
      if (nodes.length !== count) throw scope.error(`expected ${count} nodes, found ${nodes.length}`, 'nodes', element);
      this.checkNodes(nodes, scope, 'nodes', element);
      const repeated = nodes.find((node, k) => nodes.indexOf(node) < k);
      if (repeated !== undefined) throw scope.error(`names node ${repeated} twice`, 'nodes', element);
    }
    return elements;
  }

  edgesOf(entry: { edges?: number[][]; group?: string }, scope: Scope): Edge[] {
    if (scope.choose(entry, ['edges', 'group']) === 'group')
      return this.edgeGroup(entry.group as string, scope.within('group'));
    return (entry.edges as number[][]).map((nodes, k) => this.edge(nodes, scope.within('edges', k)));
  }

  edgeGroup(name: string, scope: Scope): Edge[] {
    return groupOf(this.mesh.edgeGroups, name, scope.place()).map((nodes) => this.edge(nodes, scope));
  }

  /** The side between the first two of these nodes. If two elements share it, that on its left owns it. */
  edge(nodes: readonly number[], scope: Scope): Edge {
    this.checkNodes(nodes, scope);
    this.edges ??= this.listEdges();
    const [from, to] = nodes;
    const edge = this.edges.get(from * this.nodeCount + to) ?? this.edges.get(to * this.nodeCount + from);
    if (!edge) throw scope.error(`${listed(nodes)} are not the corners of one side of a solid or fluid element`);
    return edge;
  }

  private listEdges(): Map<number, Edge> {
    const edges = new Map<number, Edge>();
    for (const owner of this.parts.filter(({ thickness }) => thickness)) {
      for (const element of owner.elements) {
        const corners = element.length === 6 ? 3 : 4;
        for (let side = 0; side < corners; side++) {
          const nodes = [element[side], element[(side + 1) % corners]];
          if (corners === 3) nodes.push(element[3 + side]);
          edges.set(nodes[0] * this.nodeCount + nodes[1], { nodes, owner });
        }
      }
    }
    return edges;
  }

  /** The truss, frame and spring elements that join these nodes, in either order. */
  membersAt(nodes: readonly number[]): Member[] {
    const keyOf = (ends: readonly number[]): string => String(ends.toSorted((a, b) => a - b));
    if (!this.members) {
      this.members = new Map();
      for (const part of this.parts.filter(({ type }) => type === 'truss' || type === 'frame' || type === 'spring')) {
        for (const [element, ends] of part.elements.entries()) {
          this.members.set(keyOf(ends), [...(this.members.get(keyOf(ends)) ?? []), { part, element }]);
        }
      }
    }
    return this.members.get(keyOf(nodes)) ?? [];
  }
}
