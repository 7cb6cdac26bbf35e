// What every format's reader works with: a file's lines, its numbers, and errors that name the line.
import { InputError } from '../../base/errors.js';
import { formatCount, formatValue } from '../../base/format.js';
import { decodeText } from '../../input/text.js';
import { MOST_SAMPLES, type RecordFormat } from './ground-motion.js';
import { asciiOf, NumberList, numberFrom, scanNumbers, touchingNumbers } from './numbers.js';
import type { AccelerationUnit } from './units.js';

/** One channel as its file gives it. What the file does not state is left out. */
export interface Channel {
  label: string;
  values: Float64Array;
  dt?: number;
  units?: AccelerationUnit;
  /** Set for what was taken from free text, which the user's own `units` and `dt` override. */
  informal?: { dt: boolean; units: boolean };
}

export interface FormatReader {
  format: RecordFormat;
  recognises(file: RecordText): boolean;
  read(file: RecordText): Channel[];
}

/** The file is sound, but holds something else. A folder lists it as ignored. */
export class NotAccelerationError extends InputError {}

const LONGEST_HEADER_LINE = 2000;
const LINES_KEPT = 200;
const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const OTHER_QUANTITY = /spectr|fourier|veloc|displ/i;

const encode = (text: string): Uint8Array => new TextEncoder().encode(text);

/**
 * Only the lines that are asked for become text: numbers are scanned straight from the bytes, which every encoding but
 * UTF-16 shares. Lines are counted from 0 here, and from 1 in messages.
 */
export class RecordText {
  readonly name: string;
  readonly lineCount: number;
  readonly isBinary: boolean;
  private readonly bytes: Uint8Array;
  private readonly encoding?: string;
  private readonly starts = [0];
  /** Every reader looks through these. */
  private readonly firstLines: string[] = [];

  constructor(name: string, content: string | Uint8Array, encoding?: string) {
    const hasZeros = (bytes: Uint8Array) => bytes.subarray(0, 4096).includes(0);
    const bytes = typeof content === 'string' || hasZeros(content) ? encode(decodeText(content)) : content;
    const lineEnd = bytes.includes(LINE_FEED) ? LINE_FEED : CARRIAGE_RETURN;
    for (let at = bytes.indexOf(lineEnd); at >= 0; at = bytes.indexOf(lineEnd, at + 1)) this.starts.push(at + 1);
    if (this.starts.at(-1) !== bytes.length) this.starts.push(bytes.length);
    this.name = name;
    this.lineCount = this.starts.length - 1;
    this.isBinary = hasZeros(bytes);
    this.bytes = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
    this.encoding = encoding;
  }

  /** Without its trailing blanks; empty past the end. */
  line(index: number, longest = Number.POSITIVE_INFINITY): string {
    if (index < 0 || index >= this.lineCount) return '';
    const bytes = this.bytes.subarray(
      this.starts[index],
      Math.min(this.starts[index + 1], this.starts[index] + longest),
    );
    const ascii = bytes.length <= LONGEST_HEADER_LINE ? asciiOf(bytes) : '';
    return (/^[ -~\t\r\n]+$/.test(ascii) ? ascii : decodeText(bytes, this.encoding)).trimEnd();
  }

  /** A line cut short, so that patterns stay quick on any file. */
  headerLine(index: number): string {
    if (index < 0 || index >= LINES_KEPT) return this.line(index, LONGEST_HEADER_LINE);
    this.firstLines[index] ??= this.line(index, LONGEST_HEADER_LINE);
    return this.firstLines[index];
  }

  /** The first line in `[from, to)` that matches, or −1. */
  find(pattern: RegExp, from = 0, to = this.lineCount): number {
    for (let i = from; i < Math.min(to, this.lineCount); i++) if (pattern.test(this.headerLine(i))) return i;
    return -1;
  }

  place(index: number): string {
    return `${this.name}, line ${Math.max(1, Math.min(index + 1, this.lineCount))}`;
  }

  error(index: number, reason: string): InputError {
    return new InputError(this.place(index), reason);
  }

  /** Refuses the file if `description`, from that line, names another quantity. */
  requireAcceleration(index: number, description: string): void {
    if (!OTHER_QUANTITY.test(description)) return;
    const spectrum = /spectr|fourier/i.test(description);
    const quantity = spectrum ? 'a spectrum' : /veloc/i.test(description) ? 'velocity' : 'displacement';
    throw new NotAccelerationError(this.place(index), `holds ${quantity}, not an acceleration history`);
  }

  /** A positive number of the header, found as `text` on that line. */
  positive(index: number, what: string, text: string | undefined): number {
    const value = numberFrom(text?.trim().replace(',', '.'));
    if (value > 0) return value;
    throw this.error(index, `expected ${what} above zero, found ${text ? formatValue(text.trim()) : 'none'}`);
  }

  /** Every number on the lines `[from, to)`. */
  numbers(from: number, to = this.lineCount, expected = 16): Float64Array {
    const list = new NumberList(Math.min(expected, this.bytes.length));
    for (let i = from; i < Math.min(to, this.lineCount); i++) {
      const before = list.count;
      if (!scanNumbers(this.bytes, this.starts[i], this.starts[i + 1], list)) {
        list.count = before;
        for (const value of this.unusualNumbers(i)) list.push(value);
      }
      if (list.count > 3 * MOST_SAMPLES) throw this.error(i, `the limit is ${formatCount(MOST_SAMPLES)} samples`);
    }
    return list.toArray();
  }

  /** The numbers on the lines `[from, to)`, which must be as many as line `countLine` announces. */
  counted(count: number, countLine: number, from: number, to = this.lineCount): Float64Array {
    const values = this.numbers(from, to, count);
    this.requireCount(count, countLine, values.length, to - 1);
    if (to >= this.lineCount) this.requireWholeLastNumber(from);
    return values;
  }

  requireCount(count: number, countLine: number, found: number, lastLine: number): void {
    if (found === count) return;
    const cause = found < count ? '; it may be truncated' : '';
    throw this.error(
      lastLine,
      `the header (line ${countLine + 1}) gives ${count} samples, but the data hold ${found}${cause}`,
    );
  }

  private unusualNumbers(index: number): number[] {
    const line = this.line(index);
    const touching = touchingNumbers(line);
    if (touching) return touching;
    const words = line.replaceAll('−', '-').split(/\s+/).filter(Boolean);
    const wrong = words.find((word) => !scanNumbers(encode(word), 0, word.length, new NumberList()));
    if (wrong !== undefined) throw this.error(index, `expected a number, found ${formatValue(wrong)}`);
    return [...new RecordText(this.name, words.join(' ')).numbers(0)];
  }

  /** A file cut inside its last number has the right count, and a value that may be wrong by powers of ten. */
  private requireWholeLastNumber(from: number): void {
    const tail = asciiOf(this.bytes.subarray(Math.max(this.starts[from] ?? 0, this.bytes.length - 200)));
    if (!/[\d.]$/.test(tail)) return;
    const words = tail.split(/\s+|(?<![eEdD\s])(?=-)/).slice(1);
    const decimals = words.map((word) => (word.includes('.') ? word.length - word.indexOf('.') : 0));
    const last = decimals.pop() ?? 0;
    if (decimals.length >= 6 && decimals.every((length) => length === decimals[0] && length > last)) {
      throw this.error(this.lineCount, `the file is truncated inside its last number, ${formatValue(words.at(-1))}`);
    }
  }
}
