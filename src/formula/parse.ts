// Text → terms, by precedence climbing. Nothing here is ever passed to `eval`.
import { InputError } from '../base/errors.js';
import { formatCount } from '../base/format.js';
import type { Quantity } from '../base/schema.js';
import { suggest } from '../base/suggest.js';
import { negate, power, type Term } from '../engine/term.js';
import { COMPARISON, FUNCTIONS, not, OPERATORS } from './functions.js';
import { formulaError, type Token, tokenize } from './tokens.js';

/** What each name stands for. A Map, so that `constructor` is a name like any other. */
export type Scope = ReadonlyMap<string, Term>;

const LONGEST_FORMULA = 200_000;
const DEEPEST_NESTING = 200;

class Parser {
  readonly steps = new Map<string, Term>();
  private readonly formula: string;
  private readonly scope: Scope;
  private readonly place: string;
  private readonly tokens: Token[];
  private at = 0;
  private depth = 0;

  constructor(formula: string, scope: Scope, place: string) {
    if (formula.length > LONGEST_FORMULA) {
      const sizes = `${formatCount(formula.length)} characters long; the limit is ${formatCount(LONGEST_FORMULA)}`;
      throw new InputError(place, `the formula is ${sizes}`);
    }
    this.formula = formula.normalize('NFC');
    this.scope = scope;
    this.place = place;
    this.tokens = tokenize(this.formula);
  }

  private get token(): Token {
    return this.tokens[this.at];
  }

  private refuse(reason: string, token = this.token): never {
    throw formulaError(this.place, this.formula, token.index, reason);
  }

  private unexpected(expected: string): never {
    const { kind, text } = this.token;
    return this.refuse(
      `unexpected ${kind === 'end' ? 'end of the formula' : JSON.stringify(text)}; expected ${expected}`,
    );
  }

  private take(symbol: string): boolean {
    if (this.token.kind !== 'symbol' || this.token.text !== symbol) return false;
    this.at++;
    return true;
  }

  /** Reads each `name = value;` up to the last expression, if there is one. */
  readSteps(): void {
    while (this.token.kind === 'name' && this.tokens[this.at + 1].text === '=') {
      const name = this.token;
      if (this.steps.has(name.text) || this.scope.has(name.text))
        this.refuse(`"${name.text}" already has a value; choose another name`);
      this.at += 2;
      this.steps.set(name.text, this.expression());
      if (!this.take(';') && this.tokens[this.at].kind !== 'end') this.unexpected('an operator or ";"');
    }
  }

  readResult(): Term {
    if (this.token.kind === 'end' && this.steps.size > 0)
      this.refuse('the formula must end with its value, after the last step');
    const result = this.expression();
    this.take(';');
    if (this.token.kind !== 'end') this.unexpected('an operator, such as *');
    return result;
  }

  private expression(lowest = 1): Term {
    let left = this.prefixed();
    let compared = false;
    for (
      let operator = OPERATORS.get(this.token.text);
      operator && operator.precedence >= lowest;
      operator = OPERATORS.get(this.token.text)
    ) {
      if (compared && operator.precedence === COMPARISON) this.refuse('comparisons do not chain; write a < b && b < c');
      compared = operator.precedence === COMPARISON;
      this.at++;
      left = operator.build(left, this.expression(operator.precedence + 1));
    }
    return left;
  }

  /** Every kind of nesting passes through here. */
  private prefixed(): Term {
    if (++this.depth > DEEPEST_NESTING)
      this.refuse(`the formula is nested too deeply; the limit is ${DEEPEST_NESTING} levels`);
    let result: Term;
    if (this.take('-')) result = negate(this.prefixed());
    else if (this.take('+')) result = this.prefixed();
    else if (this.take('!')) result = not(this.prefixed());
    else {
      result = this.primary();
      if (this.take('^') || this.take('**')) result = power(result, this.prefixed());
    }
    this.depth--;
    return result;
  }

  private primary(): Term {
    const token = this.token;
    if (this.take('(')) {
      const inner = this.expression();
      return this.take(')') ? inner : this.unexpected('an operator or ")"');
    }
    if (token.kind !== 'number' && token.kind !== 'name') this.unexpected('a number, a name or "("');
    this.at++;
    if (token.kind === 'name') return this.take('(') ? this.call(token) : this.lookUp(token);
    return Number.isFinite(Number(token.text)) ? Number(token.text) : this.refuse('the number is too large', token);
  }

  private lookUp(token: Token): Term {
    const name = token.text;
    const value = this.steps.get(name) ?? this.scope.get(name) ?? (name === 'pi' ? Math.PI : undefined);
    if (value !== undefined) return value;
    if (FUNCTIONS.has(name)) this.refuse(`${name} is a function; write ${name}(…)`, token);
    return this.refuse(
      `unknown name "${name}"; ${suggest(name, [...this.scope.keys(), ...this.steps.keys(), 'pi'])}`,
      token,
    );
  }

  private call(token: Token): Term {
    const name = token.text;
    const called = FUNCTIONS.get(name);
    if (!called) {
      if (this.scope.has(name) || this.steps.has(name))
        this.refuse(`${name} is not a function; is an operator missing?`, token);
      this.refuse(`unknown function "${name}"; ${suggest(name === 'ln' ? 'log' : name, [...FUNCTIONS.keys()])}`, token);
    }
    const operands = [this.expression()];
    while (this.take(',')) operands.push(this.expression());
    if (!this.take(')')) this.unexpected('an operator, "," or ")"');
    const count = called.argumentCount ?? operands.length;
    if (operands.length !== count)
      this.refuse(`${name} takes ${count} argument${count > 1 ? 's' : ''}, found ${operands.length}`, token);
    return called.build(operands);
  }
}

export function parseFormula(formula: Quantity, scope: Scope, place: string): Term {
  if (typeof formula === 'number') return formula;
  const parser = new Parser(formula, scope, place);
  parser.readSteps();
  return parser.readResult();
}

/** The values of a formula that is all steps. */
export function parseSteps(formula: string, scope: Scope, place: string): Scope {
  const parser = new Parser(formula, scope, place);
  parser.readSteps();
  return parser.steps;
}
