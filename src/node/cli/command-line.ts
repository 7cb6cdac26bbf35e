// What the commands share: their shape, their flags and their study file.
import { dirname } from 'node:path';
import { type ParseArgsConfig, parseArgs } from 'node:util';
import { InputError, messageOf } from '../../base/errors.js';
import { suggest } from '../../base/suggest.js';
import { LARGEST_STUDY_BYTES, parseStudy, refuseLargeStudy } from '../../study/parse-study.js';
import { readWholeFile } from '../disk-files.js';

export const EXIT = { done: 0, failed: 1, badInput: 2, interrupted: 130 } as const;

export interface Command {
  /** Its lines in `gzero --help`. */
  help: string;
  /** Returns the exit status. */
  run(args: string[], signal: AbortSignal): Promise<number>;
}

type Flags = NonNullable<ParseArgsConfig['options']>;

export function readFlags<const Options extends Flags>(
  args: string[],
  options: Options,
): ReturnType<typeof parseArgs<{ options: Options; allowPositionals: true }>> {
  const unknown = args.map((arg) => arg.match(/^--([^=]+)/)?.[1]).find((name) => name && !Object.hasOwn(options, name));
  if (unknown) throw new InputError(`--${unknown}`, `unknown option; ${suggest(unknown, Object.keys(options))}`);
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (cause) {
    throw new InputError('', messageOf(cause), { cause });
  }
}

export function numberFlag(name: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (text.trim() === '' || Number.isNaN(Number(text)))
    throw new InputError(`--${name}`, `expected a number, found "${text}"`);
  return Number(text);
}

async function readStandardInput(): Promise<Uint8Array> {
  const pieces: Buffer[] = [];
  let bytes = 0;
  for await (const piece of process.stdin) {
    bytes += piece.length;
    refuseLargeStudy('standard input', bytes);
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

/** `-` is standard input, whose paths start at the current folder. */
export async function readStudyFile(paths: string[]): Promise<{ study: unknown; baseDir: string }> {
  if (paths.length !== 1)
    throw new InputError('', `expected one study file, or - for standard input; found ${paths.length}`);
  const [path] = paths;
  if (path === '-') return { study: parseStudy(await readStandardInput(), 'standard input'), baseDir: '.' };
  return { study: parseStudy(await readWholeFile(path, path, LARGEST_STUDY_BYTES), path), baseDir: dirname(path) };
}
