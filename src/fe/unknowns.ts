// Numbers the unknowns: x and y at each node of an element, and a rotation where one is needed.
import { findSorted } from '../../assembly/sparse/pattern.js';
import { DIRECTIONS } from './schema/common.js';
import type { Scope } from './scope.js';
import type { Topology } from './topology.js';

export class Unknowns {
  readonly count: number;
  /** The unknowns of node k are `starts[k] .. starts[k + 1]`. */
  private readonly starts: Int32Array;
  private readonly topology: Topology;

  constructor(topology: Topology) {
    const starts = new Int32Array(topology.nodeCount + 1);
    for (const { elements, directions } of topology.parts) {
      const needed = directions.includes(2) ? 3 : 2;
      for (const nodes of elements) for (const node of nodes) starts[node + 1] = Math.max(starts[node + 1], needed);
    }
    for (let node = 0; node < topology.nodeCount; node++) starts[node + 1] += starts[node];
    this.starts = starts;
    this.topology = topology;
    this.count = starts[topology.nodeCount];
  }

  /** −1 if the node has no such unknown. */
  at(node: number, direction: number): number {
    const unknown = this.starts[node] + direction;
    return unknown < this.starts[node + 1] ? unknown : -1;
  }

  require(node: number, direction: number, scope: Scope): number {
    const unknown = this.at(node, direction);
    if (unknown >= 0) return unknown;
    const lack = this.at(node, 0) < 0 ? 'belongs to no element' : 'has no rotation, as no frame element meets it';
    throw scope.error(`${this.topology.describeNode(node)} ${lack}`);
  }

  locate(unknown: number): { node: number; direction: number } {
    const node = findSorted(this.starts, 0, this.starts.length, unknown + 1) - 1;
    return { node, direction: unknown - this.starts[node] };
  }

  /** As in "node 3 at (4, 0)" and "y". */
  describe(unknown: number): { node: string; direction: string } {
    const { node, direction } = this.locate(unknown);
    return { node: this.topology.describeNode(node), direction: DIRECTIONS[direction] };
  }
}
