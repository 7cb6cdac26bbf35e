import { NOT_NEGATIVE, POSITIVE } from '../properties.js';
import type { ElementSpecOf } from '../schema/elements.js';
import type { Topology } from '../topology.js';
import { type Identity, type PartPlan, TRANSLATIONS } from './part.js';

export function planBars(spec: ElementSpecOf<'truss' | 'frame'>, identity: Identity, topology: Topology): PartPlan {
  const { scope } = identity;
  const elements = topology.elementsOf(spec, scope, 'line');
  const modulus = scope.bind(spec.E, 'E', POSITIVE);
  const area = scope.bind(spec.A, 'A', POSITIVE);
  const density = scope.bind(spec.density, 'density', NOT_NEGATIVE);
  const inertias = spec.type === 'frame' ? [scope.bind(spec.I, 'I', POSITIVE)] : [];
  const directions = spec.type === 'frame' ? [0, 1, 2] : TRANSLATIONS;
  return {
    ...identity,
    elements,
    directions,
    properties: [modulus, area, density, ...inertias],
    bytesPerElement: 200,
    build: ({ exports }) => ({ group: exports.newBars(elements.length, directions.length) }),
    stiffnessTerms: [area, ...inertias].map((section) => [modulus, section]),
    weightFactors: [density, area],
    turns: true,
  };
}
