// The lean path, for a small linear model of fixed shape. Its stiffness and its loads are sums of fixed patterns, each
// times a product of variables, so that assembly, Cholesky's method and the solution become one straight-line program.
import { MatrixKind } from '../../../assembly/fe/group.js';
import type { KernelArray } from '../../engine/kernel.js';
import type { Batch } from '../../model/model.js';
import type { Analysis } from '../analysis.js';
import type { Vector } from '../kernel.js';
import { atMeans, type Property } from '../properties.js';
import type { Part } from '../structure.js';
import { LaneProgram, type Product, type Slot } from './lane-program.js';

/** Beyond these, the slots outgrow the cache and the supernodal solver is the faster. */
const MOST_UNKNOWNS = 250;
const MOST_FLOPS = 60_000;
export const BLOCK = 256;

const varies = ({ parameter }: Property): boolean => parameter.column >= 0;

export function suitsLanes({ isDirect, structure, loads, restraints }: Analysis): boolean {
  return (
    isDirect &&
    structure.unknowns.count <= MOST_UNKNOWNS &&
    structure.factorFlops <= MOST_FLOPS &&
    !structure.topology.mesh.moves &&
    structure.parts.every(({ plan }) => plan.stiffnessTerms) &&
    restraints.every(({ displacement }) => !displacement) &&
    loads.every(
      ({ shapedBy = [], scaledBy = [] }) =>
        !shapedBy.some(varies) && scaledBy.every((factor) => !varies(factor) || factor.parameter.nominal > 0),
    )
  );
}

/** A sum of constants times slots. */
type Combination = Map<Slot, number>;

function accumulate(sum: Combination, slot: Slot, value: number): void {
  if (value !== 0) sum.set(slot, (sum.get(slot) ?? 0) + value);
}

/** Eliminates the unknown with the fewest neighbours, again and again. `links` ends with the neighbours each then had. */
function minimumDegree(links: Map<number, Set<number>>): number[] {
  const left = new Map(links);
  const order: number[] = [];
  while (left.size > 0) {
    const [pivot, neighbours] = [...left].reduce((best, entry) => (entry[1].size < best[1].size ? entry : best));
    left.delete(pivot);
    order.push(pivot);
    for (const row of neighbours) {
      const own = links.get(row) as Set<number>;
      for (const column of neighbours) if (column !== row) own.add(column);
      own.delete(pivot);
    }
  }
  return order;
}

export class LaneSolver {
  /** Multiplications for each sample. */
  readonly operations: number;
  private readonly analysis: Analysis;
  private readonly program = new LaneProgram();
  /** The slot of each input, by its column in a batch. The table holds them in this order, and then the results. */
  private readonly inputs = new Map<number, Slot>();
  private readonly products = new Map<string, Slot>();
  /** The range in which each input is sound. */
  private readonly ranges = new Map<number, { above: number; below: number }>();
  private readonly code: KernelArray<Int32Array>;
  private readonly slots: Vector;
  private readonly table: Vector;

  /** Each of `results` is one unknown, or two to subtract. The structure must hold the sample at the means. */
  constructor(analysis: Analysis, results: readonly (readonly number[])[]) {
    const { structure, loads } = analysis;
    const { program } = this;
    this.analysis = analysis;
    const properties = [
      ...structure.parts.flatMap(({ plan }) => plan.properties),
      ...loads.map(({ amount }) => amount),
    ];
    const stiffnesses = new Set(structure.parts.flatMap(({ plan }) => plan.stiffnessTerms?.flat() ?? []));
    for (const property of properties.filter(varies)) {
      const { column } = property.parameter;
      const { above, below } = this.ranges.get(column) ?? property.range;
      // A spring of no stiffness may leave a mechanism, which only the general solver can tell.
      const least = stiffnesses.has(property) ? 0 : property.range.above;
      this.ranges.set(column, { above: Math.max(above, least), below: Math.min(below, property.range.below) });
    }

    const solution = this.writeSolution(this.combineStiffness(), this.combineLoads());
    for (const [k, [unknown, base]] of results.entries()) {
      const [own, other] = [solution.get(unknown) ?? program.zero, solution.get(base) ?? program.zero];
      program.store(program.reduce(own, [[other, program.one]], program.one), BLOCK * (this.inputs.size + k));
    }
    this.operations = program.code.length / 2;
    this.code = structure.kernel.ints(program.code);
    this.slots = structure.kernel.floats(program.slots());
    this.table = structure.kernel.floats(BLOCK * (this.inputs.size + results.length));
  }

  /** The slot of the product of those properties that vary. */
  private productOf(factors: readonly Property[]): Slot {
    const { program, inputs } = this;
    const columns = factors
      .filter(varies)
      .map(({ parameter }) => parameter.column)
      .sort((a, b) => a - b);
    let slot = this.products.get(String(columns));
    if (slot !== undefined) return slot;
    slot = program.one;
    for (const column of columns) {
      if (!inputs.has(column)) inputs.set(column, program.load(BLOCK * inputs.size));
      slot = program.reduce(inputs.get(column) as Slot, [], slot);
    }
    this.products.set(String(columns), slot);
    return slot;
  }

  /** The entries of K, by row × count + column. Each pattern comes from the elements themselves, given unit properties. */
  private combineStiffness(): Map<number, Combination> {
    const { structure } = this.analysis;
    const entries = new Map<number, Combination>();
    for (const part of structure.parts) {
      const { properties, stiffnessTerms = [] } = part.plan;
      for (const term of stiffnessTerms) {
        const probe = properties.map((property) => {
          if (term.includes(property)) return varies(property) ? 1 : property.parameter.nominal;
          return stiffnessTerms.flat().includes(property) ? 0 : property.parameter.nominal;
        });
        structure.setProperties(part, probe, atMeans);
        this.addPattern(part, this.productOf(term), entries);
      }
      structure.setProperties(part, part.values, atMeans);
    }
    return entries;
  }

  private addPattern({ plan, group }: Part, slot: Slot, entries: Map<number, Combination>): void {
    const { structure } = this.analysis;
    const { kernel, elementValues, unknowns } = structure;
    const dofs = structure.dofsOf(plan);
    const size = dofs.length / plan.elements.length;
    for (let element = 0; element < plan.elements.length; element++) {
      kernel.exports.elementMatrix(group, MatrixKind.Stiffness, element, elementValues.handle);
      for (const [k, value] of elementValues.view.subarray(0, size * size).entries()) {
        if (value === 0) continue;
        const key = dofs[size * element + Math.floor(k / size)] * unknowns.count + dofs[size * element + (k % size)];
        if (!entries.has(key)) entries.set(key, new Map());
        accumulate(entries.get(key) as Combination, slot, value);
      }
    }
  }

  private combineLoads(): Combination[] {
    const { structure, loads } = this.analysis;
    const forces = structure.newVector();
    const sums = Array.from({ length: structure.unknowns.count }, (): Combination => new Map());
    for (const { amount, scaledBy = [], add } of loads) {
      const unit = scaledBy.filter(varies).reduce((size, { parameter }) => size / parameter.nominal, 1);
      forces.view.fill(0);
      add(unit * (varies(amount) ? 1 : amount.parameter.nominal), atMeans, forces);
      const slot = this.productOf([amount, ...scaledBy]);
      for (const [unknown, sum] of sums.entries()) accumulate(sum, slot, forces.view[unknown]);
    }
    return sums;
  }

  /** L Lᵀ u = f, column by column. Returns the slot of each free unknown. */
  private writeSolution(entries: Map<number, Combination>, loads: Combination[]): Map<number, Slot> {
    const { program } = this;
    const { count } = this.analysis.structure.unknowns;
    const held = new Set(this.analysis.supports);
    const free = [...loads.keys()].filter((unknown) => !held.has(unknown));
    const isCoupled = (i: number, j: number) => i !== j && (entries.has(i * count + j) || entries.has(j * count + i));
    const below = new Map(free.map((row) => [row, new Set(free.filter((column) => isCoupled(row, column)))]));
    const order = minimumDegree(below);
    const negated = (sum: Combination = new Map()): Product[] =>
      [...sum].map(([slot, value]) => [program.constant(-value), slot]);

    const rows = Array.from({ length: count }, () => new Map<number, Slot>());
    const inverses = new Map<number, Slot>();
    const solution = new Map<number, Slot>();
    const withRow = (row: number, other: Map<number, Slot>): Product[] =>
      [...rows[row]].map(([column, slot]) => [slot, other.get(column) ?? program.zero]);
    for (const pivot of order) {
      const inverse = program.inverseRoot([
        ...negated(entries.get(pivot * count + pivot)),
        ...withRow(pivot, rows[pivot]),
      ]);
      inverses.set(pivot, inverse);
      for (const row of below.get(pivot) ?? []) {
        rows[row].set(
          pivot,
          program.reduce(
            program.zero,
            [...negated(entries.get(row * count + pivot)), ...withRow(pivot, rows[row])],
            inverse,
          ),
        );
      }
      solution.set(
        pivot,
        program.reduce(program.zero, [...negated(loads[pivot]), ...withRow(pivot, solution)], inverse),
      );
    }
    for (const pivot of order.toReversed()) {
      const known = [...(below.get(pivot) ?? [])].map(
        (row): Product => [rows[row].get(pivot) as Slot, solution.get(row) as Slot],
      );
      solution.set(pivot, program.reduce(solution.get(pivot) as Slot, known, inverses.get(pivot) as Slot));
    }
    return solution;
  }

  /** Solves up to `BLOCK` points from `start` on. Those with an unsound input get NaN as their first result. */
  run(batch: Batch, start: number, count: number): Float64Array {
    const { view } = this.table;
    let at = 0;
    for (const column of this.inputs.keys()) {
      view.set(batch.inputs[column].subarray(start, start + count), at);
      at += BLOCK;
    }
    this.analysis.structure.kernel.exports.runLanes(
      this.code.handle,
      this.program.code.length,
      this.slots.handle,
      this.table.handle,
      count,
    );
    for (const [column, { above, below }] of this.ranges) {
      if (above === -Infinity && below === Infinity) continue;
      const values = batch.inputs[column];
      for (let k = 0; k < count; k++) if (!(values[start + k] > above && values[start + k] < below)) view[at + k] = NaN;
    }
    return view.subarray(at);
  }
}
