// Numbers as Fortran prints them: separated by blanks, or touching where a field is full.

const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const MOST_EXACT_DIGITS = 15;
const LONGEST_NUMBER = 100;
const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const DOT = 46;
const ZERO = 48;
const NINE = 57;
const LETTER_D = 100;
const LETTER_E = 101;
const LOWER_CASE = 32;

/** A regular expression's source for one number. */
export const NUMBER = String.raw`[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][-+]?\d+)?`;
const WHOLE_NUMBER = new RegExp(`^${NUMBER}$`);

/** NaN unless all of the text is one finite number. */
export function numberFrom(text = ''): number {
  const value = WHOLE_NUMBER.test(text) ? Number(text.replace(/d/i, 'e')) : Number.NaN;
  return Number.isFinite(value) ? value : Number.NaN;
}

/** A list of numbers that grows. */
export class NumberList {
  count = 0;
  private values: Float64Array;

  constructor(expected = 16) {
    this.values = new Float64Array(Math.max(1, expected));
  }

  push(value: number): void {
    if (this.count === this.values.length) {
      const larger = new Float64Array(2 * this.count);
      larger.set(this.values);
      this.values = larger;
    }
    this.values[this.count++] = value;
  }

  toArray(): Float64Array {
    return this.values.subarray(0, this.count);
  }
}

const isDigit = (code: number): boolean => code >= ZERO && code <= NINE;

/** The characters of some ASCII bytes. */
export const asciiOf = (bytes: Uint8Array): string => String.fromCharCode.apply(null, bytes as unknown as number[]);

/**
 * Appends the numbers in `bytes[start, end)`; a sign also ends the number before it. False at anything else.
 * Short mantissas and exact powers of ten give the correctly rounded value without making a string.
 */
export function scanNumbers(bytes: Uint8Array, start: number, end: number, list: NumberList): boolean {
  let at = start;
  while (at < end) {
    let code = bytes[at];
    if (code <= SPACE) {
      if (code === 0) return false;
      at++;
      continue;
    }
    const first = at;
    // Signs come at random, so they are handled without a branch.
    const sign = 1 - 2 * Number(code === MINUS);
    at += Number(code === MINUS) | Number(code === PLUS);
    const digitsStart = at;
    let mantissa = 0;
    for (; at < end && isDigit(bytes[at]); at++) mantissa = mantissa * 10 + (bytes[at] - ZERO);
    let digits = at - digitsStart;
    let power = 0;
    if (at < end && bytes[at] === DOT) {
      const fractionStart = ++at;
      for (; at < end && isDigit(bytes[at]); at++) mantissa = mantissa * 10 + (bytes[at] - ZERO);
      power = fractionStart - at;
      digits -= power;
    }
    if (digits === 0) return false;
    code = at < end ? bytes[at] : SPACE;
    if ((code | LOWER_CASE) === LETTER_E || (code | LOWER_CASE) === LETTER_D) {
      const exponentSign = ++at < end ? bytes[at] : SPACE;
      if (exponentSign === MINUS || exponentSign === PLUS) at++;
      const exponentStart = at;
      let exponent = 0;
      for (; at < end && isDigit(bytes[at]); at++) exponent = exponent * 10 + (bytes[at] - ZERO);
      if (at === exponentStart) return false;
      power += exponentSign === MINUS ? -exponent : exponent;
      code = at < end ? bytes[at] : SPACE;
    }
    if (code > SPACE && code !== MINUS && code !== PLUS) return false;
    if (digits <= MOST_EXACT_DIGITS && power > -23 && power < 23) {
      list.push(sign * (power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power]));
    } else {
      const value = at - first > LONGEST_NUMBER ? Number.NaN : numberFrom(asciiOf(bytes.subarray(first, at)));
      if (Number.isNaN(value)) return false;
      list.push(value);
    }
  }
  return true;
}

/** A line cut into fields of one width. */
export function fixedFields(line: string, width: number): string[] {
  return Array.from({ length: Math.ceil(line.length / width) }, (_, i) =>
    line.slice(i * width, (i + 1) * width).trim(),
  );
}

/** Numbers that touch with no sign between them: each has one decimal point, which gives the width. */
export function touchingNumbers(line: string): number[] | null {
  const count = line.split('.').length - 1;
  const width = line.length / count;
  const firstDot = line.indexOf('.');
  if (count < 2 || !Number.isInteger(width) || line[firstDot + width] !== '.') return null;
  const values = fixedFields(line, width).map((field) => numberFrom(field));
  return values.some(Number.isNaN) ? null : values;
}
