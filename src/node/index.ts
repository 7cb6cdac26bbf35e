export { checkpointFile } from './checkpoint-file.js';
export { redisWorkers } from './cluster/redis-workers.js';
export * from './command/index.js';
export { diskFiles } from './disk-files.js';
export * from './portable.js';
export { readRecord, readRecordFolder } from './records.js';
export { checkStudy, type NodeStudyOptions, runStudy } from './run-study.js';
