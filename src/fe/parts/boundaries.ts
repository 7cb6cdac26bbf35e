// What acts along the edges of solids and fluids, lumped at their nodes: Lysmer dashpots, Westergaard's added mass and
// the stiffness of a free surface.
import { MatrixKind } from '../../../assembly/fe/group.js';
import { integrateEdge, tributaryNormal } from '../edges.js';
import { NOT_NEGATIVE, POSITIVE, type Property, type Read, UnsoundStructure } from '../properties.js';
import type { ElementSpecOf } from '../schema/elements.js';
import { type Edge, listed, type Topology } from '../topology.js';
import { type LinkValues, linkPart } from './links.js';
import { type Identity, type PartPlan, type Sample, TRANSLATIONS } from './part.js';

type EdgeRule = (edge: Edge, k: number, values: readonly number[], sample: Sample) => LinkValues;

/** The thickness and the elastic constants of the element behind an edge. */
export function behind({ owner }: Edge, read: Read) {
  const { thickness, elasticity } = owner as Required<PartPlan>;
  return { thickness: read(thickness.parameter), ...elasticity(read) };
}

function edgePart(
  identity: Identity,
  kind: MatrixKind,
  edges: Edge[],
  properties: Property[],
  rule: EdgeRule,
): PartPlan {
  const points = edges.flatMap((edge) => edge.nodes.map((_, k) => ({ edge, k })));
  const elements = points.map(({ edge, k }) => [edge.nodes[k]]);
  const stage = edges.reduce((latest, { owner }) => Math.max(latest, owner.stage), identity.stage);
  return linkPart({ ...identity, stage }, kind, elements, TRANSLATIONS, properties, (element, values, sample) =>
    rule(points[element].edge, points[element].k, values, sample),
  );
}

/** Lysmer and Kuhlemeyer (1969): dashpots of ρ·Vp along the normal and ρ·Vs across it. */
export function planAbsorbing(spec: ElementSpecOf<'absorbing'>, identity: Identity, topology: Topology): PartPlan[] {
  const edges = topology.edgesOf(spec, identity.scope);
  const rule: EdgeRule = (edge, k, _, { read, coordinates }) => {
    const { thickness, density, constrained, shear } = behind(edge, read);
    if (density === 0) {
      throw new UnsoundStructure(
        identity.scope.place(),
        `the element behind the edge ${listed(edge.nodes)} has no density`,
      );
    }
    const [x, y] = tributaryNormal(edge.nodes, k, coordinates);
    const area = thickness * Math.hypot(x, y);
    return [x, y, area * Math.sqrt(density * constrained), area * Math.sqrt(density * shear)];
  };
  return [false, true].map((wet) => {
    const own = edges.filter(({ owner }) => (owner.type === 'fluid') === wet);
    return { ...edgePart(identity, MatrixKind.Damping, own, [], rule), wet };
  });
}

/** Westergaard (1933): ⅞ ρ √(H z) per area, at depth z. It moves along the normal, which suits a sloping face too. */
export function planWestergaard(spec: ElementSpecOf<'westergaard'>, identity: Identity, topology: Topology): PartPlan {
  const { scope } = identity;
  const properties = [
    scope.bind(spec.waterLevel, 'waterLevel'),
    scope.bind(spec.depth, 'depth', NOT_NEGATIVE),
    scope.bind(spec.density, 'density', NOT_NEGATIVE),
  ];
  const rule: EdgeRule = (edge, k, [level, depth, density], { read, coordinates }) => {
    const [x, y] = tributaryNormal(edge.nodes, k, coordinates);
    let volume = 0;
    integrateEdge(edge.nodes, coordinates, level, (node, normalX, normalY, below) => {
      if (node === k) volume += (7 / 8) * Math.sqrt(depth * below) * ((normalX * x + normalY * y) / Math.hypot(x, y));
    });
    return [x, y, density * behind(edge, read).thickness * Math.max(0, volume), 0];
  };
  return { ...edgePart(identity, MatrixKind.Mass, topology.edgesOf(spec, scope), properties, rule), wet: true };
}

/** Water raised by u weighs ρ g u on each area below it. */
export function planFreeSurface(spec: ElementSpecOf<'free-surface'>, identity: Identity, topology: Topology): PartPlan {
  const { scope } = identity;
  const edges = topology.edgesOf(spec, scope);
  const dry = edges.find(({ owner }) => owner.type !== 'fluid');
  if (dry) throw scope.error(`the edge ${listed(dry.nodes)} is not that of a fluid element`);
  const rule: EdgeRule = (edge, k, [gravity], { read, coordinates }) => {
    const { thickness, density } = behind(edge, read);
    return [0, 1, density * gravity * thickness * Math.abs(tributaryNormal(edge.nodes, k, coordinates)[1]), 0];
  };
  const properties = [scope.bind(spec.gravity, 'gravity', POSITIVE)];
  return { ...edgePart(identity, MatrixKind.Stiffness, edges, properties, rule), wet: true };
}
