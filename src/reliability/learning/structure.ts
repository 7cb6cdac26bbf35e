// A g that is a minimum or maximum of other terms has kinks where its parts are smooth, so each part gets its own
// surrogate. That covers `limitStates` and a formula such as `min(sliding, overturning) - 1` alike.
import { add, isConstant, Op, type Term, term } from '../../engine/term.js';

/** The index of a part, or the least or greatest of two structures. */
export type Structure = number | { least: boolean; of: [Structure, Structure] };

export const MOST_PARTS = 24;
const MOST_NODES = 400;

const isChoice = (value: Term): boolean => !isConstant(value) && (value.op === Op.Min || value.op === Op.Max);

/** The structure of each root over the parts that they share; null if there are too many. */
export function splitIntoParts(roots: readonly Term[]): { parts: Term[]; structures: Structure[] } | null {
  const parts: Term[] = [];
  const known = new Map<Term, Structure>();
  let nodes = 0;
  const split = (value: Term): Structure => {
    if (!known.has(value)) known.set(value, ++nodes > MOST_NODES ? 0 : splitAnew(value));
    return known.get(value) as Structure;
  };
  const splitAnew = (value: Term): Structure => {
    if (isConstant(value)) return parts.push(value) - 1;
    const [a, b] = value.operands;
    if (isChoice(value)) return { least: value.op === Op.Min, of: [split(a), split(b)] };
    if (value.op === Op.Add && isConstant(b) && !isConstant(a) && isChoice(a))
      return split(term(a.op as Op, ...a.operands.map((operand) => add(operand, b))));
    return parts.push(value) - 1;
  };
  const structures = roots.map(split);
  return parts.length > MOST_PARTS || nodes > MOST_NODES ? null : { parts, structures };
}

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
