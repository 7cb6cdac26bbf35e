// A part is a run of kernel elements. An entry of the model's `elements` makes one, or sometimes two.
import type { FeKernel, GroupHandle, Vector } from '../kernel.js';
import type { Property, Read } from '../properties.js';
import type { ElementSpec, ElementType } from '../schema/elements.js';
import type { Scope } from '../scope.js';

/** What the coefficients of a part can depend on. */
export interface Sample {
  read: Read;
  coordinates: Float64Array;
}

export interface BuiltGroup {
  group: GroupHandle;
  /** Works out what the kernel needs beyond the properties. It runs whenever anything in the structure changes. */
  fill?(values: readonly number[], sample: Sample): void;
  /** For links, the fields of each. */
  fields?: Vector;
  /** For contact, the state of each point. */
  results?: Vector;
}

/** A part before any memory is taken for it. */
export interface PartPlan {
  type: ElementType;
  /** Its place in the model's `elements`. */
  index: number;
  name?: string;
  stage: number;
  scope: Scope;
  elements: readonly (readonly number[])[];
  /** The directions that it takes at each node: 0 is x, 1 is y, 2 is the rotation. */
  directions: readonly number[];
  /** In the order in which the kernel reads them. */
  properties: Property[];
  bytesPerElement: number;
  build(kernel: FeKernel): BuiltGroup;

  /** The stiffness as a sum of fixed matrices, each times a product of properties; absent if it is no such sum. */
  stiffnessTerms?: Property[][];
  /** The properties whose product scales its weight; absent if gravity does not act on it. */
  weightFactors?: Property[];
  nonlinearity?: 'plasticity' | 'contact';
  /**
   * Its stiffness damping goes by the rate of its forces, which is the same while it is elastic. Damping on the elastic
   * stiffness would resist a frictional material's dilation, confine it, and so raise its strength.
   */
  dampedByRate?: boolean;
  /** It follows large rotations, and so is nonlinear if they are asked for. */
  turns?: boolean;
  /** It is water, or acts on water: dry modes and Rayleigh damping leave it out. */
  wet?: boolean;
  /** For solids and fluids. */
  thickness?: Property;
  elasticity?(read: Read): { density: number; constrained: number; shear: number; modulus: number };
  /** Nodal stresses are averaged over the parts that share this. */
  material?: string;
  /** For contact: the point at each end of each pair of edges, or −1 where the two sides share a node. */
  pointsOfEdges?: [number, number][];
  /** For contact: its sides can part. */
  opens?: boolean;
  /** For contact: the area that each point stands for. */
  areas?: number[];
}

export type Identity = Pick<PartPlan, 'type' | 'index' | 'name' | 'stage' | 'scope'>;

export function identify(spec: ElementSpec, index: number, scope: Scope): Identity {
  return {
    type: spec.type,
    index,
    name: spec.name ?? ('group' in spec ? spec.group : undefined),
    stage: spec.stage,
    scope,
  };
}

export const TRANSLATIONS = [0, 1] as const;
