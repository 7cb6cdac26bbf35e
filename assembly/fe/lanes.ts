// The lean path for very small models. Assembly, factorisation and solution are written out once as a list of sums of
// products, which then runs on several samples side by side.
import { Floats, Ints } from '../runtime/arrays.js';
import { inverseRoot, LANES, subtractProducts } from './lane-arithmetic.js';

/** Slots are given by their offset, and hold `LANES` values each. */
export enum Instruction {
  /** target, start of a column of `table` */
  Load,
  /** source, start of a column of `table` */
  Store,
  /** target, first, scale, count, then count pairs: target = (first − Σ a·b) × scale */
  Reduce,
  /** target: 1/√target */
  InverseRoot,
}

export function runLanes(program: Ints, length: i32, slots: Floats, table: Floats, sampleCount: i32): void {
  for (let sample = 0; sample < sampleCount; sample += LANES) {
    let at = 0;
    while (at < length) {
      const instruction = program[at];
      const slot = program[at + 1];
      if (instruction === Instruction.Reduce) {
        const end = at + 5 + 2 * program[at + 4];
        subtractProducts(slots, slot, program[at + 2], program[at + 3], program, at + 5, end);
        at = end;
      } else if (instruction === Instruction.InverseRoot) {
        inverseRoot(slots, slot);
        at += 2;
      } else {
        const row = program[at + 2] + sample;
        if (instruction === Instruction.Load) for (let i = 0; i < LANES; i++) slots[slot + i] = table[row + i];
        else for (let i = 0; i < LANES; i++) table[row + i] = slots[slot + i];
        at += 3;
      }
    }
  }
}
