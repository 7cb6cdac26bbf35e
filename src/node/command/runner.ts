// One run of the outside program: a fresh folder, the files, the process, the outputs.
import { mkdir, mkdtemp, open, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError, messageOf } from '../../base/errors.js';
import { formatValue } from '../../base/format.js';
import { decodeText } from '../../input/text.js';
import type { ModelContext } from '../../model/model.js';
import { printable } from '../../report/text.js';
import { checkRunFileName, type RunInputs } from './inputs.js';
import { outputReader, type Reading, RunFailure } from './outputs.js';
import { runProgram, STDERR_FILE, STDOUT_FILE } from './process.js';
import type { CommandSpec } from './schema.js';

const TAIL_BYTES = 2000;
const TAIL_LINES = 15;
const MOST_FAILED_KEPT = 20;

export class Runner {
  private readonly spec: CommandSpec;
  private readonly context: ModelContext;
  private readonly parentFolder: string;
  private readonly outputs: { name: string; file: string; read: (text: string) => Reading }[];
  private failures = 0;

  constructor(spec: CommandSpec, context: ModelContext, parentFolder: string) {
    this.spec = spec;
    this.context = context;
    this.parentFolder = parentFolder;
    this.outputs = Object.entries(spec.outputs).map(([name, output]) => {
      const file = output.file ?? STDOUT_FILE;
      checkRunFileName(file, context.place('outputs', name, 'file'));
      return { name, file, read: outputReader(output, context.place('outputs', name)) };
    });
  }

  /** Rejects with a RunFailure if this run alone has no answer. */
  async run({ command, files }: RunInputs, signal: AbortSignal): Promise<Reading[]> {
    const folder = await mkdtemp(join(this.parentFolder, 'gzero-run-'));
    let keep = this.spec.keep === 'all';
    try {
      for (const [name, content] of files) {
        if (/[/\\]/.test(name)) await mkdir(dirname(join(folder, name)), { recursive: true });
        await writeFile(join(folder, name), content);
      }
      await this.execute(command, folder, signal);
      return await this.readOutputs(folder);
    } catch (cause) {
      if (!(cause instanceof RunFailure)) throw cause;
      keep ||= this.spec.keep === 'failed' && this.failures++ < MOST_FAILED_KEPT;
      const report = [
        `the command ${command.map(quoted).join(' ')} ${cause.message}`,
        ...(await tailOf(join(folder, STDOUT_FILE), 'output')),
        ...(await tailOf(join(folder, STDERR_FILE), 'error output')),
        ...(keep ? [`Its files are in ${folder}`] : []),
      ];
      throw new RunFailure(printable(report.join('\n')));
    } finally {
      if (!keep) await rm(folder, { recursive: true, force: true, maxRetries: 3 });
    }
  }

  private async execute(command: string[], folder: string, signal: AbortSignal): Promise<void> {
    const { environment, timeLimit, failOn } = this.spec;
    const fault = await runProgram({ command, folder, environment, timeLimit, signal }).catch((cause) => {
      signal.throwIfAborted();
      const hint = command[0].includes(' ') ? '; give each argument as an entry of its own' : '';
      const reasons: Record<string, string> = { ENOENT: `it was not found${hint}`, EACCES: 'it is not executable' };
      const reason = `cannot start "${command[0]}": ${reasons[cause.code] ?? messageOf(cause)}`;
      throw new InputError(this.context.place('command'), reason, { cause });
    });
    if (fault) throw new RunFailure(fault);
    if (failOn === undefined) return;
    for (const log of [STDOUT_FILE, STDERR_FILE]) {
      if ((await readText(folder, log)).includes(failOn)) throw new RunFailure(`printed ${formatValue(failOn)}`);
    }
  }

  private async readOutputs(folder: string): Promise<Reading[]> {
    const texts = new Map<string, string>();
    const readings: Reading[] = [];
    for (const { name, file, read } of this.outputs) {
      const text = texts.get(file) ?? (await readText(folder, file));
      texts.set(file, text);
      try {
        readings.push(read(text));
      } catch (cause) {
        throw new RunFailure(`gave no "${name}" in ${file === STDOUT_FILE ? 'its output' : file}: ${messageOf(cause)}`);
      }
    }
    return readings;
  }
}

async function readText(folder: string, file: string): Promise<string> {
  try {
    return decodeText(await readFile(join(folder, file)));
  } catch (cause) {
    const missing = (cause as NodeJS.ErrnoException).code === 'ENOENT';
    throw new RunFailure(missing ? `wrote no ${file}` : `wrote a ${file} that cannot be read: ${messageOf(cause)}`);
  }
}

const quoted = (argument: string): string => (/^[\w./=:+-]+$/.test(argument) ? argument : JSON.stringify(argument));

async function tailOf(path: string, title: string): Promise<string[]> {
  const file = await open(path).catch(() => undefined);
  if (!file) return [];
  try {
    // An even position keeps UTF-16 in step.
    const position = 2 * Math.floor(Math.max(0, (await file.stat()).size - TAIL_BYTES) / 2);
    const { buffer, bytesRead } = await file.read({ buffer: Buffer.alloc(TAIL_BYTES + 1), position });
    const lines = decodeText(buffer.subarray(0, bytesRead)).replaceAll('\t', ' ').split('\n');
    const tail = lines.filter((line) => line.trim() !== '').slice(-TAIL_LINES);
    return tail.length > 0 ? [`The end of its ${title}:`, ...tail.map((line) => `  ${line.trimEnd()}`)] : [];
  } finally {
    await file.close();
  }
}
