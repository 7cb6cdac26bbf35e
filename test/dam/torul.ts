import { readFileSync } from 'node:fs';
import { runStudy } from '../../src/index.js';

const study = JSON.parse(readFileSync(new URL('../../examples/dam/torul-static.json', import.meta.url), 'utf8'));

export const torul = { ...study.model, outputs: undefined };

/** One analysis of Torul with these fields changed. */
export async function analyse(fields, { engine = 'wasm', variables = {} } = {}) {
  const result = await runStudy({ variables, model: { ...torul, ...fields }, method: 'evaluate' }, { engine });
  return { ...result.outputs, details: result.details[0], warnings: result.warnings };
}

export const compressionAt = (height) => ({ quantity: 'slab-compression', height });
export const crest = (direction, time?) => ({ quantity: 'crest-displacement', direction, time });
export const gapBetween = (found, expected) => Math.abs(found / expected - 1);
