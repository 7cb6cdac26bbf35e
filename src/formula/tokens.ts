import { InputError } from '../base/errors.js';

export interface Token {
  kind: 'number' | 'name' | 'symbol' | 'end';
  text: string;
  index: number;
}

const NAME = '[\\p{L}_][\\p{L}\\p{M}\\p{N}_]*';
const WHOLE_NAME = new RegExp(`^${NAME}$`, 'u');
const TOKEN = `\\s*(?:((?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?)|(${NAME})|(\\*\\*|[<>=!]=|&&|\\|\\||\\S))`;

export const isName = (text: string): boolean => WHOLE_NAME.test(text);

/** An error that shows where in the formula it lies. */
export function formulaError(place: string, formula: string, index: number, reason: string): InputError {
  const start = Math.max(0, index - 30);
  const excerpt = `${start > 0 ? '…' : ''}${formula.slice(start, index + 30)}${index + 30 < formula.length ? '…' : ''}`;
  return new InputError(place, `${reason} (position ${index + 1} of ${JSON.stringify(excerpt)})`);
}

/** Any other character becomes a symbol, for the parser to refuse in its place. */
export function tokenize(formula: string): Token[] {
  const tokens: Token[] = [];
  const pattern = new RegExp(TOKEN, 'uy');
  for (let match = pattern.exec(formula); match; match = pattern.exec(formula)) {
    const [, number, name, symbol] = match;
    const text = number ?? name ?? symbol;
    tokens.push({ kind: number ? 'number' : name ? 'name' : 'symbol', text, index: pattern.lastIndex - text.length });
  }
  tokens.push({ kind: 'end', text: '', index: formula.length });
  return tokens;
}
