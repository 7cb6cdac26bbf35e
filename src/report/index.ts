export { summarize } from './summary.js';
