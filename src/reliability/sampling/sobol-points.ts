// Sobol's (1967) sequence under Matoušek's (1998) random linear scramble and a digital shift, so that each point is
// uniform and independent scrambles give an honest error. The direction numbers are generated here: the primitive
// polynomials over GF(2) in rising order, with the free initial values drawn from a fixed stream (Jäckel 2002).
import type { Columns } from '../../engine/machine.js';
import { createRandom, type Random } from '../../probability/random.js';

const BITS = 30;
export const MOST_SOBOL_POINTS = 2 ** BITS;

const degreeOf = (polynomial: number): number => 31 - Math.clz32(polynomial);

function productModulo(a: number, b: number, modulus: number): number {
  const top = 1 << degreeOf(modulus);
  let product = 0;
  for (let shifted = a, rest = b; rest > 0; rest >>= 1, shifted <<= 1) {
    if (shifted & top) shifted ^= modulus;
    if (rest & 1) product ^= shifted;
  }
  return product;
}

function powerOfX(exponent: number, modulus: number): number {
  if (exponent === 0) return 1;
  const half = powerOfX(exponent >> 1, modulus);
  return productModulo(productModulo(half, half, modulus), exponent & 1 ? 2 : 1, modulus);
}

/** True if x has the greatest possible order modulo the polynomial. */
function isPrimitive(polynomial: number): boolean {
  const order = 2 ** degreeOf(polynomial) - 1;
  if (powerOfX(order, polynomial) !== 1) return false;
  for (let factor = 3, rest = order; rest > 1; factor += 2) {
    if (rest % factor === 0 && powerOfX(order / factor, polynomial) === 1) return false;
    while (rest % factor === 0) rest /= factor;
  }
  return true;
}

/** By coordinate, as binary fractions of `BITS` bits. It grows on demand. */
const directions: Int32Array[] = [];
let lastPolynomial = 1;

function nextDirections(): Int32Array {
  const numbers = Int32Array.from({ length: BITS }, (_, k) => 1 << (BITS - 1 - k));
  if (directions.length === 0) return numbers;
  do lastPolynomial += 2;
  while (!isPrimitive(lastPolynomial));
  const degree = degreeOf(lastPolynomial);
  const random = createRandom(0, directions.length);
  for (let k = 0; k < degree; k++) numbers[k] *= 2 * random.below(2 ** k) + 1;
  for (let k = degree; k < BITS; k++) {
    numbers[k] = numbers[k - degree] >> degree;
    for (let back = 1; back <= degree; back++)
      if ((lastPolynomial >> (degree - back)) & 1) numbers[k] ^= numbers[k - back];
  }
  return numbers;
}

/** Each bit also flips a random choice of the less significant ones. */
function scrambled(numbers: Int32Array, random: Random): Int32Array {
  const result = new Int32Array(BITS);
  for (let bit = 0; bit < BITS; bit++) {
    const image = (1 << bit) | random.below(2 ** bit);
    for (let k = 0; k < BITS; k++) result[k] ^= image & -((numbers[k] >> bit) & 1);
  }
  return result;
}

export interface PointSource {
  /** The next points, strictly inside the unit cube, one column for each coordinate. */
  next(count: number): Columns;
}

/** Different streams are independent scrambles. The points are most even when their count is a power of two. */
export function sobolPoints(dimension: number, seed: number, stream = 0): PointSource {
  while (directions.length < dimension) directions.push(nextDirections());
  const random = createRandom(seed, stream);
  const coordinates = directions.slice(0, dimension).map((numbers) => ({
    numbers: scrambled(numbers, random),
    value: random.below(2 ** BITS),
    // Within the finest cell, so that the farthest tail has its due share too.
    offset: 2 ** -22 + (1 - 2 ** -21) * random.uniform(),
  }));
  let taken = 0;
  return {
    next(count) {
      const start = taken;
      taken += count;
      return coordinates.map((coordinate) => {
        const { numbers, offset } = coordinate;
        const column = new Float64Array(count);
        let { value } = coordinate;
        for (let i = 0; i < count; i++) {
          column[i] = (value + offset) / MOST_SOBOL_POINTS;
          // In Gray-code order, one direction number takes each point to the next (Antonov and Saleev 1979).
          const index = start + i + 1;
          value ^= numbers[31 - Math.clz32(index & -index)];
        }
        coordinate.value = value;
        return column;
      });
    },
  };
}
