import { evaluate, slices } from '../../src/index.js';

export const PROCEDURES = ['bishop', 'janbu', 'spencer', 'gle'];

export const fredlundKrahn = {
  ground: [
    [0, 60],
    [60, 60],
    [140, 20],
    [170, 20],
  ],
  material: { unitWeight: 120, cohesion: 600, frictionAngle: 20 },
};

/** The details of a slope, with the codes of its warnings. */
export async function solve(spec, engine = 'wasm') {
  const { details, warnings } = await evaluate({ model: slices(spec) }, { engine });
  return { ...details[0], warnings: warnings.map(({ code }) => code) };
}

export const factorOf = async (spec, engine = 'wasm') =>
  (await evaluate({ model: slices(spec) }, { engine })).outputs.safetyFactor;
