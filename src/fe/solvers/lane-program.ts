// Writes a program for the lane kernel. A value is a slot, which holds it for several samples at once.
import { LANES } from '../../../assembly/fe/lane-arithmetic.js';
import { Instruction } from '../../../assembly/fe/lanes.js';

export type Slot = number;
export type Product = readonly [Slot, Slot];

export class LaneProgram {
  readonly code: number[] = [];
  /** What each slot holds before the program runs. */
  private readonly initial: number[] = [];
  private readonly constants = new Map<number, Slot>();
  readonly zero = this.constant(0);
  readonly one = this.constant(1);

  private newSlot(value = 0): Slot {
    return LANES * (this.initial.push(value) - 1);
  }

  constant(value: number): Slot {
    const slot = this.constants.get(value) ?? this.newSlot(value);
    this.constants.set(value, slot);
    return slot;
  }

  load(columnStart: number): Slot {
    const slot = this.newSlot();
    this.code.push(Instruction.Load, slot, columnStart);
    return slot;
  }

  store(slot: Slot, columnStart: number): void {
    this.code.push(Instruction.Store, slot, columnStart);
  }

  /** (first − Σ a·b) × scale */
  reduce(first: Slot, products: readonly Product[], scale: Slot): Slot {
    const terms = products.filter(([a, b]) => a !== this.zero && b !== this.zero);
    if (terms.length === 0 && (first === this.zero || scale === this.one)) return first;
    const slot = this.newSlot();
    this.code.push(Instruction.Reduce, slot, first, scale, terms.length, ...terms.flat());
    return slot;
  }

  /** 1/√(−Σ a·b) */
  inverseRoot(products: readonly Product[]): Slot {
    const slot = this.newSlot();
    this.code.push(
      Instruction.Reduce,
      slot,
      this.zero,
      this.one,
      products.length,
      ...products.flat(),
      Instruction.InverseRoot,
      slot,
    );
    return slot;
  }

  slots(): Float64Array {
    return Float64Array.from({ length: LANES * this.initial.length }, (_, k) => this.initial[Math.floor(k / LANES)]);
  }
}
