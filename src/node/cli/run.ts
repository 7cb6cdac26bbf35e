import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../../base/errors.js';
import type { EngineChoice } from '../../engine/kernel.js';
import { summarize } from '../../report/summary.js';
import { resultTables } from '../../report/tables.js';
import { printable } from '../../report/text.js';
import type { StudyResult } from '../../study/run-study.js';
import { diskFiles } from '../disk-files.js';
import { runStudy } from '../run-study.js';
import { writeAtomically } from '../write-atomically.js';
import { type Command, EXIT, numberFlag, readFlags, readStudyFile } from './command-line.js';
import { progressBar } from './progress-bar.js';

const flags = {
  json: { type: 'boolean' },
  report: { type: 'string' },
  csv: { type: 'string' },
  redis: { type: 'string' },
  engine: { type: 'string' },
  threads: { type: 'string' },
  seed: { type: 'string' },
  checkpoint: { type: 'string' },
  'allow-commands': { type: 'boolean' },
} as const;

/** Said before the run, which may be long. */
function refuseAsReport(path: string, studyPath: string): void {
  if (resolve(path) === resolve(studyPath)) throw new InputError('--report', 'would overwrite the study');
  if (statSync(resolve(path), { throwIfNoEntry: false })?.isDirectory())
    throw new InputError('--report', `${path} is a folder`);
}

async function writeTables(folder: string, result: StudyResult): Promise<void> {
  const tables = Object.entries(resultTables(result));
  if (tables.length === 0)
    process.stderr.write('warning (no-tables): This result has no tables to write; --json prints all of it.\n');
  for (const [name, text] of tables) await writeAtomically(join(folder, name), text);
}

export const runCommand: Command = {
  help: `gzero run STUDY          run a study file; - reads standard input
  --json                 print the result alone, as JSON
  --report FILE          also write a printable HTML page
  --csv FOLDER           also write the result's tables
  --engine NAME          auto, wasm or js
  --threads N            the most threads to use; one per core by default
  --seed N               replace the study's seed
  --checkpoint FILE      keep finished work there, and resume from it
  --redis URL            have the workers on that Redis do the work
  --allow-commands       let a command model start its program`,
  async run(args, signal) {
    const { values, positionals } = readFlags(args, flags);
    const { study, baseDir } = await readStudyFile(positionals);
    const engine = values.engine as EngineChoice | undefined;
    if (values.report !== undefined) refuseAsReport(values.report, positionals[0]);
    const bar = progressBar(process.stderr);
    const result = await runStudy(study, {
      baseDir,
      engine,
      threads: numberFlag('threads', values.threads),
      seed: numberFlag('seed', values.seed),
      checkpoint: values.checkpoint,
      redis: values.redis,
      allowCommands: values['allow-commands'],
      onProgress: bar.show,
      signal,
    }).finally(bar.clear);
    process.stdout.write(`${values.json ? JSON.stringify(result, null, 2) : summarize(result)}\n`);
    for (const { code, message } of result.warnings) process.stderr.write(printable(`warning (${code}): ${message}\n`));
    if (values.csv !== undefined) await writeTables(values.csv, result);
    if (values.report !== undefined) {
      // The plotting library is slow to load.
      const { renderReport } = await import('gzero/report');
      await writeAtomically(
        values.report,
        await renderReport(study, result, { files: diskFiles(baseDir), engine, signal }),
      );
    }
    return 'converged' in result && result.converged === false ? EXIT.failed : EXIT.done;
  },
};
