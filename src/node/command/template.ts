// Text with formulas in it: `{{E}}`, `{{-P / 2}}`, or `{{t:10}}` for a field of exactly ten characters.
import { EOL } from 'node:os';
import { InputError } from '../../base/errors.js';
import { decodeText } from '../../input/text.js';
import type { Parameter } from '../../model/model.js';

/** With these digits no number is longer than the 20 characters that CalculiX and Abaqus read of a field. */
const DIGITS = 13;
const NARROWEST = 7;
const WIDEST = 40;

interface Field {
  parameter: Parameter;
  width?: number;
}

export type Template = readonly (string | Field)[];

export interface TemplateOptions {
  delimiters: readonly [string, string];
  bind(formula: string): Parameter;
  placeOfLine(line: number): string;
}

export function parseTemplate(
  text: string,
  { delimiters: [open, close], bind, placeOfLine }: TemplateOptions,
): Template {
  const parts: (string | Field)[] = [];
  let done = 0;
  for (let start = text.indexOf(open); start >= 0; start = text.indexOf(open, done)) {
    const end = text.indexOf(close, start + open.length);
    const inside = text.slice(start + open.length, end);
    try {
      if (end < 0 || inside.includes('\n')) throw new InputError('', `"${open}" has no "${close}" on its line`);
      parts.push(text.slice(done, start), parseField(inside, bind));
    } catch (cause) {
      if (!(cause instanceof InputError)) throw cause;
      throw new InputError(placeOfLine(text.slice(0, start).split('\n').length), cause.reason, { cause });
    }
    done = end + close.length;
  }
  return [...parts, text.slice(done)];
}

function parseField(inside: string, bind: TemplateOptions['bind']): Field {
  const colon = inside.indexOf(':');
  if (colon < 0) return { parameter: bind(inside.trim()) };
  const width = Number(inside.slice(colon + 1));
  if (!Number.isInteger(width) || width < NARROWEST || width > WIDEST) {
    throw new InputError(
      '',
      `expected a width from ${NARROWEST} to ${WIDEST} after ":", found "${inside.slice(colon + 1)}"`,
    );
  }
  return { parameter: bind(inside.slice(0, colon).trim()), width };
}

export function fillTemplate(template: Template, read: (parameter: Parameter) => number): string {
  return template
    .map((part) => (typeof part === 'string' ? part : writeNumber(read(part.parameter), part.width)))
    .join('');
}

/**
 * A field of fixed width always gets a decimal point, since Fortran reads a number without one as scaled by its format.
 * Only an exponent of three digits can overflow the narrowest field.
 */
export function writeNumber(value: number, width?: number): string {
  if (width === undefined) {
    const rounded = Number(value.toPrecision(DIGITS));
    return String(rounded).length > 20 ? rounded.toExponential() : String(rounded);
  }
  for (let digits = DIGITS; digits > 0; digits--) {
    const rounded = Number(value.toPrecision(digits));
    const forms = [String(rounded), rounded.toExponential()].map((form) =>
      form.replace(/^(-?\d+)(?=e|$)/, '$1.').replace('e+', 'e'),
    );
    const fitting = forms.find((form) => form.length <= width);
    if (fitting) return fitting.padStart(width);
  }
  throw new InputError('', `${value} does not fit a field of ${width} characters`);
}

/**
 * A template file as one character per byte, so that text in any code page reaches the program as it was saved.
 * Solvers read neither UTF-16 nor a byte-order mark, so those become plain UTF-8. Line ends become this system's.
 */
export function templateBytesAsText(bytes: Uint8Array): string {
  const raw = Buffer.from(bytes).toString('latin1');
  const plain =
    /^(ï»¿|ÿþ|þÿ)/.test(raw) || raw.includes('\0') ? Buffer.from(decodeText(bytes)).toString('latin1') : raw;
  return decodeText(plain).replaceAll('\n', EOL);
}
