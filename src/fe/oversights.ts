// Structures that can be solved, but that are seldom what was meant.
import { formatCount, formatValue } from '../base/format.js';
import type { PartPlan } from './parts/part.js';
import type { StructureSpec } from './schema/model.js';
import type { Scope } from './scope.js';
import { listed, type Topology } from './topology.js';

/** Nodes are at one place if they fall in the same square of a grid with this many across the model. */
const GRID = 2 ** 26 - 1;

const isSolid = ({ type }: PartPlan): boolean => type === 'quad4' || type === 'tri6';
const isBar = ({ type }: PartPlan): boolean => type === 'truss' || type === 'frame';

/** The same for an element from whichever corner it is listed. No two solids have a side in the same direction. */
function keyOf(nodes: readonly number[], nodeCount: number): number {
  if (nodes.length === 2) return -1 - Math.min(...nodes) * nodeCount - Math.max(...nodes);
  const corners = nodes.length === 6 ? 3 : 4;
  let first = 0;
  for (let k = 1; k < corners; k++) if (nodes[k] < nodes[first]) first = k;
  return nodes[first] * nodeCount + nodes[(first + 1) % corners];
}

/** A frame that meets a solid at a lone node is easily taken for a rigid joint. */
function warnOfPins(topology: Topology): void {
  const frames = topology.parts.filter(({ type }) => type === 'frame');
  if (frames.length === 0) return;
  const onSolid = new Set(topology.parts.flatMap((part) => (isSolid(part) ? part.elements.flat() : [])));
  const embedded = new Set(
    frames.flatMap(({ elements }) => elements.filter((ends) => ends.every((node) => onSolid.has(node))).flat()),
  );
  for (const { elements, scope } of frames) {
    const pin = elements.flat().find((node) => onSolid.has(node) && !embedded.has(node));
    if (pin === undefined) continue;
    const remedy = "To pass a moment, run a member along the solid's nodes.";
    scope.warn('pinned-to-solid', `the frame is pinned to a solid at ${topology.describeNode(pin)}. ${remedy}`);
    return;
  }
}

/** Groups overlap, so a second entry is easily taken to replace the first. Listed bars side by side are deliberate. */
function warnOfOverlaps({ parts, nodeCount }: Topology, { elements: specs }: StructureSpec): void {
  const owners = new Map<number, PartPlan>();
  for (const part of parts) {
    if (!isSolid(part) && !(isBar(part) && (specs[part.index] as { group?: string }).group)) continue;
    for (const nodes of part.elements) {
      const key = keyOf(nodes, nodeCount);
      const earlier = owners.get(key);
      if (earlier) {
        const fault = `the element on nodes ${listed(nodes)} lies on one of ${earlier.scope.place()}, and their stiffnesses add`;
        part.scope.warn('overlapping-elements', fault);
        return;
      }
      owners.set(key, part);
    }
  }
}

function warnOfUnusedElements({ parts, nodeCount, mesh }: Topology, scope: Scope): void {
  const used = new Set<number>();
  for (const { elements } of parts)
    for (const nodes of elements) if (nodes.length > 1) used.add(keyOf(nodes, nodeCount));
  // Lines along a solid are there to carry loads and supports.
  const gaps = [...mesh.elementGroups]
    .filter(([name, { shape }]) => shape !== 'line' || !mesh.edgeGroups.has(name))
    .map(([name, { nodes }]) => {
      const count = nodes.filter((element) => !used.has(keyOf(element, nodeCount))).length;
      return { name, count, isWhole: count === nodes.length };
    })
    .filter(({ count }) => count > 0)
    .sort((a, b) => Number(b.isWhole) - Number(a.isWhole) || b.count - a.count);
  if (gaps.length === 0) return;
  const [{ name, count }] = gaps;
  scope
    .within('elements')
    .warn(
      'unused-elements',
      `no entry covers ${formatCount(count)} of the elements in the mesh's group ${formatValue(name)}, so they are left out`,
    );
}

/** Surfaces that were meshed apart look like one body, and are cracked along the line where they meet. */
function warnOfUnjoinedNodes(topology: Topology, scope: Scope): void {
  const { coordinates } = topology.mesh;
  const isLoose = new Uint8Array(topology.nodeCount);
  const mark = (parts: PartPlan[], value: number): void => {
    for (const { elements } of parts) for (const nodes of elements) for (const node of nodes) isLoose[node] = value;
  };
  mark(
    topology.parts.filter((part) => isSolid(part) || isBar(part)),
    1,
  );
  mark(
    topology.parts.filter(
      ({ type, elements }) => ['spring', 'dashpot', 'contact'].includes(type) && elements[0].length === 2,
    ),
    0,
  );
  const offset = (k: number): number => coordinates[k] - coordinates[k % 2];
  const size = coordinates.reduce((most, _, k) => Math.max(most, Math.abs(offset(k))), 0);
  const square = (k: number): number => Math.round((GRID * (1 + offset(k) / size)) / 2);
  const occupants = new Map<number, number>();
  for (let node = 0; size > 0 && node < topology.nodeCount; node++) {
    if (!isLoose[node]) continue;
    const key = square(2 * node) * (GRID + 1) + square(2 * node + 1);
    const other = occupants.get(key);
    if (other !== undefined) {
      const remedy = 'Parts are joined by sharing nodes; in Gmsh, use Coherence or BooleanFragments.';
      scope.warn(
        'unjoined-nodes',
        `${topology.describeNode(node)} lies on node ${other}, but nothing joins them. ${remedy}`,
      );
      return;
    }
    occupants.set(key, node);
  }
}

export function warnOfOversights(spec: StructureSpec, topology: Topology, scope: Scope): void {
  warnOfPins(topology);
  if (!spec.mesh || spec.mesh.type === 'gmsh') warnOfUnjoinedNodes(topology, scope);
  // One entry that takes a whole mesh is the usual large model, and can have neither fault.
  const [first, second] = spec.elements as { group?: string }[];
  if (first.group === 'all' && !second) return;
  warnOfOverlaps(topology, spec);
  if (spec.mesh) warnOfUnusedElements(topology, scope);
}
