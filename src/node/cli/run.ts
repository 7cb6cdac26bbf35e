import type { EngineChoice } from '../../engine/kernel.js';
import { summarize } from '../../report/summary.js';
import { printable } from '../../report/text.js';
import { runStudy } from '../run-study.js';
import { type Command, EXIT, numberFlag, readFlags, readStudyFile } from './command-line.js';
import { progressBar } from './progress-bar.js';

const flags = {
  json: { type: 'boolean' },
  engine: { type: 'string' },
  threads: { type: 'string' },
  seed: { type: 'string' },
  checkpoint: { type: 'string' },
  'allow-commands': { type: 'boolean' },
} as const;

export const runCommand: Command = {
  help: `gzero run STUDY          run a study file; - reads standard input
  --json                 print the result alone, as JSON
  --engine NAME          auto, wasm or js
  --threads N            the most threads to use; one per core by default
  --seed N               replace the study's seed
  --checkpoint FILE      keep finished work there, and resume from it
  --allow-commands       let a command model start its program`,
  async run(args, signal) {
    const { values, positionals } = readFlags(args, flags);
    const { study, baseDir } = await readStudyFile(positionals);
    const bar = progressBar(process.stderr);
    const result = await runStudy(study, {
      baseDir,
      engine: values.engine as EngineChoice | undefined,
      threads: numberFlag('threads', values.threads),
      seed: numberFlag('seed', values.seed),
      checkpoint: values.checkpoint,
      allowCommands: values['allow-commands'],
      onProgress: bar.show,
      signal,
    }).finally(bar.clear);
    process.stdout.write(`${values.json ? JSON.stringify(result, null, 2) : summarize(result)}\n`);
    for (const { code, message } of result.warnings) process.stderr.write(printable(`warning (${code}): ${message}\n`));
    return 'converged' in result && result.converged === false ? EXIT.failed : EXIT.done;
  },
};
