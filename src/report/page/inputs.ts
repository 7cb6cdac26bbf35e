// A study's inputs for a reviewer: in full where they are short, and described where they are huge.
import { formatCount, formatNumber } from '../../base/format.js';
import { isObject } from '../../base/schema.js';
import { createDistribution } from '../../probability/distribution.js';
import type { DistributionSpec } from '../../probability/families.js';
import { withPlainVariables } from '../../reliability/problem.js';
import { type Content, html, type Markup, shorten } from '../markup.js';
import { extent } from '../plots/layers.js';

const MOST_NUMBERS = 60;
const MOST_ITEMS = 40;
const ITEMS_OF_A_LONG_LIST = 3;
const MOST_FIELDS = 200;
const MOST_ROWS = 1500;
const LONGEST_TEXT = 4000;
const LONGEST_LINE = 110;
const DEEPEST = 8;
const SHOWN_ELSEWHERE = ['$schema', 'version', 'title', 'notes', 'variables'];

const isList = (value: unknown): value is ArrayLike<unknown> => Array.isArray(value) || ArrayBuffer.isView(value);

/** A model or a distribution made in code shows the fields that made it. */
const plain = (value: unknown): unknown => (isObject(value) && isObject(value.spec) ? value.spec : value);

/** A report is handed on, and the environment of a `command` model may hold a licence key: only its names are shown. */
function fieldsOf(value: object): [string, unknown][] {
  const isCommand = 'type' in value && value.type === 'command';
  return Object.entries(value)
    .filter(([, field]) => field !== undefined)
    .map(([name, field]) => [name, isCommand && name === 'environment' ? Object.keys(field ?? {}) : field]);
}

function listText(list: ArrayLike<unknown>, depth: number): string {
  const items = Array.from(list);
  const isNumeric = items.every((item) => typeof item === 'number');
  const isLong = items.length > (isNumeric ? MOST_NUMBERS : MOST_ITEMS);
  const shown = items.slice(0, isLong ? ITEMS_OF_A_LONG_LIST : undefined).map((item) => textOf(item, depth + 1));
  if (!isLong) return `[${shown.join(', ')}]`;
  const range = isNumeric
    ? ` numbers from ${extent(items as number[])
        .map((end) => formatNumber(end, 6))
        .join(' to ')}`
    : ' entries';
  return `[${shown.join(', ')}, …] (${formatCount(items.length)}${range})`;
}

/** A value on one line. Numbers keep every digit. */
function textOf(given: unknown, depth = 0): string {
  const value = plain(given);
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'number' && Math.abs(value) >= 1e7) return value.toExponential().replace('e+', 'e');
  if (typeof value !== 'object' || value === null) return shorten(String(value), LONGEST_TEXT);
  if (depth > DEEPEST) return '…';
  if (isList(value)) return shorten(listText(value, depth), LONGEST_TEXT);
  const fields = fieldsOf(value);
  const shown = fields.slice(0, MOST_FIELDS).map(([name, field]) => `${name}: ${textOf(field, depth + 1)}`);
  const text = shorten([...shown, ...(fields.length > shown.length ? ['…'] : [])].join(', '), LONGEST_TEXT);
  return depth === 0 ? text : `{${text}}`;
}

const moreRow = (count: number, columns: number): Content =>
  count > 0 && html`<tr><td colspan="${columns}">and ${formatCount(count)} more</td></tr>`;

/** Fields by name. What is too long for a line is a table within the table. */
function fieldTable(fields: [string, unknown][], budget: { rows: number }, depth = 0): Markup {
  const shown = fields.slice(0, Math.max(ITEMS_OF_A_LONG_LIST, Math.min(MOST_FIELDS, budget.rows)));
  budget.rows -= shown.length;
  const rows = shown.map(([name, given]) => {
    const value = plain(given);
    const text = textOf(value);
    const hasParts = isObject(value)
      ? !isList(value)
      : Array.isArray(value) && value.length <= MOST_ITEMS && value.some(isObject);
    const opens = hasParts && text.length > LONGEST_LINE && depth < DEEPEST && budget.rows > 0;
    const cell = opens ? fieldTable(fieldsOf(value as object), budget, depth + 1) : text;
    return html`<tr><th scope="row">${shorten(name, 80)}</th><td>${cell}</td></tr>`;
  });
  return html`<table class="fields">${rows}${moreRow(fields.length - shown.length, 2)}</table>`;
}

function momentsOf(spec: unknown): string[] {
  try {
    const { mean, sd } = createDistribution(spec as DistributionSpec);
    return [mean, sd].map((moment) => formatNumber(moment, 5));
  } catch {
    return ['', ''];
  }
}

function variableTable(variables: Record<string, unknown>): Markup {
  const all = Object.entries(variables);
  const rows = all.slice(0, MOST_FIELDS).map(([name, spec]) => {
    const { type, ...parameters } = isObject(spec) ? spec : { type: 'constant' };
    const cells = isObject(spec) ? [textOf(parameters), ...momentsOf(spec)] : [textOf(spec), '', ''];
    return html`<tr><th scope="row">${shorten(name, 80)}</th>${[textOf(type), ...cells].map((cell) => html`<td>${cell}</td>`)}</tr>`;
  });
  const heading = ['Variable', 'Distribution', 'As given', 'Mean', 'Sd'].map(
    (name) => html`<th scope="col">${name}</th>`,
  );
  return html`<table><thead><tr>${heading}</tr></thead><tbody>${rows}${moreRow(all.length - rows.length, 5)}</tbody></table>`;
}

export function inputsOf(given: unknown): Content {
  const study = withPlainVariables(given);
  if (!isObject(study)) return html`<p>The study was not given.</p>`;
  const { variables } = study;
  const others = fieldsOf(study).filter(([name]) => !SHOWN_ELSEWHERE.includes(name));
  return [
    isObject(variables) && Object.keys(variables).length > 0 && variableTable(variables),
    others.length > 0 && fieldTable(others, { rows: MOST_ROWS }),
  ];
}
