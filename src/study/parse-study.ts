// The text of a study file → its object. Comments and trailing commas are allowed; a repeated field is not.
import { printParseErrorCode, visit } from 'jsonc-parser';
import { InputError } from '../base/errors.js';
import { formatCount } from '../base/format.js';
import { decodeText } from '../input/text.js';

export const LARGEST_STUDY_BYTES = 64 * 2 ** 20;
const DEEPEST_NESTING = 100;

const FAULTS: Record<string, string> = {
  InvalidSymbol: 'unexpected text; names and formulas need straight double quotes',
  InvalidNumberFormat: 'a malformed number',
  UnexpectedEndOfNumber: 'a malformed number',
  PropertyNameExpected: 'expected a field name in double quotes',
  ValueExpected: 'expected a value',
  ColonExpected: 'expected a colon',
  CommaExpected: 'expected a comma',
  CloseBraceExpected: 'expected a closing }',
  CloseBracketExpected: 'expected a closing ]',
  EndOfFileExpected: 'unexpected text after the end of the study',
  UnexpectedEndOfString: 'a closing double quote is missing',
  InvalidEscapeCharacter: 'a backslash must be doubled; in a path, / will do',
};

export function refuseLargeStudy(name: string, bytes: number): void {
  if (bytes > LARGEST_STUDY_BYTES)
    throw new InputError(name, `is too large for a study: the limit is ${formatCount(LARGEST_STUDY_BYTES)} bytes`);
}

/** `name` is for messages, which give the line and column of a fault. */
export function parseStudy(content: string | Uint8Array, name = 'study'): unknown {
  refuseLargeStudy(name, content.length);
  const refuse = (line: number, column: number, reason: string): never => {
    throw new InputError(`${name}, line ${line + 1}, column ${column + 1}`, reason);
  };
  const root: unknown[] = [];
  const open: { container: object; key: string }[] = [{ container: root, key: '' }];
  const put = (value: unknown): void => {
    const { container, key } = open[open.length - 1];
    if (Array.isArray(container)) container.push(value);
    // Assignment would take `__proto__` for the prototype.
    else Object.defineProperty(container, key, { value, enumerable: true, writable: true, configurable: true });
  };
  const begin = (container: object, line: number, column: number): undefined => {
    if (open.length > DEEPEST_NESTING)
      refuse(line, column, `nested too deeply; the limit is ${DEEPEST_NESTING} levels`);
    put(container);
    open.push({ container, key: '' });
  };
  visit(
    decodeText(content),
    {
      onObjectBegin: (_offset, _length, line, column) => begin({}, line, column),
      onArrayBegin: (_offset, _length, line, column) => begin([], line, column),
      onObjectEnd: () => open.pop(),
      onArrayEnd: () => open.pop(),
      onLiteralValue: put,
      onObjectProperty(key, _offset, _length, line, column) {
        const innermost = open[open.length - 1];
        if (Object.hasOwn(innermost.container, key)) refuse(line, column, `the field "${key}" is given twice`);
        innermost.key = key;
      },
      onError: (code, _offset, _length, line, column) =>
        refuse(line, column, `not valid JSON: ${FAULTS[printParseErrorCode(code)] ?? 'an unexpected character'}`),
    },
    { allowTrailingComma: true },
  );
  return root[0];
}
