import { InputError } from '../base/errors.js';
import type { Term } from '../engine/term.js';
import { isName } from '../formula/tokens.js';

const REMEDY = 'rename the variable, or give the model a `prefix`';

/** The variables and the outputs by name. One name may be both, as long as nothing after the model uses it. */
export class Names extends Map<string, Term> {
  /** In the order of the models. */
  readonly outputs = new Map<string, Term>();
  private readonly clashes = new Map<string, string>();

  addVariable(name: string, value: Term, place: string): void {
    this.set(spelling(name, place), value);
  }

  addOutput(given: string, value: Term, place: string): void {
    const name = spelling(given, place);
    if (this.outputs.has(name))
      throw new InputError(place, `an earlier model has an output "${name}" too; give one of them a \`prefix\``);
    if (this.has(name) && super.get(name) !== value) this.clashes.set(name, place);
    this.outputs.set(name, value);
    this.set(name, value);
  }

  override get(name: string): Term | undefined {
    const place = this.clashes.get(name);
    if (place === undefined) return super.get(name);
    throw new InputError(
      place,
      `"${name}" is both a variable and an output of this model, and is used after it; ${REMEDY}`,
    );
  }
}

/** An accent may be typed as part of its letter or after it. */
function spelling(name: string, place: string): string {
  if (isName(name)) return name.normalize('NFC');
  throw new InputError(
    place,
    `"${name}" cannot be used in a formula: a name is letters, digits and _, and starts with no digit`,
  );
}
