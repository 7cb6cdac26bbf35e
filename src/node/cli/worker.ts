import * as v from 'valibot';
import { InputError } from '../../base/errors.js';
import { whole } from '../../base/schema.js';
import { validate } from '../../base/validate.js';
import { serveQueue } from '../cluster/serve-queue.js';
import { type Command, EXIT, numberFlag, readFlags } from './command-line.js';

export const workerCommand: Command = {
  help: `gzero worker --redis URL do the tasks of runs that use the same Redis, until stopped
  --threads N            one per core by default
  --allow-commands       accept command models, which start programs on this machine`,
  async run(args, signal) {
    const { values, positionals } = readFlags(args, {
      redis: { type: 'string' },
      threads: { type: 'string' },
      'allow-commands': { type: 'boolean' },
    });
    if (values.redis === undefined || positionals.length > 0)
      throw new InputError('', 'expected gzero worker --redis URL');
    await serveQueue({
      url: values.redis,
      threads: validate(v.optional(whole(1, 256)), numberFlag('threads', values.threads), '--threads'),
      allowCommands: values['allow-commands'] ?? false,
      signal,
      log: (line) => process.stderr.write(`gzero worker: ${line}\n`),
    });
    return EXIT.done;
  },
};
