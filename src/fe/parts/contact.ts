// Joints between matching edges, as pairs of facing nodes.
import { ContactResult } from '../../../assembly/fe/elements/coulomb-contact.js';
import { LinkField } from '../../../assembly/fe/elements/link.js';
import { tributaryNormal } from '../edges.js';
import { NOT_NEGATIVE, POSITIVE } from '../properties.js';
import type { ElementSpecOf } from '../schema/elements.js';
import type { Scope } from '../scope.js';
import { type Edge, listed, type Topology } from '../topology.js';
import { behind } from './boundaries.js';
import { fillLinks, type LinkValues } from './links.js';
import { type Identity, type PartPlan, type Sample, TRANSLATIONS } from './part.js';

type Spec = ElementSpecOf<'contact'>;

/** Two edges that run in opposite directions. `start` is the node of the first from which its ends are counted. */
interface Facing {
  near: Edge;
  far: Edge;
  start: number;
}

/** Default penalties, as multiples of E/L, where E is the lesser modulus of the two sides and L the edge's length. */
const NORMAL_PENALTY = 50;
const SHEAR_PENALTY = 5;
/** Edges that meet at under 30° share one normal there; with one each, the node could not slide. */
const SMOOTH_COSINE = Math.cos(Math.PI / 6);
/** How far apart facing nodes may lie, as a share of the edge's length. */
const MISMATCH = 0.01;

function distance(coordinates: Float64Array, a: number, b: number): number {
  return Math.hypot(coordinates[2 * a] - coordinates[2 * b], coordinates[2 * a + 1] - coordinates[2 * b + 1]);
}

function faces({ nodes: near }: Edge, { nodes: far }: Edge, coordinates: Float64Array): boolean {
  const allowed = MISMATCH * distance(coordinates, near[0], near[1]);
  return (
    near.length === far.length &&
    distance(coordinates, near[0], far[1]) + distance(coordinates, near[1], far[0]) <= allowed
  );
}

function findFacings(spec: Spec, scope: Scope, topology: Topology): Facing[] {
  const { coordinates } = topology.mesh;
  if (scope.choose(spec, ['nodes', 'groups']) === 'groups') {
    const [first, second] = (spec.groups as string[]).map((name, k) =>
      topology.edgeGroup(name, scope.within('groups', k)),
    );
    return first.map((near) => {
      const far = second.find((edge) => faces(near, edge, coordinates));
      if (!far)
        throw scope.error(`no edge of the second group faces the edge ${listed(near.nodes)} of the first`, 'groups');
      return { near, far, start: near.nodes[0] };
    });
  }
  return (spec.nodes as number[][]).map((nodes, k) => {
    const own = scope.within('nodes', k);
    if (nodes.length !== 4) throw own.error(`expected 4 nodes, found ${nodes.length}`);
    const [near, far] = [topology.edge(nodes.slice(0, 2), own), topology.edge(nodes.slice(2), own)];
    if (faces(near, far, coordinates)) return { near, far, start: nodes[0] };
    throw own.error(
      `the edges ${listed(near.nodes)} and ${listed(far.nodes)} must coincide node for node, and face each other`,
    );
  });
}

export function planContact(spec: Spec, identity: Identity, topology: Topology): PartPlan {
  const { scope } = identity;
  const facings = findFacings(spec, scope, topology);
  const elements: number[][] = [];
  /** For each point, the edges that it serves, and which of their nodes it is. */
  const shares: { facing: Facing; k: number; normal: number[] }[][] = [];
  const pointsAt = new Map<number, number[]>();
  const pointsOfEdges = facings.map((facing): [number, number] => {
    const points = facing.near.nodes.map((node, k) => {
      const other = facing.far.nodes[k === 2 ? 2 : 1 - k];
      if (other === node) return -1;
      const [x, y] = tributaryNormal(facing.near.nodes, k, topology.mesh.coordinates);
      const normal = [x / Math.hypot(x, y), y / Math.hypot(x, y)];
      const known = pointsAt.get(node) ?? [];
      const isSmooth = ([{ normal: first }]: (typeof shares)[0]) =>
        first[0] * normal[0] + first[1] * normal[1] > SMOOTH_COSINE;
      let point = known.find((candidate) => elements[candidate][1] === other && isSmooth(shares[candidate]));
      if (point === undefined) {
        point = elements.push([node, other]) - 1;
        shares.push([]);
        pointsAt.set(node, [...known, point]);
      }
      shares[point].push({ facing, k, normal });
      return point;
    });
    return facing.start === facing.near.nodes[0] ? [points[0], points[1]] : [points[1], points[0]];
  });

  const isTie = spec.friction === 0 && !spec.opening;
  const [normalStiffness, shearStiffness] = (['normalStiffness', 'shearStiffness'] as const).map((field) =>
    spec[field] === undefined ? undefined : scope.bind(spec[field], field, POSITIVE),
  );
  const areas = elements.map(() => 0);
  function coefficients(point: number, _: unknown, { read, coordinates }: Sample): LinkValues {
    let [sumX, sumY, along, across] = [0, 0, 0, 0];
    areas[point] = 0;
    for (const { facing, k } of shares[point]) {
      const [near, far] = [behind(facing.near, read), behind(facing.far, read)];
      const [x, y] = tributaryNormal(facing.near.nodes, k, coordinates);
      const area = Math.min(near.thickness, far.thickness) * Math.hypot(x, y);
      const natural =
        Math.min(near.modulus, far.modulus) / distance(coordinates, facing.near.nodes[0], facing.near.nodes[1]);
      [sumX, sumY] = [sumX + x, sumY + y];
      areas[point] += area;
      along += area * (normalStiffness ? read(normalStiffness.parameter) : NORMAL_PENALTY * natural);
      across += area * (shearStiffness ? read(shearStiffness.parameter) : SHEAR_PENALTY * natural);
    }
    return [sumX, sumY, along, isTie ? 0 : across];
  }

  return {
    ...identity,
    stage: facings.reduce(
      (latest, { near, far }) => Math.max(latest, near.owner.stage, far.owner.stage),
      identity.stage,
    ),
    elements,
    directions: TRANSLATIONS,
    properties: [scope.bind(spec.friction, 'friction', NOT_NEGATIVE), normalStiffness, shearStiffness].filter(
      (given) => !!given,
    ),
    bytesPerElement: 250,
    nonlinearity: isTie ? undefined : 'contact',
    opens: spec.opening,
    pointsOfEdges,
    areas,
    build(kernel) {
      const fields = kernel.floats(LinkField.Count * elements.length);
      const results = kernel.floats(ContactResult.Count * elements.length);
      const group = kernel.exports.newContacts(elements.length, spec.opening, fields.handle, results.handle);
      return { group, fields, results, fill: fillLinks(fields, elements.length, coefficients) };
    },
  };
}
