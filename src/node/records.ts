import { validate } from '../base/validate.js';
import type { GroundMotion, RecordOptions, RecordSuite } from '../seismic/records/index.js';
import { fileSource, readSource } from '../seismic/records/source.js';
import { readSuite, suiteSource } from '../seismic/records/suite.js';
import { diskFiles } from './disk-files.js';

/** Reads a ground-motion file of any supported format. */
export async function readRecord(file: string, options: RecordOptions = {}): Promise<GroundMotion> {
  return readSource(validate(fileSource, { ...options, file }), diskFiles('.'));
}

/** Reads every record in a folder. It lists the files that are not accelerations, and rejects if any is damaged. */
export async function readRecordFolder(
  folder: string,
  options: Omit<RecordOptions, 'name'> = {},
): Promise<RecordSuite> {
  return readSuite(validate(suiteSource, { ...options, folder }), diskFiles('.'));
}
