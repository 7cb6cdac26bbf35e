// What goes into a run: its command and its files.
import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { isAbsolute, resolve, win32 } from 'node:path';
import { InputError } from '../../base/errors.js';
import { formatValue } from '../../base/format.js';
import { decodeText } from '../../input/text.js';
import type { ModelContext, Parameter } from '../../model/model.js';
import { STDERR_FILE, STDOUT_FILE } from './process.js';
import type { CommandSpec } from './schema.js';
import { fillTemplate, parseTemplate, type Template, templateBytesAsText } from './template.js';

export interface RunInputs {
  command: string[];
  files: [name: string, content: Uint8Array][];
  /** Equal keys mean equal runs. */
  key: string;
}

export function checkRunFileName(name: string, place: string): void {
  const steps = name.split(/[/\\]/);
  if (
    win32.isAbsolute(name) ||
    /[:\0]/.test(name) ||
    steps.includes('..') ||
    ['', '.'].includes(steps[steps.length - 1])
  ) {
    throw new InputError(place, `expected the name of a file inside the run's folder, found ${formatValue(name)}`);
  }
}

/** Reads the files of `templates` or `files`. */
async function readSources(spec: CommandSpec, field: 'templates' | 'files', context: ModelContext) {
  const sources = [];
  for (const [name, source] of Object.entries(spec[field])) {
    const place = context.place(field, name);
    checkRunFileName(name, place);
    if ([STDOUT_FILE, STDERR_FILE].includes(name) || (field === 'files' && Object.hasOwn(spec.templates, name))) {
      throw new InputError(place, 'another file of the run has this name');
    }
    const isPath = typeof source === 'string';
    const bytes = isPath ? await context.files.read(source) : Buffer.from(source.text);
    sources.push({ name, bytes, origin: isPath ? source : place });
  }
  return sources;
}

/** Changes when the file at an absolute path is edited. */
function stampOf(argument: string): unknown {
  try {
    const status = isAbsolute(argument) ? statSync(argument) : undefined;
    return status?.isFile() ? [status.size, status.mtimeMs] : null;
  } catch {
    return null;
  }
}

/** Binds the formulas, and returns the function that fills them in for one point. */
export async function prepareInputs(
  spec: CommandSpec,
  context: ModelContext,
  baseDir: string,
): Promise<(read: (parameter: Parameter) => number) => RunInputs> {
  const [name, ...rest] = spec.command;
  if (name === '') throw new InputError(context.place('command', 0), 'expected the name of a program, found ""');
  const program = /[/\\]/.test(name) ? resolve(baseDir, name) : name;
  const argumentTemplates = rest.map((argument, k) =>
    parseTemplate(argument, {
      delimiters: spec.delimiters,
      bind: (formula) => context.parameter(formula, 'command', k + 1),
      placeOfLine: () => context.place('command', k + 1),
    }),
  );
  const asBytes = (text: string): string => Buffer.from(text).toString('latin1');
  const templates = (await readSources(spec, 'templates', context)).map(
    ({ name, bytes, origin }): [string, Template] => [
      name,
      parseTemplate(templateBytesAsText(bytes), {
        delimiters: [asBytes(spec.delimiters[0]), asBytes(spec.delimiters[1])],
        bind: (formula) => context.parameter(decodeText(Buffer.from(formula, 'latin1')), 'templates', name),
        placeOfLine: (line) => `${origin}, line ${line}`,
      }),
    ],
  );
  const isFixed = ([, template]: [string, Template]): boolean => template.length === 1;
  if (templates.length > 0 && templates.every(isFixed) && argumentTemplates.every(({ length }) => length === 1)) {
    const [open, close] = spec.delimiters;
    context.run.warn(
      'no-formulas',
      `No template has a formula between ${open} and ${close}, so every run is the same.`,
    );
  }
  const copies = (await readSources(spec, 'files', context)).map(({ name, bytes }): [string, Uint8Array] => [
    name,
    bytes,
  ]);

  const sizes = (files: RunInputs['files']): unknown => files.map(([name, content]) => [name, content.length]);
  const constant = createHash('sha256');
  constant.update(
    JSON.stringify([name, [program, ...rest].map(stampOf), spec.environment, spec.outputs, spec.failOn, sizes(copies)]),
  );
  for (const [, content] of copies) constant.update(content);

  return (read) => {
    const filledArguments = argumentTemplates.map((template) => fillTemplate(template, read));
    const filled = templates.map(([name, template]): [string, Uint8Array] => [
      name,
      Buffer.from(fillTemplate(template, read), 'latin1'),
    ]);
    const hash = constant.copy().update(JSON.stringify([filledArguments, sizes(filled)]));
    for (const [, content] of filled) hash.update(content);
    return { command: [program, ...filledArguments], files: [...copies, ...filled], key: hash.digest('hex') };
  };
}
