export type Vector = readonly number[];

export function dot(a: Vector, b: Vector): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** Safe from overflow and underflow, since g may be in any units. */
export function norm(a: Vector): number {
  const squares = dot(a, a);
  return squares > 1e-280 && squares < 1e280 ? Math.sqrt(squares) : Math.hypot(...a);
}

export const times = (a: Vector, factor: number): number[] => a.map((value) => value * factor);

/** a + factor·b */
export const along = (a: Vector, b: Vector, factor: number): number[] => a.map((value, i) => value + factor * b[i]);

export const unit = (a: Vector): number[] => times(a, 1 / norm(a));

export const zeros = (length: number): number[] => new Array<number>(length).fill(0);

/** `a` with one entry moved. */
export const moved = (a: Vector, index: number, step: number): number[] => a.with(index, a[index] + step);

export const distanceBetween = (a: Vector, b: Vector): number => norm(along(a, b, -1));
