export type Vector = readonly number[];

export const dot = (a: Vector, b: Vector): number => a.reduce((total, value, i) => total + value * b[i], 0);

/** Safe from overflow, since g may be in any units. */
export const norm = (a: Vector): number => Math.hypot(...a);

export const times = (a: Vector, factor: number): number[] => a.map((value) => value * factor);

/** a + factor·b */
export const along = (a: Vector, b: Vector, factor: number): number[] => a.map((value, i) => value + factor * b[i]);

export const unit = (a: Vector): number[] => times(a, 1 / norm(a));

export const zeros = (length: number): number[] => new Array<number>(length).fill(0);

/** `a` with one entry moved. */
export const moved = (a: Vector, index: number, step: number): number[] => a.with(index, a[index] + step);

export const distanceBetween = (a: Vector, b: Vector): number => norm(along(a, b, -1));
