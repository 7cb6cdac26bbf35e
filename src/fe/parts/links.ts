// Springs, dashpots and point masses.
import { LinkField } from '../../../assembly/fe/elements/link.js';
import { MatrixKind } from '../../../assembly/fe/group.js';
import type { FeKernel, Vector } from '../kernel.js';
import { NOT_NEGATIVE, type Property, UnsoundStructure } from '../properties.js';
import type { ElementSpecOf } from '../schema/elements.js';
import { listed, type Topology } from '../topology.js';
import { type BuiltGroup, type Identity, type PartPlan, type Sample, TRANSLATIONS } from './part.js';

/** A direction, of any length, and the coefficients along and across it. */
export type LinkValues = readonly [x: number, y: number, along: number, across: number];
type LinkRule = (element: number, values: readonly number[], sample: Sample) => LinkValues;

export function fillLinks(fields: Vector, count: number, rule: LinkRule): BuiltGroup['fill'] {
  return (values, sample) => {
    const { view } = fields;
    for (let element = 0; element < count; element++) {
      const [x, y, along, across] = rule(element, values, sample);
      const length = Math.sqrt(x * x + y * y);
      const at = LinkField.Count * element;
      view[at + LinkField.NormalX] = x / length;
      view[at + LinkField.NormalY] = y / length;
      view[at + LinkField.Along] = along;
      view[at + LinkField.Across] = across;
    }
  };
}

export function linkPart(
  identity: Identity,
  kind: MatrixKind,
  elements: PartPlan['elements'],
  directions: readonly number[],
  properties: Property[],
  rule: LinkRule,
): PartPlan {
  const build = (kernel: FeKernel): BuiltGroup => {
    const fields = kernel.floats(LinkField.Count * elements.length);
    const group = kernel.exports.newLinks(elements.length, elements[0].length, directions.length, kind, fields.handle);
    return { group, fields, fill: fillLinks(fields, elements.length, rule) };
  };
  const stiffnessTerms = kind === MatrixKind.Stiffness ? undefined : [];
  return { ...identity, elements, directions, properties, bytesPerElement: 150, build, stiffnessTerms };
}

export function planLinks(spec: ElementSpecOf<'spring' | 'dashpot'>, identity: Identity, topology: Topology): PartPlan {
  const { scope } = identity;
  const { direction } = spec;
  const grounded = direction !== 'axial' && spec.nodes?.[0]?.length === 1;
  const onNodes = direction !== 'axial' && spec.group !== undefined;
  const elements = onNodes
    ? topology.nodesOf({ ...spec, nodes: spec.nodes?.flat() }, scope).map((node) => [node])
    : topology.elementsOf(spec, scope, 'line', grounded ? 1 : 2);
  const isSpring = spec.type === 'spring';
  const coefficient = isSpring ? scope.bind(spec.k, 'k', NOT_NEGATIVE) : scope.bind(spec.c, 'c', NOT_NEGATIVE);
  const rule: LinkRule = (element, [value], { coordinates }) => {
    if (direction !== 'axial') return direction === 'y' ? [0, 1, value, 0] : [1, 0, value, 0];
    const [a, b] = elements[element];
    const [x, y] = [coordinates[2 * b] - coordinates[2 * a], coordinates[2 * b + 1] - coordinates[2 * a + 1]];
    if (x !== 0 || y !== 0) return [x, y, value, 0];
    throw new UnsoundStructure(scope.place(), `the nodes ${listed([a, b])} coincide, so \`axial\` gives no direction`);
  };
  const kind = isSpring ? MatrixKind.Stiffness : MatrixKind.Damping;
  const part = linkPart(identity, kind, elements, direction === 'rotation' ? [2] : TRANSLATIONS, [coefficient], rule);
  return isSpring ? { ...part, stiffnessTerms: [[coefficient]] } : part;
}

export function planMasses(spec: ElementSpecOf<'mass'>, identity: Identity, topology: Topology): PartPlan[] {
  const { scope } = identity;
  const elements = topology.nodesOf(spec, scope).map((node) => [node]);
  const rule: LinkRule = (_, [value]) => [1, 0, value, value];
  const mass = scope.bind(spec.mass, 'mass', NOT_NEGATIVE);
  const moving = {
    ...linkPart(identity, MatrixKind.Mass, elements, TRANSLATIONS, [mass], rule),
    weightFactors: [mass],
  };
  if (spec.inertia === 0) return [moving];
  return [
    moving,
    linkPart(identity, MatrixKind.Mass, elements, [2], [scope.bind(spec.inertia, 'inertia', NOT_NEGATIVE)], rule),
  ];
}
