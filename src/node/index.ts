export * from '../index.js';
export { checkpointFile } from './checkpoint-file.js';
export * from './command/index.js';
export { diskFiles } from './disk-files.js';
export { readRecord, readRecordFolder } from './records.js';
export { checkStudy, type NodeStudyOptions, runStudy } from './run-study.js';
