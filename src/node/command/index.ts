export { type CommandFields, command } from './model.js';
