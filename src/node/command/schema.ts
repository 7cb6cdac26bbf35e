// The fields of the `command` model. No Node imports, so that a browser can check a study that it cannot run.
import * as v from 'valibot';
import { about, between, fields, named, positive, whole } from '../../base/schema.js';

const text = v.pipe(
  v.string(),
  v.nonEmpty('expected some text'),
  v.check((value) => !value.includes('\0'), 'expected text without a zero byte'),
);

const fileSource = v.union([text, fields({ text: v.string() })], 'expected a path, or { "text": ... }');

export const outputSchema = fields({
  file: about('A file in the run’s folder. By default, what the program printed.', v.optional(text)),
  after: about('Reads from the last place where this text stands.', v.optional(text)),
  line: about(
    'Counts lines that are not blank, from 0; −1 is the last. By default 0.',
    v.optional(whole(-1_000_000_000, 1_000_000_000)),
  ),
  column: about('Counts the fields of that line in the same way.', v.optional(whole(-1_000_000, 1_000_000))),
  pattern: about(
    'In place of line and column: a regular expression whose first group is the number. Its last match counts.',
    v.optional(text),
  ),
  reduce: about(
    'Combines all the matches, or the lines from `line` to the next blank one.',
    v.optional(v.picklist(['max', 'min', 'max-abs', 'sum'])),
  ),
  decimal: about('The decimal mark, where a comma could be read either way.', v.optional(v.picklist(['.', ',']))),
});

export const commandSchema = fields({
  type: v.literal('command'),
  command: about(
    'The program and its arguments, which may hold {{formulas}}. No shell reads them.',
    v.pipe(
      v.array(v.string(), 'expected a list of the program and its arguments, such as ["ccx", "job"]'),
      v.minLength(1),
      v.maxLength(1000),
    ),
  ),
  templates: about(
    'Files to write in each run’s folder, by their names there, with each {{formula}} replaced by its value.',
    v.optional(named(fileSource, 1000), {}),
  ),
  files: about('Files to copy unchanged, by their names there.', v.optional(named(fileSource, 1000), {})),
  delimiters: about('What opens and closes a formula.', v.optional(v.strictTuple([text, text]), ['{{', '}}'])),
  environment: about('Environment variables to add.', v.optional(named(v.string(), 1000), {})),
  outputs: about('The numbers to read after a run, by name.', named(outputSchema, 1000)),
  failOn: about('A run has failed if the program prints this text, whatever its exit status.', v.optional(text)),
  timeLimit: about(
    'Seconds after which a run is stopped and has failed.',
    v.optional(v.pipe(positive, v.maxValue(2e6)), 3600),
  ),
  concurrency: about('Runs at a time. By default the `threads` option, or one per core.', v.optional(whole(1, 1024))),
  cache: about('A folder that keeps finished runs’ outputs, so that a stopped study resumes.', v.optional(text)),
  folder: about('Where the runs’ folders are made. By default the temporary folder.', v.optional(text)),
  keep: about('Which runs’ folders stay.', v.optional(v.picklist(['failed', 'all', 'none']), 'failed')),
  noise: about(
    'The relative error of the outputs, which sets the step of finite differences. By default 1e-6.',
    v.optional(between(1e-16, 0.1)),
  ),
});

export type CommandSpec = v.InferOutput<typeof commandSchema>;
export type OutputSpec = v.InferOutput<typeof outputSchema>;
