import { printable } from '../../report/text.js';
import { checkStudy } from '../run-study.js';
import { type Command, EXIT, readFlags, readStudyFile } from './command-line.js';

export const checkCommand: Command = {
  help: 'gzero check STUDY        check a study and the files it reads, without running it',
  async run(args, signal) {
    const { values, positionals } = readFlags(args, { 'allow-commands': { type: 'boolean' } });
    const { study, baseDir } = await readStudyFile(positionals);
    await checkStudy(study, { baseDir, signal, allowCommands: values['allow-commands'] });
    process.stdout.write(printable(`${positionals[0]}: no fault found\n`));
    return EXIT.done;
  },
};
