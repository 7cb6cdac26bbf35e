// Plane solids and fluids.
import type { FeKernel } from '../kernel.js';
import { ANGLE, NOT_NEGATIVE, POISSON, POSITIVE, type Property, UnsoundStructure } from '../properties.js';
import type { ElementSpecOf } from '../schema/elements.js';
import type { Scope } from '../scope.js';
import type { Topology } from '../topology.js';
import { overlayLayers } from './overlay.js';
import { type Identity, type PartPlan, TRANSLATIONS } from './part.js';

type SolidSpec = ElementSpecOf<'quad4' | 'tri6'>;

interface MaterialPlan {
  properties: Property[];
  bytesPerElement: number;
  build(kernel: FeKernel): ReturnType<FeKernel['exports']['newElastic']>;
  check?(values: readonly number[]): void;
}

function planMaterial({ plasticity, plane }: SolidSpec, scope: Scope): MaterialPlan {
  const planeStress = plane === 'stress';
  if (!plasticity)
    return { properties: [], bytesPerElement: 0, build: ({ exports }) => exports.newElastic(planeStress) };
  if (plasticity.type === 'multilinear') {
    const layers = overlayLayers(plasticity.curve, scope.within('curve'));
    return {
      properties: [scope.bind(plasticity.strainScale, 'strainScale', POSITIVE)],
      bytesPerElement: 2000 + 96 * layers.length,
      build: (kernel) =>
        kernel.exports.newMultilinear(
          planeStress,
          kernel.floats(layers.flat()).handle,
          layers.length,
          plasticity.from === 'dynamics',
        ),
    };
  }
  const friction = scope.bind(plasticity.frictionAngle, 'frictionAngle', ANGLE);
  const dilation =
    plasticity.dilationAngle === undefined ? friction : scope.bind(plasticity.dilationAngle, 'dilationAngle', ANGLE);
  return {
    properties: [scope.bind(plasticity.cohesion, 'cohesion', NOT_NEGATIVE), friction, dilation],
    bytesPerElement: 2000,
    build: ({ exports }) => exports.newDruckerPrager(planeStress),
    check([cohesion, frictionAngle, dilationAngle]) {
      if (dilationAngle > frictionAngle) {
        throw new UnsoundStructure(
          dilation.place,
          `is ${dilationAngle}, more than the friction angle of ${frictionAngle}`,
        );
      }
      if (cohesion + frictionAngle === 0)
        throw new UnsoundStructure(scope.place(), 'has neither cohesion nor friction');
    },
  };
}

export function planSolids(spec: SolidSpec, identity: Identity, topology: Topology): PartPlan {
  const { scope } = identity;
  const elements = topology.elementsOf(spec, scope, spec.type);
  const modulus = scope.bind(spec.E, 'E', POSITIVE);
  const poisson = scope.bind(spec.nu, 'nu', POISSON);
  const density = scope.bind(spec.density, 'density', NOT_NEGATIVE);
  const thickness = scope.bind(spec.thickness, 'thickness', POSITIVE);
  const elastic = [modulus, poisson, density, thickness];
  const material = planMaterial(spec, scope.within('plasticity'));
  const { check } = material;
  return {
    ...identity,
    elements,
    directions: TRANSLATIONS,
    properties: [...elastic, ...material.properties],
    bytesPerElement: (spec.type === 'quad4' ? 530 : 800) + material.bytesPerElement,
    build: (kernel) => ({
      group: kernel.exports.newSolids(elements.length, spec.type === 'quad4' ? 4 : 6, material.build(kernel)),
      fill: check && ((values) => check(values.slice(elastic.length))),
    }),
    stiffnessTerms: poisson.parameter.column < 0 ? [[modulus, thickness]] : undefined,
    weightFactors: [density, thickness],
    nonlinearity: spec.plasticity && 'plasticity',
    dampedByRate: spec.plasticity?.type === 'drucker-prager',
    turns: true,
    thickness,
    material: JSON.stringify([spec.plane, spec.E, spec.nu, spec.thickness, spec.plasticity]),
    elasticity(read) {
      const [E, nu] = [read(modulus.parameter), read(poisson.parameter)];
      const constrained = spec.plane === 'stress' ? E / (1 - nu * nu) : (E * (1 - nu)) / ((1 + nu) * (1 - 2 * nu));
      return { density: read(density.parameter), constrained, shear: E / (2 * (1 + nu)), modulus: E };
    },
  };
}

export function planFluid(spec: ElementSpecOf<'fluid'>, identity: Identity, topology: Topology): PartPlan {
  const { scope } = identity;
  const elements = topology.elementsOf(spec, scope, 'quad4');
  const bulk = scope.bind(spec.bulkModulus, 'bulkModulus', POSITIVE);
  const density = scope.bind(spec.density, 'density', POSITIVE);
  const thickness = scope.bind(spec.thickness, 'thickness', POSITIVE);
  return {
    ...identity,
    elements,
    directions: TRANSLATIONS,
    properties: [bulk, scope.bind(spec.rotationPenalty, 'rotationPenalty', POSITIVE), density, thickness],
    bytesPerElement: 500,
    build: ({ exports }) => ({ group: exports.newFluids(elements.length) }),
    weightFactors: [density, thickness],
    wet: true,
    thickness,
    material: JSON.stringify(['fluid', spec.bulkModulus, spec.density]),
    elasticity(read) {
      const modulus = read(bulk.parameter);
      return { density: read(density.parameter), constrained: modulus, shear: 0, modulus };
    },
  };
}
