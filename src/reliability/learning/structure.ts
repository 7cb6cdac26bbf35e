// A g that is a minimum or maximum of other terms has kinks where its parts are smooth, so each part gets its own
// surrogate. That covers `limitStates`, and formulas such as `min(sliding, overturning) - 1` and `limit - abs(drift)`.
import { isConstant, negate, Op, type Term, term } from '../../engine/term.js';

/** The index of a part, or the least or greatest of two structures. */
export type Structure = number | { least: boolean; of: [Structure, Structure] };

export interface Split {
  parts: Term[];
  /** One for each root. */
  structures: Structure[];
}

export const MOST_PARTS = 24;
const MOST_NODES = 400;
/** How many sums and constant factors may lie between a root and a minimum or maximum that is found. */
const DEEPEST = 4;

/** The term as the least or greatest of two others, if it is one. */
function asChoice(value: Term, depth: number): { least: boolean; of: readonly Term[] } | null {
  if (isConstant(value)) return null;
  const { op, operands } = value;
  if (op === Op.Min || op === Op.Max) return { least: op === Op.Min, of: operands };
  if (depth === 0) return null;
  if (op === Op.Abs) return { least: false, of: [operands[0], negate(operands[0])] };
  const scales = (op === Op.Multiply || op === Op.Divide) && isConstant(operands[1]);
  if (!(scales || op === Op.Add || op === Op.Subtract)) return null;
  for (const [side, operand] of operands.entries()) {
    const inner = asChoice(operand, depth - 1);
    if (!inner) continue;
    const reverses = scales ? (operands[1] as number) < 0 : op === Op.Subtract && side === 1;
    return { least: inner.least !== reverses, of: inner.of.map((one) => term(op, ...operands.with(side, one))) };
  }
  return null;
}

function splitTo(depth: number, roots: readonly Term[]): Split | null {
  const parts: Term[] = [];
  const known = new Map<Term, Structure>();
  let nodes = 0;
  const split = (value: Term): Structure => {
    if (!known.has(value)) {
      const choice = ++nodes > MOST_NODES ? null : asChoice(value, depth);
      known.set(
        value,
        choice ? { least: choice.least, of: [split(choice.of[0]), split(choice.of[1])] } : parts.push(value) - 1,
      );
    }
    return known.get(value) as Structure;
  };
  const structures = roots.map(split);
  return parts.length > MOST_PARTS || nodes > MOST_NODES ? null : { parts, structures };
}

/** The structure of each root over the parts that they share; null if there are too many. */
export const splitIntoParts = (roots: readonly Term[]): Split | null => splitTo(DEEPEST, roots) ?? splitTo(0, roots);

export function partsOf(structure: Structure): number[] {
  return typeof structure === 'number' ? [structure] : [...new Set(structure.of.flatMap(partsOf))];
}

/** The structure's value at each point, from a column of values for each part. */
export function combine(structure: Structure, columnOf: (part: number) => Float64Array): Float64Array {
  if (typeof structure === 'number') return columnOf(structure);
  const [a, b] = structure.of.map((one) => combine(one, columnOf));
  const result = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) result[i] = a[i] < b[i] === structure.least ? a[i] : b[i];
  return result;
}
