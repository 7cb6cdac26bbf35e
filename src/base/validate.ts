import * as v from 'valibot';
import { InputError, placeOf } from './errors.js';
import { formatValue } from './format.js';
import { suggest } from './suggest.js';

type Issue = v.BaseIssue<unknown>;
type Key = string | number;
interface Fault {
  keys: Key[];
  issue: Issue;
}

/** The input with its defaults filled in, or an InputError that names the field, what it holds and what it should. */
export function validate<Schema extends v.GenericSchema>(
  schema: Schema,
  input: unknown,
  place = '',
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, input, { abortPipeEarly: true });
  if (result.success) return result.output;
  const { keys, issue } = mostTelling(result.issues, []);
  throw new InputError(placeOf(place, ...keys), explain(issue));
}

const keysOf = (issue: Issue): Key[] => (issue.path ?? []).map(({ key }) => key as Key);
const isUnknownField = (issue: Issue): boolean => issue.expected === 'never';
const isMissingField = (issue: Issue): boolean => issue.path?.at(-1)?.origin === 'key' && !isUnknownField(issue);

/** A misspelt field is both unknown and missing: the unknown one tells more. */
function mostTelling(issues: readonly Issue[], outer: Key[]): Fault {
  const issue = (isMissingField(issues[0]) && issues.find(isUnknownField)) || issues[0];
  const keys = [...outer, ...keysOf(issue)];
  if (issue.type !== 'union' || !issue.issues) return { keys, issue };
  // Of a union's choices, the one meant is the one that got past its type.
  const nearly = issue.issues.filter((inner) => inner.path || inner.kind === 'validation');
  if (nearly.length > 0) return mostTelling(nearly, keys);
  const list = issue.issues.find((inner) => inner.type === 'picklist' && typeof inner.input === 'string');
  return { keys, issue: list ?? issue };
}

const KINDS: Record<string, string> = {
  number: 'a number',
  string: 'text',
  boolean: 'true or false',
  Array: 'a list',
  Object: 'an object',
  Function: 'a function',
};

function expectation({ type, requirement, expected }: Issue): string {
  const items = `${requirement} ${requirement === 1 ? 'entry' : 'entries'}`;
  const wordings: Record<string, string> = {
    finite: 'a finite number',
    integer: 'a whole number',
    gt_value: `more than ${requirement}`,
    lt_value: `less than ${requirement}`,
    min_value: `at least ${requirement}`,
    max_value: `at most ${requirement}`,
    min_length: `at least ${items}`,
    max_length: `at most ${items}`,
    length: items,
  };
  const choices = (expected ?? 'a valid value').replace(/^\(|\)$/g, '').split(' | ');
  return wordings[type] ?? choices.map((choice) => KINDS[choice] ?? choice).join(' or ');
}

function explain(issue: Issue): string {
  const found = `found ${formatValue(issue.input)}`;
  if (issue.message.startsWith('expected')) return `${issue.message}, ${found}`;
  // Valibot's own messages start so; any other is ours.
  if (!issue.message.startsWith('Invalid')) return issue.message;
  if (isUnknownField(issue)) return 'is one entry too many';
  if (isMissingField(issue)) return 'is missing';
  if ((issue.type === 'picklist' || issue.type === 'variant') && issue.expected?.includes('"')) {
    const choices = [...issue.expected.matchAll(/"([^"]*)"/g)].map((match) => match[1]);
    if (issue.input === undefined) return `is missing; expected one of ${choices.join(', ')}`;
    if (typeof issue.input === 'string')
      return `unknown choice ${formatValue(issue.input)}; ${suggest(issue.input, choices)}`;
  }
  return `expected ${expectation(issue)}, ${found}`;
}
