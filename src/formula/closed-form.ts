// Closed-form models as terms.
import { InputError, placeOf } from '../base/errors.js';
import { formatNumber } from '../base/format.js';
import { isConstant, select, substitute, type Term } from '../engine/term.js';
import type { ClosedFormModel } from '../model/model.js';
import { parseFormula, parseSteps, type Scope } from './parse.js';

/** A condition of a model, and the words for a point at which it does not hold. */
export interface Requirement {
  holds: Term;
  explain(point: ReadonlyMap<Term, Term>): string;
}

/** Refuses at once what its constants alone rule out. */
export function closedFormTerms(
  model: ClosedFormModel,
  scope: Scope,
  place: string,
): { outputs: Scope; requirements: Requirement[] } {
  const inputs = new Map(
    Object.entries(model.inputs).map(([name, value]) => [name, parseFormula(value, scope, placeOf(place, name))]),
  );
  const names = new Map([...inputs, ...parseSteps(model.steps, inputs, place)]);
  const requirements = (model.requires ?? []).map(
    ({ holds, reason }): Requirement => ({
      holds: parseFormula(holds, names, place),
      explain: (point) =>
        reason.replace(/\{([^{}]+)\}/g, (_, name) =>
          formatNumber(substitute([names.get(name) as Term], point)[0] as number, 6),
        ),
    }),
  );
  const broken = requirements.find(({ holds }) => isConstant(holds) && !holds);
  if (broken) throw new InputError(place, broken.explain(new Map()));
  const allHold = requirements.reduce<Term>((all, { holds }) => select(all, holds, 0), 1);
  const outputs = new Map(model.outputs.map((name) => [name, select(allHold, names.get(name) as Term, Number.NaN)]));
  return { outputs, requirements };
}

/** The outputs of a model whose inputs are all numbers. */
export function evaluateClosedForm(model: ClosedFormModel, place = ''): Record<string, number> {
  return Object.fromEntries(closedFormTerms(model, new Map(), place).outputs) as Record<string, number>;
}
