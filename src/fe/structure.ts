// A structure in a kernel's memory. It is built once, and then takes one sample after another.
import { LARGEST_ELEMENT, MatrixKind } from '../../assembly/fe/group.js';
import { InputError } from '../base/errors.js';
import { formatCount, formatNumber } from '../base/format.js';
import { KERNEL_MEMORY_LIMIT } from '../engine/kernel.js';
import type { ModelContext } from '../model/model.js';
import type { BlockHandle, FeKernel, MatrixHandle, Vector } from './kernel.js';
import type { BuiltGroup, PartPlan } from './parts/part.js';
import { type Read, readProperty, UnsoundStructure } from './properties.js';
import type { StructureSpec } from './schema/model.js';
import { listed, type Topology } from './topology.js';
import { Unknowns } from './unknowns.js';

export interface Part extends BuiltGroup {
  plan: PartPlan;
  block: BlockHandle;
  corotates: boolean;
  isLinear: boolean;
  hasInternalUnknowns: boolean;
  properties: Vector;
  /** The properties that the kernel now holds. */
  values: number[];
}

/** Rough needs for each unknown: its share of the pattern and the ordering, and of a large mesh's factor. */
const ORDERING_BYTES = 400;
const FACTOR_BYTES = 700;
/** The same for each mode and for the eigensolver's basis, and for the matrices and vectors of a step-by-step analysis. */
const MODE_BYTES = 32;
const BASIS_BYTES = 800;
const STEPPING_BYTES = 1500;

export class Structure {
  readonly kernel: FeKernel;
  readonly topology: Topology;
  readonly context: ModelContext;
  readonly unknowns: Unknowns;
  readonly parts: Part[];
  /** The length of a state vector: the unknowns at nodes, then those inside elements, padded for SIMD. */
  readonly length: number;
  readonly coordinates: Vector;
  readonly assembler: ReturnType<FeKernel['exports']['newAssembler']>;
  readonly factor: ReturnType<FeKernel['exports']['newFactor']>;
  readonly factorFlops: number;
  readonly factorNonzeros: number;
  /** Where the kernel leaves one element's forces, and its matrix or stresses. */
  readonly elementForces: Vector;
  readonly elementValues: Vector;
  /** Goes up whenever a sample changes the shape or a property. */
  version = 0;
  private readonly plan: ReturnType<FeKernel['exports']['newPlan']>;
  private readonly partsByPlan = new Map<PartPlan, Part>();
  private readonly placed: Float64Array;
  private isSound = false;

  /** `extras` says what the analysis will want memory for. */
  constructor(
    kernel: FeKernel,
    topology: Topology,
    spec: StructureSpec,
    context: ModelContext,
    extras: { modes: number; stepping: boolean },
  ) {
    const { exports } = kernel;
    this.kernel = kernel;
    this.topology = topology;
    this.context = context;
    this.unknowns = new Unknowns(topology);
    const perUnknown =
      ORDERING_BYTES +
      (extras.modes && BASIS_BYTES + MODE_BYTES * extras.modes) +
      (extras.stepping ? STEPPING_BYTES : 0);
    const bytes = topology.parts.reduce(
      (sum, part) => sum + part.elements.length * part.bytesPerElement,
      perUnknown * this.unknowns.count,
    );
    this.checkMemory(bytes + FACTOR_BYTES * this.unknowns.count);

    const dofs = topology.parts.map((plan) => this.dofsOf(plan));
    this.plan = this.order(dofs);
    this.checkMemory(bytes + exports.planBytes(this.plan));
    this.factor = exports.newFactor(this.plan);
    this.factorFlops = exports.planFlops(this.plan);
    this.factorNonzeros = exports.planNonzeros(this.plan);

    let length = this.unknowns.count;
    this.parts = topology.parts.map((plan, k) => {
      const built = plan.build(kernel);
      const { group } = built;
      const nodes = kernel.intsAt(exports.nodesOf(group), plan.elements.length * plan.elements[0].length).view;
      for (const [element, own] of plan.elements.entries()) nodes.set(own, element * own.length);
      kernel.intsAt(exports.dofsOf(group), dofs[k].length).view.set(dofs[k]);
      const corotates = spec.largeDisplacements && !!plan.turns;
      const block = exports.newBlock(group, corotates, plan.stage > 0, length);
      const internal = exports.internalCountOf(group) * plan.elements.length;
      length += internal;
      const properties = kernel.floatsAt(exports.propertiesOf(group), plan.properties.length);
      const isLinear = !corotates && !plan.nonlinearity;
      const part = {
        ...built,
        plan,
        block,
        corotates,
        isLinear,
        hasInternalUnknowns: internal > 0,
        properties,
        values: [],
      };
      this.partsByPlan.set(plan, part);
      return part;
    });
    this.length = 4 * Math.ceil(length / 4);
    this.coordinates = kernel.floats(topology.mesh.coordinates);
    this.placed = topology.mesh.coordinates.slice();
    this.assembler = exports.newAssembler(this.coordinates.handle);
    this.elementForces = kernel.floatsAt(exports.workForces(this.assembler), LARGEST_ELEMENT);
    this.elementValues = kernel.floatsAt(exports.workMatrix(this.assembler), LARGEST_ELEMENT ** 2);
  }

  private checkMemory(bytes: number): void {
    if (bytes <= KERNEL_MEMORY_LIMIT) return;
    const need = `${formatCount(this.unknowns.count)} unknowns need about ${formatNumber(bytes / 2 ** 30, 3)} GiB`;
    throw new InputError(
      this.context.place(),
      `the model is too large: its ${need} of memory, and the limit is ${KERNEL_MEMORY_LIMIT / 2 ** 30} GiB`,
    );
  }

  /** The unknowns of each element in turn. */
  dofsOf({ elements, directions }: PartPlan): Int32Array {
    const dofs = new Int32Array(elements.length * elements[0].length * directions.length);
    let end = 0;
    for (const nodes of elements) {
      for (const node of nodes) for (const direction of directions) dofs[end++] = this.unknowns.at(node, direction);
    }
    return dofs;
  }

  private order(dofs: Int32Array[]): Structure['plan'] {
    const { kernel, topology } = this;
    const elementCount = topology.parts.reduce((sum, { elements }) => sum + elements.length, 0);
    const starts = kernel.ints(elementCount + 1);
    const members = kernel.ints(dofs.reduce((sum, { length }) => sum + length, 0));
    const { view } = starts;
    let element = 0;
    for (const [k, { elements }] of topology.parts.entries()) {
      members.view.set(dofs[k], view[element]);
      for (const _ of elements) view[element + 1] = view[element++] + dofs[k].length / elements.length;
    }
    return kernel.exports.newPlan(this.unknowns.count, elementCount, starts.handle, members.handle);
  }

  partOf(plan: PartPlan): Part {
    return this.partsByPlan.get(plan) as Part;
  }

  newVector(): Vector {
    return this.kernel.floats(this.length);
  }

  newMatrix(): MatrixHandle {
    return this.kernel.exports.newMatrix(this.plan);
  }

  /** Takes in a sample's shape and properties. What has not changed since the last one is not worked out again. */
  setSample(read: Read): void {
    const isFresh = !this.isSound;
    this.isSound = false;
    const moved = this.move(read) || isFresh;
    if (moved) for (const part of this.parts) this.shape(part);
    let changed = moved;
    // Parts on edges come last, and so see every change in those behind them.
    for (const part of this.parts) {
      const { values, plan } = part;
      let differs = moved;
      for (let k = 0; k < plan.properties.length; k++) {
        const value = readProperty(plan.properties[k], read);
        differs ||= value !== values[k];
        values[k] = value;
      }
      changed ||= differs;
      if (differs || (changed && part.fields)) this.setProperties(part, values, read);
    }
    if (changed) this.version++;
    this.isSound = true;
  }

  setProperties(part: Part, values: readonly number[], read: Read): void {
    const { view } = part.properties;
    for (let k = 0; k < values.length; k++) view[k] = values[k];
    part.fill?.(values, { read, coordinates: this.coordinates.view });
    this.kernel.exports.updateGroup(part.group);
  }

  private move(read: Read): boolean {
    const { mesh } = this.topology;
    if (!mesh.moves) return false;
    const fault = mesh.place(read, this.placed);
    if (fault) throw new UnsoundStructure(this.context.place(), fault);
    const { view } = this.coordinates;
    if (this.placed.every((value, k) => value === view[k])) return false;
    view.set(this.placed);
    return true;
  }

  private shape({ block, plan }: Part): void {
    const { exports } = this.kernel;
    const element = exports.shapeBlock(this.assembler, block);
    if (element < 0) return;
    const nodes = plan.elements[element];
    const measure = formatNumber(exports.measureElement(this.assembler, block, element));
    const fault =
      nodes.length === 2
        ? `has a length of ${measure}`
        : `is inverted or not convex: its Jacobian falls to ${measure}. Its nodes must run anticlockwise`;
    throw new UnsoundStructure(
      plan.scope.place(),
      `${plan.type} element ${element}, on nodes ${listed(nodes)}, ${fault}`,
    );
  }

  assembleMass(mass: MatrixHandle, { dry }: { dry: boolean }): void {
    const { exports } = this.kernel;
    exports.clearMatrix(mass);
    for (const { block, plan } of this.parts) {
      if (!(dry && plan.wet)) exports.addMatrices(this.assembler, block, MatrixKind.Mass, 1, mass);
    }
  }
}
