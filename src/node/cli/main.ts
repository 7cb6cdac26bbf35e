import { AnalysisError, InputError } from '../../base/errors.js';
import { suggest } from '../../base/suggest.js';
import { usePlatform } from '../../engine/platform.js';
import { printable } from '../../report/text.js';
import { VERSION } from '../../study/version.js';
import { nodePlatform } from '../platform.js';
import { checkCommand } from './check.js';
import { type Command, EXIT } from './command-line.js';
import { initCommand } from './init.js';
import { runCommand } from './run.js';
import { workerCommand } from './worker.js';

const commands = new Map<string, Command>([
  ['run', runCommand],
  ['check', checkCommand],
  ['init', initCommand],
  ['worker', workerCommand],
]);

const help = (): string => `gzero ${VERSION}: how likely is this structure to fail?

${[...commands.values()].map((command) => command.help).join('\n')}
gzero --help, --version

Exit status: 0 done, 1 the analysis failed or did not converge, 2 bad input.
`;

async function main(args: string[], signal: AbortSignal): Promise<number> {
  const [name, ...rest] = args;
  if (name === undefined) {
    process.stderr.write(help());
    return EXIT.badInput;
  }
  const wantsHelp = name === 'help' || args.includes('--help') || args.includes('-h');
  if (wantsHelp || name === '--version' || name === '-v') {
    process.stdout.write(wantsHelp ? help() : `${VERSION}\n`);
    return EXIT.done;
  }
  const command = commands.get(name);
  if (!command) throw new InputError('', `unknown command "${name}"; ${suggest(name, [...commands.keys()])}`);
  return command.run(rest, signal);
}

function report(thrown: unknown, signal: AbortSignal): number {
  const expected = thrown instanceof InputError || thrown instanceof AnalysisError;
  const text = signal.aborted
    ? 'stopped'
    : expected
      ? thrown.message
      : `internal error: ${(thrown as Error)?.stack ?? thrown}`;
  process.stderr.write(printable(`gzero: ${text}\n`));
  if (signal.aborted) return EXIT.interrupted;
  return thrown instanceof InputError ? EXIT.badInput : EXIT.failed;
}

usePlatform(nodePlatform);
const interruption = new AbortController();
const MILLISECONDS_TO_STOP = 2000;
for (const name of ['SIGINT', 'SIGTERM']) {
  process.once(name, () => {
    interruption.abort();
    // Enough to stop outside programs; nothing else may hold the process.
    setTimeout(() => process.exit(EXIT.interrupted), MILLISECONDS_TO_STOP).unref();
  });
}
// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? EXIT.done : EXIT.failed),
);
main(process.argv.slice(2), interruption.signal)
  .catch((thrown) => report(thrown, interruption.signal))
  .then((status) => {
    process.exitCode = status;
  });
